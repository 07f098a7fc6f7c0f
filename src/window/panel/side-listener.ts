import type { Item } from "../../config/item.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import type { Key } from "../../input/keys.ts";
import type { Keystroke } from "../../input/translate.ts";
import type { Listed } from "../../panel/listing.ts";

/** What differs between the editor's window and a panel on its own, as the panel's side sees it. */
export interface SideListener {
  /** A key has come to one of the window's menus or forms. It is to be treated as the window's. */
  key(stroke: Keystroke): void;
  /** An action types keys into Emacs, or runs a command there. */
  type(keys: readonly Key[]): void;
  command(command: EmacsCommand, began?: () => void): void;
  /** The items, or the configuration, have changed. */
  rebuilt(): void;
  recolored(): void;
  toggled(isShown: boolean): void;
  /** The panel may now want another size. */
  contentChanged?(): void;
  /** A control has taken the keyboard, or given it up. */
  focusChanged?(): void;
  /** Emacs has been given new forms or, with false, has got through them. */
  evaluating?(isEvaluating: boolean): void;
  /** The items that follow those of the configuration and the plugins. */
  lastItems?(): Item[];
  /** What `ctl list` shows after the panel's items. */
  listed?(): Listed[];
}
