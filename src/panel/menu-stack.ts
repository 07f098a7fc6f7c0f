import { Alarm, type Scheduler } from "../base/timers.ts";
import type { Item } from "../config/item.ts";
import { contains, type Rect } from "../graphics/geometry.ts";
import { type PointerEvent, shifted } from "../input/events.ts";
import { isWheel } from "../input/mouse.ts";
import { type KeyEvent, stepFor, stepped } from "./key-event.ts";
import type { Look } from "./look.ts";
import { isChoosable, type MenuEntry, MenuLevel } from "./menu-level.ts";

/** Lets the pointer cut across other entries on its way into a submenu. */
const HOVER_MS = 180;
const PAGE = 10;

export interface MenuHost {
  /** Supplies a menu's entries, now or later, and perhaps more than once. */
  entriesOf(menu: Item, deliver: (entries: readonly MenuEntry[]) => void): void;
  choose(entry: MenuEntry): void;
  closed(): void;
}

/** A menu and its open submenus. Events are in screen coordinates. */
export class MenuStack {
  readonly levels: MenuLevel[] = [];
  #hovered: MenuLevel | undefined;
  /** Until then, a release is only the end of the click that opened the menu. */
  #armed = false;
  readonly #hoverAlarm: Alarm;

  constructor(
    private readonly host: MenuHost,
    private readonly look: Look,
    private readonly screen: Rect,
    scheduler: Scheduler,
  ) {
    this.#hoverAlarm = new Alarm(
      scheduler,
      () => this.#hovered && this.#follow(this.#hovered, false),
    );
  }

  open(menu: Item, anchor: Rect, below: boolean, byKeyboard: boolean): void {
    const level = new MenuLevel(menu, this.look, anchor, below, this.screen);
    this.levels.push(level);
    level.setEntries([{ item: { id: `${menu.id}/…`, kind: "label", label: "…" }, enabled: false }]);
    this.host.entriesOf(menu, (entries) => {
      const none: MenuEntry = {
        item: { id: `${menu.id}/(empty)`, kind: "label", label: "(empty)" },
        enabled: false,
      };
      level.setEntries(entries.length > 0 ? entries : [none]);
      if (byKeyboard && level.highlighted < 0) {
        level.highlight(level.entries.findIndex(isChoosable));
      }
    });
  }

  close(): void {
    this.#hoverAlarm.cancel();
    this.levels.length = 0;
    this.host.closed();
  }

  /** Opens the entry's submenu, or closes all and runs it. */
  activate(level: MenuLevel, index: number, byKeyboard = false): void {
    const entry = level.entries[index];
    if (!isChoosable(entry)) return;
    level.highlight(index, true);
    if (entry.item.kind === "menu") return this.#follow(level, byKeyboard);
    this.close();
    this.host.choose(entry);
  }

  pointer(event: PointerEvent): void {
    if (event.type === "leave") return;
    const level = this.levels.find(({ scroller }) => scroller.dragging) ??
      this.levels.findLast(({ area }) => contains(area, event));
    const isScroll = event.type !== "move" && isWheel(event.button);
    if (level === undefined) {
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
    if (event.type === "up") return this.#armed ? this.activate(level, index) : undefined;
    this.#armed = true;
    const wanted = isChoosable(level.entries[index]) ? index : -1;
    if (level === this.#hovered && wanted === level.highlighted) return;
    this.#hovered = level;
    level.highlight(wanted);
    this.levels.slice(1).forEach(({ menu }, depth) => {
      const parent = this.levels[depth];
      if (depth < this.levels.indexOf(level)) {
        parent.highlight(parent.entries.findIndex(({ item }) => item.id === menu.id));
      }
    });
    this.#hoverAlarm.set(HOVER_MS);
  }

  key({ key, text }: KeyEvent): void {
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
    } else if (key === "RET" || key === "SPC") this.activate(level, highlighted, true);
    else if (key === "<right>" || key === "C-f") this.#follow(level, true);
    else if (key === "C-g" || (key === "ESC" && this.levels.length === 1)) this.close();
    else if (["<left>", "C-b", "ESC"].includes(key)) {
      this.levels.length = Math.max(1, this.levels.length - 1);
    } else if (text !== undefined) {
      const begins = (entry: MenuEntry): boolean =>
        isChoosable(entry) && entry.item.label.toLowerCase().startsWith(text.toLowerCase());
      const later = entries.findIndex((entry, index) => index > highlighted && begins(entry));
      const found = later >= 0 ? later : entries.findIndex(begins);
      if (found >= 0) level.highlight(found, true);
    }
  }

  /** Makes the levels beyond this one match its highlighted entry. */
  #follow(level: MenuLevel, byKeyboard: boolean): void {
    const depth = this.levels.indexOf(level);
    const entry = level.entries[level.highlighted];
    if (depth < 0 || (entry !== undefined && this.levels[depth + 1]?.menu.id === entry.item.id)) {
      return;
    }
    this.#closeBeyond(level);
    if (entry?.item.kind === "menu") {
      this.open(entry.item, level.anchorOf(level.highlighted), false, byKeyboard);
    }
  }

  #closeBeyond(level: MenuLevel): void {
    this.levels.length = this.levels.indexOf(level) + 1;
  }
}
