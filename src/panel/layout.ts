import { clamp, largest, type Rect, rect, type Size } from "../graphics/geometry.ts";

export interface Wish extends Size {
  /** In a row, all of these get the width of the widest. */
  readonly uniform: boolean;
  readonly visible: boolean;
  /** It keeps its own width, and in a column stands beside its like for as long as they fit. */
  readonly wraps?: boolean;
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
  /** It is a column whose height does not follow its items, so a tool bar can stay at its foot. */
  readonly hasFixedEnd?: boolean;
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
function squeezed(wishes: readonly Wish[], excess: number): readonly Wish[] {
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
  start = flow.padding,
): { places: Rect[]; length: number } {
  const { horizontal, spacing, padding, widest } = flow;
  const uniformWidth = clamp(
    largest(
      wishes.map((wish) => wish.uniform && !wish.isTransient && !wish.wraps ? wish.width : 0),
    ),
    flow.narrowest ?? 0,
    widest,
  );
  const across = breadth - 2 * padding;
  let at = start;
  /** The last icon, while its row can take more. */
  let icon: Rect | undefined;
  const places = wishes.filter(({ visible }) => visible).map(
    ({ width, height, uniform, wraps }) => {
      if (wraps && icon && icon.x + icon.width + width <= padding + across) {
        return icon = rect(icon.x + icon.width, icon.y, width, icon.height);
      }
      const even = uniform && !wraps ? clamp(width, uniformWidth, widest) : width;
      const place = horizontal
        ? rect(at, padding, even, across)
        : rect(padding, at, wraps ? Math.min(width, across) : across, height);
      icon = wraps && !horizontal ? place : undefined;
      at += (horizontal ? even : height) + spacing;
      return place;
    },
  );
  return { places, length: at - (at > padding ? spacing : 0) + padding };
}

/** The same, with lists squeezed as far as it takes, or as they allow, to fit in `length`. */
export function fit(
  wishes: readonly Wish[],
  flow: Flow,
  breadth: number,
  length: number,
  start?: number,
): { places: Rect[]; length: number } {
  const loose = arrange(wishes, flow, breadth, start);
  const tight = squeezed(wishes, loose.length - length);
  return tight === wishes ? loose : arrange(tight, flow, breadth, start);
}
