// What a menu is to the code that shows it. `T` is whatever its user wants back as the choice.

import { entryId, Ids } from "../config/ids.ts";
import { clamp } from "../graphics/geometry.ts";
import type { Marks } from "./control.ts";

/** Gives a menu's entries when it opens, at once or later, and perhaps more than once. */
export type Supplier<T> = (show: (entries: readonly MenuEntry<T>[]) => void) => void;

export interface Menu<T> {
  /** Unique among its neighbours. */
  readonly id: string;
  readonly entries: readonly MenuEntry<T>[] | Supplier<T>;
  /** Whether the supplier is asked again when the open menus are refreshed. */
  readonly isLive?: boolean;
}

export interface EntryFace extends Marks {
  /** Its name in `ctl list`. */
  readonly id: string;
  readonly label: string;
  readonly enabled: boolean;
  readonly icon?: string;
  /** Shown as a dot for a radio item, and otherwise as a tick. */
  readonly checked?: boolean;
  /** The keys that do the same. */
  readonly keyHint?: string;
  readonly help?: string;
}

export type MenuEntry<T> =
  | EntryFace & { readonly kind: "button" | "toggle" | "radio"; readonly choice: T }
  | EntryFace & { readonly kind: "menu" } & Menu<T>
  | EntryFace & { readonly kind: "label" | "separator" };

export function isChoosable(entry: MenuEntry<unknown> | undefined): boolean {
  return entry !== undefined && entry.enabled && entry.kind !== "separator" &&
    entry.kind !== "label";
}

/** A remark where entries would be, such as "(empty)". */
export function note(menuId: string, label: string): MenuEntry<never> {
  return { id: entryId(menuId, label), kind: "label", label, enabled: false };
}

/** An entry in a flat list, where those of a submenu follow it with a greater depth. */
export interface OutlineEntry {
  readonly depth: number;
  readonly kind: MenuEntry<never>["kind"];
  readonly label: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
  readonly keys?: string;
  readonly help?: string;
}

/** The menu that the list outlines. A choice is an index in that list. */
export function outlinedMenu(menuId: string, outline: readonly OutlineEntry[]): Menu<number> {
  const root = { id: menuId, entries: [] as MenuEntry<number>[], ids: new Ids() };
  const path = [root];
  outline.forEach(({ depth, kind, label, enabled = false, checked, keys, help }, index) => {
    path.length = clamp(depth + 1, 1, path.length);
    const { entries, ids, id: parentId } = path.at(-1)!;
    // Hidden items leave rules with nothing between them.
    const isRule = kind === "separator" && label === "";
    const isLast = (outline[index + 1]?.depth ?? -1) < depth;
    const isBeforeRule = outline[index + 1]?.kind === "separator";
    if (isRule && (entries.length === 0 || isLast || isBeforeRule)) return;
    const id = ids.claim(entryId(parentId, label || kind));
    const face = { id, label, enabled, help, keyHint: keys };
    if (kind === "menu") {
      const inner: MenuEntry<number>[] = [];
      entries.push({ ...face, kind, entries: inner });
      path.push({ id, entries: inner, ids: new Ids() });
    } else if (kind === "label" || kind === "separator") entries.push({ ...face, kind });
    else {
      const mark = kind === "button" ? undefined : checked ?? false;
      entries.push({ ...face, kind, checked: mark, choice: index });
    }
  });
  return root;
}
