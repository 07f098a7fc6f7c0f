import type { Cluster, Glyph, Placed } from "../graphics/canvas.ts";
import { type Rect, rect } from "../graphics/geometry.ts";
import type { Display } from "./display.ts";
import { FontPattern } from "./font-pattern.ts";
import { Shaper } from "./harfbuzz.ts";
import { xft } from "./xft.ts";

/** Offsets in XftFont. */
export const XFT_FONT = { ascent: 0, descent: 4, pattern: 24 } as const;
/** Each size is a font to open, so glyphs shrink by steps of one part in this many. */
const SIZE_STEPS = 16;

/** A glyph in the form that XftGlyphFontSpec wants: the font's address in halves, and an index. */
export interface XftGlyph extends Glyph {
  readonly fontLow: number;
  readonly fontHigh: number;
  readonly index: number;
  readonly ink: Rect;
}

/** One open font, and the smaller copies of it that glyphs have needed. */
export class XftFont {
  readonly ascent: number;
  readonly descent: number;
  readonly #view: Deno.UnsafePointerView;
  readonly #glyphs = new Map<number, XftGlyph>();
  readonly #smaller = new Map<number, XftFont | undefined>();
  #shaper: Shaper | undefined | "unopened" = "unopened";

  constructor(private readonly display: Display, private readonly font: Deno.PointerObject) {
    this.#view = new Deno.UnsafePointerView(font);
    this.ascent = this.#view.getInt32(XFT_FONT.ascent);
    this.descent = this.#view.getInt32(XFT_FONT.descent);
  }

  /** Zero for a character that the font lacks. */
  indexOf(codePoint: number): number {
    return xft.XftCharIndex(this.display.handle, this.font, codePoint);
  }

  glyph(index: number): XftGlyph {
    let glyph = this.#glyphs.get(index);
    if (glyph !== undefined) return glyph;
    const extents = new Int16Array(6);
    xft.XftGlyphExtents(this.display.handle, this.font, Uint32Array.of(index), 1, extents);
    const address = Deno.UnsafePointer.value(this.font);
    glyph = {
      fontLow: Number(BigInt.asIntN(32, address)),
      fontHigh: Number(address >> 32n),
      index,
      advance: extents[4],
      ink: rect(-extents[2], -extents[3], extents[0], extents[1]),
      shrunk: (across, down) => (this.#shrunk(across, down) ?? this).glyph(index),
    };
    this.#glyphs.set(index, glyph);
    return glyph;
  }

  /** As `Typeface.shape`, for text of one script; nothing if this font cannot be shaped. */
  shape(text: string, isRightToLeft: boolean): Cluster[] | undefined {
    if (this.#shaper === "unopened") this.#shaper = this.#openShaper();
    const shaped = this.#shaper?.shape(text, isRightToLeft);
    if (shaped === undefined) return undefined;
    const starts = [...new Set(shaped.map(({ cluster }) => cluster))].sort((a, b) => a - b);
    return Array.from(Map.groupBy(shaped, ({ cluster }) => cluster), ([start, members]) => {
      let advance = 0;
      const glyphs = members.map(({ index, kerning, x, y }): Placed => {
        const glyph = this.glyph(index);
        const placed = { glyph, x: advance + Math.round(x), y: Math.round(y) };
        // Use Xft's advance, which is hinted like the glyph, so that joined letters leave no gap.
        if (kerning !== undefined) advance += glyph.advance + Math.round(kerning);
        return placed;
      });
      return { start, end: starts[starts.indexOf(start) + 1] ?? text.length, advance, glyphs };
    });
  }

  close(): void {
    for (const font of this.#smaller.values()) font?.close();
    if (this.#shaper !== "unopened") this.#shaper?.close();
    xft.XftFontClose(this.display.handle, this.font);
  }

  #pattern(): FontPattern {
    return FontPattern.copyOf(this.#view.getPointer(XFT_FONT.pattern)!);
  }

  #openShaper(): Shaper | undefined {
    const pattern = this.#pattern();
    const [file] = pattern.texts("file");
    const pixels = (pattern.number("pixelsize") ?? 0) * pattern.matrix[3];
    // The upper half of the index names an instance of a variable font.
    const index = (pattern.number("index") ?? 0) & 0xffff;
    pattern.destroy();
    return file && pixels ? Shaper.open(file, index, pixels) : undefined;
  }

  #shrunk(across: number, down: number): XftFont | undefined {
    const [x, y] = [across, down].map((share) => Math.max(1, Math.floor(share * SIZE_STEPS)));
    const key = x * (SIZE_STEPS + 1) + y;
    if (!this.#smaller.has(key)) {
      const font = this.#pattern().scaled(x / SIZE_STEPS, y / SIZE_STEPS).open(this.display);
      this.#smaller.set(key, font ? new XftFont(this.display, font) : undefined);
    }
    return this.#smaller.get(key);
  }
}
