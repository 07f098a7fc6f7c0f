import { type Data, type DataRecord, isRecord, listOf } from "../../base/data.ts";

/** A place before or after a button, by the button's index before the edit. */
export interface Slot {
  readonly index: number;
  readonly after: boolean;
}

/** New values by key. A key whose value is undefined is removed. */
export type Changes = Readonly<Record<string, Data | undefined>>;

type Change =
  | { readonly type: "insert"; readonly table: DataRecord; readonly slot?: Slot }
  | { readonly type: "remove"; readonly index: number }
  | { readonly type: "move"; readonly index: number; readonly slot: Slot }
  | { readonly type: "change"; readonly index: number; readonly changes: Changes };

/** One change to the buttons of a file, or to a menu's entries. Without a slot, a new one is last. */
export type Edit = Change & {
  /** The index of each menu on the way to those entries, outermost first. */
  readonly within?: readonly number[];
};

/** A menu's entry may be written as just its label. */
export function asTable(entry: Data): DataRecord {
  return isRecord(entry) ? entry : { label: entry };
}

/** An entry that is written as just its label stays so, as long as it has nothing else. */
export function changedEntry(entry: Data, changes: Changes): Data {
  const table = changed(asTable(entry), changes);
  return !isRecord(entry) && Object.keys(table).join() === "label" ? table.label! : table;
}

export function changed(table: DataRecord, changes: Changes): DataRecord {
  const entries = Object.entries({ ...table, ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function reordered<T>(list: readonly T[], index: number, slot: Slot): T[] {
  const place = slot.index + Number(slot.after);
  return list.toSpliced(index, 1).toSpliced(place > index ? place - 1 : place, 0, list[index]);
}

/** Applies the edit to parsed tables, which shows what the edited text must parse to. */
export function edited(tables: readonly Data[], edit: Edit): Data[] {
  const [outer, ...within] = edit.within ?? [];
  if (outer !== undefined) {
    const menu = asTable(tables[outer]);
    return tables.with(outer, { ...menu, items: edited(listOf(menu.items), { ...edit, within }) });
  }
  switch (edit.type) {
    case "insert": {
      const { slot, table } = edit;
      return tables.toSpliced(slot ? slot.index + Number(slot.after) : tables.length, 0, table);
    }
    case "remove":
      return tables.toSpliced(edit.index, 1);
    case "move":
      return reordered(tables, edit.index, edit.slot);
    case "change":
      return tables.with(edit.index, changedEntry(tables[edit.index], edit.changes));
  }
}

/** The edits that change one item's keys and, if it is a menu, its entries. */
export function editsFor(
  index: number,
  { changes, entryEdits }: { changes: Changes; entryEdits: readonly Edit[] },
): Edit[] {
  const inner = entryEdits.map((edit) => ({ ...edit, within: [index, ...edit.within ?? []] }));
  return [{ type: "change", index, changes }, ...inner];
}
