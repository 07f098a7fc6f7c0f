import type { Cluster, FontStyle, Placed, Typeface } from "../graphics/canvas.ts";
import { EMPTY, moved, type Rect, type Size, union } from "../graphics/geometry.ts";
import { clustersOf, hasRightToLeft } from "../graphics/shaping.ts";

/** How a character acts on its neighbours. Neighbours of one sort are shaped together. */
export enum Sort {
  Alone,
  /** The letters of a word touch, so the word is placed as a whole. */
  JoinedLeftwards,
  JoinedRightwards,
  /** Each syllable, or flag, keeps to its own cells. */
  Syllabic,
  /** ASCII, when the font's ligatures are wanted. */
  Ligating,
}

const isLetterOrMark = (text: string): boolean => /[\p{L}\p{M}]/u.test(text);
const SCRIPTS: readonly (readonly [first: number, last: number, sort: Sort])[] = [
  [0x600, 0x77f, Sort.JoinedLeftwards], // Arabic, Syriac
  [0x7c0, 0x7ff, Sort.JoinedLeftwards], // N'Ko
  [0x840, 0x8ff, Sort.JoinedLeftwards],
  [0x900, 0xa7f, Sort.JoinedRightwards], // Devanagari, Bengali, Gurmukhi
  [0xa80, 0x109f, Sort.Syllabic], // From Gujarati to Thai and Myanmar
  [0x1780, 0x17ff, Sort.Syllabic], // Khmer
  [0x1800, 0x18af, Sort.JoinedRightwards], // Mongolian
  [0x1900, 0x1c4f, Sort.Syllabic],
  [0xa800, 0xabff, Sort.Syllabic],
  [0xfb50, 0xfdff, Sort.JoinedLeftwards], // Arabic's presentation forms
  [0xfe70, 0xfefc, Sort.JoinedLeftwards],
  [0x11000, 0x11fff, Sort.Syllabic],
  [0x1e900, 0x1e95f, Sort.JoinedLeftwards], // Adlam
];

export function sortOf(codePoint: number, hasLigatures: boolean): Sort {
  if (codePoint < 0x7f) return hasLigatures && codePoint > 32 ? Sort.Ligating : Sort.Alone;
  if (codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff) return Sort.Syllabic;
  if (codePoint < 0x600 || (codePoint > 0x1c4f && codePoint < 0xa800)) return Sort.Alone;
  const script = SCRIPTS.find(([first, last]) => codePoint >= first && codePoint <= last);
  return script && isLetterOrMark(String.fromCodePoint(codePoint)) ? script[2] : Sort.Alone;
}

/** The text of a cell, and how many pixels it has. */
export interface Slot {
  readonly text: string;
  readonly width: number;
}

export interface RunStyle {
  readonly typeface: Typeface;
  readonly font: FontStyle;
  readonly cell: Size;
  readonly baseline: number;
}

/**
 * Shapes neighbouring cells, given from left to right, and fits the glyphs to them. Places count
 * from the start of the baseline. Nothing comes back for ASCII in which no ligature is found.
 */
export function layOutRun(
  slots: readonly Slot[],
  sort: Sort,
  style: RunStyle,
): Placed[] | undefined {
  const { typeface, font } = style;
  const texts = slots.map(({ text }) => text);
  // Emacs has put the cells in the order in which they are seen.
  const isRightToLeft = sort === Sort.JoinedLeftwards ||
    (sort === Sort.Alone && hasRightToLeft(texts[0]));
  const text = (isRightToLeft ? texts.toReversed() : texts).join("");
  const clusters = sort === Sort.Alone
    ? clustersOf(typeface, text, font, isRightToLeft)
    : typeface.shape(text, font, isRightToLeft);
  if (sort === Sort.Ligating) return ligatures(clusters, text, style);
  const width = slots.reduce((sum, slot) => sum + slot.width, 0);
  if (sort !== Sort.Syllabic) return fit(clusters, width, sort, style);
  const placed: Placed[] = [];
  for (let slot = 0, next = 0, x = 0, end = 0; slot < slots.length;) {
    // The least number of cells that no cluster reaches out of.
    const [first, left] = [next, x];
    do {
      end += slots[slot].text.length;
      x += slots[slot++].width;
      while (next < clusters.length && clusters[next].start < end) next++;
    } while (slot < slots.length && clusters[next - 1]?.end > end);
    const glyphs = fit(clusters.slice(first, next), x - left, sort, style);
    placed.push(...glyphs.map((one) => ({ ...one, x: left + one.x })));
  }
  return placed;
}

function ligatures(
  clusters: readonly Cluster[],
  text: string,
  { typeface, font, cell }: RunStyle,
): Placed[] | undefined {
  const isPlain = ({ start, end, glyphs }: Cluster): boolean =>
    end === start + 1 && glyphs.length === 1 &&
    glyphs[0].glyph === typeface.glyph(text.charCodeAt(start), font);
  if (clusters.every(isPlain)) return undefined;
  return clusters.flatMap(({ start, end, advance, glyphs }) => {
    const left = start * cell.width + (Math.max(0, (end - start) * cell.width - advance) >> 1);
    return glyphs.map((one) => ({ ...one, x: left + one.x }));
  });
}

/** Shrinks what is too wide, and places it in the room. Words and syllables keep their height. */
function fit(clusters: readonly Cluster[], room: number, sort: Sort, style: RunStyle): Placed[] {
  let advance = 0;
  let glyphs = clusters.flatMap((cluster) => {
    const left = (advance += cluster.advance) - cluster.advance;
    return cluster.glyphs.map((one) => ({ ...one, x: left + one.x }));
  });
  const isWord = sort === Sort.JoinedLeftwards || sort === Sort.JoinedRightwards;
  const natural = inkOf(glyphs);
  // The outermost column of an antialiased glyph is faint, and can be spared.
  const needed = isWord ? advance : natural.width - 1;
  if (needed > room) {
    const across = room / (isWord ? advance : natural.width);
    const down = sort === Sort.Alone ? across : 1;
    glyphs = shrunk(glyphs, across, down);
    advance = room;
    if (sort === Sort.Alone) glyphs = levelWith(glyphs, natural);
  }
  const ink = inkOf(glyphs);
  const centred = (room - advance) >> 1;
  const x = isWord
    ? sort === Sort.JoinedLeftwards ? room - advance : 0
    : needed <= room && ink.x + centred >= 0 && ink.x + ink.width + centred <= room
    ? centred
    : ((room - ink.width + 1) >> 1) - ink.x;
  const y = sort === Sort.Alone ? intoRow(ink, style) : 0;
  return glyphs.map((one) => ({ ...one, x: one.x + x, y: one.y + y }));
}

function shrunk(glyphs: readonly Placed[], across: number, down: number): Placed[] {
  return glyphs.map(({ glyph, x, y }) => ({
    glyph: glyph.shrunk?.(across, down) ?? glyph,
    x: Math.round(x * across),
    y: Math.round(y * down),
  }));
}

/** A symbol that has shrunk keeps its middle where it was, rather than sink to the baseline. */
function levelWith(glyphs: readonly Placed[], before: Rect): Placed[] {
  const after = inkOf(glyphs);
  const up = Math.round(after.y + after.height / 2 - before.y - before.height / 2);
  return glyphs.map((one) => ({ ...one, y: one.y - up }));
}

/** How far down ink must move to be inside its row, if it can be. */
function intoRow({ y, height }: Rect, { cell, baseline }: RunStyle): number {
  if (height > cell.height) return 0;
  return Math.max(0, -baseline - y) + Math.min(0, cell.height - baseline - y - height);
}

export function inkOf(glyphs: readonly Placed[]): Rect {
  const inks = glyphs.map((one) =>
    moved(one.glyph.ink ?? { x: 0, y: -1, width: one.glyph.advance, height: 1 }, one)
  );
  return inks.reduce(union, EMPTY);
}
