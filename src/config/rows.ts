import { type Data, isRecord, textOf } from "../base/data.ts";
import { anyData, boolean, table, text, type ValueType, wrongType } from "./value-types.ts";

/** One option of a choice, or one row of a list. */
export interface Row {
  readonly label: string;
  readonly value: Data;
  readonly enabled: boolean;
}

/** One level of a menu's `directory`. */
export interface FolderListing {
  readonly files: readonly {
    readonly name: string;
    readonly path: string;
    readonly isFolder: boolean;
    /** False for what cannot be read, and for an empty folder. */
    readonly canOpen: boolean;
  }[];
  /** Why some or all are missing. */
  readonly remark?: string;
}

const rowTable = table({
  label: { type: text, doc: "What is shown." },
  value: { type: anyData, doc: "What the command gets; the label if left out." },
  enabled: { type: boolean, doc: "False makes the row inactive." },
});

/** A row from a string, a number or a table; Emacs sends rows in the same shapes. */
export function toRow(raw: Data): Row {
  if (!isRecord(raw) || !("label" in raw)) return { label: textOf(raw), value: raw, enabled: true };
  const label = textOf(raw.label);
  return {
    label,
    value: raw.value === undefined ? label : raw.value,
    enabled: raw.enabled !== false && raw.enabled !== null,
  };
}

export const row: ValueType<Row> = {
  name: "a string or a table",
  schema: { anyOf: [{ type: ["string", "number"] }, rowTable.schema] },
  read(raw, place) {
    if (typeof raw === "string" || typeof raw === "number") return toRow(raw);
    if (!isRecord(raw)) return wrongType(raw, "a string or a table", place);
    const read = rowTable.read(raw, place);
    return read?.label === undefined ? place.fail("a row needs a label") : toRow(read);
  },
};
