import { type Data, isRecord, isTrue, listOf, textOf } from "../base/data.ts";
import { attempt } from "../base/files.ts";
import { acts, inheriting, type Item } from "../config/item.ts";
import { toRow } from "../config/rows.ts";
import type { MenuEntry } from "../panel/menu-level.ts";
import { visibleNames } from "../posix/folder.ts";
import type { SystemError } from "../posix/libc.ts";
import { VISIT } from "./action.ts";

const MOST_FILES = 2000;
/** A folder is not read beyond this many names. */
const MOST_NAMES = 20_000;

function note(menu: Item, label: string): MenuEntry {
  return { item: { id: `${menu.id}/${label}`, kind: "label", label }, enabled: false };
}

/** A menu item whose entries came from Lisp along with it. */
export interface LispMenu extends Item {
  readonly rows: readonly Data[];
}

/** The entries for rows that Lisp made. */
export function entriesFromRows(menu: Item, rows: readonly Data[]): MenuEntry[] {
  return rows.map((raw) => {
    const { label, value, enabled } = toRow(raw);
    const { kind, command, items, checked, icon } = isRecord(raw)
      ? raw
      : {} as Record<string, undefined>;
    const item: Item | LispMenu = {
      id: `${menu.id}/${label}`,
      kind: kind === "separator" ? "separator" : items === undefined ? "button" : "menu",
      label,
      argument: value,
      ...isTrue(icon) && { icon: textOf(icon) },
      ...isTrue(command) && { command: textOf(command) },
      ...items !== undefined && { rows: listOf(items) },
    };
    return {
      item: inheriting(item, menu),
      enabled,
      checked: checked === undefined ? undefined : isTrue(checked),
    };
  });
}

/** One level of a folder. A link that loops is harmless, since each level is read only when opened. */
export function entriesFromFolder(menu: Item, folder: string): MenuEntry[] {
  let names: string[];
  try {
    names = visibleNames(folder, MOST_NAMES);
  } catch (error) {
    return [note(menu, `(${(error as SystemError).reason})`)];
  }
  names.sort((a, b) => a.toLowerCase() < b.toLowerCase() ? -1 : 1);
  const entries = names.slice(0, MOST_FILES).map((name) =>
    entryForFile(menu, name, `${folder === "/" ? "" : folder}/${name}`)
  );
  entries.sort((a, b) => Number(b.item.kind === "menu") - Number(a.item.kind === "menu"));
  const more = names.length - MOST_FILES;
  return more > 0
    ? [...entries, note(menu, `(${more}${names.length === MOST_NAMES ? " or" : ""} more)`)]
    : entries;
}

function entryForFile(menu: Item, name: string, path: string): MenuEntry {
  const info = attempt(() => Deno.statSync(path));
  const common = { id: `${menu.id}/${name}`, label: name, argument: path };
  if (info?.isDirectory) {
    const item = inheriting({ ...common, kind: "menu", icon: "folder", directory: path }, menu);
    return { item, enabled: attempt(() => visibleNames(path, 1).length) === 1 };
  }
  const item = inheriting({ ...common, kind: "button", icon: "file" }, menu);
  const isReadable = info?.isFile === true &&
    attempt(() => (Deno.openSync(path).close(), true)) === true;
  return { item: acts(item) ? item : { ...item, command: VISIT }, enabled: isReadable };
}
