import type { ItemOf } from "../config/item.ts";
import { type Rect, rect, type Size } from "../graphics/geometry.ts";
import type { Flow } from "./layout.ts";

export const MORE_ID = "ebuttons-more";

/** The menu that ends a panel which does not fit. It holds what is out of view. */
export function moreItem(hasIcons: boolean): ItemOf<"menu"> {
  return {
    id: MORE_ID,
    kind: "menu",
    label: "More",
    ...hasIcons && { icon: "ellipsis" },
    help: "The items that do not fit",
  };
}

/** Takes room for that menu's button from the panel's end; nothing if too little would be left. */
export function makeRoom(
  { x, y, width, height }: Rect,
  button: Size,
  { horizontal, padding }: Flow,
): { viewport: Rect; more: Rect } | undefined {
  const length = horizontal ? button.width : button.height;
  const left = (horizontal ? width : height) - length - padding;
  if (left < length) return undefined;
  return horizontal
    ? {
      viewport: rect(x, y, left, height),
      more: rect(x + left, y + padding, length, height - 2 * padding),
    }
    : {
      viewport: rect(x, y, width, left),
      more: rect(x + padding, y + left, width - 2 * padding, length),
    };
}
