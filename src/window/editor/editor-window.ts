import { utf8 } from "../../base/bytes.ts";
import { UserError } from "../../base/errors.ts";
import { Alarm } from "../../base/timers.ts";
import type { Backend, BackendListener } from "../../emacs/backend.ts";
import { typedCommand } from "../../emacs/command-text.ts";
import { type EmacsCommand, LinkedCommands } from "../../emacs/commands.ts";
import { contains, type Point, rect } from "../../graphics/geometry.ts";
import {
  type Dropped,
  isPointerEvent,
  type PointerEvent,
  type WindowEvent,
} from "../../input/events.ts";
import { parseKeys } from "../../input/kbd.ts";
import { type Key, printedBy, QUIT } from "../../input/keys.ts";
import type { Keystroke } from "../../input/translate.ts";
import type { Signal } from "../../posix/signals.ts";
import { answerQuery } from "../../terminal/answers.ts";
import { XWindow } from "../../x11/window.ts";
import { type Action, visit } from "../common/action.ts";
import { serveSelections } from "../common/clipboard.ts";
import type { WindowContext } from "../common/context.ts";
import { EditorInput } from "../input/editor-input.ts";
import { EditorLayout } from "./editor-layout.ts";
import { EditorLife } from "./editor-life.ts";
import { EmacsMenus } from "../menus/emacs-menus.ts";
import type { FarHost } from "../common/far-host.ts";
import { FrameFollower } from "./frame-follower.ts";
import { FrameGeometry } from "./frame-geometry.ts";
import { InputRoute } from "../input/input-route.ts";
import { PanelSide } from "../panel/panel-side.ts";
import { ScrollBars } from "../view/scroll-bars.ts";
import type { AnyEmacs, Opening, Sibling, Siblings } from "./siblings.ts";
import { type Guesses, TerminalView } from "../view/terminal-view.ts";
import type { TopWindow } from "../panel/window-list.ts";

/** A form of the panel's that takes longer than this is interrupted, as a key would interrupt it. */
const NUDGE_MS = 700;
const MOST_NUDGES = 10;
/** Decoding finds the kind of line ends, as it does for a drop on graphical Emacs. */
const INSERT_DROPPED =
  "(insert (decode-coding-string (encode-coding-string value 'utf-8-unix) 'utf-8))";

/** The window with Emacs in it. */
export class EditorWindow implements TopWindow {
  readonly side: PanelSide;
  readonly #window: XWindow;
  readonly #backend: Backend<AnyEmacs>;
  /** The same, if Emacs is on another machine. */
  readonly #far: FarHost | undefined;
  readonly #view: TerminalView;
  readonly #layout: EditorLayout;
  readonly #frame: FrameFollower;
  readonly #geometry: FrameGeometry | undefined;
  readonly #scrollBars: ScrollBars;
  readonly #sibling: Sibling;
  readonly #route: InputRoute;
  readonly #input: EditorInput;
  readonly #menus: EmacsMenus | undefined;
  readonly #commands: LinkedCommands | undefined;
  readonly #life: EditorLife;
  readonly #nudge: Alarm;
  #nudges = 0;
  #focused = true;

  /** The first window has no `opening`. */
  constructor(
    private readonly context: WindowContext,
    emacs: AnyEmacs,
    private readonly siblings: Siblings,
    private readonly opening?: Opening,
  ) {
    const { loop, timers, desktop, socket } = context;
    const { protocol } = context.config().keyboard;
    const grid = opening?.grid ?? context.config().window;
    const run = (action: Action): void => this.side.run(action);
    const window = this.#window = new XWindow(desktop, rect(0, 0, 1, 1), {
      event: (event) => this.#receive(event),
      caret: () => this.#layout.caret(),
      configured: (hasAppeared) => this.#geometry?.configured(hasAppeared),
      drops: {
        hover: (at) => this.side.input.dragOver(at) || (!!at && contains(this.#view.area, at)),
        drop: (at, dropped) => this.#dropped(at, dropped),
        failed: (reason) => this.side.footer.say(reason, true),
      },
    });
    const options = { hasEditor: true, hasLink: protocol !== "xterm" };
    const side = this.side = new PanelSide(context, window, options, {
      key: (stroke) => this.#key(stroke),
      type: (keys) => this.#type(keys),
      command: (command, began) => this.#command(command, began),
      rebuilt: () => this.#rebuilt(),
      recolored: () => this.#layout.layOut(),
      toggled: () => this.#layout.keepSize(),
      evaluating: (isEvaluating) => this.#evaluating(isEvaluating),
      far: () => this.#far,
      listed: () => this.#menus?.list() ?? [],
    });
    const { link, dialogs, footer } = side;
    if (opening) side.appearance.useEmacsFont(opening.font);
    const listener: BackendListener = {
      output: (bytes) => this.#route.output(bytes),
      linked: (wire, version) => link!.attach(wire, version),
      ended: (exit, failure) => {
        this.#route.ended();
        this.#life.ended(exit, failure);
      },
    };
    const flash = (): void => this.#view.flash();
    const backend = this.#backend = "join" in emacs
      ? this.#far = emacs.join({ loop, listener, link, footer, desktop, flash })
      : emacs(loop, socket, listener);
    const view = this.#view = new TerminalView(timers, window.canvas, grid, {
      resized: ({ columns, rows }) => {
        this.#geometry?.tell();
        backend.resize(columns, rows);
      },
      showNow: () => {
        window.canvas.show();
        desktop.display.flush();
      },
      bell: () => this.bell(),
      flash,
      message: (line) => link?.receiveInStream(line),
      taken: (isTaken) => this.#route.screenTaken(isTaken),
      title: (title) => protocol === "xterm" && this.#frame.setTitle(title),
      query: (question) =>
        protocol === "xterm" &&
        backend.write(utf8(answerQuery(question, side.appearance.ownBackground))),
    });
    const { screen } = view;
    const route = this.#route = new InputRoute({
      scheduler: timers,
      siblings: () => siblings.routes,
      backend,
      screen,
      protocol,
      link,
      echo: view,
      output: (bytes) => view.write(bytes),
      explain: (text) => footer.post("input", text ? [{ text, isError: true }] : []),
    });
    this.#input = new EditorInput({ route, view, link, config: context.config, run });
    this.#menus = link && new EmacsMenus({
      desktop,
      scheduler: timers,
      window,
      side,
      link,
      view,
      route,
      host: this.host,
      send: (event) => this.#offer(() => this.#input.command(event)),
      tookPointer: () => this.#input.letGo(),
      barToggled: () => this.#layout.layOut(),
    });
    const scrollBars = this.#scrollBars = new ScrollBars(context, window, side, view);
    const layout = new EditorLayout(context, window, side, view, this.#menus, scrollBars);
    this.#layout = layout;
    this.#frame = new FrameFollower(context, window, side, view, layout);
    this.#geometry = link && new FrameGeometry({ context, window, side, view, layout }, link);
    this.#commands = link && new LinkedCommands(link, {
      order: protocol === "native" ? (event) => this.#input.command(event) : undefined,
      running: (label) => footer.setRunning(link, label),
    });
    const exit = context.closed;
    const far = this.#far;
    this.#life = new EditorLife({
      scheduler: timers,
      isAlone: () => siblings.count === 1,
      backend,
      far,
      screen,
      dialogs,
      link,
      run,
      forceQuit: () => route.forceQuit(),
      exit,
    });
    this.#nudge = new Alarm(timers, () => {
      // Any input selects its window's frame.
      const isSelected = this.#focused || siblings.count === 1;
      if (route.isNative && isSelected) route.event({ type: "nudge" });
      if (link?.connected && ++this.#nudges < MOST_NUDGES) this.#nudge.set(NUDGE_MS);
    });
    if (link) serveSelections(link, desktop.selections, footer);
    if (opening) this.#life.awaitFrame();
    const next = (): Opening => ({ grid: layout.firstGrid, font: side.appearance.emacsFont });
    siblings.add(this.#sibling = { link, backend, route, opening: next });
  }

  /** The machine that Emacs and its files are on, unless it is this one. */
  get host(): string | undefined {
    return this.#far?.name;
  }

  get id(): number {
    return this.#window.id;
  }

  show(): void {
    this.#layout.place(this.opening?.grid);
    this.#window.show();
  }

  hide(): void {
    this.#window.hide();
  }

  destroy(): void {
    this.siblings.remove(this.#sibling);
    this.#backend.close();
    this.side.destroy();
    this.#window.destroy();
  }

  paint(): void {
    this.#frame.setKeyboard(this.#focused && !this.side.input.hasKeyboard && !this.#isAway);
    this.#menus?.followTerminal();
    this.#view.paint();
    this.#menus?.paint();
    this.side.paint();
  }

  screenText(): string {
    this.#backend.drain();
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

  get #isAway(): boolean {
    return this.#far?.isHere === false;
  }

  /** The line to a far Emacs may be down. */
  #offer(deliver: () => void, key?: Key): boolean {
    if (this.#far) return this.#far.offer(deliver, key);
    deliver();
    return true;
  }

  #receive(event: WindowEvent): void {
    if (event.type === "key") this.side.key(event.stroke);
    else if (isPointerEvent(event)) this.#pointer(event);
    else if (event.type === "resize") this.#layout.layOut();
    else if (event.type === "close") this.#life.askToQuit();
    else if (event.type === "focus") this.#focusChanged(event.focused);
    else if (this.context.config().window.focus_follows_mouse) this.#window.takeFocus();
  }

  #key(stroke: Keystroke): void {
    const { input: panel } = this.side;
    const keys = this.#input.translate(stroke);
    this.#menus?.typed();
    if (keys.length === 0 && !panel.hasKeyboard && !this.#isAway) {
      this.#route.keysym(stroke.keysym, stroke.modifiers);
    }
    for (const key of keys) if (!panel.key(key)) this.#offer(() => this.#input.key(key), key);
    this.#frame.stirred();
    const isText = keys.length > 0 && printedBy(keys[0]) !== undefined;
    if (isText && this.#input.hidesPointer) this.#window.setPointer("none");
  }

  #pointer(event: PointerEvent): void {
    const { holdsPointer } = this.#input;
    const scrollBars = this.#scrollBars;
    const isFree = !holdsPointer && !this.side.model.panel.holdsPointer;
    const isMenus = this.#menus?.pointer(event, isFree && !scrollBars.holdsPointer);
    const isEditors = holdsPointer || scrollBars.holdsPointer ||
      !(this.side.input.pointer(event) || isMenus);
    if (event.type === "down") this.#frame.stirred();
    const mayScroll = isFree && (isEditors || event.type !== "down");
    if (mayScroll && scrollBars.pointer(event)) return this.#window.setPointer("arrow");
    if (event.type === "leave") return;
    this.#window.setPointer(isEditors ? "text" : "arrow");
    if (!isEditors) return;
    if (event.type === "move") return this.#isAway ? undefined : this.#input.move(event);
    // A button that went down before the line did must not stay down.
    if (event.type === "up") return this.#input.button(event);
    this.side.input.giveUpKeyboard();
    // Nor may a click be kept for later, when its release has gone by.
    this.#offer(this.#isAway ? () => {} : () => this.#input.button(event));
  }

  #focusChanged(focused: boolean): void {
    this.#focused = focused;
    if (focused) this.context.focused();
    this.#input.focus(focused);
    this.context.plugins.emit("focus", { focused });
  }

  #dropped(at: Point, dropped: Dropped): void {
    const far = this.#far;
    if (!far || !("files" in dropped)) return this.#use(at, dropped);
    for (const file of dropped.files) {
      far.copyOver(file, (copy) => this.#use(at, { files: [copy] }));
    }
  }

  #use(at: Point, dropped: Dropped): void {
    if (!contains(this.#view.area, at)) this.side.input.drop(at, dropped);
    else if ("files" in dropped) dropped.files.forEach((file) => this.side.run(visit(file)));
    else this.#command({ label: "Insert", command: INSERT_DROPPED, value: dropped.text });
  }

  #type(keys: readonly Key[]): void {
    for (const key of keys) this.#offer(() => this.#input.type(key));
  }

  #command(command: EmacsCommand, began?: () => void): void {
    // A button for C-g has to interrupt, which only the key itself can.
    const isQuit = command.keys !== undefined &&
      parseKeys(command.keys).every((key) => key === QUIT);
    const isTaken = this.#offer(() => {
      if (this.#commands && !isQuit) this.#commands.run(command, began);
      else this.#type(typedCommand(command));
    });
    if (!isTaken) throw new UserError(`${command.label} is refused: ${this.host} is not connected`);
  }

  #rebuilt(): void {
    const remaps = { ...this.context.plugins.remaps, ...this.context.config().keymap };
    this.#input.setKeymap(this.side.model.accelerated, remaps);
    this.#input.configure();
    this.#frame.refresh();
    this.#layout.keepGrid();
  }

  #evaluating(isEvaluating: boolean): void {
    this.#nudges = 0;
    if (isEvaluating) this.#nudge.set(NUDGE_MS);
    else this.#nudge.cancel();
  }
}
