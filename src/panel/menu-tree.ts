// What a menu is to the code that shows it. `T` is whatever its user wants back as the choice.

import { entryId } from "../config/ids.ts";

/** Gives a menu's entries when it opens, at once or later, and perhaps more than once. */
export type Supplier<T> = (show: (entries: readonly MenuEntry<T>[]) => void) => void;

export interface Menu<T> {
  /** Unique among its neighbours. */
  readonly id: string;
  readonly entries: readonly MenuEntry<T>[] | Supplier<T>;
  /** Whether the supplier is asked again when the open menus are refreshed. */
  readonly isLive?: boolean;
}

export interface EntryFace {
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
