import { entryId } from "../config/ids.ts";
import { comesAndGoes, isDivider, type Item } from "../config/item.ts";

/**
 * Puts a line before each item that would otherwise seem to be in a mode's group or in the
 * tool bar, such as one that was added at the end of a file, or by a project or a plugin.
 */
export function withGroupsClosed(items: readonly Item[], isShown: (item: Item) => boolean): Item[] {
  /** The last divider, shown or not, and the last shown one if it heads a mode's group. */
  let written: Item | undefined;
  let open: Item | undefined;
  return items.flatMap((item, index): Item[] => {
    if (item.madeFor !== undefined) return [item];
    if (isDivider(item)) {
      written = item;
      const isModes = item.kind === "toolbar" || (item.label !== "" && item.modes !== undefined);
      if (isShown(item)) open = isModes ? item : undefined;
      return [item];
    }
    if (open === undefined || !isShown(item)) return [item];
    const isMember = open === written && open.kind !== "toolbar" &&
      (comesAndGoes(item) || items[index - 1] === open);
    if (isMember) return [item];
    open = undefined;
    return [{ id: entryId(item.id, "line"), kind: "separator", label: "", madeFor: item.id }, item];
  });
}
