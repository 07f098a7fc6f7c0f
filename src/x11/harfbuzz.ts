import { cString } from "../posix/libc.ts";
import { Library, TYPES } from "./library.ts";
import { bytesAt } from "./xlib.ts";

const { I, U, P, B } = TYPES;

const SYMBOLS = {
  hb_blob_create_from_file: { parameters: [B], result: P },
  hb_blob_destroy: { parameters: [P], result: "void" },
  hb_face_create: { parameters: [P, U], result: P },
  hb_face_get_glyph_count: { parameters: [P], result: U },
  hb_face_destroy: { parameters: [P], result: "void" },
  hb_font_create: { parameters: [P], result: P },
  hb_font_set_scale: { parameters: [P, I, I], result: "void" },
  hb_font_get_glyph_h_advance: { parameters: [P, U], result: I },
  hb_font_destroy: { parameters: [P], result: "void" },
  hb_buffer_create: { parameters: [], result: P },
  hb_buffer_add_utf16: { parameters: [P, B, I, U, I], result: "void" },
  hb_buffer_set_direction: { parameters: [P, U], result: "void" },
  hb_buffer_set_flags: { parameters: [P, U], result: "void" },
  hb_buffer_guess_segment_properties: { parameters: [P], result: "void" },
  hb_buffer_get_glyph_infos: { parameters: [P, B], result: P },
  hb_buffer_get_glyph_positions: { parameters: [P, B], result: P },
  hb_buffer_destroy: { parameters: [P], result: "void" },
  hb_shape: { parameters: [P, P, P, U], result: "void" },
} as const;

export const libHarfBuzz = new Library("libharfbuzz.so.0", SYMBOLS, "Debian: libharfbuzz0b");
const hb = libHarfBuzz.functions;

export const HB = {
  HB_DIRECTION_LTR: 4,
  HB_DIRECTION_RTL: 5,
  HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES: 8,
} as const;
/** hb_glyph_info_t and hb_glyph_position_t are both this many 32-bit words long. */
export const GLYPH_WORDS = 5;
const UNITS_PER_PIXEL = 64;

/** Lengths are in pixels, and need not be whole. */
export interface ShapedGlyph {
  readonly index: number;
  /** Where its cluster starts in the text. */
  readonly cluster: number;
  /** What shaping has added to the glyph's own advance; nothing if it has no advance left. */
  readonly kerning: number | undefined;
  readonly x: number;
  readonly y: number;
}

/** A font file, as HarfBuzz reads it. */
export class Shaper {
  private constructor(private readonly font: Deno.PointerValue) {}

  /** Undefined if HarfBuzz is not installed, or the file is not OpenType. */
  static open(file: string, index: number, pixels: number): Shaper | undefined {
    if (!libHarfBuzz.isAvailable()) return undefined;
    const blob = hb.hb_blob_create_from_file(cString(file));
    const face = hb.hb_face_create(blob, index);
    const font = hb.hb_face_get_glyph_count(face) > 0 ? hb.hb_font_create(face) : null;
    hb.hb_face_destroy(face);
    hb.hb_blob_destroy(blob);
    if (font === null) return undefined;
    const scale = Math.round(pixels * UNITS_PER_PIXEL);
    hb.hb_font_set_scale(font, scale, scale);
    return new Shaper(font);
  }

  /** The text is of one script. The glyphs come from left to right. */
  shape(text: string, isRightToLeft: boolean): ShapedGlyph[] {
    const buffer = hb.hb_buffer_create();
    const units = Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
    hb.hb_buffer_add_utf16(buffer, units, units.length, 0, units.length);
    hb.hb_buffer_set_direction(buffer, isRightToLeft ? HB.HB_DIRECTION_RTL : HB.HB_DIRECTION_LTR);
    hb.hb_buffer_set_flags(buffer, HB.HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb.hb_buffer_guess_segment_properties(buffer);
    hb.hb_shape(this.font, buffer, null, 0);
    const count = new Uint32Array(1);
    const words = (array: Deno.PointerValue): Int32Array =>
      new Int32Array(bytesAt(array, count[0] * GLYPH_WORDS * 4).buffer);
    const infos = words(hb.hb_buffer_get_glyph_infos(buffer, count));
    const positions = words(hb.hb_buffer_get_glyph_positions(buffer, count));
    hb.hb_buffer_destroy(buffer);
    return Array.from({ length: count[0] }, (_, at) => {
      const [index, _mask, cluster] = infos.subarray(at * GLYPH_WORDS);
      const [advance, _down, x, y] = positions.subarray(at * GLYPH_WORDS);
      const own = hb.hb_font_get_glyph_h_advance(this.font, index);
      const kerning = advance === 0 ? undefined : (advance - own) / UNITS_PER_PIXEL;
      return { index, cluster, kerning, x: x / UNITS_PER_PIXEL, y: -y / UNITS_PER_PIXEL };
    });
  }

  close(): void {
    hb.hb_font_destroy(this.font);
  }
}
