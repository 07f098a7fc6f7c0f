import { type Canvas, type Cluster, REGULAR, type Typeface } from "./canvas.ts";
import type { Color } from "./color.ts";
import { type Rect, rect, type Size } from "./geometry.ts";
import { clustersOf, hasRightToLeft } from "./shaping.ts";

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

  /** Where to draw the text: from the caret on, but moved left if it would leave the window. */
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
    const chosen = this.chars.flatMap(({ char, isChosen }) => Array(char.length).fill(isChosen));
    for (const { start, advance, glyphs } of this.#clusters(caret, this.chars.length)) {
      const ink = chosen[start] ? background : foreground;
      if (chosen[start]) canvas.fill(x, 0, advance, height, foreground);
      for (const one of glyphs) canvas.glyph(one.glyph, x + one.x, baseline + one.y, ink);
      x += advance;
    }
    canvas.fill(0, height - stroke(caret), x, stroke(caret), foreground);
    canvas.fill(this.#width(caret, this.position), 0, stroke(caret), height, foreground);
    canvas.present(rect(0, 0, width, height));
  }

  #width(caret: Caret, count: number): number {
    return this.#clusters(caret, count).reduce((sum, { advance }) => sum + advance, 0);
  }

  #clusters({ typeface }: Caret, count: number): readonly Cluster[] {
    const text = this.chars.slice(0, count).map(({ char }) => char).join("");
    return clustersOf(typeface, text, REGULAR, hasRightToLeft(text));
  }
}

const stroke = ({ typeface }: Caret): number => Math.max(1, Math.round(typeface.height / 18));
