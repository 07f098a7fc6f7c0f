import { clamp, largest, type Rect, rect, type Size } from "../graphics/geometry.ts";

export interface Wish extends Size {
  /** In a row, all of these get the width of the widest. */
  readonly uniform: boolean;
  readonly visible: boolean;
  /** It appears at run time, as a tool bar's button does, and must not resize the others. */
  readonly isTransient?: boolean;
  /** In a column that is too short, it may be squeezed to this height. */
  readonly least?: number;
}

export interface Flow {
  readonly horizontal: boolean;
  readonly spacing: number;
  readonly padding: number;
  /** Wider labels are elided. */
  readonly widest: number;
  /** The least width of a button in a row. */
  readonly narrowest?: number;
}

/** Hidden items count too, so that the editor keeps its size as they come and go. */
export function thickness(wishes: readonly Wish[], flow: Flow): number {
  const across = wishes.filter(({ isTransient }) => !isTransient).map(({ width, height }) =>
    flow.horizontal ? height : Math.min(width, flow.widest)
  );
  return largest(across) + 2 * flow.padding;
}

/**
 * Squeezes what can be squeezed by `excess` pixels in all. The tallest give first, so a short list
 * stays whole and long ones end up alike.
 */
export function squeezed(wishes: readonly Wish[], excess: number): readonly Wish[] {
  const elastic = wishes.filter(({ visible, least }) => visible && least !== undefined);
  if (excess <= 0 || elastic.length === 0) return wishes;
  const under = (cap: number, { height, least = height }: Wish): number =>
    Math.min(height, Math.max(cap, least));
  const saved = (cap: number): number =>
    elastic.reduce((sum, wish) => sum + wish.height - under(cap, wish), 0);
  let [low, high] = [0, largest(elastic.map(({ height }) => height))];
  while (low < high) {
    const cap = Math.ceil((low + high) / 2);
    if (saved(cap) >= excess) low = cap;
    else high = cap - 1;
  }
  return wishes.map((wish) =>
    wish.least === undefined ? wish : { ...wish, height: under(low, wish) }
  );
}

/** Places the visible items from the panel's own corner, in a panel that is `breadth` thick. */
export function arrange(
  wishes: readonly Wish[],
  flow: Flow,
  breadth: number,
): { places: Rect[]; length: number } {
  const { horizontal, spacing, padding, widest } = flow;
  const uniformWidth = clamp(
    largest(wishes.map((wish) => wish.uniform && !wish.isTransient ? wish.width : 0)),
    flow.narrowest ?? 0,
    widest,
  );
  const across = breadth - 2 * padding;
  let at = padding;
  const places = wishes.filter(({ visible }) => visible).map(({ width, height, uniform }) => {
    const along = !horizontal ? height : uniform ? clamp(width, uniformWidth, widest) : width;
    const place = horizontal ? rect(at, padding, along, across) : rect(padding, at, across, along);
    at += along + spacing;
    return place;
  });
  return { places, length: at - (places.length > 0 ? spacing : 0) + padding };
}
