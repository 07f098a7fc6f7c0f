import { type Item, valueAt } from "../config/item.ts";
import type { Control } from "./control.ts";
import type { Flow } from "./layout.ts";

type Arrangement = Control["arrangement"];

/** How items stand among their neighbours: `plain` for most, and `each` for the one at an index. */
export function arrange(
  items: readonly Item[],
  { horizontal }: Flow,
  hasGroups: boolean,
): { plain: Arrangement; each(control: Control, index: number): Arrangement } {
  const hasIcons = items.some(({ icon, kind }) => icon !== undefined || kind === "toolbar");
  const plain = { horizontal, hasIcons, hasGroups };
  const asIcon = { ...plain, isIcon: true };
  const iconRows = new Set<string | undefined>(
    items.filter((item) => valueAt(item, "layout") === "icons").map(({ id }) => id),
  );
  const each = (control: Control, index: number): Arrangement => {
    const item = items[index];
    const previous = items[index - 1];
    const isSmall = control.buttonLike ||
      (item.kind === "label" && item.icon !== undefined && !item.lines);
    if (isSmall && iconRows.has(item.heading)) return asIcon;
    const followsHeading = previous?.label && previous.id === item.heading;
    return followsHeading ? { ...plain, followsHeading: true } : plain;
  };
  return { plain, each };
}
