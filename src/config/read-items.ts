import { type Data, isRecord } from "../base/data.ts";
import { checkLimits } from "./control-fields.ts";
import { defaultId, Ids } from "./ids.ts";
import {
  acts,
  fitsInMenus,
  folderSource,
  type Handlers,
  inheriting,
  type Item,
  type ItemOf,
  type MenuItem,
} from "./item.ts";
import { type ITEM_KEYS, itemTable } from "./item-keys.ts";
import { hasOwnKey, kindsWith, MENU_KINDS } from "./kinds.ts";
import { DEEPEST_MENU, MOST_BUTTONS } from "./limits.ts";
import type { Place } from "./problem.ts";
import { rows } from "./rows.ts";
import { isString, lisp, type Table } from "./value-types.ts";

type Written = Table<typeof ITEM_KEYS>;

export interface ItemContext {
  /** The menus that it is in, outermost first. */
  readonly menus: readonly ItemOf<"menu">[];
  /** The plugin that is adding it, whose tables may have a `handlers` key. */
  readonly plugin?: string;
}

/** Reads the buttons of one source or one menu. Those that share a label get numbered ids. */
export function readItems(raws: readonly unknown[], place: Place, context: ItemContext): Item[] {
  const ids = new Ids();
  return raws.flatMap((raw, index) => {
    if (++place.validation.items <= MOST_BUTTONS) {
      return readItem(raw, place.at(index), context, ids) ?? [];
    }
    if (place.validation.items === MOST_BUTTONS + 1) {
      place.at(index).fail(`there are more than ${MOST_BUTTONS} buttons, which is the limit`);
    }
    return [];
  });
}

/** Reads the items of the last of `context.menus`. */
export function readMenuItems(
  raws: readonly unknown[],
  place: Place,
  context: ItemContext,
): MenuItem[] {
  return readItems(raws, place, context).filter(fitsInMenus);
}

function handlersOf(numbers: Data | undefined, plugin: string | undefined): Handlers | undefined {
  if (plugin === undefined || !isRecord(numbers)) return undefined;
  const { activate, items } = numbers;
  return {
    plugin,
    activate: typeof activate === "number" ? activate : undefined,
    items: typeof items === "number" ? items : undefined,
  };
}

/** Each entry gets a copy of its menus' ids, and may get one of the innermost's action. */
function inheritedSize({ menus }: ItemContext): number {
  const { command, keys, confirm } = menus.at(-1) ?? {};
  return [...menus.map(({ id }) => id), command, keys, confirm].filter(isString)
    .reduce((sum, { length }) => sum + length, 0);
}

function readItem(raw: unknown, place: Place, context: ItemContext, ids: Ids): Item | undefined {
  if (!place.grow(inheritedSize(context))) return undefined;
  const menu = context.menus.at(-1);
  const given = menu && isString(raw) ? { label: raw } : raw;
  const { handlers: numbers, ...rest } = isRecord(given) ? given : {};
  const handlers = handlersOf(numbers, context.plugin);
  const written = itemTable.read(handlers ? rest : given, place);
  if (written === undefined) return undefined;
  const { items, modes, ...plain } = written;
  const hasEntries = "items" in rest || "directory" in rest || handlers?.items !== undefined;
  const { kind = hasEntries ? "menu" : "button", label = "", icon } = written;
  const id = ids.claim(written.id ?? defaultId({ kind, label, icon }, menu?.id));
  if (written.id !== undefined && id !== written.id) {
    place.at("id").fail(`"${written.id}" is the id of an earlier button too; change one`);
  }
  const own: Item = {
    ...plain,
    id,
    kind,
    label,
    ...modes && { modes: [modes].flat() },
    ...isString(rest.directory) && { writtenDirectory: rest.directory },
    ...handlers && { handlers },
  };
  // Lisp that yields a folder is no path to resolve.
  const source = folderSource(own);
  const item = menu ? inheriting(own, menu) : source ? { ...own, directory: source } : own;
  // After a misspelt key or kind, these checks would only repeat that mistake.
  const isUnderstood = Object.keys(rest).every((key) => key in written || rest[key] === undefined);
  if (isUnderstood) checkSense(item, written, place, context);
  return items === undefined ? item : withItems(item, items, place, context);
}

function withItems(
  item: Item,
  items: string | unknown[],
  place: Place,
  context: ItemContext,
): Item | undefined {
  if (item.kind !== "menu") {
    const read = { items: isString(items) ? items : rows.read(items, place.at("items")) };
    return { ...item, ...read };
  }
  if (isString(items)) return { ...item, items };
  if (context.menus.length >= DEEPEST_MENU) {
    return place.fail(`menus are nested more than ${DEEPEST_MENU} deep, which is the limit`);
  }
  const within = { ...context, menus: [...context.menus, item] };
  return { ...item, items: readMenuItems(items, place.at("items"), within) };
}

function checkSense(item: Item, written: Written, place: Place, { menus }: ItemContext): void {
  const { kind } = item;
  for (const key of Object.keys(written)) {
    const kinds = kindsWith(key);
    if (kinds.includes(kind)) continue;
    place.at(key).fail(`a ${kind} has no use for it; it is for ${kinds.join(", ")}`);
  }
  checkLimits(written, place);
  if (written.command !== undefined && written.keys !== undefined) {
    place.at("keys").fail("it has both command and keys; keep one");
  }
  if (written.auto_repeat && (written.confirm || written.form !== undefined)) {
    place.at("auto_repeat").fail("a button that asks first cannot repeat; remove one of the two");
  }
  if (written.items !== undefined && written.directory !== undefined) {
    place.at("directory").fail("it has both items and directory; keep one");
  }
  const source = folderSource(item);
  if (source !== undefined) lisp.read(source, place.at("directory"));
  if (menus.length > 0 && !fitsInMenus(item)) {
    place.at("kind").fail(`a menu cannot hold a ${kind}; it can hold ${MENU_KINDS.join(", ")}`);
  }
  for (const key of ["folded", "layout"] as const) {
    if (kind === "separator" && menus.length > 0 && key in written) {
      place.at(key).fail("a menu has no groups; it is for a heading in the panel");
    }
  }
  if (kind === "separator" && menus.length === 0 && written.folded && item.label === "") {
    place.at("folded").fail("a separator without a label could not be unfolded; give it one");
  }
  if (kind === "button" && !acts(item)) {
    place.fail('a button needs a command or keys, such as command = "save-buffer"');
  }
  if ((kind === "button" || kind === "menu") && item.label === "" && item.icon === undefined) {
    place.fail(`a ${kind} needs a label or an icon`);
  }
  const entries = written.items ?? written.directory ?? item.handlers?.items;
  if (hasOwnKey(kind, "items") && entries === undefined) {
    place.fail(`a ${kind} needs items${hasOwnKey(kind, "directory") ? " or a directory" : ""}`);
  }
}
