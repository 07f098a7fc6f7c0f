import type { Data } from "../../base/data.ts";
import type { ConfigStore } from "../../config/files/store.ts";
import type { Scheduler } from "../../base/timers.ts";
import type { Handlers, Item, ItemOf, MenuItem } from "../../config/item.ts";
import type { Remaps } from "../../config/keymap.ts";
import type { Config } from "../../config/merge.ts";
import type { LinkSocket } from "../../emacs/backend.ts";
import type { Row } from "../../config/rows.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { EventLoop } from "../../posix/loop.ts";
import type { Desktop } from "../../x11/desktop.ts";

/** The plugins, as a window uses them. */
export interface WindowPlugins {
  readonly items: readonly Item[];
  readonly remaps: Remaps;
  readonly statuses: readonly { entry: string; state: string; errors: readonly string[] }[];
  call(handlers: Handlers, label: string, value: Data | undefined, done?: () => void): void;
  menuItems(menu: ItemOf<"menu">, deliver: (items: MenuItem[]) => void): void;
  treeRows(tree: ItemOf<"tree">, parent: Data, deliver: (rows: Row[]) => void): void;
  emit(event: "focus", details: { focused: boolean }): void;
  /** Has them hear what this Emacs does. */
  follow(link: EmacsLink): void;
}

/** All that a window has of the process that it is in. */
export interface WindowContext {
  readonly loop: EventLoop;
  /** The loop's timers, of which none rings once the window has closed. */
  readonly timers: Scheduler;
  readonly desktop: Desktop;
  readonly socket: LinkSocket;
  readonly plugins: WindowPlugins;
  /** The name for X resources and WM_CLASS. */
  readonly instance: string;
  readonly store: ConfigStore;
  config(): Config;
  /** The window has got the keyboard. */
  focused(): void;
  /** The window's work is over. If it is the last, the process ends with this status. */
  closed(status: number): void;
}
