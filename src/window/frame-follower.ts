import type { EmacsLink } from "../emacs/link.ts";
import { isDark } from "../graphics/color.ts";
import { Widths } from "../terminal/widths.ts";
import type { XWindow } from "../x11/window.ts";
import type { WindowContext } from "./context.ts";
import type { PanelSide } from "./panel-side.ts";
import type { TerminalView } from "./terminal-view.ts";

const LONGEST_TITLE = 1000;

/** Keeps the window and Emacs's frame agreed on the title, the cursor, colours and widths. */
export class FrameFollower {
  #emacsTitle = "ebuttons";

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly side: PanelSide,
    private readonly view: TerminalView,
  ) {
    if (side.link) this.#listen(side.link);
  }

  /** The configuration may have changed. */
  refresh(): void {
    this.setTitle(this.#emacsTitle);
    this.#sendBackground();
  }

  setTitle(fromEmacs: string): void {
    const { title = fromEmacs.slice(0, LONGEST_TITLE), icon_label: iconTitle } =
      this.context.config().window;
    this.#emacsTitle = fromEmacs;
    this.window.setTitle(title, iconTitle);
  }

  #listen(link: EmacsLink): void {
    const { view, window } = this;
    link.on("connected", () => this.#sendBackground());
    link.on("iconify", () => window.iconify());
    link.on("frame", ({ title, cursor, cursorColor }) => {
      this.setTitle(title);
      view.setCursor({ shape: cursor, color: cursorColor });
    });
    link.on("widths", ({ ranges }) => {
      view.screen.useWidths(new Widths(ranges));
      // What came through the terminal ahead of this message was measured with other widths.
      if (/[^ -~\n]/.test(view.screen.text())) link.send({ type: "redraw" });
    });
  }

  #sendBackground(): void {
    const { link, appearance } = this.side;
    link?.mention({ type: "background", dark: isDark(appearance.ownBackground) });
  }
}
