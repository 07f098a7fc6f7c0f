import type { Canvas, FontStyle, Placed, Typeface } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Rect, Size } from "../graphics/geometry.ts";
import { HEAD, TAIL, withoutMarkers } from "./clusters.ts";
import { inkOf, layOutRun, type Slot, Sort, sortOf } from "./runs.ts";
import { BACKGROUND, CONTENT, FOREGROUND, type Screen, WORDS_PER_CELL } from "./screen.ts";

/** The columns from `first` up to `end`. */
export type Columns = readonly [first: number, end: number];

interface Run {
  readonly row: number;
  readonly columns: Columns;
  readonly glyphs: readonly Placed[] | undefined;
}

interface Style {
  readonly typeface: Typeface;
  readonly cell: Size;
  readonly ligatures?: boolean;
}

/**
 * Draws the cells for which one glyph as the font has it will not do. Each gets its own slice of
 * the shaped run that it is in, so it keeps its own colour and nothing reaches its neighbours.
 */
export class RunPainter {
  #run: Run | undefined;

  constructor(
    private readonly canvas: Canvas,
    private readonly screen: Screen,
    private readonly style: Style,
    private readonly baseline: number,
  ) {}

  /** The screen may have changed. */
  forget(): void {
    this.#run = undefined;
  }

  /** The columns whose look depends on this one's text. */
  runAt(cells: Uint32Array, row: number, column: number): Columns {
    const sort = this.#sortAt(cells, row, column);
    if (sort === Sort.Alone) return this.pictureAt(cells, row, column);
    const belongs = (other: number): boolean =>
      this.#sortAt(cells, row, other) === sort &&
      fontBits(cells, other) === fontBits(cells, column);
    let [first, end] = [column, column + 1];
    while (belongs(first - 1)) first--;
    while (belongs(end)) end++;
    return [first, end];
  }

  /** The columns of the one character, or joined emoji, that is at the column. */
  pictureAt(cells: Uint32Array, row: number, column: number): Columns {
    const own = this.#firstAt(cells, row, column);
    if (own !== HEAD && own !== TAIL) {
      return [column, column + Math.max(1, cells[column * WORDS_PER_CELL] >>> CONTENT.widthShift)];
    }
    const at = (other: number): number => this.#firstAt(cells, row, other);
    const alternate = (left: number): boolean => at(left) + at(left + 1) === HEAD + TAIL;
    let [first, last] = [column, column];
    while (alternate(first - 1)) first--;
    while (alternate(last)) last++;
    // In right-to-left text the tail comes first. A spare tail at the row's start belongs to a
    // picture that began on the row above.
    if (at(first) === TAIL && at(last) === TAIL) first++;
    const start = column - ((column - first) & 1);
    return column < first || start === last ? [column, column + 1] : [start, start + 2];
  }

  /** Returns false if the cell turns out to need nothing but its own glyph. */
  paint(
    cells: Uint32Array,
    row: number,
    column: number,
    area: Rect,
    font: FontStyle,
    ink: Color,
  ): boolean {
    const known = this.#run;
    const isKnown = known?.row === row && column >= known.columns[0] && column < known.columns[1];
    const { columns, glyphs } = isKnown
      ? known
      : this.#run = this.#layOut(cells, row, column, font);
    if (glyphs === undefined) return false;
    const left = area.x - (column - columns[0]) * this.style.cell.width;
    this.canvas.within(area, () => {
      for (const placed of glyphs) {
        const { x, width } = inkOf([placed]);
        if (left + x >= area.x + area.width || left + x + width <= area.x) continue;
        this.canvas.glyph(placed.glyph, left + placed.x, area.y + this.baseline + placed.y, ink);
      }
    });
    return true;
  }

  #layOut(cells: Uint32Array, row: number, column: number, font: FontStyle): Run {
    const { style: { typeface, cell }, baseline } = this;
    const columns = this.runAt(cells, row, column);
    const sort = this.#sortAt(cells, row, column);
    let slots: Slot[] = [];
    for (let at = columns[0]; at < columns[1]; at++) {
      slots.push({ text: withoutMarkers(this.#textAt(cells, row, at)), width: cell.width });
    }
    if (sort === Sort.Alone) {
      slots = [{ text: slots.map(({ text }) => text).join(""), width: slots.length * cell.width }];
    }
    return { row, columns, glyphs: layOutRun(slots, sort, { typeface, font, cell, baseline }) };
  }

  #sortAt(cells: Uint32Array, row: number, column: number): Sort {
    const isPlain = (cells[column * WORDS_PER_CELL] & CONTENT.combined) === 0;
    return sortOf(this.#firstAt(cells, row, column), isPlain && this.style.ligatures === true);
  }

  /** The cell's first code point; zero outside the row. */
  #firstAt(cells: Uint32Array, row: number, column: number): number {
    if (column < 0 || column >= this.screen.columns) return 0;
    const content = cells[column * WORDS_PER_CELL];
    return content & CONTENT.combined
      ? this.screen.cluster(row, column).codePointAt(0) ?? 0
      : content & CONTENT.codePoint;
  }

  #textAt(cells: Uint32Array, row: number, column: number): string {
    const content = cells[column * WORDS_PER_CELL];
    if (content & CONTENT.combined) return this.screen.cluster(row, column);
    return content & CONTENT.codePoint ? String.fromCodePoint(content & CONTENT.codePoint) : "";
  }
}

function fontBits(cells: Uint32Array, column: number): number {
  const at = column * WORDS_PER_CELL;
  return cells[at + 1] & FOREGROUND.bold | cells[at + 2] & BACKGROUND.italic;
}
