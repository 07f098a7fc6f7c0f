import { type Color, hex, mix } from "./color.ts";
import { clamp } from "./geometry.ts";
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

/** `side` is a multiple of 32. */
export function logoImage(side: number): Image {
  const scale = side / SIDE;
  const pixels = new Array<number>(side * side).fill(0);
  for (const shape of SHAPES) {
    const [left, top, width, height, radius] = shape.map((length) => length * scale);
    const [right, bottom, color] = [left + width, top + height, shape[5]];
    const margin = Math.ceil(radius);
    // Only the corners are blended pixel by pixel, since this runs at each start.
    for (let y = top; y < bottom; y++) {
      const dy = Math.max(top + radius - y - 0.5, y + 0.5 - bottom + radius);
      const rounded = dy > 0 ? margin : 0;
      pixels.fill(withAlpha(color, 255), y * side + left + rounded, y * side + right - rounded);
      for (let step = 0; step < rounded; step++) {
        const dx = Math.max(0, radius - step - 0.5);
        const cover = clamp(radius + 0.5 - Math.sqrt(dx * dx + dy * dy), 0, 1);
        const under = pixels[y * side + left + step];
        pixels[y * side + left + step] = pixels[y * side + right - 1 - step] = shape === SHAPES[0]
          ? withAlpha(color, Math.round(cover * 255))
          : withAlpha(mix(under & 0xffffff, color, cover), 255);
      }
    }
  }
  return { width: side, height: side, pixels };
}
