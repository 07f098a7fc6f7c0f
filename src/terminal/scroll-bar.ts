import { clamp, type Point, type Rect, rect, type Size } from "../graphics/geometry.ts";

/** The length of a buffer, in the units of `start` and `end`. */
export const WHOLE = 10_000;

/** One of Emacs's windows, in cells, and the part of its buffer that it shows. */
export interface ScrollBar {
  readonly left: number;
  /** Past its last column, which is its divider if it has a neighbour there. */
  readonly right: number;
  readonly top: number;
  readonly rows: number;
  readonly start: number;
  readonly end: number;
}

export interface BarMeasures {
  readonly side: "left" | "right";
  /** The cells and their margin. */
  readonly area: Rect;
  readonly origin: Point;
  readonly cell: Size;
  readonly columns: number;
  readonly thickness: number;
}

export interface PlacedBar {
  /** Where the pointer counts as on the bar. */
  readonly trough: Rect;
  readonly thumb: Rect;
  /** A divider can be dragged too, so of a bar on one only the thumb counts. */
  readonly isOnDivider: boolean;
}

/** A bar takes no column of its own: it lies on a divider, or in the margin. */
export function placeBar(bar: ScrollBar, measures: BarMeasures): PlacedBar {
  const { side, area, origin, cell, columns, thickness } = measures;
  const column = side === "right" ? bar.right - 1 : bar.left - 1;
  const isOnDivider = column >= 0 && column < columns - 1;
  const cellX = origin.x + column * cell.width;
  const edge = area.x + area.width;
  // On the right the bar may cover the last column, which holds no text. On the left it may not.
  const [from, to, x, width] = isOnDivider
    ? [cellX, cellX + cell.width, cellX + (cell.width - thickness >> 1), thickness]
    : side === "right"
    ? [cellX + cell.width / 2, edge, edge - thickness - 1, thickness]
    : [area.x, origin.x, area.x, Math.max(1, origin.x - area.x)];
  const trough = rect(from, origin.y + bar.top * cell.height, to - from, bar.rows * cell.height);
  const shown = clamp(bar.end - bar.start, 0, WHOLE);
  const length = clamp(Math.round(trough.height * shown / WHOLE), cell.height, trough.height);
  const share = clamp(bar.start / Math.max(1, WHOLE - shown), 0, 1);
  const y = trough.y + Math.round((trough.height - length) * share);
  return { trough, thumb: rect(x, y, width, Math.max(1, length)), isOnDivider };
}

/** Where the window is to start, for the thumb's top to be at `y`. */
export function startFor(bar: ScrollBar, { trough, thumb }: PlacedBar, y: number): number {
  const share = clamp((y - trough.y) / Math.max(1, trough.height - thumb.height), 0, 1);
  const shown = clamp(bar.end - bar.start, 0, WHOLE);
  // Lines differ in length, so the end of the travel aims a little further to be sure of the last.
  return Math.round(share === 1 ? WHOLE - shown / 2 : share * (WHOLE - shown));
}
