import { type Color, hex, mix } from "./color.ts";
import { type Image, withAlpha } from "./image.ts";

const SIDE = 32;

/** Rounded rectangles, back to front: a window with three buttons beside some lines of text. */
const SHAPES: readonly (readonly [x: number, y: number, w: number, h: number, r: number, Color])[] =
  [
    [1, 2, 30, 28, 5, 0x2b2f45],
    [4, 6, 8, 6, 2, 0x8f7df0],
    [4, 13, 8, 6, 2, 0x59b7e8],
    [4, 20, 8, 6, 2, 0x62cfa0],
    [15, 7, 13, 2, 1, 0xe9ebf5],
    [15, 12, 9, 2, 1, 0xe9ebf5],
    [15, 17, 12, 2, 1, 0xe9ebf5],
    [15, 22, 5, 2, 1, 0xe9ebf5],
    [22, 21, 3, 4, 0.5, 0xf5c452],
  ];

export function logoSvg(): string {
  const shapes = SHAPES.map(([x, y, width, height, radius, color]) =>
    `  <rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}" fill="${
      hex(color)
    }"/>\n`
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIDE} ${SIDE}">\n${
    shapes.join("")
  }</svg>\n`;
}

export function logoImage(side: number): Image {
  const scale = side / SIDE;
  const pixels = new Array<number>(side * side).fill(0);
  for (const shape of SHAPES) {
    const [left, top, width, height, radius] = shape.map((length) => length * scale);
    for (let y = Math.floor(top); y < top + height; y++) {
      for (let x = Math.floor(left); x < left + width; x++) {
        const dx = Math.max(0, Math.abs(x + 0.5 - left - width / 2) - width / 2 + radius);
        const dy = Math.max(0, Math.abs(y + 0.5 - top - height / 2) - height / 2 + radius);
        const cover = Math.max(0, Math.min(1, radius + 0.5 - Math.sqrt(dx * dx + dy * dy)));
        const under = pixels[y * side + x];
        pixels[y * side + x] = shape === SHAPES[0]
          ? withAlpha(shape[5], Math.round(cover * 255))
          : withAlpha(
            cover === 1 ? shape[5] : mix(under & 0xffffff, shape[5], cover),
            under >>> 24,
          );
      }
    }
  }
  return { width: side, height: side, pixels };
}
