import { utf8 } from "../../base/bytes.ts";
import { AttachedEmacs } from "../../emacs/attached-emacs.ts";
import type { BackendParts, StartedEmacs } from "../../emacs/backend.ts";
import { protocolOf } from "../../emacs/protocols.ts";
import { rect } from "../../graphics/geometry.ts";
import { isPointerEvent, type WindowEvent } from "../../input/events.ts";
import type { Keystroke } from "../../input/translate.ts";
import { Footer } from "../../panel/footer.ts";
import type { Signal } from "../../posix/signals.ts";
import { answerQuery } from "../../terminal/answers.ts";
import { XWindow } from "../../x11/window.ts";
import { serveSelections } from "../common/clipboard.ts";
import type { WindowContext } from "../common/context.ts";
import { Drops } from "../input/drops.ts";
import { EditorInput } from "../input/editor-input.ts";
import { InputRoute } from "../input/input-route.ts";
import { Nudges } from "../input/nudges.ts";
import { EmacsMenus } from "../menus/emacs-menus.ts";
import { PanelSide } from "../panel/panel-side.ts";
import type { TopWindow } from "../panel/window-list.ts";
import { ScrollBars } from "../view/scroll-bars.ts";
import { type Guesses, TerminalView } from "../view/terminal-view.ts";
import { offerChoice } from "./choice.ts";
import { EditorLayout } from "./editor-layout.ts";
import { EditorLife } from "./editor-life.ts";
import { type PointerParts, routePointer } from "./editor-pointer.ts";
import { FrameFollower } from "./frame-follower.ts";
import { FrameGeometry } from "./frame-geometry.ts";
import type { Opening, Sibling, Siblings } from "./siblings.ts";

/** The window with Emacs in it. It makes its parts, and introduces them to each other. */
export class EditorWindow implements TopWindow {
  readonly side: PanelSide;
  readonly #window: XWindow;
  readonly #emacs: AttachedEmacs;
  readonly #view: TerminalView;
  readonly #route: InputRoute;
  readonly #input: EditorInput;
  readonly #menus: EmacsMenus | undefined;
  readonly #layout: EditorLayout;
  readonly #frame: FrameFollower;
  readonly #life: EditorLife;
  readonly #pointerParts: PointerParts;
  readonly #sibling: Sibling;
  #focused = true;

  /** The first window has no `opening`. */
  constructor(
    private readonly context: WindowContext,
    started: StartedEmacs,
    private readonly siblings: Siblings,
    private readonly opening?: Opening,
  ) {
    const { loop, timers: scheduler, desktop, socket } = context;
    const window = this.#window = new XWindow(desktop, rect(0, 0, 1, 1), {
      event: (event) => this.#receive(event),
      caret: () => this.#layout.caret(),
      configured: (hasAppeared) => geometry?.configured(hasAppeared),
      drops: {
        hover: (at) => drops.hover(at),
        drop: (at, dropped) => drops.drop(at, dropped),
        failed: (reason) => footer.say(reason, true),
      },
    });
    const footer: Footer = new Footer(scheduler, () => {});
    const flash = (): void => this.#view.flash();
    const ask: BackendParts["ask"] = (question, answer) =>
      siblings.questions.ask(this.side.dialogs, question, answer);
    const choose: BackendParts["choose"] = (choice, answer) =>
      offerChoice(this.side.dialogs, choice, answer);
    const surroundings = { loop, socket, footer, desktop, flash, choose, ask };
    const emacs = this.#emacs = new AttachedEmacs(
      started,
      protocolOf(context.config()),
      surroundings,
      {
        output: (bytes) => this.#route.output(bytes),
        ended: (exit, failure) => {
          this.#route.quitting.escape.flush();
          this.#life.ended(exit, failure);
        },
        frameKept: (grid, emacs) => siblings.reopen(this.#sibling, grid, emacs),
        mayCue: () => this.#route.takesEvents,
        order: (event) => this.#input.command(event),
        type: (keys) => this.#input.type(keys),
      },
    );
    const { backend, link, stream, backend: { remote } } = emacs;
    const side = this.side = new PanelSide(context, {
      window,
      hasEditor: true,
      footer,
      link,
      remote,
    }, {
      key: (stroke) => this.#key(stroke),
      type: (keys) => this.#input.type(keys),
      command: (command, began) => emacs.run(command, began),
      rebuilt: () => this.#rebuilt(),
      recolored: () => this.#layout.layOut(),
      toggled: () => this.#layout.keepSize(),
      evaluating: (isEvaluating) => nudges.evaluating(isEvaluating),
      listed: () => this.#menus?.list() ?? [],
    });
    if (opening) side.appearance.useEmacsFont(opening.font);
    const grid = opening?.grid ?? context.config().window;
    const view = this.#view = new TerminalView(scheduler, window.canvas, grid, {
      resized: ({ columns, rows }) => {
        geometry?.tell();
        backend.resize(columns, rows);
      },
      showNow: () => {
        window.canvas.show();
        desktop.display.flush();
      },
      bell: () => this.bell(),
      flash,
      message: (line) => link?.receiveInStream(line),
      taken: (isTaken) => this.#route.takeover.screenTaken(isTaken),
      // Without our Lisp, Emacs talks to the terminal as it would to xterm.
      title: (title) => link || this.#frame.setTitle(title),
      query: (question) =>
        link || backend.write(utf8(answerQuery(question, side.appearance.ownBackground))),
    });
    const route = this.#route = new InputRoute(scheduler, emacs, view, {
      siblings: () => siblings.routes,
      explain: (text) => footer.post("input", text ? [{ text, isError: true }] : []),
    });
    const parts = { context, scheduler, desktop, window, side, emacs, backend, view, route };
    const input = this.#input = new EditorInput(parts);
    const menus = this.#menus = link && stream && new EmacsMenus({
      ...parts,
      link,
      stream,
      host: remote?.name,
      send: (event) => backend.offer(() => input.command(event)),
      tookPointer: () => input.letGo(),
      barToggled: () => this.#layout.layOut(),
    });
    const scrollBars = new ScrollBars(context, window, side, view);
    const layout = this.#layout = new EditorLayout(context, window, side, view, menus, scrollBars);
    const geometry: FrameGeometry | undefined = link &&
      new FrameGeometry({ ...parts, layout }, link);
    const drops: Drops = new Drops(side, view, remote);
    const nudges: Nudges = new Nudges(scheduler, () => {
      // Any input selects its window's frame, which a nudge must not change.
      const isSelected = this.#focused || siblings.count === 1;
      if (route.isNative && isSelected) route.event({ type: "nudge" });
    });
    this.#frame = new FrameFollower(context, window, side, view, layout, remote);
    this.#pointerParts = { ...parts, menus, scrollBars, input, edge: layout.edge };
    this.#life = new EditorLife({
      ...parts,
      link,
      screen: view.screen,
      dialogs: side.dialogs,
      isAlone: () => siblings.count === 1,
      run: (action) => side.run(action),
      forceQuit: () => route.quitting.force(),
      exit: context.closed,
    });
    if (link) serveSelections(link, desktop.selections, footer);
    if (opening) this.#life.awaitFrame();
    const next = (): Opening => ({ grid: layout.firstGrid, font: side.appearance.emacsFont });
    siblings.add(this.#sibling = { emacs, route, opening: next });
  }

  /** The machine that Emacs and its files are on, unless it is this one. */
  get host(): string | undefined {
    return this.#emacs.backend.remote?.name;
  }

  show(): void {
    this.#layout.place(this.opening?.grid);
    if (this.opening?.isKept) this.#window.declineFocus();
    this.#window.show();
  }

  hide(): void {
    this.#window.hide();
  }

  destroy(): void {
    this.siblings.remove(this.#sibling);
    this.#emacs.backend.close();
    this.side.destroy();
    this.#view.screen.destroy();
    this.#window.destroy();
  }

  paint(): void {
    this.#frame.setKeyboard(
      this.#focused && !this.side.input.hasKeyboard && this.#emacs.backend.isHere,
    );
    this.#menus?.followTerminal();
    this.#view.paint();
    this.#menus?.paint();
    this.side.paint();
  }

  screenText(): string {
    this.#emacs.backend.drain();
    return this.#view.screen.text();
  }

  guesses(): Guesses {
    return this.#view.guesses;
  }

  signalled(signal: Signal): void {
    this.#life.signalled(signal);
  }

  bell(): void {
    const { bell } = this.context.config().window;
    if (bell === "visible") this.#view.flash();
    else if (bell === "audible") this.context.desktop.display.bell();
  }

  numLockChanged(on: boolean): void {
    this.#route.numLock(on);
  }

  #receive(event: WindowEvent): void {
    if (event.type === "down") this.#frame.restartBlinking();
    if (event.type === "key") this.#key(event.stroke);
    else if (isPointerEvent(event)) routePointer(this.#pointerParts, event);
    else if (event.type === "resize") this.#layout.layOut();
    else if (event.type === "close") this.#closeClicked();
    else if (event.type === "focus") this.#focusChanged(event.focused);
    else if (this.context.config().window.focus_follows_mouse) this.#window.takeFocus();
  }

  #closeClicked(): void {
    // The click went to the window manager. A host may ask only after input, and with the keyboard.
    this.context.desktop.noteInput(true);
    if (this.#menus?.isQuestionOpen) return this.side.dialogs.top?.window.activate();
    if (this.host !== undefined) this.#window.activate();
    this.#life.askToQuit();
  }

  #key(stroke: Keystroke): void {
    this.#menus?.typed();
    this.#input.stroke(stroke);
    this.#frame.restartBlinking();
  }

  #focusChanged(focused: boolean): void {
    this.#focused = focused;
    if (focused) this.context.focused();
    this.#input.focus(focused);
    this.context.plugins.emit("focus", { focused });
  }

  #rebuilt(): void {
    this.#input.configure();
    this.#frame.refresh();
    this.#layout.keepGrid();
  }
}
