// The entries of the panel's menus, from declared items, from Lisp's rows and from a folder's files.

import { type Data, type DataRecord, isRecord, isTrue, listOf, textOf } from "../base/data.ts";
import { entryId } from "../config/ids.ts";
import {
  acts,
  commandName,
  fitsInMenus,
  inheriting,
  isDivider,
  type Item,
  type ItemOf,
  type MenuItem,
  startingValue,
  valueAt,
} from "../config/item.ts";
import { fixedMarks } from "../config/marks.ts";
import { type FolderListing, toRow } from "../config/rows.ts";
import type { Control, ItemState } from "./control.ts";
import { type EntryFace, type Menu, type MenuEntry, note } from "./menu-tree.ts";

/** What choosing an entry of the panel's menus means. */
export interface Chosen {
  readonly item: ItemOf<"button" | "toggle">;
  /** What a toggle is to become. */
  readonly value?: boolean;
}

export type PanelEntry = MenuEntry<Chosen>;

/** Says where a submenu's entries come from. Lisp may have sent its rows along with it. */
export type Submenus = (menu: ItemOf<"menu">, rows?: readonly Data[]) => Menu<Chosen>;

/** Quoted, so that a name that looks remote is still only a local file. */
export const VISIT = "(find-file (if (file-remote-p value) (file-name-quote value t) value))";

const MOST_KEY_HINTS = 100;

const valueOf = (item: MenuItem, state: ItemState): Data =>
  state.value !== undefined ? state.value : startingValue(item);

export function choiceOf(item: Chosen["item"], state: ItemState): Chosen {
  return item.kind === "toggle" ? { item, value: !isTrue(valueOf(item, state)) } : { item };
}

export function entryForItem(item: MenuItem, state: ItemState, submenus: Submenus): PanelEntry {
  const { id, label, icon, help } = item;
  const enabled = state.enabled ?? item.enabled !== false;
  const { badge, color } = { ...fixedMarks(item), ...state };
  const face: EntryFace = {
    id,
    label,
    icon,
    help,
    enabled,
    badge,
    color,
    keyHint: valueAt(item, "key"),
  };
  const value = valueOf(item, state);
  switch (item.kind) {
    case "button":
      return { ...face, kind: "button", choice: choiceOf(item, state) };
    case "toggle":
      return { ...face, kind: "toggle", checked: isTrue(value), choice: choiceOf(item, state) };
    case "menu":
      return { ...face, kind: "menu", ...submenus(item) };
    case "label":
      return { ...face, kind: "label", label: value ? textOf(value) : label };
    case "separator":
      return { ...face, kind: "separator" };
  }
}

export function entriesForRows(
  menu: ItemOf<"menu">,
  rows: readonly Data[],
  submenus: Submenus,
): PanelEntry[] {
  return rows.map((raw) => {
    const { label, value, enabled } = toRow(raw);
    const { kind, command, items, checked, icon }: DataRecord = isRecord(raw) ? raw : {};
    const common = {
      id: entryId(menu.id, label),
      label,
      argument: value,
      ...isTrue(icon) && { icon: textOf(icon) },
      ...isTrue(command) && { command: textOf(command) },
    };
    const item: MenuItem = kind === "separator"
      ? { ...common, kind }
      : inheriting({ ...common, kind: items === undefined ? "button" : "menu" }, menu);
    const entry = entryForItem(item, { enabled }, (submenu) => submenus(submenu, listOf(items)));
    return checked === undefined ? entry : { ...entry, checked: isTrue(checked) };
  });
}

/** What to call an item that has no label. Its id is not meant to be read. */
function standInName({ help, icon, kind }: Item): string {
  const words = help?.split("\n")[0] || (icon ?? kind).replaceAll("-", " ");
  return words[0].toUpperCase() + words.slice(1);
}

/** Entries for the "More" menu. Choosing a control that no menu can hold yields that control. */
export function entriesForControls(
  controls: readonly Control[],
  submenus: Submenus,
): MenuEntry<Chosen | Control>[] {
  const entries = controls.map((control): MenuEntry<Chosen | Control> => {
    const { item, label, enabled, value, marks } = control;
    const face = { id: item.id, label, enabled, icon: item.icon, help: item.help, ...marks };
    if (isDivider(item) && value === true) {
      return { ...face, kind: "button", label: `${label}…`, enabled: true, choice: control };
    }
    if (isDivider(item)) {
      return { ...face, enabled: false, kind: label === "" ? "separator" : "label" };
    }
    const name = label || item.kind === "label" ? label : standInName(item);
    return fitsInMenus(item)
      ? entryForItem({ ...item, label: name }, { enabled, value, ...marks }, submenus)
      : { ...face, kind: "button", label: `${name}…`, enabled: true, choice: control };
  });
  // Drop a line at the top of the menu, and put one above each later heading.
  return entries.flatMap((entry, index) => {
    if (entry.kind === "separator") return index === 0 ? [] : [entry];
    const isHeading = index > 0 && isDivider(controls[index].item);
    return isHeading ? [{ ...entry, kind: "separator", id: "", label: "" }, entry] : [entry];
  });
}

/** Folders come first. A file is visited, unless the menu says what to do with it. */
export function entriesForFolder(
  menu: ItemOf<"menu">,
  { files, remark }: FolderListing,
  submenus: Submenus,
): PanelEntry[] {
  const ordered = files.toSorted((a, b) => Number(b.isFolder) - Number(a.isFolder));
  const entries = ordered.map(({ name, path, isFolder, canOpen }) => {
    const common = { id: entryId(menu.id, name), label: name, argument: path };
    const item: MenuItem = isFolder
      ? { ...common, kind: "menu", icon: "folder", directory: path }
      : { ...common, kind: "button", icon: "file", ...!acts(menu) && { command: VISIT } };
    return entryForItem(inheriting(item, menu), { enabled: canOpen }, submenus);
  });
  return remark === undefined ? entries : [...entries, note(menu.id, `(${remark})`)];
}

/** The entries without an accelerator whose command has a name, which Emacs may have keys for. */
export function commandsWithoutHints(entries: readonly PanelEntry[]): Map<PanelEntry, string> {
  const named = entries.flatMap((entry): [PanelEntry, string][] => {
    const name = "choice" in entry && !entry.keyHint ? commandName(entry.choice.item) : undefined;
    return name === undefined ? [] : [[entry, name]];
  });
  return new Map(named.slice(0, MOST_KEY_HINTS));
}
