// Everything here is in pixels. The terminal's cells have types of their own.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Point, Size {}

export const EMPTY: Rect = { x: 0, y: 0, width: 0, height: 0 };

export function rect(x: number, y: number, width: number, height: number): Rect {
  return { x, y, width: Math.max(0, width), height: Math.max(0, height) };
}

export function contains(area: Rect, { x, y }: Point): boolean {
  return x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;
}

export function inset(area: Rect, x: number, y: number = x): Rect {
  return rect(area.x + x, area.y + y, area.width - 2 * x, area.height - 2 * y);
}

export function moved(area: Rect, by: Point): Rect {
  return rect(area.x + by.x, area.y + by.y, area.width, area.height);
}

export function intersection(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const right = Math.min(a.x + a.width, b.x + b.width);
  return rect(x, y, right - x, Math.min(a.y + a.height, b.y + b.height) - y);
}

/** The smallest rectangle that holds both. */
export function union(a: Rect, b: Rect): Rect {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const right = Math.max(a.x + a.width, b.x + b.width);
  return rect(x, y, right - x, Math.max(a.y + a.height, b.y + b.height) - y);
}

export function isEmpty({ width, height }: Size): boolean {
  return width <= 0 || height <= 0;
}

export function centred(size: Size, within: Rect): Rect {
  const x = within.x + Math.floor((within.width - size.width) / 2);
  return rect(x, within.y + Math.floor((within.height - size.height) / 2), size.width, size.height);
}

/** Moves the rectangle the least that brings it inside; its top left corner wins. */
export function keptInside(area: Rect, bounds: Rect): Rect {
  const x = Math.max(bounds.x, Math.min(area.x, bounds.x + bounds.width - area.width));
  const y = Math.max(bounds.y, Math.min(area.y, bounds.y + bounds.height - area.height));
  return rect(x, y, area.width, area.height);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** The greatest value, or 0. Spreading a very long list into Math.max would overflow the stack. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
}
