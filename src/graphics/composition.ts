import { type Canvas, REGULAR, type Typeface } from "./canvas.ts";
import type { Color } from "./color.ts";
import { type Rect, rect, type Size } from "./geometry.ts";

/** Where typed text would go in a window, and how it would look. */
export interface Caret {
  readonly area: Rect;
  readonly typeface: Typeface;
  readonly foreground: Color;
  readonly background: Color;
}

export interface Unfinished {
  readonly char: string;
  /** It is in the clause that is being converted. */
  readonly isChosen: boolean;
}

/** The text that an input method has not finished with. */
export class Composition {
  chars: readonly Unfinished[] = [];
  /** How many characters come before the input method's own caret. */
  position = 0;

  replace(first: number, count: number, chars: readonly Unfinished[]): void {
    this.chars = this.chars.toSpliced(first, count, ...chars);
  }

  /** It covers the caret and what follows, but moves left rather than leave the window. */
  areaAt(caret: Caret, window: Size): Rect {
    const { area } = caret;
    const width = Math.max(area.width, this.#width(caret, this.chars.length) + stroke(caret));
    return rect(Math.min(area.x, window.width - width), area.y, width, area.height);
  }

  paint(canvas: Canvas, caret: Caret, { width, height }: Size): void {
    const { typeface, foreground, background } = caret;
    const baseline = typeface.ascent + ((height - typeface.height) >> 1);
    canvas.fill(0, 0, width, height, background);
    let x = 0;
    for (const { char, isChosen } of this.chars) {
      const glyph = typeface.glyph(char.codePointAt(0)!, REGULAR);
      if (isChosen) canvas.fill(x, 0, glyph.advance, height, foreground);
      canvas.glyph(glyph, x, baseline, isChosen ? background : foreground);
      x += glyph.advance;
    }
    canvas.fill(0, height - stroke(caret), x, stroke(caret), foreground);
    canvas.fill(this.#width(caret, this.position), 0, stroke(caret), height, foreground);
    canvas.present(rect(0, 0, width, height));
  }

  #width({ typeface }: Caret, count: number): number {
    return this.chars.slice(0, count)
      .reduce((sum, { char }) => sum + typeface.glyph(char.codePointAt(0)!, REGULAR).advance, 0);
  }
}

const stroke = ({ typeface }: Caret): number => Math.max(1, Math.round(typeface.height / 18));
