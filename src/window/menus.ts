import { listOf, textOf } from "../base/data.ts";
import type { Scheduler } from "../base/timers.ts";
import { commandName, type Item, menuItemsOf } from "../config/item.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { Rect } from "../graphics/geometry.ts";
import { isPointerEvent, shifted, type WindowEvent } from "../input/events.ts";
import type { KeyEvent } from "../panel/key-event.ts";
import type { Listed } from "../panel/listing.ts";
import type { Look } from "../panel/look.ts";
import type { MenuEntry, MenuLevel } from "../panel/menu-level.ts";
import { MenuStack } from "../panel/menu-stack.ts";
import type { Desktop } from "../x11/desktop.ts";
import type { Action } from "./action.ts";
import type { PanelModel } from "../panel/model.ts";
import { entriesFromFolder, entriesFromRows, type LispMenu } from "./menu-sources.ts";
import { Popup } from "./popup.ts";

export interface MenuContext {
  readonly desktop: Desktop;
  readonly scheduler: Scheduler;
  readonly model: PanelModel;
  readonly link?: EmacsLink;
  run(action: Action): void;
  onKey(event: Extract<WindowEvent, { type: "key" }>): void;
  pluginItems(menu: Item, deliver: (items: Item[]) => void): void;
  report(text: string): void;
}

/** The open menu: its windows, and where its entries come from. */
export class Menus {
  #stack: MenuStack | undefined;
  #onClose: () => void = () => {};
  readonly #popups = new Map<MenuLevel, Popup>();

  readonly #refreshers = new Map<string, () => void>();

  constructor(private readonly context: MenuContext) {
    context.link?.on("state", () => {
      for (const { menu } of this.#stack?.levels ?? []) this.#refreshers.get(menu.id)?.();
    });
  }

  get isOpen(): boolean {
    return this.#stack !== undefined;
  }

  open(
    menu: Item,
    look: Look,
    anchor: Rect,
    how: { below: boolean; byKeyboard: boolean },
    onClose: () => void,
  ): void {
    const { desktop, scheduler } = this.context;
    this.#onClose = onClose;
    this.#stack = new MenuStack(
      {
        entriesOf: (item, deliver) => this.#entriesOf(item, deliver),
        choose: (entry) => this.choose(entry),
        closed: () => this.#closed(),
      },
      look,
      desktop.display.bounds,
      scheduler,
    );
    this.#stack.open(menu, anchor, how.below, how.byKeyboard);
    this.paint();
    [...this.#popups.values()][0].window.grab();
  }

  close(): void {
    this.#stack?.close();
  }

  choose({ item, checked }: MenuEntry): void {
    if (item.kind !== "toggle") return this.context.run({ type: "item", item });
    const accepted = (): void =>
      typeof item.value === "string" ? undefined : this.context.model.setValue(item.id, !checked);
    this.context.run({ type: "item", item, value: !checked, accepted });
  }

  /** Acts on an entry of the open menu, by its id or else its label. False if there is none. */
  activate(id: string): boolean {
    for (const level of [...this.#stack?.levels ?? []].reverse()) {
      const index = level.entries.findIndex(({ item, enabled }) =>
        enabled && (item.id === id || item.label === id)
      );
      if (index < 0) continue;
      this.#stack!.activate(level, index);
      return true;
    }
    return false;
  }

  key(event: KeyEvent): void {
    this.#stack?.key(event);
  }

  /** For events that were already on their way to another window when the menu opened. */
  pointer(event: WindowEvent, origin: { x: number; y: number }): void {
    if (isPointerEvent(event)) this.#stack?.pointer(shifted(event, origin));
  }

  list(): Listed[] {
    return this.#stack?.levels.flatMap((level) => level.list()) ?? [];
  }

  paint(): void {
    if (this.#stack === undefined && this.#popups.size === 0) return;
    const levels = this.#stack?.levels ?? [];
    for (const [level, popup] of this.#popups) {
      if (levels.includes(level)) continue;
      popup.window.destroy();
      this.#popups.delete(level);
    }
    for (const level of levels) {
      const popup = this.#popups.get(level) ?? this.#newPopup(level);
      popup.place(level.area);
      if (level.needsPaint) level.paint(popup.window.canvas);
      popup.show();
    }
  }

  #newPopup(level: MenuLevel): Popup {
    const popup: Popup = new Popup(
      this.context.desktop,
      level.area,
      "popup_menu",
      (event) => event.type === "key" ? this.context.onKey(event) : this.pointer(event, popup.area),
    );
    this.#popups.set(level, popup);
    return popup;
  }

  #closed(): void {
    // The grab ends with the window that holds it.
    this.#stack = undefined;
    this.#refreshers.clear();
    this.paint();
    this.#onClose();
  }

  #entriesOf(menu: Item, show: (entries: readonly MenuEntry[]) => void): void {
    const { model, link } = this.context;
    const deliver = (entries: readonly MenuEntry[]): void => {
      show(entries);
      this.#addBindings(entries, show);
    };
    const declared = (items: readonly Item[]): void =>
      deliver(
        items.filter(({ id, visible }) => visible !== false && model.isShown(id)).map((item) =>
          model.entryFor(item)
        ),
      );
    if (menu.directory !== undefined) show(entriesFromFolder(menu, menu.directory));
    else if ("rows" in menu) deliver(entriesFromRows(menu, (menu as LispMenu).rows));
    else if (menu.handlers?.items !== undefined) this.context.pluginItems(menu, declared);
    else if (typeof menu.items !== "string") {
      this.#refreshers.set(menu.id, () => declared(menuItemsOf(menu)));
      declared(menuItemsOf(menu));
    } else if (link === undefined) show([]);
    else {
      link.request({ type: "rows", source: menu.items }, (outcome) => {
        if ("error" in outcome) this.context.report(`button "${menu.id}": items: ${outcome.error}`);
        deliver("error" in outcome ? [] : entriesFromRows(menu, listOf(outcome.value)));
      });
    }
  }

  /** An entry without an accelerator of its own shows the keys that Emacs has for its command. */
  #addBindings(entries: readonly MenuEntry[], show: (entries: readonly MenuEntry[]) => void): void {
    const named = entries.filter(({ item, accelerator }) => !accelerator && commandName(item))
      .slice(0, 100);
    if (named.length === 0 || !this.context.link?.connected) return;
    this.context.link.request(
      { type: "bindings", names: named.map(({ item }) => commandName(item)!) },
      (outcome) => {
        const bindings = "error" in outcome ? [] : listOf(outcome.value);
        show(
          entries.map((entry) =>
            named.includes(entry)
              ? { ...entry, accelerator: textOf(bindings[named.indexOf(entry)]) || undefined }
              : entry
          ),
        );
      },
    );
  }
}
