import { sameData } from "../../base/data.ts";
import { Alarm } from "../../base/timers.ts";
import { wantedSize } from "../../config/window-size.ts";
import type { EmacsLink, HeardOf } from "../../emacs/link.ts";
import { parseGeometry } from "../../x11/geometry.ts";
import { askForState, isSupported, stateOf } from "../../x11/window-manager.ts";
import type { XWindow } from "../../x11/window.ts";
import type { WindowContext } from "../common/context.ts";
import type { EditorLayout } from "./editor-layout.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { TerminalView } from "../view/terminal-view.ts";

/** A window manager that has not acted on a wish by then has refused it. */
const ANSWER_WITHIN_MS = 400;
/** A move or a resize comes as several events, and Lisp is told only once they have stopped. */
const SETTLE_MS = 40;

type Wish = HeardOf<"place">;

export interface GeometryParts {
  readonly context: WindowContext;
  readonly window: XWindow;
  readonly side: PanelSide;
  readonly view: TerminalView;
  readonly layout: EditorLayout;
}

/** The later wish, and whatever else the earlier one asked for. */
function together(earlier: Wish | undefined, later: Wish): Wish {
  const given = Object.entries(later).filter(([, value]) => value !== undefined);
  return { ...later, ...earlier, ...Object.fromEntries(given) };
}

/** Sizes and places the window as Lisp wishes, and tells Lisp how it is. */
export class FrameGeometry {
  #wish: Wish | undefined;
  /** Kept until the window is shown, even if Lisp has had to be answered by then. */
  #postponed: Wish | undefined;
  readonly #report: Alarm;

  constructor(private readonly parts: GeometryParts, private readonly link: EmacsLink) {
    this.#report = new Alarm(parts.context.timers, () => {
      this.tell();
      if (this.#wish) link.mention({ type: "answer", id: this.#wish.id });
      this.#wish = undefined;
    });
    link.on("connected", () => this.tell());
    link.on("place", (wish) => {
      const { columns, rows } = parts.view.screen;
      const isStale = wish.whileAt !== undefined && !sameData(wish.whileAt, [columns, rows]);
      if (isStale) wish = { ...wish, columns: undefined, rows: undefined };
      this.#wish = wish.isInitial ? this.#yielding(wish) : wish;
      this.#grant();
    });
  }

  /** The window manager has shown, moved or sized the window. */
  configured(hasAppeared: boolean): void {
    if (!hasAppeared || !this.#postponed) return this.#report.set(SETTLE_MS);
    [this.#wish, this.#postponed] = [this.#postponed, undefined];
    this.#grant();
  }

  tell(): void {
    if (!this.link.connected) return;
    const { context: { desktop }, window, side, view: { screen } } = this.parts;
    const { cell } = side.appearance.terminal;
    const outer = window.placer.outer();
    const room = desktop.monitors.workArea(outer);
    this.link.send({
      type: "geometry",
      columns: screen.columns,
      rows: screen.rows,
      left: outer.x,
      top: outer.y,
      state: stateOf(desktop.display, window.id),
      cell: [cell.width, cell.height],
      room: [room.width, room.height],
    });
  }

  /** What the command line says counts for more than the init file's frame parameters. */
  #yielding(wish: Wish): Wish {
    const flags = this.parts.context.config().windowLayers.slice(0, 1);
    const { width, height, offset } = wantedSize(flags, true, parseGeometry);
    return {
      ...wish,
      ...width && { columns: undefined },
      ...height && { rows: undefined },
      ...offset && { left: undefined, top: undefined },
    };
  }

  #grant(): void {
    const { context: { desktop: { display } }, window, view: { screen }, layout } = this.parts;
    const { columns = screen.columns, rows = screen.rows, left, top, state } = this.#wish!;
    // A window manager takes no requests for a window that it has yet to show.
    if (window.isAppearing) {
      this.#postponed = together(this.#postponed, this.#wish!);
      return this.#report.set(3 * ANSWER_WITHIN_MS);
    }
    const isNewState = state !== undefined && state !== stateOf(display, window.id) &&
      isSupported(display, "_NET_WM_STATE");
    const isNewSize = columns !== screen.columns || rows !== screen.rows;
    const size = isNewSize ? layout.sizeFor({ columns, rows }) : window.size;
    const isAsked = (isNewSize || left !== undefined || top !== undefined) &&
      window.placer.resize(size, { left, top });
    if (isNewState) askForState(display, window.id, state);
    this.#report.set(isAsked || isNewState ? ANSWER_WITHIN_MS : 0);
  }
}
