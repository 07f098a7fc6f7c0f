import { BOLD, type Cluster, type FontStyle, type Glyph } from "../graphics/canvas.ts";
import { needsShaping, unshaped } from "../graphics/shaping.ts";
import { cString } from "../posix/libc.ts";
import type { Display } from "./display.ts";
import type { OwnedTypeface } from "./typeface.ts";
import { xlib } from "./xlib.ts";

/** Offsets in XFontStruct, and in its array of XCharStruct. */
export const FONT_STRUCT = {
  fid: 8,
  firstColumn: 20,
  lastColumn: 24,
  firstRow: 28,
  lastRow: 32,
  widest: 72,
  perChar: 80,
  ascent: 88,
  descent: 92,
  charWidth: 4,
  charBytes: 12,
} as const;

export interface CoreGlyph extends Glyph {
  readonly fontId: bigint;
  readonly code: number;
  /** Core fonts are made bold by drawing twice, a pixel apart. */
  readonly overstrike: boolean;
}

/** One of the X server's own bitmap fonts, such as 9x15, with a scalable font behind it. */
export class CoreTypeface implements OwnedTypeface {
  readonly ascent: number;
  readonly height: number;
  readonly width: number;
  readonly #view: Deno.UnsafePointerView;
  readonly #glyphs = new Map<number, Glyph>();
  readonly #fallback: OwnedTypeface;

  static open(
    display: Display,
    name: string,
    fallback: (height: number) => OwnedTypeface,
  ): CoreTypeface | undefined {
    const load = (wanted: string): Deno.PointerValue =>
      xlib.XLoadQueryFont(display.handle, cString(wanted));
    const font = load(name);
    if (font === null) return undefined;
    // An alias names the Latin-1 encoding, but most of these fonts have a Unicode one too.
    const atom = new BigUint64Array(1);
    const hasName = xlib.XGetFontProperty(font, BigInt(display.atom("FONT")), atom) !== 0;
    const fullName = hasName ? display.atomName(Number(atom[0])) : "";
    const unicode = /iso8859-1$/i.test(fullName)
      ? load(fullName.replace(/8859-1$/, "10646-1"))
      : null;
    if (unicode !== null) xlib.XFreeFont(display.handle, font);
    return new CoreTypeface(display, unicode ?? font, fallback);
  }

  private constructor(
    private readonly display: Display,
    private readonly font: Deno.PointerObject,
    fallback: (height: number) => OwnedTypeface,
  ) {
    this.#view = new Deno.UnsafePointerView(font);
    this.ascent = this.#view.getInt32(FONT_STRUCT.ascent);
    this.height = Math.max(1, this.ascent + this.#view.getInt32(FONT_STRUCT.descent));
    this.width = this.#advance(0x30) || Math.max(1, this.#view.getInt16(FONT_STRUCT.widest));
    this.#fallback = fallback(this.height);
  }

  glyph(codePoint: number, style: FontStyle): Glyph {
    const key = codePoint << 2 | style;
    if (!this.#glyphs.has(key)) {
      const own: CoreGlyph = {
        advance: this.#advance(codePoint),
        fontId: this.#view.getBigUint64(FONT_STRUCT.fid),
        code: codePoint,
        overstrike: (style & BOLD) !== 0,
      };
      this.#glyphs.set(key, own.advance > 0 ? own : this.#fallback.glyph(codePoint, style));
    }
    return this.#glyphs.get(key)!;
  }

  /** A bitmap font cannot be shaped. */
  shape(text: string, style: FontStyle, isRightToLeft: boolean): readonly Cluster[] {
    return needsShaping(text)
      ? this.#fallback.shape(text, style, isRightToLeft)
      : unshaped(this, text, style, isRightToLeft);
  }

  close(): void {
    xlib.XFreeFont(this.display.handle, this.font);
    this.#fallback.close();
  }

  /** Zero for a character that the font lacks. */
  #advance(codePoint: number): number {
    const view = this.#view;
    const row = (codePoint >> 8) - view.getUint32(FONT_STRUCT.firstRow);
    const column = (codePoint & 255) - view.getUint32(FONT_STRUCT.firstColumn);
    const rows = view.getUint32(FONT_STRUCT.lastRow) - view.getUint32(FONT_STRUCT.firstRow) + 1;
    const columns = view.getUint32(FONT_STRUCT.lastColumn) -
      view.getUint32(FONT_STRUCT.firstColumn) + 1;
    if (row < 0 || row >= rows || column < 0 || column >= columns) return 0;
    const perChar = view.getPointer(FONT_STRUCT.perChar);
    if (perChar === null) return view.getInt16(FONT_STRUCT.widest);
    const offset = (row * columns + column) * FONT_STRUCT.charBytes + FONT_STRUCT.charWidth;
    return new Deno.UnsafePointerView(perChar).getInt16(offset);
  }
}
