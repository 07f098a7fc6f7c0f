// The fields of the form that edits an item, and the way between their values and its table.

import { type DataRecord, sameData, textOf } from "../../../base/data.ts";
import type { Changes } from "../../../config/editing/edit.ts";
import type { FormField } from "../../../config/form.ts";
import { hasOwnKey, type Kind } from "../../../config/kinds.ts";
import { ANY_WORDS, Validation } from "../../../config/problem.ts";
import { readItems } from "../../../config/read-items.ts";
import type { Row } from "../../../config/rows.ts";

/** The fields that hold the text of the key with their name. */
const TEXT_KEYS = ["label", "command", "keys", "icon", "help"];

const MESSAGE_LINES = 3;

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

export function fieldsFor(kind: Kind, table: DataRecord): FormField[] {
  const text = (name: string, label: string, help?: string): FormField => {
    const value = textOf(table[name]);
    return { name, kind: "text", label, value, help, lines: value.includes("\n") ? 4 : 1 };
  };
  const action: FormField[] = table.keys !== undefined ? [text("keys", "Keys")] : [
    text("command", "Command", "A command's name, or Lisp in parentheses"),
    { name: "commands", kind: "list", label: "", lines: 5 },
  ];
  const face: FormField[] = [
    text("icon", "Icon", "Type a word to search for, and choose below"),
    { name: "icons", kind: "list", label: "", lines: 3 },
    text("help", "Tooltip"),
  ];
  const shown = table.modes === undefined ? "all" : "kept";
  return [
    text("label", "Label"),
    ...hasOwnKey(kind, "command") ? action : [],
    ...kind === "separator" || kind === "toolbar" ? [] : face,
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
  const modes = { all: undefined, kept: table.modes, this: [currentMode] }[textOf(values.modes)];
  return Object.fromEntries([...texts, ...sameData(modes, table.modes) ? [] : [["modes", modes]]]);
}

/** The first thing that `ebuttons check` would find in the table. */
export function faultIn(table: DataRecord): Fault | undefined {
  const validation = new Validation("", ANY_WORDS);
  readItems([table], validation.root, { menus: [] });
  const [problem] = validation.problems;
  if (problem === undefined) return undefined;
  const missing = /needs a (label|command)/.exec(problem.message)?.[1];
  return missing === "command"
    ? { key: missing, message: "type one, or choose one from the list" }
    : { key: problem.path[1]?.toString() ?? missing, message: problem.message };
}

/** "Sort lines" for `sort-lines`. */
export function labelFor(command: string): string {
  return command.replaceAll("-", " ").replace(/^./, (first) => first.toUpperCase());
}
