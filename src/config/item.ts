import { type Data, isRecord } from "../base/data.ts";
import { didYouMean } from "../base/suggest.ts";
import { checkLimits, CONTROL_FIELDS } from "./control-fields.ts";
import { form } from "./form.ts";
import { iconCodePoint, iconNames } from "./icons.ts";
import { DEEPEST_MENU, MOST_BUTTONS } from "./limits.ts";
import type { Place } from "./problem.ts";
import { type Row, row } from "./rows.ts";
import {
  anyData,
  boolean,
  checkedText,
  command,
  either,
  type Field,
  filePath,
  integer,
  isString,
  keys,
  lisp,
  listOfType,
  oneOf,
  type Table,
  table,
  text,
  type ValueType,
  word,
  wrongType,
} from "./value-types.ts";

export const KINDS = [
  "button",
  "toggle",
  "choice",
  "text",
  "number",
  "list",
  "menu",
  "drop",
  "label",
  "separator",
] as const;

export type Kind = typeof KINDS[number];

export interface ItemKey extends Field<unknown> {
  /** The kinds that it means something for; all of them if left out. */
  readonly kinds?: readonly Kind[];
}

const ACTIVE = KINDS.filter((kind) => kind !== "label" && kind !== "separator");
const VALUED = ["toggle", "choice", "text", "number", "list", "label"] as const;
const MENU_KINDS: readonly Kind[] = ["button", "toggle", "menu", "label", "separator"];

const icon = checkedText(
  "a Lucide icon's name",
  (raw) =>
    iconCodePoint(raw) !== undefined
      ? undefined
      : `there is no icon "${raw}"${
        didYouMean(raw, iconNames()) || "; lucide.dev/icons has the names"
      }`,
);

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

export const ITEM_KEYS = {
  id: {
    type: word,
    doc: "Its name for `press` and `ctl`. Defaults to the label; in a menu, to `MENU/LABEL`.",
  },
  kind: {
    type: oneOf(...KINDS),
    doc: "The control. Defaults to `menu` if it has items, else `button`.",
  },
  label: { type: text, doc: "The text on it." },
  icon: { type: icon, doc: "An icon." },
  command: {
    type: command,
    kinds: ACTIVE,
    doc:
      "A name is called interactively; `(...)` is evaluated. `value` is bound to what the user gave.",
  },
  keys: { type: keys, kinds: ACTIVE, doc: "Keys to type, in place of a command." },
  form: {
    type: either(isString, filePath, form),
    kinds: ["button"],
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
    kinds: VALUED,
    doc: "Yields the state to show.",
  },
  initial: { type: anyData, kinds: VALUED, doc: "What it holds at first, as data." },
  items: {
    type: unreadItems,
    kinds: ["choice", "list", "menu"],
    doc: "Its options, rows or menu items.",
  },
  clicks: {
    type: integer(1, 2),
    kinds: ["list"],
    doc: "How many clicks on a row run the command. Defaults to 2.",
  },
  directory: { type: filePath, kinds: ["menu"], doc: "A folder whose files are the items." },
  confirm: {
    type: either(isString, word, boolean),
    kinds: ACTIVE,
    doc: "A question to answer with Yes or No first.",
  },
  key: { type: keys, kinds: ACTIVE, doc: "An accelerator." },
  ...CONTROL_FIELDS,
} as const satisfies Record<string, ItemKey>;

export interface Item extends Readonly<Omit<Table<typeof ITEM_KEYS>, "items" | "modes">> {
  readonly id: string;
  readonly kind: Kind;
  readonly label: string;
  readonly modes?: readonly string[];
  /** Lisp, or a menu's items, or the rows of a choice or a list. */
  readonly items?: string | readonly Item[] | readonly Row[];
  /** What a menu item that has no command of its own gives to its menu's. */
  readonly argument?: Data;
  readonly readOnly?: boolean;
  /** Set on what a plugin added. */
  readonly handlers?: Handlers;
}

/** Functions in a plugin's process, by number. */
export interface Handlers {
  readonly plugin: string;
  readonly activate?: number;
  readonly items?: number;
}

export interface ItemContext {
  /** The menus that it is in, outermost first. */
  readonly menus: readonly Item[];
  /** The plugin that is adding it, whose tables may have a `handlers` key. */
  readonly plugin?: string;
}

export const itemTable = table(ITEM_KEYS);

export function menuItemsOf(item: Item): readonly Item[] {
  return item.kind === "menu" && Array.isArray(item.items) ? item.items : [];
}

/** The items and, after each menu, all that is declared in it. */
export function withDescendants(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...withDescendants(menuItemsOf(item))]);
}

/** The item's command, if that is a name and not a form. */
export function commandName({ command }: { readonly command?: string }): string | undefined {
  return /^\s*([^(;\s]\S*)\s*$/.exec(command ?? "")?.[1];
}

export function acts(item: Item): boolean {
  return (item.command ?? item.keys ?? item.handlers?.activate) !== undefined;
}

/** A menu item with nothing of its own to do does what its menu says, with its label as `value`. */
export function inheriting(item: Item, menu: Item): Item {
  if (acts(item) || !acts(menu) || item.kind === "label" || item.kind === "separator") return item;
  const { command, keys, handlers, confirm } = menu;
  return {
    argument: item.label,
    command,
    keys,
    confirm,
    ...item,
    handlers: handlers &&
      { ...item.handlers, plugin: handlers.plugin, activate: handlers.activate },
  };
}

/** Reads the buttons of one source or one menu. Those that share a label get numbered ids. */
export function readItems(raws: readonly unknown[], place: Place, context: ItemContext): Item[] {
  const taken = new Map<string, number>();
  return raws.flatMap((raw, index) => {
    if (++place.validation.items <= MOST_BUTTONS) {
      return readItem(raw, place.at(index), context, taken) ?? [];
    }
    if (place.validation.items === MOST_BUTTONS + 1) {
      place.at(index).fail(`there are more than ${MOST_BUTTONS} buttons, which is the limit`);
    }
    return [];
  });
}

function readItem(
  raw: unknown,
  place: Place,
  context: ItemContext,
  taken: Map<string, number>,
): Item | undefined {
  const menu = context.menus.at(-1);
  const given = menu && isString(raw) ? { label: raw } : raw;
  const { handlers: numbers, ...rest } = isRecord(given) ? given : {};
  const { plugin } = context;
  const handlers = plugin !== undefined && isRecord(numbers)
    ? { ...numbers, plugin } as Handlers
    : undefined;
  const fields = itemTable.read(handlers ? rest : given, place);
  if (fields === undefined) return undefined;
  const { items, modes, ...plain } = fields;
  const hasEntries = "items" in rest || "directory" in rest || handlers?.items !== undefined;
  const kind = fields.kind ?? (hasEntries ? "menu" : "button");
  const label = fields.label ?? "";
  const name = label || fields.icon || kind;
  const id = uniqueId(fields.id, menu ? `${menu.id}/${name}` : name, taken, place);
  const own: Item = {
    ...plain,
    id,
    kind,
    label,
    ...modes && { modes: [modes].flat() },
    ...handlers && { handlers },
  };
  const item = menu ? inheriting(own, menu) : own;
  // A misspelt key or kind explains what would otherwise look missing.
  const isUnderstood = Object.keys(rest).every((key) => key in fields || rest[key] === undefined);
  if (isUnderstood) checkSense({ ...item, items: items as Item["items"] }, place, context);
  if (!Array.isArray(items)) return items === undefined ? item : { ...item, items };
  if (kind !== "menu") {
    return { ...item, items: listOfType(row, "rows").read(items, place.at("items")) };
  }
  if (context.menus.length >= DEEPEST_MENU) {
    return place.fail(`menus are nested more than ${DEEPEST_MENU} deep, which is the limit`);
  }
  return {
    ...item,
    items: readItems(items, place.at("items"), { plugin, menus: [...context.menus, item] }),
  };
}

function uniqueId(
  given: string | undefined,
  fallback: string,
  taken: Map<string, number>,
  place: Place,
): string {
  const id = given ?? fallback;
  const count = (taken.get(id) ?? 0) + 1;
  taken.set(id, count);
  if (count === 1) return id;
  if (given !== undefined) {
    place.at("id").fail(`"${id}" is the id of an earlier button too; change one`);
  }
  return `${id}#${count}`;
}

function checkSense(item: Item, place: Place, { menus }: ItemContext): void {
  const { kind } = item;
  for (const [key, { kinds }] of Object.entries<ItemKey>(ITEM_KEYS)) {
    if (kinds === undefined || kinds.includes(kind) || item[key as keyof Item] === undefined) {
      continue;
    }
    place.at(key).fail(`a ${kind} has no use for it; it is for ${kinds.join(", ")}`);
  }
  checkLimits(item, place);
  if (item.command !== undefined && item.keys !== undefined) {
    place.at("keys").fail("it has both command and keys; keep one");
  }
  if (item.items !== undefined && item.directory !== undefined) {
    place.at("directory").fail("it has both items and directory; keep one");
  }
  if (menus.length > 0 && !MENU_KINDS.includes(kind)) {
    place.at("kind").fail(`a menu cannot hold a ${kind}; it can hold ${MENU_KINDS.join(", ")}`);
  }
  if (kind === "button" && !acts(item)) {
    place.fail('a button needs a command or keys, such as command = "save-buffer"');
  }
  if ((kind === "button" || kind === "menu") && item.label === "" && item.icon === undefined) {
    place.fail(`a ${kind} needs a label or an icon`);
  }
  const hasEntries = item.items ?? item.directory ?? item.handlers?.items;
  if ((kind === "menu" || kind === "choice" || kind === "list") && hasEntries === undefined) {
    place.fail(`a ${kind} needs items${kind === "menu" ? " or a directory" : ""}`);
  }
}
