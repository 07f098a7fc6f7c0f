import type { Color } from "./color.ts";
import type { Point, Rect } from "./geometry.ts";

// All that the terminal and the panel know of X.

export const REGULAR = 0;
export const BOLD = 1;
export const ITALIC = 2;
/** BOLD and ITALIC, or-ed together. */
export type FontStyle = number;

export interface Glyph {
  readonly advance: number;
}

/** A font together with its bold and italic forms and the fonts that fill its gaps. */
export interface Typeface {
  readonly ascent: number;
  readonly height: number;
  /** The advance of a typical character: the cell's width, if the font is monospaced. */
  readonly width: number;
  glyph(codePoint: number, style: FontStyle): Glyph;
}

export interface Canvas {
  fill(x: number, y: number, width: number, height: number, color: Color): void;
  /** An antialiased convex polygon. */
  polygon(corners: readonly Point[], color: Color): void;
  /** `y` is the baseline. Glyphs of one colour are sent together. */
  glyph(glyph: Glyph, x: number, y: number, color: Color): void;
  clip(area: Rect | undefined): void;
  /** Moves what has been drawn in the area up or down. */
  shift(area: Rect, down: number): void;
  /** Shows a finished area. Until then drawing is off screen, so nothing flickers. */
  present(area: Rect): void;
}
