import type { Data } from "../base/data.ts";
import { type ItemOf, type MenuItem, menuItemsOf } from "../config/item.ts";
import type { FolderListing } from "../config/rows.ts";
import type { ItemState } from "./control.ts";
import {
  type Chosen,
  commandsWithoutHints,
  entriesForFolder,
  entriesForRows,
  entryForItem,
  type PanelEntry,
  type Submenus,
} from "./menu-entries.ts";
import type { Menu } from "./menu-tree.ts";

type Show = (entries: readonly PanelEntry[]) => void;

/** Where the entries of the panel's menus come from. */
export interface MenuSources {
  /** What Emacs has said of a declared item; nothing while it is not shown. */
  stateOf(item: MenuItem): ItemState | undefined;
  /** `path` is absolute on this machine. A remote host needs `written`, as its `~` differs. */
  readFolder(path: string, written: string, answer: (listing: FolderListing) => void): void;
  askPlugin(menu: ItemOf<"menu">, answer: (items: readonly MenuItem[]) => void): void;
  askLisp(menu: ItemOf<"menu">, source: string, answer: (rows: readonly Data[]) => void): void;
  /** The keys that Emacs has for each command, or the empty string. It may never answer. */
  askBindings(commands: string[], answer: (keys: readonly string[]) => void): void;
}

/** A menu item as a tree. Each level is fetched when it opens, so a folder that loops is harmless. */
export function menuOf(
  menu: ItemOf<"menu">,
  sources: MenuSources,
  rows?: readonly Data[],
): Menu<Chosen> {
  const { id, directory, items, handlers } = menu;
  const submenus: Submenus = (submenu, itsRows) => menuOf(submenu, sources, itsRows);
  const showRows = (made: readonly Data[], show: Show): void =>
    showWithHints(entriesForRows(menu, made, submenus), sources, show);
  const showItems = (all: readonly MenuItem[], show: Show): void => {
    const entries = all.flatMap((item) => {
      const state = sources.stateOf(item);
      return state ? [entryForItem(item, state, submenus)] : [];
    });
    showWithHints(entries, sources, show);
  };
  const supplied = (entries: (show: Show) => void): Menu<Chosen> => ({ id, entries });

  if (rows !== undefined) return supplied((show) => showRows(rows, show));
  if (directory !== undefined) {
    return supplied((show) =>
      sources.readFolder(
        directory,
        menu.writtenDirectory ?? directory,
        (listing) => show(entriesForFolder(menu, listing, submenus)),
      )
    );
  }
  if (handlers?.items !== undefined) {
    return supplied((show) => sources.askPlugin(menu, (made) => showItems(made, show)));
  }
  if (typeof items === "string") {
    return supplied((show) => sources.askLisp(menu, items, (made) => showRows(made, show)));
  }
  return { ...supplied((show) => showItems(menuItemsOf(menu), show)), isLive: true };
}

/** Shows the entries, and again with the keys that Emacs has for their commands. */
function showWithHints(entries: readonly PanelEntry[], sources: MenuSources, show: Show): void {
  show(entries);
  const commands = commandsWithoutHints(entries);
  if (commands.size === 0) return;
  sources.askBindings([...commands.values()], (keys) => {
    const hints = new Map([...commands.keys()].map((entry, index) => [entry, keys[index]]));
    show(
      entries.map((entry) => hints.get(entry) ? { ...entry, keyHint: hints.get(entry) } : entry),
    );
  });
}
