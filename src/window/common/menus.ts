import type { Scheduler } from "../../base/timers.ts";
import type { Point, Rect } from "../../graphics/geometry.ts";
import {
  isPointerEvent,
  type PointerEvent,
  shifted,
  type WindowEvent,
} from "../../input/events.ts";
import type { KeyEvent } from "../../panel/key-event.ts";
import type { Listed } from "../../panel/listing.ts";
import type { Look } from "../../panel/look.ts";
import type { MenuLevel } from "../../panel/menu-level.ts";
import { type MenuListener, type MenuPlace, MenuStack } from "../../panel/menu-stack.ts";
import type { Menu } from "../../panel/menu-tree.ts";
import type { Desktop } from "../../x11/desktop.ts";
import { Popup } from "./popup.ts";

const GRAB_REFUSED = "Cannot open the menu: another program holds the mouse or the keyboard";

export interface MenuContext {
  readonly desktop: Desktop;
  readonly scheduler: Scheduler;
  look(): Look;
  onKey(event: Extract<WindowEvent, { type: "key" }>): void;
  /** Hears of each event before the menu does, in the screen's terms. */
  onPointer(event: PointerEvent): void;
  report(text: string): void;
}

/** Shows one menu at a time, in windows of its own: given a tree and a place, it gives the choice. */
export class Menus {
  #stack: MenuStack<unknown> | undefined;
  readonly #popups = new Map<MenuLevel<unknown>, Popup>();

  constructor(private readonly context: MenuContext) {}

  get isOpen(): boolean {
    return this.#stack !== undefined;
  }

  /** Any menu that is open is dismissed first. */
  open<T>(menu: Menu<T>, place: MenuPlace, listener: MenuListener<T>): void {
    const { desktop, scheduler, look } = this.context;
    this.close();
    const closed = (choice: T | undefined): void => {
      // The grab ends with the window that holds it.
      this.#stack = undefined;
      this.paint();
      listener.closed(choice);
    };
    const room = desktop.monitors.workArea(place.anchor);
    this.#stack = new MenuStack(menu, place, { ...listener, closed }, look(), room, scheduler);
    this.paint();
    desktop.startGrab([...this.#popups.values()][0].window.id, (isRefused) => {
      this.close();
      if (isRefused) this.context.report(GRAB_REFUSED);
    });
  }

  close(): void {
    this.#stack?.close();
  }

  /** Asks the live menus for their entries again. */
  refresh(): void {
    this.#stack?.refresh();
  }

  /** Acts on an entry of the open menu, by its id or else its label. False if there is none. */
  activate(name: string): boolean {
    return this.#stack?.activateNamed(name) ?? false;
  }

  key(event: KeyEvent): void {
    this.#stack?.key(event);
  }

  /** For events that were already on their way to another window when the menu opened. */
  pointer(event: WindowEvent, origin: Point): void {
    if (!isPointerEvent(event)) return;
    this.context.onPointer(shifted(event, origin));
    this.#stack?.pointer(shifted(event, origin));
  }

  /** The highlighted entry of the innermost menu that has one, on the screen. */
  get highlighted(): Rect | undefined {
    const level = this.#stack?.levels.findLast(({ highlighted }) => highlighted >= 0);
    return level?.anchorOf(level.highlighted);
  }

  list(): Listed[] {
    return this.#stack?.levels.flatMap((level) => level.list()) ?? [];
  }

  paint(): void {
    if (this.#stack === undefined && this.#popups.size === 0) return;
    const levels = this.#stack?.levels ?? [];
    for (const [level, popup] of this.#popups) {
      if (levels.includes(level)) continue;
      popup.window.dismiss();
      this.#popups.delete(level);
    }
    for (const level of levels) {
      const popup = this.#popups.get(level) ?? this.#newPopup(level);
      popup.place(level.area);
      if (level.needsPaint) level.paint(popup.window.canvas);
      popup.show();
    }
  }

  #newPopup(level: MenuLevel<unknown>): Popup {
    const popup: Popup = new Popup(
      this.context.desktop,
      level.area,
      "popup_menu",
      (event) => event.type === "key" ? this.context.onKey(event) : this.pointer(event, popup.area),
    );
    this.#popups.set(level, popup);
    return popup;
  }
}
