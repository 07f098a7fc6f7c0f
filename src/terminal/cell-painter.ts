import { BOLD, type Canvas, type FontStyle, ITALIC, type Typeface } from "../graphics/canvas.ts";
import { type Color, mix } from "../graphics/color.ts";
import { rect, type Size } from "../graphics/geometry.ts";
import { drawBoxCharacter, isBoxDrawing } from "./box-drawing.ts";
import { PALETTE } from "./palette.ts";
import { BACKGROUND, COLOR, CONTENT, FOREGROUND, type Screen, WORDS_PER_CELL } from "./screen.ts";

export interface TerminalStyle {
  readonly typeface: Typeface;
  readonly cell: Size;
  readonly foreground: Color;
  readonly background: Color;
  readonly bold: "bold" | "none" | "invert";
  readonly inverse: "enable" | "disable" | "same_as_bold";
  readonly underline: "enable" | "disable" | "same_as_bold";
  /** Gives every cell the default background, since a theme paints its own on all of them. */
  readonly flashing?: boolean;
}

const SPACE = 32;
const NEVER_DRAWN = /\p{Default_Ignorable_Code_Point}/u;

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
  readonly #baseline: number;
  readonly stroke: number;

  constructor(
    private readonly canvas: Canvas,
    private readonly screen: Screen,
    private readonly style: TerminalStyle,
  ) {
    const { typeface, cell } = style;
    this.#baseline = typeface.ascent + ((cell.height - typeface.height) >> 1);
    this.stroke = Math.max(1, Math.round(typeface.height / 18));
  }

  resolve(cells: Uint32Array, column: number): void {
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
    const codePoint = content & CONTENT.codePoint;
    if (content & CONTENT.combined) {
      this.#cluster(this.screen.cluster(row, column), x, y, width, ink);
    } else if (codePoint > SPACE) this.#character(codePoint, x, y, width, ink);
    if (this.#underlined) {
      const top = Math.min(this.#baseline + this.stroke, cell.height - this.stroke);
      this.canvas.fill(x, y + top, width, this.stroke, ink);
    }
    if (this.#struck) {
      this.canvas.fill(x, y + Math.round(this.#baseline * 0.7), width, this.stroke, ink);
    }
  }

  #character(codePoint: number, x: number, y: number, width: number, ink: Color): void {
    if (isBoxDrawing(codePoint)) {
      const cell = rect(x, y, width, this.style.cell.height);
      return drawBoxCharacter(this.canvas, codePoint, cell, ink, this.paper);
    }
    const glyph = this.style.typeface.glyph(codePoint, this.#font);
    const spare = glyph.advance < width ? (width - glyph.advance) >> 1 : 0;
    this.canvas.glyph(glyph, x + spare, y + this.#baseline, ink);
  }

  #cluster(text: string, x: number, y: number, width: number, ink: Color): void {
    const [base, ...marks] = text.normalize("NFC");
    this.#character(base.codePointAt(0)!, x, y, width, ink);
    for (const mark of marks.filter((char) => !NEVER_DRAWN.test(char))) {
      const glyph = this.style.typeface.glyph(mark.codePointAt(0)!, this.#font);
      // A mark without an advance hangs to the left of where it is put.
      this.canvas.glyph(glyph, glyph.advance === 0 ? x + width : x, y + this.#baseline, ink);
    }
  }
}

function colorOf(word: number, fallback: Color): Color {
  const mode = word & COLOR.mode;
  return mode === 0 ? fallback : mode === COLOR.direct ? word & COLOR.value : PALETTE[word & 255];
}
