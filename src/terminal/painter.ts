import type { Canvas } from "../graphics/canvas.ts";
import { type Color, contrast } from "../graphics/color.ts";
import { intersection, type Point, type Rect, rect } from "../graphics/geometry.ts";
import { fillRect } from "../graphics/shapes.ts";
import { CellPainter, type TerminalStyle } from "./cell-painter.ts";
import type { Overlay } from "./predictor.ts";
import { BACKGROUND, CONTENT, type CursorShape, type Screen, WORDS_PER_CELL } from "./screen.ts";
import { findScroll, hashRow } from "./scroll.ts";

export interface Cursor {
  readonly shape: CursorShape;
  readonly color?: Color;
  /** How thick a bar or an underline is, in pixels. */
  readonly size?: number;
}

/** Matches no real cell, so that the cell is drawn again. */
const STALE = 0x3fffffff;
const ROWS_BEFORE_SEEKING_A_SCROLL = 6;

/** Brings the canvas up to date with the screen, drawing only the cells that differ. */
export class Painter {
  #drawn: Uint32Array[];
  #whole = true;
  #cursor: Cursor = { shape: "box" };
  #cursorShape: CursorShape = "none";
  #cursorRow = 0;
  #cursorColumn = 0;
  #overlay: Overlay | undefined;
  #first = 0;
  #last = 0;
  readonly #cells: CellPainter;

  /** `area` includes the margin round the cells, which start at `origin`. */
  constructor(
    private readonly canvas: Canvas,
    private readonly screen: Screen,
    private readonly style: TerminalStyle,
    private readonly area: Rect,
    private readonly origin: Point,
  ) {
    this.#cells = new CellPainter(canvas, screen, style);
    // The first paint fills the area, which leaves nothing to draw in cells that are empty.
    const empty = new Uint32Array(screen.columns * WORDS_PER_CELL);
    for (let at = 0; at < empty.length; at += WORDS_PER_CELL) empty[at] = 1 << CONTENT.widthShift;
    this.#drawn = Array.from({ length: screen.rows }, () => empty.slice());
  }

  paint(cursor: Cursor, overlay?: Overlay): void {
    const { screen, canvas } = this;
    this.#first = this.#whole ? 0 : screen.firstDirty;
    this.#last = Math.min(this.#whole ? Infinity : screen.lastDirty, screen.rows - 1);
    screen.markClean();
    if (this.#overlay) this.#include(this.#overlay.row);
    if (overlay) this.#include(overlay.row);
    this.#overlay = overlay;
    if (this.#whole) fillRect(canvas, this.area, this.style.background);
    else if (this.#last - this.#first >= ROWS_BEFORE_SEEKING_A_SCROLL) this.#scroll();
    this.#moveCursor(cursor);
    for (let row = this.#first; row <= this.#last; row++) this.#paintChanges(row);
    canvas.clip(undefined);
    if (this.#whole) canvas.present(this.area);
    this.#whole = false;
  }

  #scroll(): void {
    const [first, rows] = [this.#first, this.#last - this.#first + 1];
    const words = this.screen.columns * WORDS_PER_CELL;
    const before = new Int32Array(rows);
    const after = new Int32Array(rows);
    for (let row = 0; row < rows; row++) {
      before[row] = hashRow(this.#drawn[first + row], words);
      after[row] = hashRow(this.#shown(first + row), words);
    }
    const scroll = findScroll(before, after);
    if (scroll === undefined) return;
    this.#eraseCursor();
    const { height } = this.style.cell;
    const [top, count] = [first + scroll.first, scroll.end - scroll.first];
    const band = (row: number): Rect =>
      rect(this.area.x, this.origin.y + row * height, this.area.width, count * height);
    this.canvas.shift(band(top + scroll.by), -scroll.by * height);
    this.canvas.present(band(top));
    for (let step = 0; step < count; step++) {
      const row = scroll.by > 0 ? top + step : top + count - 1 - step;
      this.#drawn[row].set(this.#drawn[row + scroll.by]);
    }
  }

  #spoil(row: number, column: number): void {
    this.#drawn[row][column * WORDS_PER_CELL] = STALE;
    this.#include(row);
  }

  #shown(row: number): Uint32Array {
    return row === this.#overlay?.row ? this.#overlay.cells : this.screen.cells(row);
  }

  #include(row: number): void {
    this.#first = Math.min(this.#first, row);
    this.#last = Math.max(this.#last, row);
  }

  #eraseCursor(): void {
    if (this.#cursorShape !== "none") this.#spoil(this.#cursorRow, this.#cursorColumn);
    this.#cursorShape = "none";
  }

  #moveCursor(cursor: Cursor): void {
    const cursorRow = this.#overlay?.row ?? this.screen.cursorRow;
    const cursorColumn = this.#overlay?.column ?? this.screen.cursorColumn;
    const shape = this.screen.cursorHidden && !this.#overlay ? "none" : cursor.shape;
    const isAsDrawn = shape === this.#cursorShape && cursor.color === this.#cursor.color &&
      cursor.size === this.#cursor.size &&
      cursorRow === this.#cursorRow && cursorColumn === this.#cursorColumn;
    if (isAsDrawn) return;
    this.#eraseCursor();
    this.#cursor = cursor;
    this.#cursorShape = shape;
    this.#cursorRow = cursorRow;
    this.#cursorColumn = cursorColumn;
    if (shape !== "none") this.#spoil(cursorRow, cursorColumn);
  }

  #paintChanges(row: number): void {
    const cells = this.#shown(row);
    const drawn = this.#drawn[row];
    let first = -1;
    let last = -1;
    for (let at = 0; at < drawn.length; at += WORDS_PER_CELL) {
      // A combined cell's text and an underline's style are stored apart, so such cells are always drawn.
      const isSame = cells[at] === drawn[at] && cells[at + 1] === drawn[at + 1] &&
        cells[at + 2] === drawn[at + 2] &&
        !(cells[at] & CONTENT.combined | cells[at + 2] & BACKGROUND.extended);
      if (isSame) continue;
      drawn[at] = cells[at];
      drawn[at + 1] = cells[at + 1];
      drawn[at + 2] = cells[at + 2];
      if (first < 0) first = at;
      last = at;
    }
    if (first < 0) return;
    // Glyphs may overhang their cells, or be shaped with them, so the neighbours are drawn again too.
    const before = first / WORDS_PER_CELL - 1;
    const after = last / WORDS_PER_CELL + 1;
    const from = this.#cells.reach(cells, row, before)?.[0] ?? before;
    const to = Math.max(after + 2, this.#cells.reach(cells, row, after)?.[1] ?? 0);
    this.#paintSpan(row, cells, from, to);
  }

  #paintSpan(row: number, cells: Uint32Array, from: number, to: number): void {
    const { canvas, area, origin, screen: { columns } } = this;
    const { width, height } = this.style.cell;
    const y = origin.y + row * height;
    const left = from <= 0 ? area.x : origin.x + from * width;
    const right = to >= columns ? area.x + area.width : origin.x + to * width;
    const span = rect(left, y, right - left, height);
    // A window too small for the least grid must not have its panel drawn over.
    canvas.clip(intersection(span, area));
    fillRect(canvas, span, this.style.background);
    const painter = this.#cells;
    painter.backgrounds(cells, Math.max(0, from), Math.min(columns, to), origin.x, y);
    for (let column = Math.max(0, from - 2); column < Math.min(columns, to + 1); column++) {
      painter.resolve(cells, column);
      const content = cells[column * WORDS_PER_CELL];
      painter.content(content, row, column, origin.x + column * width, y, painter.ink);
    }
    if (row === this.#cursorRow && this.#cursorShape !== "none") this.#paintCursor(cells, y);
    canvas.present(span);
  }

  #paintCursor(cells: Uint32Array, y: number): void {
    const { canvas } = this;
    const painter = this.#cells;
    const column = this.#cursorColumn;
    const { width: cellWidth, height } = this.style.cell;
    const picture = painter.pictureAt(cells, this.#cursorRow, column);
    const x = this.origin.x + picture[0] * cellWidth;
    const width = (picture[1] - picture[0]) * cellWidth;
    painter.resolve(cells, column);
    const wanted = this.#cursor.color ?? this.style.foreground;
    const { color, ink } = cursorColors(wanted, painter.ink, painter.paper);
    const { stroke } = painter;
    const size = Math.max(1, this.#cursor.size ?? 2 * stroke);
    if (this.#cursorShape === "box") {
      canvas.fill(x, y, width, height, color);
      for (let at = picture[0]; at < picture[1]; at++) {
        const left = this.origin.x + at * cellWidth;
        painter.content(cells[at * WORDS_PER_CELL], this.#cursorRow, at, left, y, ink);
      }
    } else if (this.#cursorShape === "bar") canvas.fill(x, y, Math.min(size, width), height, color);
    else if (this.#cursorShape === "underline") {
      canvas.fill(x, y + Math.max(0, height - size), width, Math.min(size, height), color);
    } else {
      for (const top of [y, y + height - stroke]) canvas.fill(x, top, width, stroke, color);
      for (const side of [x, x + width - stroke]) canvas.fill(side, y, stroke, height, color);
    }
  }
}

/** A colour for the cursor that shows on the cell's paper, and an ink for the text inside it. */
function cursorColors(wanted: Color, cellInk: Color, paper: Color): { color: Color; ink: Color } {
  const color = contrast(wanted, paper) < 1.2 ? cellInk : wanted;
  const isPaperLegible = contrast(paper, color) >= Math.min(4.5, contrast(cellInk, color));
  return { color, ink: isPaperLegible ? paper : cellInk };
}
