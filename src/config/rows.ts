import { type Data, isRecord, isTrue, textOf } from "../base/data.ts";
import { icon } from "./icons.ts";
import {
  anyData,
  boolean,
  command,
  listOfType,
  table,
  text,
  type ValueType,
  word,
  wrongType,
} from "./value-types.ts";

/** One option of a choice, or one row of a list or a tree. */
export type Row = {
  readonly label: string;
  readonly value: Data;
  readonly enabled: boolean;
  readonly icon?: string;
  readonly color?: string;
  readonly detail?: string;
  readonly help?: string;
  readonly command?: string;
  /** The rows under it. True means that they are read when it opens. */
  readonly items?: true | readonly Row[];
  readonly open?: boolean;
};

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

const branches: ValueType<true | Row[]> = {
  name: "a list of rows",
  schema: { type: "array" },
  read: (raw, place) => raw === true ? raw : rows.read(raw, place),
};

const rowTable = table({
  label: { type: text, doc: "What is shown." },
  value: { type: anyData, doc: "What the command gets; the label if left out." },
  enabled: { type: boolean, doc: "False makes the row inactive." },
  icon: { type: icon, doc: "An icon before the label, in a list or a tree." },
  color: { type: word, doc: "The colour of that icon." },
  detail: { type: text, doc: "Dim text after the label." },
  help: { type: text, doc: "The row's tooltip." },
  command: { type: command, doc: "Runs in place of the command of the list or the tree." },
  items: { type: branches, doc: "In a tree, the rows under this one." },
  open: { type: boolean, doc: "Shows those rows from the start." },
});

const TEXT_KEYS = ["icon", "color", "detail", "help", "command"] as const;

/** A row from a string, a number or a table; Emacs sends rows in the same shapes. */
export function toRow(raw: Data): Row {
  if (!isRecord(raw) || !("label" in raw)) return { label: textOf(raw), value: raw, enabled: true };
  const label = textOf(raw.label);
  const made: { -readonly [Key in keyof Row]: Row[Key] } = {
    label,
    value: raw.value === undefined ? label : raw.value,
    enabled: raw.enabled !== false && raw.enabled !== null,
  };
  for (const key of TEXT_KEYS) if (isTrue(raw[key])) made[key] = textOf(raw[key]);
  if (raw.items === true) made.items = true;
  else if (Array.isArray(raw.items) && raw.items.length > 0) made.items = raw.items.map(toRow);
  if (isTrue(raw.open)) made.open = true;
  return made;
}

export const row: ValueType<Row> = {
  name: "a string or a table",
  schema: { anyOf: [{ type: ["string", "number"] }, rowTable.schema] },
  read(raw, place) {
    if (typeof raw === "string" || typeof raw === "number") return toRow(raw);
    if (!isRecord(raw)) return wrongType(raw, "a string or a table", place);
    const read = rowTable.read(raw, place);
    if (read?.label === undefined) return place.fail("a row needs a label");
    const { items, ...own } = read;
    return items === true || items?.length ? { ...toRow(own), items } : toRow(own);
  },
};

export const rows: ValueType<Row[]> = listOfType(row, "rows");
