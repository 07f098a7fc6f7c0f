import type { Canvas } from "./canvas.ts";
import type { Color } from "./color.ts";
import { inset, isEmpty, type Point, type Rect } from "./geometry.ts";

const STEPS_PER_CORNER = 6;

export function fillRect(canvas: Canvas, area: Rect, color: Color): void {
  canvas.fill(area.x, area.y, area.width, area.height, color);
}

export function fillRounded(canvas: Canvas, area: Rect, radius: number, color: Color): void {
  if (isEmpty(area)) return;
  const r = Math.min(radius, area.width / 2, area.height / 2);
  if (r <= 0) return fillRect(canvas, area, color);
  const [left, top] = [area.x + r, area.y + r];
  const [right, bottom] = [area.x + area.width - r, area.y + area.height - r];
  const corners: Point[] = [];
  [[right, bottom], [left, bottom], [left, top], [right, top]].forEach(([x, y], quarter) => {
    for (let step = 0; step <= STEPS_PER_CORNER; step++) {
      const angle = (quarter + step / STEPS_PER_CORNER) * Math.PI / 2;
      corners.push({ x: x + r * Math.cos(angle), y: y + r * Math.sin(angle) });
    }
  });
  canvas.polygon(corners, color);
}

export interface BoxStyle {
  readonly fill: Color;
  readonly radius: number;
  readonly border?: Color;
  readonly borderWidth?: number;
}

export function drawBox(canvas: Canvas, area: Rect, style: BoxStyle): void {
  const width = style.border === undefined ? 0 : style.borderWidth ?? 1;
  if (width > 0) fillRounded(canvas, area, style.radius, style.border!);
  fillRounded(canvas, inset(area, width), style.radius - width, style.fill);
}
