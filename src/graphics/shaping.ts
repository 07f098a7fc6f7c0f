import type { Cluster, FontStyle, Placed, Typeface } from "./canvas.ts";

const BEYOND_LATIN = /[^\0-\u02ff]/;
// Each pattern with \p is in a function, since making it reads a table and would delay the start.
/** Marks, joiners, flags and skin tones, and the scripts whose letters act on each other. */
const isContextual = (text: string): boolean =>
  /[\p{M}\p{Bidi_Control}\p{Join_Control}\p{RI}\p{Emoji_Modifier}\u0590-\u11ff\u1780-\u18af\ua800-\uabff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{11fff}\u{1e800}-\u{1efff}\u{e0020}-\u{e007f}]/u
    .test(text);
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const isIgnorable = (text: string): boolean => /\p{Default_Ignorable_Code_Point}/u.test(text);
const isMark = (text: string): boolean => /\p{M}/u.test(text);
const SPACE = 32;

let segmenter: Intl.Segmenter | undefined;

/** Whether drawing one glyph for each character, from left to right, would be wrong. */
export const needsShaping = (text: string): boolean =>
  BEYOND_LATIN.test(text) && isContextual(text);

export const hasRightToLeft = (text: string): boolean => RIGHT_TO_LEFT.test(text);

export const isInvisible = (char: string): boolean => char >= "\xad" && isIgnorable(char);

/** What a reader takes for single characters. */
export function graphemes(text: string): Intl.Segments {
  return (segmenter ??= new Intl.Segmenter("und")).segment(text);
}

/** The best that can be done without a shaper: accents are composed, or else hung on their letter. */
export function unshaped(
  typeface: Pick<Typeface, "glyph">,
  text: string,
  style: FontStyle,
  isRightToLeft: boolean,
): Cluster[] {
  const clusters: Cluster[] = [];
  const add = (piece: string, start: number): void => {
    const glyphs: Placed[] = [];
    let advance = 0;
    for (const char of piece) {
      if (isInvisible(char)) continue;
      const glyph = typeface.glyph(Math.max(SPACE, char.codePointAt(0)!), style);
      // A mark with no advance overhangs the letter by itself. One with an advance must be put on
      // it.
      const isOver = glyphs.length > 0 && glyph.advance === advance && isMark(char);
      glyphs.push({ glyph, x: isOver ? 0 : advance, y: 0 });
      if (!isOver) advance += glyph.advance;
    }
    clusters.push({ start, end: start, advance, glyphs });
  };
  if (needsShaping(text)) {
    for (const { segment, index } of graphemes(text)) add(segment.normalize("NFC"), index);
  } else for (const { 0: char, index } of text.matchAll(/./gsu)) add(char, index);
  const ended = clusters.map((one, at) => ({
    ...one,
    end: clusters[at + 1]?.start ?? text.length,
  }));
  return isRightToLeft ? ended.reverse() : ended;
}

/** Text of one direction, from left to right. The shaper is left alone unless it is needed. */
export function clustersOf(
  typeface: Typeface,
  text: string,
  style: FontStyle,
  isRightToLeft: boolean,
): readonly Cluster[] {
  return needsShaping(text)
    ? typeface.shape(text, style, isRightToLeft)
    : unshaped(typeface, text, style, isRightToLeft);
}
