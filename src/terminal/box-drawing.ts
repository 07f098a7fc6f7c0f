import type { Canvas } from "../graphics/canvas.ts";
import { type Color, mix } from "../graphics/color.ts";
import type { Rect } from "../graphics/geometry.ts";

// A font's lines rarely reach the edges of the cell, so they are drawn here instead.

/**
 * For each character from U+2500, the weight of its arms to the left, right, up and down:
 * 0 none, 1 light, 2 heavy, 3 double. Dots are left to the font.
 */
const ARMS = (
  "1100 2200 0011 0022 .... .... .... .... .... .... .... .... 0101 0201 0102 0202 " +
  "1001 2001 1002 2002 0110 0210 0120 0220 1010 2010 1020 2020 0111 0211 0121 0112 " +
  "0122 0221 0212 0222 1011 2011 1021 1012 1022 2021 2012 2022 1101 2101 1201 2201 " +
  "1102 2102 1202 2202 1110 2110 1210 2210 1120 2120 1220 2220 1111 2111 1211 2211 " +
  "1121 1112 1122 2121 1221 2112 1212 2221 2212 2122 1222 2222 .... .... .... .... " +
  "3300 0033 0301 0103 0303 3001 1003 3003 0310 0130 0330 3010 1030 3030 0311 0133 " +
  "0333 3011 1033 3033 3301 1103 3303 3310 1130 3330 3311 1133 3333 0101 1001 1010 " +
  "0110 .... .... .... 1000 0010 0100 0001 2000 0020 0200 0002 1200 0012 2100 0021"
).split(" ");

/** From U+2596, which quarters are filled: 1 upper left, 2 upper right, 4 and 8 below them. */
const QUARTERS = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];
const DOUBLE = 3;

export function isBoxDrawing(codePoint: number): boolean {
  return codePoint >= 0x2500 && codePoint < 0x25a0 && ARMS[codePoint - 0x2500] !== "....";
}

export function drawBoxCharacter(
  canvas: Canvas,
  codePoint: number,
  cell: Rect,
  ink: Color,
  paper: Color,
): void {
  if (codePoint >= 0x2580) return drawBlock(canvas, codePoint, cell, ink, paper);
  const arms = Array.from(ARMS[codePoint - 0x2500], Number);
  const light = Math.max(1, Math.round(cell.width / 8));
  const across = (left: number, right: number): number => Math.max(left, right, 1) * light;
  const [horizontal, vertical] = [across(arms[0], arms[1]), across(arms[2], arms[3])];
  /** An arm from its edge of the cell to the far side of a crossing line `crossing` thick. */
  const arm = (index: number, thickness: number, crossing: number, color: Color): void => {
    const [length, breadth] = index < 2 ? [cell.width, cell.height] : [cell.height, cell.width];
    const near = (length - crossing) >> 1;
    const [start, end] = index % 2 === 0 ? [0, near + crossing] : [near, length];
    const side = (breadth - thickness) >> 1;
    if (index < 2) canvas.fill(cell.x + start, cell.y + side, end - start, thickness, color);
    else canvas.fill(cell.x + side, cell.y + start, thickness, end - start, color);
  };
  arms.forEach((weight, index) => {
    if (weight > 0) arm(index, weight * light, index < 2 ? vertical : horizontal, ink);
  });
  arms.forEach((weight, index) => {
    if (weight === DOUBLE) arm(index, light, light, paper);
  });
}

function drawBlock(canvas: Canvas, codePoint: number, cell: Rect, ink: Color, paper: Color): void {
  const eighths = (left: number, top: number, right: number, bottom: number, color = ink): void => {
    const [x, y] = [Math.round(cell.width * left / 8), Math.round(cell.height * top / 8)];
    const [xEnd, yEnd] = [Math.round(cell.width * right / 8), Math.round(cell.height * bottom / 8)];
    canvas.fill(cell.x + x, cell.y + y, xEnd - x, yEnd - y, color);
  };
  const index = codePoint - 0x2580;
  if (index === 0) eighths(0, 0, 8, 4);
  else if (index <= 8) eighths(0, 8 - index, 8, 8);
  else if (index <= 15) eighths(0, 0, 16 - index, 8);
  else if (index === 16) eighths(4, 0, 8, 8);
  else if (index <= 19) eighths(0, 0, 8, 8, mix(paper, ink, (index - 16) / 4));
  else if (index === 20) eighths(0, 0, 8, 1);
  else if (index === 21) eighths(7, 0, 8, 8);
  else {
    for (let quarter = 0; quarter < 4; quarter++) {
      const [left, top] = [quarter % 2 * 4, (quarter >> 1) * 4];
      if (QUARTERS[index - 22] & 1 << quarter) eighths(left, top, left + 4, top + 4);
    }
  }
}
