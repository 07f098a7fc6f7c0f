import { CONTROL_FIELDS } from "./control-fields.ts";
import { form } from "./form.ts";
import { icon } from "./icons.ts";
import { ALL_KINDS } from "./kinds.ts";
import { badge, itemColor } from "./marks.ts";
import { row } from "./rows.ts";
import {
  anyData,
  boolean,
  command,
  either,
  type Fields,
  filePath,
  integer,
  isString,
  keys,
  lisp,
  listOfType,
  oneOf,
  table,
  text,
  type ValueType,
  word,
  wrongType,
} from "./value-types.ts";

const condition = either(isString, lisp, boolean);
const modeNames = either(isString, word, listOfType(word, "a list of them"));

/** Read later, as rows or as menu items, once the kind is known. */
const unreadItems: ValueType<string | unknown[]> = {
  name: "a list, or Lisp that yields one",
  schema: {
    anyOf: [{ type: "string" }, {
      type: "array",
      items: { anyOf: [row.schema, { $ref: "#/$defs/button" }] },
    }],
  },
  read(raw, place) {
    if (Array.isArray(raw)) return raw;
    return isString(raw) ? lisp.read(raw, place) : wrongType(raw, unreadItems.name, place);
  },
};

/** Every key of a `[[button]]`. kinds.ts says which kinds take which. */
export const ITEM_KEYS = {
  id: {
    type: word,
    doc: "Its name for `press` and `ctl`. Defaults to the label; in a menu, to `MENU/LABEL`.",
  },
  kind: {
    type: oneOf(...ALL_KINDS),
    doc: "The control. Defaults to `menu` if it has items, else `button`.",
  },
  label: { type: text, doc: "The text on it." },
  icon: { type: icon, doc: "An icon." },
  badge: { type: badge, doc: "A small count or word beside the label; none for nil." },
  color: {
    type: itemColor,
    doc: "Its colour. `accent`, `success`, `warning`, `error` and `muted` follow the theme.",
  },
  command: {
    type: command,
    doc:
      "A name is called interactively; `(...)` is evaluated. `value` is bound to what the user gave.",
  },
  keys: { type: keys, doc: "Keys to type, in place of a command." },
  form: {
    type: either(isString, filePath, form),
    doc: "A form to fill in first; `value` is then a property list of its fields.",
  },
  enabled: { type: condition, doc: "Whether it can be used." },
  visible: { type: condition, doc: "Whether it is shown." },
  modes: {
    type: { ...modeNames, name: "a mode's name, or a list of them" },
    doc: "Shows it only in these major modes, their descendants, or minor modes.",
  },
  value: {
    type: { ...either(isString, lisp, anyData), name: "Lisp" },
    doc: "Yields the state to show.",
  },
  initial: { type: anyData, doc: "What it holds at first, as data." },
  items: { type: unreadItems, doc: "Its options, rows or menu items." },
  clicks: {
    type: integer(1, 2),
    doc: "How many clicks on a row run the command. Defaults to 2, and to 1 in a tree.",
  },
  empty: { type: text, doc: "What it says while it has no rows." },
  directory: {
    type: filePath,
    doc: "A folder whose files are the items. For a tree, `(...)` is Lisp that yields the folder.",
  },
  folded: { type: boolean, doc: "Whether its group starts folded." },
  layout: {
    type: oneOf("labels", "icons"),
    doc: "With `icons`, its group's buttons are a wrapping row of icons. Defaults to `labels`.",
  },
  confirm: {
    type: either(isString, word, boolean),
    doc: "A question to answer with Yes or No first.",
  },
  auto_repeat: { type: boolean, doc: "Repeats while it is held." },
  key: { type: keys, doc: "An accelerator." },
  ...CONTROL_FIELDS,
} as const satisfies Fields;

export const itemTable = table(ITEM_KEYS);
