// Which items go with which heading, and the order and the lines that follow from that.

import { entryId } from "../config/ids.ts";
import { comesAndGoes, isDivider, type Item, valueAt } from "../config/item.ts";

const ROWED_KINDS: readonly Item["kind"][] = ["list", "tree", "choice"];

/** Whether the items after it form a group, which can be folded or shown as icons. */
function headsGroup(item: Item): boolean {
  return isDivider(item) &&
    (item.kind === "toolbar" || item.label !== "" || valueAt(item, "layout") === "icons");
}

/** Whether the room that it takes can change while the configuration does not. */
export function varies(item: Item): boolean {
  return comesAndGoes(item) ||
    (ROWED_KINDS.includes(item.kind) && !("items" in item && Array.isArray(item.items)));
}

/**
 * Marks each item with its heading. A group ends at the next divider, and at an item that only
 * happens to follow it, such as a plugin's, or one for all modes after those for one mode.
 */
export function withHeadings(items: readonly Item[]): Item[] {
  let heading: Item | undefined;
  return items.map((item, index) => {
    if (isDivider(item)) {
      heading = item.kind === "separator" && headsGroup(item) ? item : undefined;
      return item;
    }
    const isMember = !item.standsAlone && item.handlers?.plugin === heading?.handlers?.plugin &&
      (heading?.modes === undefined || comesAndGoes(item) || item.visible === false ||
        items[index - 1] === heading);
    if (!isMember) heading = undefined;
    return heading ? { ...item, heading: heading.id } : item;
  });
}

/**
 * A tool bar is used in several buffers in turn, as the debugger's is, so nothing that differs
 * between them may push it about. If such an item precedes it, it goes to the panel's end where
 * that is fixed, and otherwise ahead of that item's group.
 */
export function withToolbarSteady(items: readonly Item[], hasFixedEnd: boolean): readonly Item[] {
  const at = items.findIndex(({ kind }) => kind === "toolbar");
  const first = items.findIndex(varies);
  if (first >= at) return items;
  const others = items.toSpliced(at, 1);
  if (hasFixedEnd) return [...others, items[at]];
  const { id, heading = id } = items[first];
  const start = others.findIndex((item) => item.id === heading);
  // A row of icons without a title can be parted, and its steady items then stay where they are.
  return others.toSpliced(others[start].label === "" ? first : start, 0, items[at]);
}

/** A bar has no room for a tree, so there the heading of one starts folded. */
export function withTreesFolded(items: readonly Item[]): Item[] {
  return items.map((item, index) =>
    item.kind === "separator" && item.label !== "" && items[index + 1]?.kind === "tree"
      ? { folded: true, ...item }
      : item
  );
}

/** Puts a line before each item that would otherwise seem to be in a group which it is not in. */
export function withGroupsClosed(items: readonly Item[], isShown: (item: Item) => boolean): Item[] {
  let open: Item | undefined;
  return items.flatMap((item): Item[] => {
    if (item.madeFor !== undefined || !isShown(item)) return [item];
    if (isDivider(item)) open = headsGroup(item) ? item : undefined;
    if (isDivider(item) || open === undefined || item.heading === open.id) return [item];
    open = undefined;
    return [{ id: entryId(item.id, "line"), kind: "separator", label: "", madeFor: item.id }, item];
  });
}
