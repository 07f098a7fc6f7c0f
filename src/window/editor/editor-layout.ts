import { sameData } from "../../base/data.ts";
import { type Length, wantedSize } from "../../config/window-size.ts";
import type { Caret } from "../../graphics/composition.ts";
import { EMPTY, type Point, type Rect, rect, type Size } from "../../graphics/geometry.ts";
import type { Offset } from "../../graphics/placement.ts";
import { fillRect } from "../../graphics/shapes.ts";
import { PanelEdge } from "../../panel/edge.ts";
import {
  type Chrome,
  chromeSize,
  gripOf,
  isHorizontal,
  layOutWindow,
} from "../../panel/window-layout.ts";
import type { Grid } from "../../terminal/screen.ts";
import { parseGeometry } from "../../x11/geometry.ts";
import type { SizeHints } from "../../x11/window-hints.ts";
import type { XWindow } from "../../x11/window.ts";
import type { WindowContext } from "../common/context.ts";
import type { EmacsMenus } from "../menus/emacs-menus.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { ScrollBars } from "../view/scroll-bars.ts";
import type { TerminalView } from "../view/terminal-view.ts";

/** A drag of the panel's edge leaves Emacs this many columns. */
const LEAST_COLUMNS = 20;

/** The size of the editor's window, and how its parts share it. */
export class EditorLayout {
  readonly edge: PanelEdge = new PanelEdge({
    dragged: (width) => {
      const { model, room } = this.side;
      const { chrome, cell } = this.#sizedFor!;
      const spare = this.window.size.width - chrome.width - LEAST_COLUMNS * cell.width;
      room.drag(Math.min(width, model.panel.area.width + Math.max(0, spare)));
      if (room.width !== model.panel.area.width) this.zoomed();
    },
    dropped: () => this.side.room.drop(),
    reset: () => {
      this.side.room.forgetWidth();
      this.zoomed();
    },
    lit: () => this.#paintDivider(),
  });
  #divider: Rect = EMPTY;
  #firstCell: Point = EMPTY;
  /** What surrounded the cells, and how large they were, when the window was last sized. */
  #sizedFor: { chrome: Size; cell: Size } | undefined;
  /**
   * The pixels that a zoom has left beside the cells. Without them in the size hints, the
   * window manager would shrink the window.
   */
  #slack: Size = EMPTY;

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly side: PanelSide,
    private readonly view: TerminalView,
    private readonly menus: Pick<EmacsMenus, "place"> | undefined,
    private readonly scrollBars: Pick<ScrollBars, "layOut">,
  ) {}

  /** Gives the window its first size and place: those of the configuration, unless it has a grid. */
  place(grid?: Grid): void {
    const { size, offset } = this.#wanted(grid);
    this.window.placer.start(size, offset, this.#sizeHints);
  }

  /** The cells that the configuration gives a window. */
  get firstGrid(): Grid {
    const { size } = this.#wanted(undefined);
    const { chrome, cell } = this.#sizedFor!;
    const cells = (axis: keyof Size): number =>
      Math.floor((size[axis] - chrome[axis]) / cell[axis]);
    return { columns: cells("width"), rows: cells("height") };
  }

  #wanted(grid: Grid | undefined): { size: Size; offset?: Offset } {
    const { windowLayers, window: { columns, rows } } = this.context.config();
    const { width, height, offset } = wantedSize(grid ? [grid] : windowLayers, true, parseGeometry);
    const { chrome, cell } = this.#measure();
    const pixels = (length: Length | undefined, cells: number, axis: keyof Size): number =>
      length?.unit === "pixels"
        ? length.amount
        : (length?.amount ?? cells) * cell[axis] + chrome[axis];
    const size = { width: pixels(width, columns, "width"), height: pixels(height, rows, "height") };
    return { size, offset };
  }

  /** Gets ready to hold just a grid, and says how large the window must be for that. */
  sizeFor({ columns, rows }: Grid): Size {
    const { chrome, cell } = this.#measure();
    this.#setSlack(EMPTY);
    const { least } = this.#sizeHints;
    return {
      width: Math.max(least.width, chrome.width + columns * cell.width),
      height: Math.max(least.height, chrome.height + rows * cell.height),
    };
  }

  /** Fits the parts to the window's present size. */
  layOut(): void {
    const { window, side: { appearance, model, footer, tab, hasTab } } = this;
    const chrome = this.#chrome;
    const layout = layOutWindow(window.size, chrome);
    this.edge.place(
      hasTab ? EMPTY : gripOf(layout, chrome),
      layout.panel.width,
      chrome.side === "left" ? 1 : -1,
    );
    model.panel.setArea(hasTab ? EMPTY : layout.panel);
    tab.place(hasTab ? layout.panel : EMPTY, chrome.side);
    footer.area = layout.footer;
    footer.needsPaint = true;
    this.#firstCell = layout.cells;
    const editor = this.menus?.place(layout.editor, layout.cells) ?? layout.editor;
    this.view.place(editor, layout.cells, appearance.terminal);
    window.setBackground(appearance.theme.background);
    this.#divider = layout.divider;
    this.#paintDivider();
    this.scrollBars.layOut(layout.cells);
  }

  /** When the panel is hidden or shown, the window stays as it is and Emacs gives way. */
  keepSize(): void {
    this.#measure();
    this.window.placer.setHints(this.#sizeHints);
    this.layOut();
  }

  /** A zoom, or a drag of the panel's edge, leaves the window exactly as it is. */
  zoomed(): void {
    const { chrome, cell } = this.#measure();
    const spare = (axis: keyof Size): number =>
      Math.max(0, this.window.size[axis] - chrome[axis]) % cell[axis];
    this.#setSlack({ width: spare("width"), height: spare("height") });
    this.layOut();
  }

  /** When the panel or the font changes its size, the window follows, so that Emacs need not. */
  keepGrid(): void {
    const before = this.#sizedFor;
    if (before === undefined) return;
    const now = this.#measure();
    const length = (axis: keyof Size): number => {
      const room = this.window.size[axis] - before.chrome[axis];
      const isSameFont = now.cell[axis] === before.cell[axis];
      return now.chrome[axis] +
        (isSameFont ? room : Math.floor(room / before.cell[axis]) * now.cell[axis]);
    };
    const size = { width: length("width"), height: length("height") };
    if (size.width !== this.window.size.width || size.height !== this.window.size.height) {
      this.#setSlack(sameData(now.cell, before.cell) ? this.#slack : EMPTY);
      this.window.placer.resize(size);
    }
    this.layOut();
  }

  /** Where typing goes: to a field of the panel's, or to Emacs's cursor. */
  caret(): Caret | undefined {
    const { appearance, model: { panel } } = this.side;
    const { cursorColumn, cursorRow, cursorHidden } = this.view.screen;
    if (panel.focused) return panel.focused.caret;
    if (cursorHidden) return undefined;
    const { typeface, cell: { width, height }, foreground, background } = appearance.terminal;
    const { x, y } = this.#firstCell;
    const area = rect(x + cursorColumn * width, y + cursorRow * height, width, height);
    return { area, typeface, foreground, background };
  }

  #paintDivider(): void {
    const { window: { canvas }, side: { appearance: { look: { colors } } } } = this;
    fillRect(canvas, this.#divider, this.edge.isLit ? colors.accent : colors.line);
    canvas.present(this.#divider);
  }

  get #chrome(): Chrome {
    const { appearance: { look }, model: { panel }, room, footer, isShown, tab, hasTab } =
      this.side;
    const { side } = this.context.config().panel;
    const thickness = isHorizontal(side)
      ? panel.naturalSize.height
      : room.width ?? panel.naturalSize.width;
    return {
      side,
      panel: hasTab ? tab.thickness : isShown && panel.controls.length > 0 ? thickness : 0,
      divider: look.hairline,
      footer: footer.height(look, 1000, 1),
      margin: look.px(3),
    };
  }

  #measure(): { chrome: Size; cell: Size } {
    const { cell } = this.side.appearance.terminal;
    return this.#sizedFor = { chrome: chromeSize(this.#chrome), cell };
  }

  #setSlack(slack: Size): void {
    this.#slack = slack;
    this.window.placer.setHints(this.#sizeHints);
  }

  get #sizeHints(): SizeHints {
    const { chrome, cell: step } = this.#sizedFor!;
    const base = {
      width: chrome.width + this.#slack.width,
      height: chrome.height + this.#slack.height,
    };
    const least = { width: base.width + 10 * step.width, height: base.height + 4 * step.height };
    return { least, base, step };
  }
}
