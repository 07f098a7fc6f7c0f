import { type DataRecord, sameData } from "../../base/data.ts";
import { comesAndGoes, isDivider, type Item } from "../item.ts";
import type { Edit } from "./edit.ts";

/**
 * The edits that add a button to a file's items, but never to a group that comes and goes without it.
 * It follows `near`, or else the others of its modes or the last item that is under no heading.
 */
export function additionTo(
  items: readonly Item[],
  table: DataRecord,
  near: number | undefined,
): Edit[] {
  let heading: Item | undefined;
  const places = items.map((item, index) => {
    if (item.kind === "toolbar" || (isDivider(item) && item.label !== "")) heading = item;
    else if (isDivider(item) && !comesAndGoes(item)) heading = undefined;
    return { item, index, heading };
  });
  const modes = table.modes === undefined ? undefined : [table.modes].flat();
  const isAlike = (item: Item): boolean =>
    item.kind !== "toolbar" && modes !== undefined && sameData(item.modes, modes);
  const open = places.filter(({ heading }) => heading === undefined || isAlike(heading));
  const isWelcome = ({ heading }: typeof places[number]): boolean =>
    heading === undefined || isAlike(heading) || !comesAndGoes(heading);
  const place = places.find((one) => one.index === near && isWelcome(one)) ??
    open.findLast(({ item }) => isAlike(item)) ??
    open.findLast(({ item }) => !comesAndGoes(item) && !isDivider(item)) ?? open.at(-1);
  if (place) return [{ type: "insert", table, slot: { index: place.index, after: true } }];
  // Every item is under some heading, so the only free place is above them all.
  return [{
    type: "insert",
    table,
    slot: items.length > 0 ? { index: 0, after: false } : undefined,
  }];
}
