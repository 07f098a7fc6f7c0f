import { sameData } from "../../base/data.ts";
import type { RemoteHost } from "../../emacs/backend.ts";
import type { EmacsLink, HeardOf } from "../../emacs/link.ts";
import { isDark } from "../../graphics/color.ts";
import { Blink } from "../../terminal/blink.ts";
import type { Cursor } from "../../terminal/painter.ts";
import { Widths } from "../../terminal/widths.ts";
import type { XWindow } from "../../x11/window.ts";
import type { WindowContext } from "../common/context.ts";
import type { EditorLayout } from "./editor-layout.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { TerminalView } from "../view/terminal-view.ts";

const LONGEST_TITLE = 1000;
const NO_CURSOR: Cursor = { shape: "none" };

/** Keeps the window and Emacs's frame agreed on the title, the cursor, the font and colours. */
export class FrameFollower {
  #emacsTitle = "ebuttons";
  #cursor: Cursor = { shape: "box" };
  #blinking: HeardOf<"frame">["blinking"];
  #hasKeyboard = true;
  readonly #blink: Blink;

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly side: PanelSide,
    private readonly view: TerminalView,
    private readonly layout: EditorLayout,
    private readonly remote: RemoteHost | undefined,
  ) {
    this.#blink = new Blink(context.timers, () => this.#showCursor());
    if (side.link) this.#listen(side.link);
  }

  /** The configuration may have changed. */
  refresh(): void {
    this.setTitle(this.#emacsTitle);
    this.#describe();
  }

  /** The user has pressed a key or a button. */
  restartBlinking(): void {
    this.#blink.restart();
  }

  /** Without the keyboard, the cursor is steady, and a box is hollow. */
  setKeyboard(has: boolean): void {
    if (has === this.#hasKeyboard) return;
    this.#hasKeyboard = has;
    this.view.setKeyboard(has);
    this.#blink.use(has ? this.#blinking : undefined);
  }

  setTitle(fromEmacs: string): void {
    const { remote } = this;
    // The host's name comes first, where no title of the host's making can push it out of view.
    const usual = (remote ? `[${remote.label}] ` : "") + fromEmacs.slice(0, LONGEST_TITLE);
    const { title = usual, icon_label: iconTitle } = this.context.config().window;
    if (fromEmacs !== this.#emacsTitle) remote?.noteTitle(fromEmacs);
    this.#emacsTitle = fromEmacs;
    this.window.setTitle(title, iconTitle);
  }

  #listen(link: EmacsLink): void {
    const { view, window } = this;
    link.on("connected", () => this.#describe());
    link.on("iconify", () => window.iconify());
    link.on("raise", () => window.activate());
    link.on("font", (font) => this.#useFont(font));
    link.on("frame", ({ title, cursor, cursorColor, cursorSize, blinking }) => {
      this.setTitle(title);
      this.#cursor = { shape: cursor, color: cursorColor, size: cursorSize };
      this.#showCursor();
      if (sameData(blinking ?? null, this.#blinking ?? null)) return;
      this.#blinking = blinking;
      this.#blink.use(this.#hasKeyboard ? blinking : undefined);
    });
    link.on("widths", ({ ranges }) => {
      view.screen.useWidths(new Widths(ranges));
      // What came through the terminal ahead of this message was measured with other widths.
      if (!view.screen.isAscii) link.send({ type: "redraw" });
    });
  }

  #showCursor(): void {
    this.view.setCursor(this.#blink.isOn ? this.#cursor : NO_CURSOR);
  }

  /** As in graphical Emacs, a zoom keeps the window's size, and another font keeps its cells. */
  #useFont({ name, height, percent }: HeardOf<"font">): void {
    const { appearance, footer } = this.side;
    const before = appearance.emacsFont;
    const isZoom = name === before.name && height === before.height;
    if (isZoom && percent === before.percent) return;
    const isInstalled = appearance.useEmacsFont({ name, height, percent });
    if (!isInstalled && name !== before.name) {
      footer.say(`The font "${name}" is not installed`, true);
    }
    if (isZoom) this.layout.zoomed();
    else this.layout.keepGrid();
    this.#describe();
  }

  #describe(): void {
    const { link, appearance } = this.side;
    link?.mention({ type: "font-in-use", ...appearance.fontInUse });
    link?.mention({ type: "background", dark: isDark(appearance.ownBackground) });
  }
}
