// Where a key takes the keyboard focus among a panel's controls.

import type { Control } from "./control.ts";

const FORWARD_KEYS = ["TAB", "<down>", "<right>", "C-n", "C-f"];
const BACKWARD_KEYS = ["S-TAB", "<up>", "<left>", "C-p", "C-b"];

/** 1 for a key that goes forward, -1 for one that goes back, and otherwise 0. */
export const directionOf = (key: string): number =>
  FORWARD_KEYS.includes(key) ? 1 : BACKWARD_KEYS.includes(key) ? -1 : 0;

/** In a column's rows of icons, up and down go to the nearest control in the next row. */
export function iconBeyond(
  focused: Control | undefined,
  key: string,
  stops: readonly Control[],
): Control | undefined {
  if (!focused?.arrangement.isIcon) return undefined;
  const { x, y } = focused.area;
  const next = key === "<down>"
    ? stops.find(({ area }) => area.y > y)
    : key === "<up>"
    ? stops.findLast(({ area }) => area.y < y)
    : undefined;
  return stops.findLast(({ area }) => area.y === next?.area.y && area.x <= x) ?? next;
}
