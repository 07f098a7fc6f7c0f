import type { Scheduler } from "../../base/timers.ts";
import type { EventStream, InputEvent } from "../../emacs/event-stream.ts";
import type { EmacsLink, HeardOf } from "../../emacs/link.ts";
import { contains, EMPTY, moved, type Point, type Rect, rect } from "../../graphics/geometry.ts";
import { type PointerEvent, shifted } from "../../input/events.ts";
import { type Cell, isWheel } from "../../input/mouse.ts";
import type { Listed } from "../../panel/listing.ts";
import { BAR_ID, MenuBar } from "../../panel/menu-bar.ts";
import { Lettering } from "../../panel/text.ts";
import type { Desktop } from "../../x11/desktop.ts";
import type { XWindow } from "../../x11/window.ts";
import { EmacsPopups } from "./emacs-popups.ts";
import type { InputRoute } from "../input/input-route.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { TerminalView } from "../view/terminal-view.ts";
import { Tooltips } from "../common/tooltips.ts";

const MOST_TITLES = 100;

type How = Extract<InputEvent, { type: "open-title" }>["how"];

export interface EmacsMenuParts {
  readonly desktop: Desktop;
  readonly scheduler: Scheduler;
  readonly window: XWindow;
  readonly side: PanelSide;
  readonly link: EmacsLink;
  readonly view: TerminalView;
  readonly stream: EventStream;
  readonly route: InputRoute;
  /** The machine that Emacs is on, unless it is this one. */
  readonly host?: string;
  /** Puts an event in its place among the keys. */
  send(event: InputEvent): void;
  /** A menu or a question has taken the pointer, so no release will come. */
  tookPointer(): void;
  /** The bar has come or gone. */
  barToggled(): void;
}

/** Emacs's menu bar and tooltips, and where its menus go. The bar covers the terminal's first row. */
export class EmacsMenus {
  readonly #bar = new MenuBar();
  readonly #tooltips: Tooltips;
  readonly #popups: EmacsPopups;
  #hasBar = false;
  #isBarShown = false;
  #firstCell: Point = EMPTY;
  /** In the window. */
  #pointer: Point | undefined;
  #pressedAt: Point | undefined;

  constructor(private readonly parts: EmacsMenuParts) {
    const { desktop, scheduler, link, side } = parts;
    this.#tooltips = new Tooltips(desktop, scheduler, () => side.appearance.look);
    this.#popups = new EmacsPopups({ ...parts, menus: side.menus, dialogs: side.dialogs });
    link.on("menu-bar", ({ titles }) => {
      this.#hasBar = titles !== undefined;
      this.#bar.setTitles(titles?.slice(0, MOST_TITLES) ?? []);
    });
    link.on("menu", (menu) => this.#open(menu));
    link.on("question", (question) => {
      parts.tookPointer();
      this.#popups.question(question);
    });
    link.on("tooltip", (tip) => this.#offerTip(tip));
  }

  /** Takes the bar's share of the editor's area, and returns the rest. */
  place(editor: Rect, firstCell: Point): Rect {
    const { look, terminal: { cell, typeface } } = this.parts.side.appearance;
    const height = this.#isBarShown
      ? Math.min(editor.height, firstCell.y + cell.height - editor.y)
      : 0;
    const lettering = look.text.height <= height ? look.text : new Lettering(typeface);
    this.#firstCell = firstCell;
    this.#bar.place({ ...editor, height }, look, lettering);
    return rect(editor.x, editor.y + height, editor.width, editor.height - height);
  }

  /** Another program that has the terminal gets its first row back. */
  followTerminal(): void {
    const { route, link, view } = this.parts;
    const isShown = this.#hasBar && view.screen.alternate && (route.isNative || !link.connected);
    if (isShown === this.#isBarShown) return;
    this.#isBarShown = isShown;
    this.parts.barToggled();
  }

  paint(): void {
    if (this.#bar.needsPaint) this.#bar.paint(this.parts.window.canvas);
    this.#tooltips.paint();
  }

  list(): Listed[] {
    return [...this.#bar.list(this.parts.window.origin()), ...this.#tooltips.list()];
  }

  get isQuestionOpen(): boolean {
    return this.#popups.isQuestionOpen;
  }

  /** A key has been typed. While Emacs waits for an answer, keys are for the question. */
  typed(): void {
    this.#tooltips.hide();
    if (this.isQuestionOpen) this.parts.side.dialogs.hasKeyboard = true;
  }

  /** `isFree` unless another part has claimed the event. Returns whether it is the bar's. */
  pointer(event: PointerEvent, isFree: boolean): boolean {
    const { side, view } = this.parts;
    if (side.menus.isOpen) return false;
    const at = event.type === "leave" ? undefined : event;
    const isInBar = at !== undefined && isFree && contains(this.#bar.area, at);
    const index = isInBar ? this.#bar.indexAt(at) : -1;
    this.#bar.hover(index);
    this.#pointer = at && contains(view.area, at) ? at : undefined;
    if (event.type !== "move" || this.#pointer === undefined) this.#tooltips.hide();
    if (event.type !== "down") return isInBar;
    this.#pressedAt = event;
    if (index >= 0 && !isWheel(event.button)) {
      side.input.giveUpKeyboard();
      this.parts.send(this.#titleEvent(index, "click"));
    }
    return isInBar;
  }

  #titleEvent(index: number, how: How): InputEvent {
    return { type: "open-title", index, title: this.#bar.titles[index], how };
  }

  #open(menu: HeardOf<"menu">): void {
    const { title = -1, at, byKeyboard } = menu;
    const [bar, origin] = [this.#bar, this.parts.window.origin()];
    this.parts.tookPointer();
    this.#tooltips.hide();
    const titleArea = bar.areaOf(title);
    const { x, y } = (byKeyboard ? this.#pointer : this.#pressedAt) ?? this.#firstCell;
    const anchor = moved(titleArea ?? (at ? this.#cellArea(at) : rect(x, y, 1, 1)), origin);
    const place = { anchor, below: true, byKeyboard, pressedAt: moved(rect(x, y, 0, 0), origin) };
    const closed = (): void => {
      bar.open = -1;
      this.#tooltips.hide();
    };
    if (titleArea === undefined) return this.#popups.menu(menu, "popup", place, { closed });
    const { hovered } = bar;
    bar.hover(-1);
    bar.open = title;
    const count = bar.titles.length;
    this.#popups.menu(menu, `${BAR_ID}/${bar.titles[title]}`, place, {
      closed,
      outside: (event) => this.#slide(shifted(event, { x: -origin.x, y: -origin.y })),
      sideways: (step) =>
        this.#popups.replace(this.#titleEvent((title + step + count) % count, "key")),
    });
    // The pointer may have slid on while Emacs was answering.
    if (!byKeyboard && hovered >= 0 && hovered !== title) {
      this.#popups.replace(this.#titleEvent(hovered, "hover"));
    }
  }

  /** With one of the bar's menus open, the pointer opens any other that it comes to. */
  #slide(event: PointerEvent): boolean {
    if (event.type === "leave") return false;
    const index = this.#bar.indexAt(event);
    if (index < 0) return false;
    if (index === this.#bar.open) return event.type === "up";
    this.#popups.replace(this.#titleEvent(index, "hover"));
    return true;
  }

  #cellArea({ column, row }: Cell): Rect {
    const { cell: { width, height } } = this.parts.side.appearance.terminal;
    return moved(rect(column * width, row * height, width, height), this.#firstCell);
  }

  #offerTip({ text, delay, duration }: HeardOf<"tooltip">): void {
    const { window, side: { menus, appearance: { look } } } = this.parts;
    const entry = menus.highlighted;
    const origin = window.origin();
    // The help for an entry goes beside the menu, just below the entry.
    const at = entry
      ? { x: entry.x + entry.width - origin.x, y: entry.y - origin.y + look.px(6) }
      : menus.isOpen
      ? undefined
      : this.#pointer;
    if (!text || at === undefined) return this.#tooltips.hide();
    this.#tooltips.hover({ subject: text, text, delay, duration }, window, at);
  }
}
