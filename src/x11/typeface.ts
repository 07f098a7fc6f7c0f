import { BOLD, type FontStyle, type Glyph, ITALIC, type Typeface } from "../graphics/canvas.ts";
import type { Display } from "./display.ts";
import type { FontPattern } from "./font-pattern.ts";
import { xft } from "./xft.ts";

const WEIGHT_BOLD = 200;
const SLANT_ITALIC = 100;
const EMOJI = /\p{Emoji_Presentation}/u;
const EMOJI_FONTS = 4;

/** Offsets in XftFont. */
export const XFT_FONT = { ascent: 0, descent: 4 } as const;

export interface OwnedTypeface extends Typeface {
  close(): void;
}

/** A glyph in the form that XftGlyphFontSpec wants: the font's address in halves, and an index. */
export interface XftGlyph extends Glyph {
  readonly fontLow: number;
  readonly fontHigh: number;
  readonly index: number;
}

export class XftTypeface implements OwnedTypeface {
  readonly ascent: number;
  readonly height: number;
  readonly width: number;

  /** For each style, and then for emoji: the fonts opened so far, in order of preference. */
  readonly #fonts: Deno.PointerObject[][] = [[], [], [], [], []];
  readonly #ascii: (XftGlyph | undefined)[] = new Array(128 * 4).fill(undefined);
  readonly #glyphs = new Map<number, XftGlyph>();

  /** Takes over both. Without a pattern the font has no other styles and no fallbacks. */
  constructor(
    private readonly display: Display,
    private readonly regular: Deno.PointerObject,
    private readonly pattern?: FontPattern,
  ) {
    this.#fonts[0].push(regular);
    const view = new Deno.UnsafePointerView(regular);
    this.ascent = view.getInt32(XFT_FONT.ascent);
    this.height = Math.max(1, this.ascent + view.getInt32(XFT_FONT.descent));
    this.width = Math.max(1, this.glyph(0x30, 0).advance);
  }

  glyph(codePoint: number, style: FontStyle): XftGlyph {
    const key = codePoint << 2 | style;
    if (codePoint < 128) return this.#ascii[key] ??= this.#find(codePoint, style);
    let glyph = this.#glyphs.get(key);
    if (glyph === undefined) this.#glyphs.set(key, glyph = this.#find(codePoint, style));
    return glyph;
  }

  close(): void {
    for (const font of this.#fonts.flat()) xft.XftFontClose(this.display.handle, font);
    this.pattern?.destroy();
  }

  #find(codePoint: number, style: FontStyle): XftGlyph {
    const { handle } = this.display;
    const isEmoji = codePoint > 0xff && EMOJI.test(String.fromCodePoint(codePoint));
    const font = (isEmoji ? this.#fontFor(codePoint, EMOJI_FONTS) : undefined) ??
      this.#fontFor(codePoint, style) ?? this.regular;
    const index = xft.XftCharIndex(handle, font, codePoint);
    const extents = new Int16Array(6);
    xft.XftGlyphExtents(handle, font, Uint32Array.of(index), 1, extents);
    const address = Deno.UnsafePointer.value(font);
    const [fontLow, fontHigh] = [Number(BigInt.asIntN(32, address)), Number(address >> 32n)];
    return { fontLow, fontHigh, index, advance: extents[4] };
  }

  #fontFor(codePoint: number, style: number): Deno.PointerObject | undefined {
    if (this.pattern === undefined) return undefined;
    const fonts = this.#fonts[style];
    const add = (match: FontPattern | undefined): void => {
      const font = match?.open(this.display);
      if (font) fonts.push(font);
    };
    const covering = (): Deno.PointerObject | undefined =>
      fonts.find((font) => xft.XftCharIndex(this.display.handle, font, codePoint) !== 0);
    if (fonts.length === 0) add(this.#styled(this.pattern, style).match(this.display));
    if (covering() === undefined) {
      // A character set outranks the family in fontconfig's scoring.
      const match = this.#styled(this.pattern, style).covering(codePoint).match(this.display);
      if (match?.covers(codePoint)) add(match);
      else match?.destroy();
    }
    return covering();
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
