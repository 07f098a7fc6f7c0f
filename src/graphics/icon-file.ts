import { BLACK, WHITE } from "./color.ts";
import { type Image, withAlpha } from "./image.ts";

const LARGEST_SIDE = 512;

/** Reads a one-bit icon: Sun's `.icon` format or an X bitmap. Throws with the cause. */
export function parseIconFile(text: string): Image {
  const field = (pattern: RegExp): number | undefined => {
    const digits = pattern.exec(text)?.[1];
    return digits === undefined ? undefined : Number(digits);
  };
  const isSun = /Format_version\s*=/.test(text);
  const width = isSun ? field(/\bWidth\s*=\s*(\d+)/) ?? 64 : field(/#\s*define\s+\S*width\s+(\d+)/);
  const height = isSun
    ? field(/\bHeight\s*=\s*(\d+)/) ?? 64
    : field(/#\s*define\s+\S*height\s+(\d+)/);
  if (width === undefined || height === undefined) {
    throw new Error("it is neither a Sun icon nor an X bitmap");
  }
  if (Math.min(width, height) < 1 || Math.max(width, height) > LARGEST_SIDE) {
    throw new Error(
      `it is ${width} by ${height} pixels; each side must be from 1 to ${LARGEST_SIDE}`,
    );
  }
  if (isSun && (field(/\bDepth\s*=\s*(\d+)/) ?? 1) !== 1) throw new Error("its depth must be 1");
  const wordBits = isSun
    ? field(/Valid_bits_per_item\s*=\s*(16|32)/) ?? 16
    : /\bshort\b/.test(text)
    ? 16
    : 8;
  const words = (text.replace(/\/\*.*?\*\//gs, "").match(/0x[\da-f]+/gi) ?? []).map(Number);
  const wordsPerRow = Math.ceil(width / wordBits);
  if (words.length < wordsPerRow * height) {
    throw new Error(`it has ${words.length} numbers, and its size needs ${wordsPerRow * height}`);
  }
  const pixels = Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    // Sun puts the leftmost pixel in the highest bit, and X in the lowest.
    const bit = isSun ? wordBits - 1 - x % wordBits : x % wordBits;
    return withAlpha(
      words[y * wordsPerRow + Math.floor(x / wordBits)] >>> bit & 1 ? BLACK : WHITE,
      255,
    );
  });
  return { width, height, pixels };
}
