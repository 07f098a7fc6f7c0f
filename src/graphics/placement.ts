import { type Point, type Rect, rect, type Size } from "./geometry.ts";

/** Where a window was asked to go. From the right or the bottom, a distance is negative. */
export interface Offset extends Point {
  readonly fromRight: boolean;
  readonly fromBottom: boolean;
}

/** The parts of an X geometry string. */
export interface Geometry {
  readonly width?: number;
  readonly height?: number;
  readonly offset?: Offset;
}

export function place(size: Size, offset: Offset | undefined, screen: Size): Rect {
  const x = (offset?.x ?? 0) + (offset?.fromRight ? screen.width - size.width : 0);
  const y = (offset?.y ?? 0) + (offset?.fromBottom ? screen.height - size.height : 0);
  return rect(x, y, size.width, size.height);
}
