import type { Data } from "../base/data.ts";
import { parseKeys } from "../input/kbd.ts";
import { checkLimits, CONTROL_FIELDS } from "./control-fields.ts";
import { FORM_KINDS, type FormKind } from "./kinds.ts";
import { MOST_BUTTONS } from "./limits.ts";
import { type Row, row } from "./rows.ts";
import {
  anyData,
  boolean,
  integer,
  keys,
  listOfType,
  oneOf,
  show,
  type Table,
  table,
  text,
  type ValueType,
  word,
} from "./value-types.ts";

export const FORM_FIELD_KEYS = {
  name: { type: word, doc: "The field's name among the values. Defaults to the label." },
  kind: {
    type: oneOf(...FORM_KINDS),
    doc: "The control. Defaults to `text`.",
  },
  label: { type: text, doc: "The caption." },
  value: { type: anyData, doc: "What it holds at first, as data; a list of them if it repeats." },
  items: { type: listOfType(row, "a list of rows"), doc: "The rows of a choice or a list." },
  repeat: { type: integer(1, 100), doc: "Makes this many fields of one name, numbered from 0." },
  read_only: { type: boolean, doc: "Shows the value but lets no one change it." },
  ...CONTROL_FIELDS,
} as const;

export type FormField = Omit<Table<typeof FORM_FIELD_KEYS>, "value" | "items"> & {
  readonly name: string;
  readonly kind: FormKind;
  readonly value?: Data;
  readonly items?: readonly Row[];
};

const fieldTable = table(FORM_FIELD_KEYS);

const formField: ValueType<FormField> = {
  ...fieldTable,
  read(raw, place) {
    const field = fieldTable.read(raw, place);
    if (field === undefined) return undefined;
    checkLimits(field, place);
    if (field.repeat) place.grow(field.repeat * JSON.stringify(field).length);
    const { kind = "text", name = field.label } = field;
    if (kind === "label" || kind === "separator") return { ...field, kind, name: field.name ?? "" };
    return name ? { ...field, kind, name } : place.fail("a field needs a name or a label");
  },
};

export const FORM_KEYS = {
  title: { type: text, doc: "The title of the form's window." },
  fields: { type: listOfType(formField, "a list of fields"), doc: "The fields, from the top." },
  buttons: {
    type: listOfType(word, "a list of labels"),
    doc: 'The buttons that end it. Defaults to `["OK", "Cancel"]`; `Cancel` and `No` cancel.',
  },
  keys: {
    type: listOfType(keys, "a list of keys"),
    doc: 'The keys that end it. Defaults to `["RET", "ESC"]`; `ESC` and `C-g` cancel.',
  },
} as const;

export type Form = Required<Table<typeof FORM_KEYS>> & {
  /** Warnings from reading the form's file. */
  readonly warnings?: readonly string[];
};

/** Mistakes that do not keep the form from opening. */
export function warningsOf({ title, fields, keys, warnings = [] }: Form): string[] {
  const unused = fields.filter(({ repeat, value }) =>
    repeat !== undefined && value !== undefined && value !== null &&
    (!Array.isArray(value) || value.length > repeat)
  ).map(({ name, repeat }) => `the value of "${name}" must be a list of at most ${repeat}`);
  const sequences = keys.filter((spelling) => parseKeys(spelling).length > 1)
    .map((spelling) => `"${spelling}" is several keys, and the first alone ends the form`);
  const own = [...unused, ...sequences].map((text) => `the form "${title}": warning: ${text}`);
  return [...warnings, ...own];
}

const formTable = table(FORM_KEYS);

export const form: ValueType<Form> = {
  ...formTable,
  read(raw, place) {
    const read = formTable.read(raw, place);
    if (read === undefined) return undefined;
    const names = new Set<string>();
    let count = read.buttons?.length ?? 0;
    read.fields?.forEach(({ name, repeat = 1 }, index) => {
      if (name !== "" && names.has(name)) {
        place.at("fields").at(index).fail(
          `two fields are named ${show(name)}; rename one, or use repeat`,
        );
      }
      names.add(name);
      count += repeat;
    });
    if (count > MOST_BUTTONS) {
      place.fail(`it has more than ${MOST_BUTTONS} fields and buttons, which is the limit`);
    }
    return {
      title: "ebuttons",
      fields: [],
      buttons: ["OK", "Cancel"],
      keys: ["RET", "ESC"],
      ...read,
    };
  },
};
