import {
  intersection,
  isEmpty,
  keptInside,
  type Point,
  type Rect,
  rect,
  type Size,
} from "./geometry.ts";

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

/** The thickness of a window manager's frame. */
export interface Extents {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export const NO_FRAME: Extents = { left: 0, right: 0, top: 0, bottom: 0 };

/** A window that grows from `base` by whole steps. */
export interface Steps {
  readonly base?: Size;
  readonly step?: Size;
}

export function framed({ x, y, width, height }: Rect, frame: Extents): Rect {
  const { left, right, top, bottom } = frame;
  return rect(x - left, y - top, width + left + right, height + top + bottom);
}

/** Shrinks a window by whole steps, and then moves it, until it and its frame are in the area. */
export function fitted(window: Rect, frame: Extents, area: Rect, { base, step }: Steps): Rect {
  const room = framed(area, {
    left: -frame.left,
    right: -frame.right,
    top: -frame.top,
    bottom: -frame.bottom,
  });
  const length = (axis: keyof Size): number =>
    window[axis] <= room[axis]
      ? window[axis]
      : room[axis] - Math.max(0, room[axis] - (base?.[axis] ?? 0)) % (step?.[axis] ?? 1);
  return keptInside(rect(window.x, window.y, length("width"), length("height")), room);
}

/** The monitor that shows most of the area or, if none shows any, the nearest. */
export function monitorOf(monitors: readonly Rect[], area: Rect): Rect {
  const score = (monitor: Rect): number => {
    const { width, height } = intersection(monitor, area);
    const inside = keptInside(area, monitor);
    return width * height || -Math.hypot(inside.x - area.x, inside.y - area.y);
  };
  return monitors.reduce((best, monitor) => score(monitor) > score(best) ? monitor : best);
}

/** What docks leave of a monitor. Each strut holds the twelve numbers of _NET_WM_STRUT_PARTIAL. */
export function withoutStruts(
  monitor: Rect,
  struts: readonly (readonly number[])[],
  screen: Size,
): Rect {
  const [right, bottom] = [monitor.x + monitor.width, monitor.y + monitor.height];
  const edges = [monitor.x, right, monitor.y, bottom];
  for (const strut of struts) {
    // Struts are measured from the screen's edges, so one may pass over a monitor to reach its own.
    const reaches = [strut[0], screen.width - strut[1], strut[2], screen.height - strut[3]];
    reaches.forEach((reach, side) => {
      const [start, end] = side < 2 ? [monitor.x, right] : [monitor.y, bottom];
      const [from, to] = side < 2 ? [monitor.y, bottom] : [monitor.x, right];
      const isAbreast = strut[4 + 2 * side] < to && strut[5 + 2 * side] > from;
      if (strut[side] === 0 || !isAbreast || reach <= start || reach >= end) return;
      edges[side] = (side % 2 === 0 ? Math.max : Math.min)(edges[side], reach);
    });
  }
  const free = rect(edges[0], edges[2], edges[1] - edges[0], edges[3] - edges[2]);
  return isEmpty(free) ? monitor : free;
}
