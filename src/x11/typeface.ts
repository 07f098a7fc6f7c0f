import { BOLD, type Cluster, type FontStyle, ITALIC, type Typeface } from "../graphics/canvas.ts";
import { graphemes, isInvisible, unshaped } from "../graphics/shaping.ts";
import type { Display } from "./display.ts";
import type { FontPattern } from "./font-pattern.ts";
import { XftFont, type XftGlyph } from "./xft-font.ts";

const WEIGHT_BOLD = 200;
const SLANT_ITALIC = 100;
const startsWithEmoji = (text: string): boolean =>
  /^\p{Emoji_Presentation}(?!\ufe0e)|^\p{Emoji}[\ufe0f\u20e3\p{Emoji_Modifier}]/u.test(text);
const EMOJI_FONTS = 4;
const startsWithLetter = (text: string): boolean => /^\p{L}/u.test(text);
const startsInArabic = (text: string): boolean => /^\p{Script_Extensions=Arabic}/u.test(text);
const MOST_SHAPED = 2000;

export interface OwnedTypeface extends Typeface {
  close(): void;
}

/** A stretch of text in one font and one script. */
interface Piece {
  readonly font: XftFont;
  script: number | undefined;
  text: string;
  /** For each code unit of `text`, where its grapheme starts in the whole; then where it ends. */
  readonly places: number[];
}

export class XftTypeface implements OwnedTypeface {
  readonly ascent: number;
  readonly height: number;
  readonly width: number;

  readonly #regular: XftFont;
  /** For each style, and then for emoji: the fonts opened so far, in order of preference. */
  readonly #fonts: XftFont[][] = [[], [], [], [], []];
  readonly #ascii: (XftGlyph | undefined)[] = new Array(128 * 4).fill(undefined);
  readonly #glyphs = new Map<number, XftGlyph>();
  readonly #shaped = new Map<string, readonly Cluster[]>();
  /** What no installed font has, with the style that it was sought in. */
  readonly #lacking = new Set<string>();

  /** Takes ownership of the font and the pattern. Without a pattern, no styles or fallbacks. */
  constructor(
    private readonly display: Display,
    regular: Deno.PointerObject,
    private readonly pattern?: FontPattern,
  ) {
    this.#fonts[0].push(this.#regular = new XftFont(display, regular));
    this.ascent = this.#regular.ascent;
    this.height = Math.max(1, this.ascent + this.#regular.descent);
    this.width = Math.max(1, this.glyph(0x30, 0).advance);
  }

  glyph(codePoint: number, style: FontStyle): XftGlyph {
    const key = codePoint << 2 | style;
    if (codePoint < 128) return this.#ascii[key] ??= this.#find(codePoint, style);
    let glyph = this.#glyphs.get(key);
    if (glyph === undefined) this.#glyphs.set(key, glyph = this.#find(codePoint, style));
    return glyph;
  }

  shape(text: string, style: FontStyle, isRightToLeft: boolean): readonly Cluster[] {
    const key = `${style}${Number(isRightToLeft)}${text}`;
    const known = this.#shaped.get(key);
    if (known !== undefined) return known;
    if (this.#shaped.size >= MOST_SHAPED) this.#shaped.clear();
    const pieces = this.#pieces(text, style).map(({ font, text, places }) =>
      (font.shape(text, isRightToLeft) ?? unshaped(this, text, style, isRightToLeft))
        .map((cluster) => ({ ...cluster, start: places[cluster.start], end: places[cluster.end] }))
    );
    const clusters = (isRightToLeft ? pieces.reverse() : pieces).flat();
    this.#shaped.set(key, clusters);
    return clusters;
  }

  close(): void {
    for (const font of this.#fonts.flat()) font.close();
    this.pattern?.destroy();
  }

  #find(codePoint: number, style: FontStyle): XftGlyph {
    const isEmoji = codePoint > 0xff && startsWithEmoji(String.fromCodePoint(codePoint));
    const font = (isEmoji ? this.#fontFor([codePoint], EMOJI_FONTS) : undefined) ??
      this.#fontFor([codePoint], style) ?? this.#regular;
    return font.glyph(font.indexOf(codePoint));
  }

  #pieces(whole: string, style: FontStyle): Piece[] {
    const pieces: Piece[] = [];
    for (const { segment, index } of graphemes(whole)) {
      const text = segment < " " ? " " : segment.normalize("NFC");
      const wanted = [...text].filter((char) => !isInvisible(char)).map((c) => c.codePointAt(0)!);
      const script = scriptOf(text);
      let last = pieces.at(-1);
      // A word stays in one font, for its letters can only join within one.
      const goesOn = script !== undefined && script > 0 && script === last?.script &&
        covers(last.font, wanted);
      const font = goesOn ? last!.font : this.#fontForGrapheme(text, wanted, style);
      if (last?.font !== font || (script ?? last.script) !== (last.script ?? script)) {
        pieces.push(last = { font, script, text: "", places: [index] });
      }
      last.script ??= script;
      last.text += text;
      last.places.push(...new Array(text.length - 1).fill(index), index + segment.length);
    }
    return pieces;
  }

  #fontForGrapheme(text: string, wanted: readonly number[], style: FontStyle): XftFont {
    return (startsWithEmoji(text) ? this.#fontFor(wanted.slice(0, 1), EMOJI_FONTS) : undefined) ??
      this.#fontFor(wanted, style) ?? this.#fontFor(wanted.slice(0, 1), style) ?? this.#regular;
  }

  #fontFor(wanted: readonly number[], style: number): XftFont | undefined {
    if (this.pattern === undefined) return undefined;
    const fonts = this.#fonts[style];
    const add = (match: FontPattern | undefined): void => {
      const font = match?.open(this.display);
      if (font) fonts.push(new XftFont(this.display, font));
    };
    const covering = (): XftFont | undefined => fonts.find((font) => covers(font, wanted));
    if (fonts.length === 0) add(this.#styled(this.pattern, style).match(this.display));
    const open = covering();
    if (open !== undefined || this.#lacking.has(`${style} ${wanted}`)) return open;
    // A character set outranks the family in fontconfig's scoring.
    const match = this.#styled(this.pattern, style).covering(wanted).match(this.display);
    if (match && wanted.every((codePoint) => match.covers(codePoint))) add(match);
    else match?.destroy();
    const found = covering();
    if (found === undefined && this.#lacking.size < MOST_SHAPED) {
      this.#lacking.add(`${style} ${wanted}`);
    }
    return found;
  }

  #styled(pattern: FontPattern, style: number): FontPattern {
    const styled = pattern.copy();
    if (style === EMOJI_FONTS) return styled.withText("family", "emoji").withFlag("color", true);
    if (style !== 0) styled.without("style");
    if (style & BOLD) styled.withInteger("weight", WEIGHT_BOLD);
    if (style & ITALIC) styled.withInteger("slant", SLANT_ITALIC);
    return styled;
  }
}

const covers = (font: XftFont, codePoints: readonly number[]): boolean =>
  codePoints.every((codePoint) => font.indexOf(codePoint) !== 0);

/** Enough to keep scripts apart that shape differently: most have a block of 128 to themselves. */
function scriptOf(grapheme: string): number | undefined {
  const codePoint = grapheme.codePointAt(0)!;
  if (!startsWithLetter(grapheme)) return undefined;
  if (startsInArabic(grapheme)) return 0x600 >> 7;
  return codePoint < 0x590 || (codePoint >= 0x1d00 && codePoint < 0xa800) ? 0 : codePoint >> 7;
}
