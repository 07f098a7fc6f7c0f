import type { Data } from "../base/data.ts";
import type { ITEM_KEYS } from "./item-keys.ts";
import { hasOwnKey, type Kind, KINDS, type KindWith, type MenuKind, type OwnKey } from "./kinds.ts";
import type { Row } from "./rows.ts";
import type { Table } from "./value-types.ts";

/** Functions in a plugin's process, by number. */
export interface Handlers {
  readonly plugin: string;
  readonly activate?: number;
  readonly items?: number;
}

type Written = Readonly<Table<typeof ITEM_KEYS>>;

/** What items of every kind have. */
interface Common extends Omit<Written, OwnKey | "kind" | "modes"> {
  readonly id: string;
  readonly label: string;
  readonly modes?: readonly string[];
  /** The `value` that its menu's command gets, for a menu item with no command of its own. */
  readonly argument?: Data;
  /** A menu's `directory` as the user wrote it. On a host, `~` is another folder. */
  readonly writtenDirectory?: string;
  readonly readOnly?: boolean;
  /** Set on what the panel makes up, such as a tool bar's button: the id of the item it goes with. */
  readonly madeFor?: string;
  /** The id of the heading whose group it is in, once the panel has worked that out. */
  readonly heading?: string;
  /** It is in no group, whatever it follows. */
  readonly standsAlone?: boolean;
  /** Set on what a plugin added. */
  readonly handlers?: Handlers;
}

interface OwnValues<K extends Kind> extends Omit<Written, "items"> {
  /** Lisp, or else a menu's items or another kind's rows. */
  readonly items?: string | readonly (K extends "menu" ? MenuItem : Row)[];
}

/** An item of that kind, or of one of those kinds. It has only the keys that kinds.ts gives it. */
export type ItemOf<K extends Kind> = {
  [One in K]: Common & { readonly kind: One } & Pick<OwnValues<One>, OwnKey<One>>;
}[K];

export type Item = ItemOf<Kind>;
export type MenuItem = ItemOf<MenuKind>;
export type ActingItem = ItemOf<KindWith<"command">>;
export type RowedItem = ItemOf<Exclude<KindWith<"items">, "menu">>;

/** For code that treats all kinds alike: a key's value, or nothing if the kind has no such key. */
export function valueAt<Key extends Exclude<OwnKey, "items">>(item: Item, key: Key): Written[Key] {
  const written: Omit<Written, "items" | "modes"> = item;
  return written[key];
}

export function canAct(item: Item): item is ActingItem {
  return hasOwnKey(item.kind, "command");
}

/** Whether it has a command, keys or a plugin's handler. */
export function acts(item: Item): boolean {
  return canAct(item) && (item.command ?? item.keys ?? item.handlers?.activate) !== undefined;
}

export function repeats(item: Item): item is ItemOf<"button"> & { auto_repeat: true } {
  return valueAt(item, "auto_repeat") === true;
}

export function fitsInMenus(item: Item): item is MenuItem {
  return KINDS[item.kind].inMenus;
}

/** Whether it begins a group of items. */
export function isDivider({ kind }: Item): boolean {
  return kind === "separator" || kind === "toolbar";
}

/** Whether it is shown only in some buffers. */
export function comesAndGoes({ kind, modes, visible }: Item): boolean {
  return kind === "toolbar" || modes !== undefined || typeof visible === "string";
}

/** False if it is always hidden, or if only Emacs can say that it is shown. */
export function startsVisible({ visible = true, modes }: Item): boolean {
  return visible === true && modes === undefined;
}

/** Whether its value is Lisp, which Emacs evaluates. */
export function followsEmacs(item: Item): boolean {
  return typeof valueAt(item, "value") === "string";
}

/** What it holds until the user, a plugin or Emacs says otherwise. */
export function startingValue(item: Item): Data {
  return (followsEmacs(item) ? null : valueAt(item, "value")) ?? valueAt(item, "initial") ?? null;
}

/** The Lisp that yields a tree's folder, if its `directory` is that. */
export function folderSource({ kind, writtenDirectory }: Item): string | undefined {
  return kind === "tree" && writtenDirectory?.trimStart().startsWith("(")
    ? writtenDirectory
    : undefined;
}

export function menuItemsOf(item: Item): readonly MenuItem[] {
  return item.kind === "menu" && typeof item.items === "object" ? item.items : [];
}

/** The items and, after each menu, all that is declared in it. */
export function withDescendants(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...withDescendants(menuItemsOf(item))]);
}

/** The item's command, if that is a name and not a form. */
export function commandName({ command }: { readonly command?: string }): string | undefined {
  return /^\s*([^(;\s]\S*)\s*$/.exec(command ?? "")?.[1];
}

/** Gives a menu item that has no action its menu's action, with the item's label as `value`. */
export function inheriting<I extends Item>(item: I, menu: ItemOf<"menu">): I {
  if (acts(item) || !acts(menu) || !canAct(item)) return item;
  const { command, keys, handlers, confirm } = menu;
  const inherited = { argument: item.label, command, keys, confirm };
  return {
    ...inherited,
    ...item,
    handlers: handlers &&
      { ...item.handlers, plugin: handlers.plugin, activate: handlers.activate },
  };
}
