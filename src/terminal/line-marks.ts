// The arrows that graphical Emacs has in its fringes. On a terminal it ends a wrapped line in `\`
// and a truncated one in `$`. elisp/ebuttons-dividers.el makes those two italic, underlined and
// struck through at once, which tells them from text.

import type { Canvas } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Rect } from "../graphics/geometry.ts";
import { BACKGROUND, CONTENT, FOREGROUND, WORDS_PER_CELL } from "./screen.ts";

export type LineMark = "wrapped" | "cut-left" | "cut-right";

const LINED = FOREGROUND.underline | FOREGROUND.struck;
const DIVIDERS = ["│", "|"];

/**
 * Convex pieces on a grid of 8 by 8, which is as wide as the cell and lies in its middle. Those for
 * the right edge leave room for a scroll bar's thumb.
 */
type Shape = readonly (readonly (readonly [across: number, down: number])[])[];

const ARROW: Shape = [[[0, 4], [2, 4], [2, 5], [0, 5]], [[2, 1.5], [5.5, 4.5], [2, 7.5]]];
const SHAPES: Readonly<Record<LineMark, Shape>> = {
  wrapped: [
    [[1, 0], [4, 0], [5, 1], [1, 1]],
    [[4, 1], [5, 1], [5, 5], [4, 5]],
    [[3, 5], [5, 5], [4, 6], [3, 6]],
    [[3, 2.5], [3, 8.5], [0, 5.5]],
  ],
  "cut-right": ARROW,
  "cut-left": ARROW.map((piece) => piece.map(([across, down]) => [7 - across, down])),
};

export function lineMarkAt(
  cells: Uint32Array,
  column: number,
  columns: number,
): LineMark | undefined {
  const at = column * WORDS_PER_CELL;
  if ((cells[at + 1] & LINED) !== LINED || !(cells[at + 2] & BACKGROUND.italic)) return undefined;
  const text = (other: number): string =>
    String.fromCodePoint(cells[other * WORDS_PER_CELL] & CONTENT.codePoint || 32);
  if (text(column) === "\\") return "wrapped";
  if (text(column) !== "$") return undefined;
  // Both ends of a line have the same character. A blank before it is taken for a left margin.
  const isEdge = (other: number): boolean =>
    other < 0 || other >= columns || DIVIDERS.includes(text(other));
  if (isEdge(column + 1)) return "cut-right";
  return isEdge(column - 1) || text(column - 1) === " " ? "cut-left" : "cut-right";
}

export function drawLineMark(canvas: Canvas, mark: LineMark, cell: Rect, ink: Color): void {
  const unit = cell.width / 8;
  const top = cell.y + Math.round((cell.height - cell.width) / 2);
  for (const piece of SHAPES[mark]) {
    canvas.polygon(piece.map(([x, y]) => ({ x: cell.x + x * unit, y: top + y * unit })), ink);
  }
}
