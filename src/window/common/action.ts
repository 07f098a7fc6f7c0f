import type { Data } from "../../base/data.ts";
import type { ActingItem, Handlers } from "../../config/item.ts";
import type { Remap } from "../../config/keymap.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import { parseKeys } from "../../input/kbd.ts";
import type { Key } from "../../input/keys.ts";
import { VISIT } from "../../panel/menu-entries.ts";

/** All that buttons, menus, keys, `ctl` and plugins can ask for. `Actions` runs them. */
export type Action =
  /** Types keys into Emacs. */
  | { readonly type: "keys"; readonly keys: readonly Key[] }
  /** Runs a command in Emacs's command loop. */
  | { readonly type: "emacs"; readonly command: EmacsCommand; readonly began?: () => void }
  | {
    readonly type: "handler";
    readonly handlers: Handlers;
    readonly label: string;
    readonly value?: Data;
    readonly done?: () => void;
  }
  /** Does what the item says, after its question and its form. */
  | {
    readonly type: "item";
    readonly item: ActingItem;
    readonly value?: Data;
    readonly accepted?: () => void;
    /** Called when its handler and its command have finished. */
    readonly done?: () => void;
  }
  /** As a click. An accelerator's keys go to Emacs instead while its item is not shown. */
  | { readonly type: "press"; readonly id: string; readonly otherwise?: readonly Key[] }
  | { readonly type: "set"; readonly id: string; readonly text: string }
  | { readonly type: "toggle-panel" | "focus-panel" | "quit" };

/** The id of the last button of a panel on its own. */
export const QUIT_ID = "ebuttons-quit";

export function remapAction(key: string, { keys, command, press, handlers }: Remap): Action {
  if (keys !== undefined) return { type: "keys", keys: parseKeys(keys) };
  if (press !== undefined) return { type: "press", id: press };
  return handlers
    ? { type: "handler", handlers, label: key }
    : { type: "emacs", command: { label: key, command, typed: parseKeys(key) } };
}

export function visit(file: string): Action {
  return { type: "emacs", command: { label: "Open", command: VISIT, value: file } };
}
