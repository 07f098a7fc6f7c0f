import type { Canvas } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Point, Rect } from "../graphics/geometry.ts";

// Powerline's separators are in no ordinary font, and must meet the edges of their cell exactly.

type Path = readonly (readonly [across: number, down: number])[];

const FIRST = 0xe0b0;
const ARC_STEPS = 16;
const ARROW: Path = [[0, 0], [1, 0.5], [0, 1]];
const FALLING: Path = [[0, 0], [1, 1]];
const RISING: Path = [[0, 1], [1, 0]];

export function isPowerline(codePoint: number): boolean {
  return codePoint >= FIRST && codePoint < FIRST + 16;
}

/** They come in fours: a shape, its edge alone, and the mirror images of those two. */
export function drawPowerline(canvas: Canvas, codePoint: number, cell: Rect, ink: Color): void {
  const index = codePoint - FIRST;
  const arc: Path = Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
    const angle = Math.PI * step / ARC_STEPS;
    return [Math.sin(angle), (1 - Math.cos(angle)) / 2];
  });
  const edge = [ARROW, arc, FALLING, RISING][index >> 2];
  const inCell = (path: Path): Point[] =>
    path.map(([across, down]) => ({
      x: cell.x + cell.width * (index & 2 ? 1 - across : across),
      y: cell.y + cell.height * down,
    }));
  if (index % 2 === 0) {
    const corner: Path = edge === FALLING ? [[0, 1]] : edge === RISING ? [[0, 0]] : [];
    return canvas.polygon(inCell([...edge, ...corner]), ink);
  }
  const points = inCell(edge);
  const thickness = Math.max(1.2, cell.width / 8);
  canvas.within(cell, () => {
    points.slice(1).forEach((to, at) => canvas.polygon(stroke(points[at], to, thickness), ink));
  });
}

function stroke(from: Point, to: Point, thickness: number): Point[] {
  const scale = thickness / 2 / Math.hypot(to.x - from.x, to.y - from.y);
  const beside = ({ x, y }: Point, side: number): Point => ({
    x: x + side * scale * (to.y - from.y),
    y: y - side * scale * (to.x - from.x),
  });
  return [beside(from, 1), beside(to, 1), beside(to, -1), beside(from, -1)];
}
