import type { Color } from "./color.ts";
import type { Point, Rect } from "./geometry.ts";

// The terminal and the panel draw only through these interfaces, so they can be tested without X.

export const REGULAR = 0;
export const BOLD = 1;
export const ITALIC = 2;
/** BOLD and ITALIC, or-ed together. */
export type FontStyle = number;

export interface Glyph {
  readonly advance: number;
  /** The box that it paints, relative to the start of its baseline. */
  readonly ink?: Rect;
  /** The glyph scaled down to at most these fractions of its width and height. */
  shrunk?(across: number, down: number): Glyph;
}

export interface Placed extends Point {
  readonly glyph: Glyph;
}

/** The glyphs that stand for the text from `start` to `end`, placed from their baseline's start. */
export interface Cluster {
  readonly start: number;
  readonly end: number;
  readonly advance: number;
  readonly glyphs: readonly Placed[];
}

/** A font together with its bold and italic forms and the fonts that fill its gaps. */
export interface Typeface {
  readonly ascent: number;
  readonly height: number;
  /** The advance of a typical character: the cell's width, if the font is monospaced. */
  readonly width: number;
  glyph(codePoint: number, style: FontStyle): Glyph;
  /** Text of one direction, with its letters joined and its marks placed, from left to right. */
  shape(text: string, style: FontStyle, isRightToLeft: boolean): readonly Cluster[];
}

export interface Canvas {
  fill(x: number, y: number, width: number, height: number, color: Color): void;
  /** An antialiased convex polygon. */
  polygon(corners: readonly Point[], color: Color): void;
  /** `y` is the baseline. Glyphs of one colour are sent together. */
  glyph(glyph: Glyph, x: number, y: number, color: Color): void;
  clip(area: Rect | undefined): void;
  /** Narrows the clip to the area while `draw` runs. */
  within(area: Rect, draw: () => void): void;
  /** Moves what has been drawn in the area up or down. */
  shift(area: Rect, down: number): void;
  /** Shows a finished area. Until then drawing is off screen, so nothing flickers. */
  present(area: Rect): void;
}
