import type { Canvas } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Rect } from "../graphics/geometry.ts";

/** The numbers that follow `4:` in the terminal's sequence. */
const [DOUBLE, WAVE, DOTS, DASHES] = [2, 3, 4, 5];

/** `room` reaches from the baseline to the foot of the cell. Patterns run on from cell to cell. */
export function drawUnderline(
  canvas: Canvas,
  style: number,
  room: Rect,
  stroke: number,
  color: Color,
): void {
  const strokes = style === DOUBLE || style === WAVE ? 3 : 1;
  const top = room.y + Math.min(stroke, room.height - strokes * stroke);
  /** For each step along the line, how many strokes down it is, if it is drawn. */
  const pattern = style === WAVE
    ? [0, 0, 1, 2, 2, 1]
    : style === DOTS
    ? [0, undefined]
    : style === DASHES
    ? [0, 0, 0, 0, undefined, undefined]
    : undefined;
  if (pattern === undefined) {
    canvas.fill(room.x, top, room.width, stroke, color);
    if (style === DOUBLE) canvas.fill(room.x, top + 2 * stroke, room.width, stroke, color);
    return;
  }
  const end = room.x + room.width;
  for (let x = room.x; x < end;) {
    let step = Math.floor(x / stroke);
    const down = pattern[step % pattern.length];
    while (pattern[++step % pattern.length] === down);
    const next = Math.min(end, step * stroke);
    if (down !== undefined) canvas.fill(x, top + down * stroke, next - x, stroke, color);
    x = next;
  }
}
