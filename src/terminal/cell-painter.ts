import { BOLD, type Canvas, type FontStyle, ITALIC, type Typeface } from "../graphics/canvas.ts";
import { type Color, mix } from "../graphics/color.ts";
import { type Rect, rect, type Size } from "../graphics/geometry.ts";
import { drawBoxCharacter, isBoxDrawing } from "./box-drawing.ts";
import { TAIL } from "./clusters.ts";
import { drawLineMark, lineMarkAt } from "./line-marks.ts";
import { indexedColor } from "./palette.ts";
import { drawPowerline, isPowerline } from "./powerline.ts";
import { type Columns, RunPainter } from "./run-painter.ts";
import { Sort, sortOf } from "./runs.ts";
import { BACKGROUND, COLOR, CONTENT, FOREGROUND, type Screen, WORDS_PER_CELL } from "./screen.ts";
import { drawUnderline } from "./underline.ts";

export interface TerminalStyle {
  readonly typeface: Typeface;
  readonly cell: Size;
  readonly foreground: Color;
  readonly background: Color;
  readonly bold: "bold" | "none" | "invert";
  readonly inverse: "enable" | "disable" | "same_as_bold";
  readonly underline: "enable" | "disable" | "same_as_bold";
  readonly ligatures?: boolean;
  /** Gives every cell the default background, since a theme paints its own on all of them. */
  readonly flashing?: boolean;
}

const SPACE = 32;
const DELETE = 127;

/** Draws cells, one after another along a row. */
export class CellPainter {
  /** The look of the cell last given to `resolve`. */
  ink: Color = 0;
  paper: Color = 0;
  #font: FontStyle = 0;
  #underlined = false;
  #struck = false;
  #foregroundWord = -1;
  #backgroundWord = -1;
  #row: Uint32Array = new Uint32Array(0);
  readonly #baseline: number;
  /** Characters below this are always one glyph, drawn as the font has it. */
  readonly #plainBelow: number;
  readonly #runs: RunPainter;
  readonly stroke: number;

  constructor(
    private readonly canvas: Canvas,
    private readonly screen: Screen,
    private readonly style: TerminalStyle,
  ) {
    const { typeface, cell } = style;
    this.#baseline = typeface.ascent + ((cell.height - typeface.height) >> 1);
    this.stroke = Math.max(1, Math.round(typeface.height / 18));
    this.#plainBelow = style.ligatures ? 0 : DELETE;
    this.#runs = new RunPainter(canvas, screen, style, this.#baseline);
  }

  /** The columns that a change next to this one may give another look. */
  reach(cells: Uint32Array, row: number, column: number): Columns | undefined {
    const content = cells[column * WORDS_PER_CELL] & (CONTENT.codePoint | CONTENT.combined);
    return content < this.#plainBelow ? undefined : this.#runs.runAt(cells, row, column);
  }

  /** The columns that the cursor covers. */
  pictureAt(cells: Uint32Array, row: number, column: number): Columns {
    return this.#runs.pictureAt(cells, row, column);
  }

  resolve(cells: Uint32Array, column: number): void {
    this.#row = cells;
    const foreground = cells[column * WORDS_PER_CELL + 1];
    const background = cells[column * WORDS_PER_CELL + 2];
    if (foreground === this.#foregroundWord && background === this.#backgroundWord) return;
    this.#foregroundWord = foreground;
    this.#backgroundWord = background;
    const { style } = this;
    const inverse = foreground & FOREGROUND.inverse ? style.inverse : "disable";
    const underline = foreground & FOREGROUND.underline ? style.underline : "disable";
    const isBold = foreground & FOREGROUND.bold || inverse === "same_as_bold" ||
      underline === "same_as_bold";
    const bold = isBold ? style.bold : "none";
    const ink = colorOf(foreground, style.foreground);
    const paper = style.flashing ? style.background : colorOf(background, style.background);
    const swapped = (inverse === "enable") !== (bold === "invert");
    this.paper = swapped ? ink : paper;
    this.ink = swapped ? paper : ink;
    if (background & BACKGROUND.dim) this.ink = mix(this.ink, this.paper, 0.35);
    if (foreground & FOREGROUND.invisible) this.ink = this.paper;
    this.#font = (bold === "bold" ? BOLD : 0) | (background & BACKGROUND.italic ? ITALIC : 0);
    this.#underlined = underline === "enable";
    this.#struck = (foreground & FOREGROUND.struck) !== 0;
  }

  /** Fills the backgrounds of columns `first` up to `end` that differ from the default. */
  backgrounds(cells: Uint32Array, first: number, end: number, left: number, y: number): void {
    const { width, height } = this.style.cell;
    this.#runs.forget();
    let start = first;
    let paper = -1;
    for (let column = first; column <= end; column++) {
      if (column < end) this.resolve(cells, column);
      if (column < end && this.paper === paper) continue;
      if (column > start && paper !== this.style.background) {
        this.canvas.fill(left + start * width, y, (column - start) * width, height, paper);
      }
      start = column;
      paper = this.paper;
    }
  }

  /** Draws what is in a resolved cell. */
  content(content: number, row: number, column: number, x: number, y: number, ink: Color): void {
    const { cell } = this.style;
    const width = (content >>> CONTENT.widthShift) * cell.width;
    const codePoint = content & (CONTENT.codePoint | CONTENT.combined);
    const mark = this.#struck && lineMarkAt(this.#row, column, this.screen.columns);
    if (mark) return drawLineMark(this.canvas, mark, rect(x, y, width, cell.height), ink);
    if (codePoint > SPACE) {
      if (codePoint < this.#plainBelow) this.#glyph(codePoint, x, y, width, ink);
      else this.#other(codePoint, row, column, rect(x, y, width, cell.height), ink);
    }
    if (this.#underlined) {
      const room = rect(x, y + this.#baseline, width, cell.height - this.#baseline);
      const { style, color } = this.screen.underline(row, column);
      drawUnderline(this.canvas, style, room, this.stroke, colorOf(color, ink));
    }
    if (this.#struck) {
      this.canvas.fill(x, y + Math.round(this.#baseline * 0.7), width, this.stroke, ink);
    }
  }

  #glyph(codePoint: number, x: number, y: number, width: number, ink: Color): void {
    const glyph = this.style.typeface.glyph(codePoint, this.#font);
    const spare = glyph.advance < width ? (width - glyph.advance) >> 1 : 0;
    this.canvas.glyph(glyph, x + spare, y + this.#baseline, ink);
  }

  /** `codePoint` has the bit that marks a combined cell. */
  #other(codePoint: number, row: number, column: number, area: Rect, ink: Color): void {
    const { canvas } = this;
    if (isBoxDrawing(codePoint)) return drawBoxCharacter(canvas, codePoint, area, ink, this.paper);
    if (isPowerline(codePoint)) return drawPowerline(canvas, codePoint, area, ink);
    const isDone = !this.#standsAlone(codePoint, area.width) &&
      this.#runs.paint(this.#row, row, column, area, this.#font, ink);
    if (!isDone) this.#glyph(codePoint, area.x, area.y, area.width, ink);
  }

  #standsAlone(codePoint: number, width: number): boolean {
    if (codePoint & CONTENT.combined || codePoint === TAIL) return false;
    if (sortOf(codePoint, true) !== Sort.Alone) return false;
    const { advance, ink } = this.style.typeface.glyph(codePoint, this.#font);
    if (advance > width) return false;
    // Italic letters lean into the next cell by design.
    if (ink === undefined || (this.#font & ITALIC && advance === width)) return true;
    const left = ink.x + ((width - advance) >> 1);
    return left >= 0 && left + ink.width <= width;
  }
}

function colorOf(word: number, fallback: Color): Color {
  const mode = word & COLOR.mode;
  return mode === 0
    ? fallback
    : mode === COLOR.direct
    ? word & COLOR.value
    : indexedColor(word & 255);
}
