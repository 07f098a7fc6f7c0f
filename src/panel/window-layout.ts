import { EMPTY, inset, type Rect, rect, type Size } from "../graphics/geometry.ts";

export type Side = "left" | "right" | "top" | "bottom";

export const isHorizontal = (side: Side): boolean => side === "top" || side === "bottom";

/** All that surrounds the editor's cells. */
export interface Chrome {
  readonly side: Side;
  /** The panel's thickness; 0 while it is hidden. */
  readonly panel: number;
  readonly divider: number;
  readonly footer: number;
  readonly margin: number;
}

export interface WindowLayout {
  readonly panel: Rect;
  readonly divider: Rect;
  readonly editor: Rect;
  /** The editor without its margin. */
  readonly cells: Rect;
  readonly footer: Rect;
}

export function chromeSize({ side, panel, divider, footer, margin }: Chrome): Size {
  const taken = panel > 0 ? panel + divider : 0;
  return {
    width: 2 * margin + (isHorizontal(side) ? 0 : taken),
    height: 2 * margin + footer + (isHorizontal(side) ? taken : 0),
  };
}

/** Where a column's edge can be taken hold of: the divider, the margin, and a little of the panel. */
export function gripOf({ panel, divider }: WindowLayout, { side, margin }: Chrome): Rect {
  if (isHorizontal(side) || panel.width === 0) return EMPTY;
  // The rest of the panel's padding is its scroll bar's.
  const inside = Math.round(margin * 2 / 3);
  const x = divider.x - (side === "left" ? inside : margin);
  return rect(x, divider.y, inside + divider.width + margin, divider.height);
}

export function layOutWindow({ width, height }: Size, chrome: Chrome): WindowLayout {
  const { side, margin } = chrome;
  const above = Math.max(0, height - chrome.footer);
  const length = isHorizontal(side) ? above : width;
  const band = (start: number, size: number): Rect => {
    const from = side === "left" || side === "top" ? start : length - start - size;
    return isHorizontal(side) ? rect(0, from, width, size) : rect(from, 0, size, above);
  };
  const panel = Math.min(chrome.panel, length);
  const taken = panel > 0 ? Math.min(length, panel + chrome.divider) : 0;
  const editor = band(taken, length - taken);
  return {
    panel: panel > 0 ? band(0, panel) : EMPTY,
    divider: band(panel, taken - panel),
    editor,
    cells: inset(editor, margin),
    footer: rect(0, above, width, height - above),
  };
}
