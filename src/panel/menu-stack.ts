import { Alarm, type Scheduler } from "../base/timers.ts";
import { contains, type Point, type Rect } from "../graphics/geometry.ts";
import { type PointerEvent, shifted } from "../input/events.ts";
import { isWheel } from "../input/mouse.ts";
import { type KeyEvent, stepFor, stepped } from "./key-event.ts";
import type { Look } from "./look.ts";
import { MenuLevel } from "./menu-level.ts";
import { isChoosable, type Menu, type MenuEntry, note } from "./menu-tree.ts";

/** Lets the pointer cut across other entries on its way into a submenu. */
const HOVER_MS = 180;
const PAGE = 10;
/** The pointer may move this many pixels during a click. */
const SLIP = 6;

/** Where a menu opens, on the screen. */
export interface MenuPlace {
  /** What it hangs from; for a pop-up menu, a point. */
  readonly anchor: Rect;
  /** Below the anchor, rather than beside it. */
  readonly below: boolean;
  /** Its first entry is then highlighted. */
  readonly byKeyboard: boolean;
  /** Where the button that opened it went down. A release near there chooses nothing. */
  readonly pressedAt?: Point;
}

export interface MenuListener<T> {
  /** Called once, when the menu has closed. There is no choice if it was dismissed. */
  closed(choice: T | undefined): void;
  /** The highlight has moved to an entry with another help text, or with none. */
  help?(text: string | undefined): void;
  /** The pointer is over none of the menus. True means that the event has been dealt with. */
  outside?(event: PointerEvent): boolean;
  /** An arrow key has led out of the menu, to the left or the right. */
  sideways?(step: -1 | 1): void;
}

/** A menu and its open submenus, from when it opens to the choice. Events are on the screen. */
export class MenuStack<T> {
  readonly levels: MenuLevel<T>[] = [];
  #hovered: MenuLevel<T> | undefined;
  /** Whether a release chooses. At first it is only the end of the click that opened the menu. */
  #armed = false;
  #help: string | undefined;
  readonly #hoverAlarm: Alarm;

  constructor(
    menu: Menu<T>,
    private readonly place: MenuPlace,
    private readonly listener: MenuListener<T>,
    private readonly look: Look,
    private readonly screen: Rect,
    scheduler: Scheduler,
  ) {
    this.#hoverAlarm = new Alarm(
      scheduler,
      () => this.#hovered && this.#follow(this.#hovered, false),
    );
    this.#open(menu, place);
  }

  close(choice?: T): void {
    if (this.levels.length === 0) return;
    this.#hoverAlarm.cancel();
    this.levels.length = 0;
    this.#tellHelp();
    this.listener.closed(choice);
  }

  /** Asks the live menus for their entries again. */
  refresh(): void {
    for (const level of this.levels) if (level.menu.isLive) this.#fill(level, false);
  }

  /** Acts on an entry by its id or else its label, the deepest first. False if there is none. */
  activateNamed(name: string): boolean {
    for (const level of this.levels.toReversed()) {
      const index = level.entries.findIndex(({ id, label, enabled }) =>
        enabled && (id === name || label === name)
      );
      if (index < 0) continue;
      this.#activate(level, index);
      return true;
    }
    return false;
  }

  pointer(event: PointerEvent): void {
    this.#pointer(event);
    this.#tellHelp();
  }

  key(event: KeyEvent): void {
    this.#key(event);
    this.#tellHelp();
  }

  #open(menu: Menu<T>, { anchor, below, byKeyboard }: MenuPlace): void {
    const level = new MenuLevel(menu, this.look, anchor, below, this.screen);
    this.levels.push(level);
    level.setEntries([note(menu.id, "…")]);
    this.#fill(level, byKeyboard);
  }

  #fill(level: MenuLevel<T>, byKeyboard: boolean): void {
    const { id, entries } = level.menu;
    const show = (shown: readonly MenuEntry<T>[]): void => {
      level.setEntries(shown.length > 0 ? shown : [note(id, "(empty)")]);
      if (byKeyboard && level.highlighted < 0) level.highlight(shown.findIndex(isChoosable));
      this.#tellHelp();
    };
    if (typeof entries === "function") entries(show);
    else show(entries);
  }

  #tellHelp(): void {
    const level = this.levels.findLast(({ highlighted }) => highlighted >= 0);
    const help = level?.entries[level.highlighted]?.help;
    if (help !== this.#help) this.listener.help?.(this.#help = help);
  }

  /** Opens the entry's submenu, or closes all with it as the choice. */
  #activate(level: MenuLevel<T>, index: number, byKeyboard = false): void {
    const entry = level.entries[index];
    if (!isChoosable(entry)) return;
    level.highlight(index, true);
    if ("choice" in entry) this.close(entry.choice);
    else this.#follow(level, byKeyboard);
  }

  #pointer(event: PointerEvent): void {
    if (event.type === "leave") return;
    const level = this.levels.find(({ scroller }) => scroller.dragging) ??
      this.levels.findLast(({ area }) => contains(area, event));
    const isScroll = event.type !== "move" && isWheel(event.button);
    if (level === undefined) {
      if (this.listener.outside?.(event)) return;
      if (event.type === "move") return this.levels.at(-1)?.highlight(-1);
      if (!isScroll && (event.type === "down" || this.#armed)) this.close();
      return;
    }
    if (level.scroller.handle(shifted(event, { x: -level.area.x, y: -level.area.y }))) {
      level.needsPaint = true;
      return this.#closeBeyond(level);
    }
    if (isScroll) return;
    const index = level.indexAt(event);
    if (event.type === "up") return this.#armed ? this.#activate(level, index) : undefined;
    this.#armed ||= event.type === "down" || !this.#isAtPress(event);
    if (!this.#armed) return;
    const wanted = isChoosable(level.entries[index]) ? index : -1;
    if (level === this.#hovered && wanted === level.highlighted) return;
    this.#hovered = level;
    level.highlight(wanted);
    this.levels.slice(1).forEach(({ menu }, depth) => {
      const parent = this.levels[depth];
      if (depth < this.levels.indexOf(level)) {
        parent.highlight(parent.entries.findIndex(({ id }) => id === menu.id));
      }
    });
    this.#hoverAlarm.set(HOVER_MS);
  }

  #isAtPress({ x, y }: Point): boolean {
    const { pressedAt: at } = this.place;
    return at !== undefined && Math.hypot(x - at.x, y - at.y) <= this.look.px(SLIP);
  }

  #key({ key, text }: KeyEvent): void {
    this.#hoverAlarm.cancel();
    const level = this.levels.at(-1)!;
    const { entries, highlighted } = level;
    const step = stepFor(key, PAGE);
    if (step !== undefined) {
      const from = (start: number): number =>
        stepped(start, step, entries.length, (index) => isChoosable(entries[index]));
      const edge = step > 0 ? -1 : entries.length;
      const next = from(highlighted < 0 ? edge : highlighted);
      const wrapped = next === highlighted && Math.abs(step) === 1 ? from(edge) : next;
      level.highlight(wrapped < entries.length ? wrapped : -1, true);
    } else if (key === "RET" || key === "SPC") this.#activate(level, highlighted, true);
    else if (key === "<right>" || key === "C-f") {
      if (entries[highlighted]?.kind === "menu") this.#follow(level, true);
      else this.listener.sideways?.(1);
    } else if (key === "C-g" || key === "<f10>" || (key === "ESC" && this.levels.length === 1)) {
      this.close();
    } else if (["<left>", "C-b", "ESC"].includes(key)) {
      if (this.levels.length > 1) this.levels.pop();
      else this.listener.sideways?.(-1);
    } else if (text !== undefined) {
      const begins = (entry: MenuEntry<T>): boolean =>
        isChoosable(entry) && entry.label.toLowerCase().startsWith(text.toLowerCase());
      const later = entries.findIndex((entry, index) => index > highlighted && begins(entry));
      const found = later >= 0 ? later : entries.findIndex(begins);
      if (found >= 0) level.highlight(found, true);
    }
  }

  /** Makes the levels beyond this one match its highlighted entry. */
  #follow(level: MenuLevel<T>, byKeyboard: boolean): void {
    const depth = this.levels.indexOf(level);
    const entry = level.entries[level.highlighted];
    if (depth < 0 || (entry !== undefined && this.levels[depth + 1]?.menu.id === entry.id)) {
      return;
    }
    this.#closeBeyond(level);
    if (entry?.kind === "menu") {
      this.#open(entry, { anchor: level.anchorOf(level.highlighted), below: false, byKeyboard });
    }
  }

  #closeBeyond(level: MenuLevel<T>): void {
    this.levels.length = this.levels.indexOf(level) + 1;
  }
}
