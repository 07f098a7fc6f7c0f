import type { Data, DataRecord } from "../../base/data.ts";

/** A place before or after a button, by the button's index before the edit. */
export interface Slot {
  readonly index: number;
  readonly after: boolean;
}

/** New values by key. A key whose value is undefined is removed. */
export type Changes = Readonly<Record<string, Data | undefined>>;

/** One change to the buttons of a file. Without a slot, a new one is last. */
export type Edit =
  | { readonly type: "insert"; readonly table: DataRecord; readonly slot?: Slot }
  | { readonly type: "remove"; readonly index: number }
  | { readonly type: "move"; readonly index: number; readonly slot: Slot }
  | { readonly type: "change"; readonly index: number; readonly changes: Changes };

export function changed(table: DataRecord, changes: Changes): DataRecord {
  const entries = Object.entries({ ...table, ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function reordered<T>(list: readonly T[], index: number, slot: Slot): T[] {
  const place = slot.index + Number(slot.after);
  return list.toSpliced(index, 1).toSpliced(place > index ? place - 1 : place, 0, list[index]);
}

/** Applies the edit to parsed tables, which shows what the edited text must parse to. */
export function edited(tables: readonly DataRecord[], edit: Edit): DataRecord[] {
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
      return tables.with(edit.index, changed(tables[edit.index], edit.changes));
  }
}
