import { textOf } from "../base/data.ts";
import { Alarm } from "../base/timers.ts";
import { type Length, wantedSize } from "../config/window-size.ts";
import type { EmacsLink } from "../emacs/link.ts";
import { type EmacsCommand, typedCommand } from "../emacs/commands.ts";
import { type Color, isDark } from "../graphics/color.ts";
import { contains, type Point, type Size } from "../graphics/geometry.ts";
import { type Offset, place } from "../graphics/placement.ts";
import { fillRect } from "../graphics/shapes.ts";
import {
  type Dropped,
  isPointerEvent,
  type PointerEvent,
  type WindowEvent,
} from "../input/events.ts";
import { parseKeys } from "../input/kbd.ts";
import { Keymap } from "../input/keymap.ts";
import { type Key, QUIT } from "../input/keys.ts";
import { type Keystroke, translate } from "../input/translate.ts";
import { type Chrome, chromeSize, isHorizontal, layOutWindow } from "../panel/window-layout.ts";
import type { Child } from "../posix/process.ts";
import type { Pty } from "../posix/pty.ts";
import type { Signal } from "../posix/signals.ts";
import { answerQuery } from "../terminal/answers.ts";
import type { CursorShape } from "../terminal/screen.ts";
import { Widths } from "../terminal/widths.ts";
import { parseGeometry } from "../x11/geometry.ts";
import { setSizeHints } from "../x11/window-hints.ts";
import { type Action, remapAction, visit } from "./action.ts";
import { serveSelections } from "./clipboard.ts";
import { EditorInput } from "./editor-input.ts";
import { EditorLife } from "./editor-life.ts";
import { MainWindow } from "./main-window.ts";
import type { Startup } from "../app/startup.ts";
import { TerminalView } from "./terminal-view.ts";

/** A form of the panel's that takes longer than this is interrupted, as a key would interrupt it. */
const NUDGE_MS = 700;

/** The window with Emacs in it. */
export class EditorWindow extends MainWindow {
  readonly #view: TerminalView;
  readonly #input: EditorInput;
  readonly #life: EditorLife;
  #emacsTitle = "ebuttons";
  #focused = true;
  #offset: Offset | undefined;
  /** What surrounded the cells, and how large they were, when the window was last sized. */
  #sizedFor: { chrome: Size; cell: Size } | undefined;

  constructor(startup: Startup, private readonly pty: Pty, private readonly child: Child) {
    const { keyboard: { protocol }, window: grid } = startup.loaded.config;
    super(startup, true, protocol !== "xterm");
    const { loop } = startup;
    const run = (action: Action): void => this.run(action);
    const view = this.#view = new TerminalView(loop, pty, this.window.canvas, grid, {
      bell: () => this.bell(),
      flash: () => view.flash(),
      title: (title) => protocol === "xterm" && this.#setTitle(title),
      query: (question) =>
        protocol === "xterm" &&
        pty.channel.write(answerQuery(question, this.appearance.ownBackground)),
    });
    this.#input = new EditorInput(pty, view, protocol, run, this.link);
    this.#input.onQuitKey = () => this.commands?.cancel();
    if (protocol === "native") this.commands!.announce = (id) => this.#input.announce(id);
    this.#life = new EditorLife({
      scheduler: loop,
      child,
      pty,
      screen: view.screen,
      dialogs: this.dialogs,
      isLinked: this.link !== undefined,
      run,
      exit: (status) => this.exit(status),
    });
    if (this.link) this.#listenToEmacs(this.link);
  }

  protected placeWindow(): void {
    const { width, height, offset } = wantedSize(this.config.windowLayers, true, parseGeometry);
    const { cell } = this.appearance.terminal;
    const chrome = chromeSize(this.#chrome);
    const pixels = (length: Length | undefined, cells: number, axis: keyof Size): number =>
      length?.unit === "pixels"
        ? length.amount
        : (length?.amount ?? cells) * cell[axis] + chrome[axis];
    const { columns, rows } = this.config.window;
    const size = { width: pixels(width, columns, "width"), height: pixels(height, rows, "height") };
    this.#offset = offset;
    this.#sizedFor = { chrome, cell };
    this.window.place(place(size, offset, this.startup.display.bounds));
    this.#setSizeHints();
  }

  protected layOut(): void {
    const { window, appearance } = this;
    const layout = layOutWindow(window.size, this.#chrome);
    this.model.panel.setArea(layout.panel);
    this.footer.area = layout.footer;
    this.footer.needsPaint = true;
    this.#view.place(layout.editor, layout.cells, appearance.terminal);
    window.setBackground(appearance.theme.background);
    fillRect(window.canvas, layout.divider, appearance.look.colors.line);
    window.canvas.present(layout.divider);
  }

  protected reshaped(): void {
    const remaps = Object.entries({ ...this.plugins.set.remaps, ...this.config.keymap });
    this.#input.keymap = new Keymap<Action>([
      ...this.model.accelerated.map(({ id, key }) =>
        [parseKeys(key!), { type: "press", id, otherwise: parseKeys(key!) }] as const
      ),
      ...remaps.map(([key, remap]) => [parseKeys(key), remapAction(key, remap)] as const),
    ]);
    this.#setTitle(this.#emacsTitle);
    this.link?.mention("background", { dark: isDark(this.appearance.ownBackground) });
    this.#keepGrid();
  }

  protected panelToggled(): void {
    this.#sizedFor = { chrome: chromeSize(this.#chrome), cell: this.appearance.terminal.cell };
    this.#setSizeHints();
    this.layOut();
  }

  protected override paint(): void {
    this.#view.setKeyboard(this.#focused && !this.panelInput.hasKeyboard);
    this.#view.paint();
    super.paint();
  }

  protected keyPressed(stroke: Keystroke): void {
    const keys = translate(stroke);
    if (keys.length === 0 && !this.panelInput.hasKeyboard) this.#input.silentKey(stroke);
    for (const key of keys) if (!this.panelInput.key(key)) this.#input.key(key);
  }

  protected handle(event: WindowEvent): void {
    if (isPointerEvent(event)) this.#pointer(event);
    else if (event.type === "close") this.#life.askToQuit();
    else if (event.type === "enter" && this.config.window.focus_follows_mouse) {
      this.window.takeFocus();
    } else if (event.type === "focus") {
      this.#focused = event.focused;
      this.link?.send("focus", { focused: event.focused });
      this.plugins.set.emit("focus", { focused: event.focused });
    }
  }

  protected type(keys: readonly Key[]): void {
    for (const key of keys) this.#input.type(key);
  }

  protected command(command: EmacsCommand, began?: () => void): void {
    // A button for C-g has to interrupt, which only the key itself can.
    const isQuit = command.keys !== undefined &&
      parseKeys(command.keys).every((key) => key === QUIT);
    if (this.commands && !isQuit) this.commands.run(command, began);
    else this.type(typedCommand(command));
  }

  protected signalled(signal: Signal): void {
    this.#life.signalled(signal);
  }

  protected screenText(): string {
    this.pty.channel.drain();
    return this.#view.screen.text();
  }

  protected override bell(): void {
    if (this.config.window.bell === "visible") this.#view.flash();
    else super.bell();
  }

  protected override acceptsDropAt(at: Point | undefined): boolean {
    return super.acceptsDropAt(at) || (at !== undefined && contains(this.#view.area, at));
  }

  protected override dropped(at: Point, dropped: Dropped): void {
    if (!contains(this.#view.area, at)) super.dropped(at, dropped);
    else if ("files" in dropped) dropped.files.forEach((file) => this.run(visit(file)));
    else {this.run({
        type: "emacs",
        command: { label: "Insert", command: "(insert value)", value: dropped.text },
      });}
  }

  protected override numLockChanged(on: boolean): void {
    this.#input.numLock(on);
    super.numLockChanged(on);
  }

  get #chrome(): Chrome {
    const { look } = this.appearance;
    const { side } = this.config.panel;
    const { panel } = this.model;
    const thickness = panel.naturalSize[isHorizontal(side) ? "height" : "width"];
    const isThere = this.panelShown && panel.controls.length > 0;
    return {
      side,
      panel: isThere ? thickness : 0,
      divider: look.hairline,
      footer: this.footer.height(look, 1000, 1),
      margin: look.px(3),
    };
  }

  #pointer(event: PointerEvent): void {
    const isEditors = this.#input.holdsPointer || !this.panelInput.pointer(event);
    if (event.type === "leave") return;
    this.window.setPointer(isEditors ? "text" : "arrow");
    if (!isEditors) return;
    if (event.type === "move") return this.#input.move(event);
    if (event.type === "down") this.panelInput.giveUpKeyboard();
    this.#input.button(event);
  }

  #listenToEmacs(link: EmacsLink): void {
    const nudge = new Alarm(this.startup.loop, () => {
      this.#input.nudge();
      if (link.connected && ++nudges < 10) nudge.set(NUDGE_MS);
    });
    let nudges = 0;
    this.model.onEvaluating = (evaluating) => {
      nudges = 0;
      if (evaluating) nudge.set(NUDGE_MS);
      else nudge.cancel();
    };
    serveSelections(link, this.desktop.selections, this.footer);
    link.on("connected", () => {
      // Emacs may have missed a resize that came before it was listening for them.
      const { columns, rows } = this.startup.loaded.config.window;
      if (this.#view.screen.columns !== columns || this.#view.screen.rows !== rows) {
        this.child.kill("SIGWINCH");
      }
      this.#life.hasStarted = true;
      link.send("background", { dark: isDark(this.appearance.ownBackground) });
    });
    link.on("widths", ({ ranges }) => {
      const { screen } = this.#view;
      screen.useWidths(new Widths(ranges as number[]));
      // What came through the pty ahead of this message was measured with other widths.
      if (/[^ -~\n]/.test(screen.text())) link.send("redraw");
    });
    link.on("iconify", () => this.window.iconify());
    link.on("frame", ({ title, cursor, cursorColor }) => {
      this.#setTitle(textOf(title));
      this.#view.setCursor({
        shape: cursor as CursorShape,
        color: (cursorColor ?? undefined) as Color | undefined,
      });
    });
  }

  #setTitle(fromEmacs: string): void {
    const { title = fromEmacs.slice(0, 1000), icon_label: iconTitle } = this.config.window;
    this.#emacsTitle = fromEmacs;
    this.window.setTitle(title, iconTitle);
  }

  /** When the panel or the font changes its size, the window follows, so that Emacs need not. */
  #keepGrid(): void {
    const before = this.#sizedFor;
    if (before === undefined) return;
    const now = this.#sizedFor = {
      chrome: chromeSize(this.#chrome),
      cell: this.appearance.terminal.cell,
    };
    const length = (axis: keyof Size): number => {
      const room = this.window.size[axis] - before.chrome[axis];
      const isSameFont = now.cell[axis] === before.cell[axis];
      return now.chrome[axis] +
        (isSameFont ? room : Math.floor(room / before.cell[axis]) * now.cell[axis]);
    };
    const size = { width: length("width"), height: length("height") };
    if (size.width !== this.window.size.width || size.height !== this.window.size.height) {
      this.#setSizeHints();
      this.window.requestSize(size);
    }
    this.layOut();
  }

  #setSizeHints(): void {
    const { chrome: base, cell: step } = this.#sizedFor!;
    const least = { width: base.width + 10 * step.width, height: base.height + 4 * step.height };
    setSizeHints(this.startup.display, this.window.id, this.window.origin(), {
      least,
      base,
      step,
      placed: this.#offset,
    });
  }
}
