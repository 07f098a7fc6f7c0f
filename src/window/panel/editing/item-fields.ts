// The fields of the form that edits an item, and the way between their values and its table.

import { type Data, type DataRecord, sameData, textOf } from "../../../base/data.ts";
import type { Changes, Edit } from "../../../config/editing/edit.ts";
import type { FormField } from "../../../config/form.ts";
import { hasOwnKey, isKind, type Kind } from "../../../config/kinds.ts";
import { ANY_WORDS, Validation } from "../../../config/problem.ts";
import { readItems } from "../../../config/read-items.ts";
import type { Row } from "../../../config/rows.ts";

/** The fields that hold the text of the key with their name. */
const TEXT_KEYS = ["label", "command", "keys", "icon", "help", "value", "items", "directory"];

/** The switches, each with what its key is when it is on. */
const SWITCHES = [
  { name: "folded", label: "Starts folded", on: true },
  { name: "layout", label: "Its buttons are a row of icons", on: "icons" },
  { name: "auto_repeat", label: "Repeats while it is held", on: true },
];

export const ADDABLE = ["button", "toggle", "menu", "separator"] as const;

const MESSAGE_LINES = 3;

/** A new item has no table yet. */
export interface Subject {
  readonly kind: Kind;
  readonly table?: DataRecord;
  /** Set on a menu's entry. One with no action of its own gets its menu's, if that has any. */
  readonly menu?: { readonly acts: boolean };
}

/** What a form has made of an item. */
export interface Draft {
  readonly table: DataRecord;
  readonly changes: Changes;
  readonly entryEdits: readonly Edit[];
}

export const kindName = (kind: Kind): string => kind === "separator" ? "heading" : kind;

export const capitalized = (text: string): string =>
  text.replace(/^./, (first) => first.toUpperCase());

export function kindOf({ kind, items, directory }: DataRecord): Kind {
  const name = textOf(kind).trim().toLowerCase();
  return isKind(name) ? name : (items ?? directory) === undefined ? "button" : "menu";
}

/** The Lisp that says whether a minor mode is on. Emacs may be a host's, so it gives only a name. */
export function stateForm(variable: Data | undefined): string | undefined {
  return /^[a-z][\w+*/-]{0,99}$/i.test(textOf(variable)) && typeof variable === "string"
    ? `(bound-and-true-p ${variable})`
    : undefined;
}

export interface Fault {
  readonly key?: string;
  readonly message: string;
}

/** Until Emacs has named the current mode, that cannot be chosen. */
export function modeRows({ modes }: DataRecord, current: string | undefined): Row[] {
  const names = [modes ?? []].flat().map(textOf).join(", ");
  return [
    { label: "In every mode", value: "all", enabled: true },
    ...modes === undefined ? [] : [{ label: `Only in ${names}`, value: "kept", enabled: true }],
    {
      label: current === undefined ? "Only in this mode" : `Only in this mode, ${current}`,
      value: "this",
      enabled: current !== undefined,
    },
  ];
}

/** `entries` are the fields for a menu whose entries are written out. */
export function fieldsFor(
  { kind, table = {}, menu }: Subject,
  entries: readonly FormField[] | undefined,
): FormField[] {
  const text = (name: string, label: string, help?: string): FormField => {
    const value = textOf(table[name]);
    return { name, kind: "text", label, value, help, lines: value.includes("\n") ? 4 : 1 };
  };
  const action: FormField[] = table.keys !== undefined ? [text("keys", "Keys")] : [
    text("command", "Command", "A command's name, or Lisp in parentheses"),
    // A menu's command is Lisp that takes `value`, and its form is tall enough as it is.
    ...kind === "menu" ? [] : [{ name: "commands", kind: "list", label: "", lines: 5 } as const],
  ];
  const face: FormField[] = [
    text("icon", "Icon", "Type a word to search for, and choose below"),
    { name: "icons", kind: "list", label: "", lines: kind === "button" ? 3 : 2 },
    text("help", "Tooltip"),
  ];
  const hasAction = entries
    ? (table.command ?? table.keys) !== undefined
    : hasOwnKey(kind, "command");
  const switches = menu ? [] : SWITCHES.filter(({ name }) => hasOwnKey(kind, name));
  const shown = table.modes === undefined ? "all" : "kept";
  return [
    text("label", "Label", kind === "separator" ? "Without one, it is a plain line" : undefined),
    ...entries ?? [],
    ...typeof table.items === "string" ? [text("items", "Lisp that gives the entries")] : [],
    ...table.directory === undefined ? [] : [text("directory", "Folder")],
    ...hasAction ? action : [],
    ...kind === "toggle" && typeof (table.value ?? "") === "string"
      ? [text("value", "On when", "Lisp for the state to show. A minor mode's is filled in.")]
      : [],
    ...kind === "separator" || kind === "toolbar" ? [] : face,
    ...switches.map(({ name, label, on }): FormField => ({
      name,
      kind: "toggle",
      label,
      value: table[name] === on,
    })),
    {
      name: "modes",
      kind: "choice",
      label: "Shown",
      value: shown,
      items: modeRows(table, undefined),
    },
    { name: "message", kind: "label", label: "", lines: MESSAGE_LINES },
  ];
}

/** Only what the user has changed, so that the rest keeps its spelling. */
export function changesTo(
  table: DataRecord,
  first: DataRecord,
  values: DataRecord,
  currentMode: string | undefined,
): Changes {
  const texts = TEXT_KEYS.filter((key) => !sameData(values[key], first[key]))
    .map((key) => [key, textOf(values[key]).trim() || undefined]);
  const switches = SWITCHES.filter(({ name }) => values[name] !== first[name])
    .map(({ name, on }) => [name, values[name] ? on : undefined]);
  const modes = { all: undefined, kept: table.modes, this: [currentMode] }[textOf(values.modes)];
  return Object.fromEntries([
    ...texts,
    ...switches,
    ...sameData(modes, table.modes) ? [] : [["modes", modes]],
  ]);
}

/** Whether the text in the command's field is words to search for, rather than Lisp. */
export function isSearch(command: string): boolean {
  return !/^\s*[(;]/.test(command);
}

/** The first thing that `ebuttons check` would find in the table. */
export function faultIn(table: DataRecord, menu?: Subject["menu"]): Fault | undefined {
  const validation = new Validation("", ANY_WORDS);
  const inherits = menu?.acts && hasOwnKey(kindOf(table), "command") && table.keys === undefined;
  readItems([inherits ? { command: "ignore", ...table } : table], validation.root, { menus: [] });
  const [problem] = validation.problems;
  if (problem === undefined) return undefined;
  const [, key, entry] = problem.path;
  if (key === "items" && typeof entry === "number") {
    return { key: "entries", message: `in number ${entry + 1}, ${problem.message}` };
  }
  const missing = /needs a (label|command)/.exec(problem.message)?.[1];
  return missing === "command" || (key === "command" && isSearch(textOf(table.command)))
    ? { key: "command", message: "type one, or choose one from the list" }
    : { key: key?.toString() ?? missing, message: problem.message };
}

/** "Sort lines" for `sort-lines`. */
export function labelFor(command: string): string {
  return capitalized(command.replaceAll("-", " "));
}
