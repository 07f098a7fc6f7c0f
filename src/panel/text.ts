import { type Canvas, type FontStyle, REGULAR, type Typeface } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Rect } from "../graphics/geometry.ts";
import { clustersOf, hasRightToLeft, isInvisible, needsShaping } from "../graphics/shaping.ts";
import { TextLine, WORDS } from "./text-line.ts";

const LONGEST_END = 500;
const ELLIPSIS = "…";
const FIRST_MARK = 0x300;
/** No label is wider than this, and measuring a huge one would stall the window. */
const LONGEST_LABEL = 400;

export interface Line {
  readonly start: number;
  readonly end: number;
}

/** Measures and draws strings in one typeface. */
export class Lettering {
  /** The last shaped line, since a field asks about the same one many times. */
  #last: { text: string; line: TextLine } | undefined;

  constructor(readonly typeface: Typeface, private readonly style: FontStyle = REGULAR) {}

  get height(): number {
    return this.typeface.height;
  }

  advance(char: string): number {
    const codePoint = shownAs(char);
    return codePoint === undefined ? 0 : this.typeface.glyph(codePoint, this.style).advance;
  }

  width(text: string): number {
    if (needsShaping(text)) return this.#line(text).width;
    let width = 0;
    for (const char of text) width += this.advance(char);
    return width;
  }

  labelWidth(text: string): number {
    return this.width(text.slice(0, LONGEST_LABEL));
  }

  /** Where the caret goes in a line. */
  xOf(text: string, position: number): number {
    return needsShaping(text)
      ? this.#line(text).xOf(position)
      : this.width(text.slice(0, position));
  }

  /** The place between characters that is nearest to `x`. */
  positionAt(text: string, x: number): number {
    if (needsShaping(text)) return this.#line(text).positionAt(x);
    return this.fitting(text, x + this.advance("n") / 2);
  }

  /** The left and right of each piece of a selection. */
  spans(text: string, from: number, to: number): [number, number][] {
    if (needsShaping(text)) return this.#line(text).spans(from, to);
    return [[this.xOf(text, from), this.xOf(text, to)]];
  }

  /** How much of the text from `start` fits in the width, as the index where it stops. */
  fitting(text: string, width: number, start = 0, end = text.length): number {
    let at = start;
    let used = 0;
    // A fast path for Latin text, which needs no shaping.
    for (; at < end && text.charCodeAt(at) < FIRST_MARK; at++) {
      if ((used += this.advance(text[at])) > width) return at;
    }
    if (at === end) return end;
    used = 0;
    for (const { 0: word, index } of text.slice(start, end).matchAll(WORDS)) {
      const isRightToLeft = needsShaping(word) && hasRightToLeft(word);
      const clusters = clustersOf(this.typeface, word, this.style, isRightToLeft);
      for (const cluster of isRightToLeft ? clusters.toReversed() : clusters) {
        if ((used += cluster.advance) > width) return start + index + cluster.start;
      }
    }
    return end;
  }

  elided(text: string, width: number): string {
    if (this.fitting(text, width) === text.length) return text;
    return text.slice(0, this.fitting(text, width - this.advance(ELLIPSIS))).trimEnd() + ELLIPSIS;
  }

  /** Keeps the end, which tells the most of a path or of a file and a line. */
  elidedAtStart(text: string, width: number): string {
    if (this.fitting(text, width) === text.length) return text;
    const backwards = [...text.slice(-LONGEST_END)].reverse().join("");
    const length = this.fitting(backwards, width - this.advance(ELLIPSIS));
    return ELLIPSIS + text.slice(text.length - length);
  }

  /** Breaks at newlines, else at spaces, else anywhere. */
  lines(text: string, width: number): Line[] {
    const lines: Line[] = [];
    for (let start = 0, stop = -1; start <= text.length;) {
      if (stop < start) stop = (text.indexOf("\n", start) + 1 || text.length + 1) - 1;
      let end = this.fitting(text, width, start, stop);
      if (end < stop) {
        const space = text.slice(start, end + 1).lastIndexOf(" ");
        const first = String.fromCodePoint(text.codePointAt(start)!);
        end = space >= 0 ? start + space + 1 : Math.max(end, start + first.length);
      }
      lines.push({ start, end });
      start = end === stop ? end + 1 : end;
    }
    return lines;
  }

  /** At most `most` lines, the last of them elided. */
  wrapped(text: string, width: number, most: number): string[] {
    const head = text.slice(0, LONGEST_LABEL * most);
    return this.lines(head, width).slice(0, most).map(({ start, end }, index) =>
      index === most - 1 ? this.elided(head.slice(start), width) : head.slice(start, end).trimEnd()
    );
  }

  drawAt(canvas: Canvas, text: string, x: number, top: number, color: Color, right = 32767): void {
    const baseline = top + this.typeface.ascent;
    if (needsShaping(text)) {
      for (const { x: from, glyphs } of this.#line(text).clusters) {
        if (x + from < -200 || x + from > right) continue;
        for (const one of glyphs) {
          canvas.glyph(one.glyph, x + from + one.x, baseline + one.y, color);
        }
      }
      return;
    }
    for (const char of text) {
      const codePoint = shownAs(char);
      if (codePoint === undefined) continue;
      const glyph = this.typeface.glyph(codePoint, this.style);
      if (x > -200) canvas.glyph(glyph, x, baseline, color);
      if ((x += glyph.advance) > right) return;
    }
  }

  /** One line, elided to the area and centred in its height. */
  draw(
    canvas: Canvas,
    text: string,
    area: Rect,
    color: Color,
    align: "left" | "centre" | "right" = "left",
  ): void {
    const shown = this.elided(text, area.width);
    const spare = align === "left" ? 0 : area.width - this.width(shown);
    const x = area.x + (align === "centre" ? spare >> 1 : spare);
    this.drawAt(canvas, shown, x, area.y + ((area.height - this.height) >> 1), color);
  }

  drawLines(canvas: Canvas, lines: readonly string[], area: Rect, color: Color): void {
    const top = area.y + ((area.height - lines.length * this.height) >> 1);
    lines.forEach((line, index) =>
      this.drawAt(canvas, line, area.x, top + index * this.height, color)
    );
  }

  #line(text: string): TextLine {
    if (this.#last?.text !== text) {
      this.#last = { text, line: new TextLine(this.typeface, this.style, text) };
    }
    return this.#last.line;
  }
}

function shownAs(char: string): number | undefined {
  const codePoint = char.codePointAt(0)!;
  if (codePoint < 32) return 32;
  return isInvisible(char) ? undefined : codePoint;
}
