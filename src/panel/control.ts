import { type Data, sameData, textOf } from "../base/data.ts";
import { UserError } from "../base/errors.ts";
import {
  type ActingItem,
  followsEmacs,
  type Item,
  type ItemOf,
  startingValue,
  startsVisible,
} from "../config/item.ts";
import { fixedMarks } from "../config/marks.ts";
import type { Canvas } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import type { Caret } from "../graphics/composition.ts";
import { EMPTY, type Point, type Rect, type Size } from "../graphics/geometry.ts";
import type { ButtonEvent, PointerEvent } from "../input/events.ts";
import { BADGE_ROOM, badgeText, paintBadge } from "./badge.ts";
import type { KeyEvent } from "./key-event.ts";
import type { Look } from "./look.ts";

export interface Marks {
  readonly badge?: Data;
  readonly color?: Data;
}

/** What Emacs or a plugin has said of an item; a part that is missing has not changed. */
export interface ItemState extends Marks {
  readonly enabled?: boolean;
  readonly visible?: boolean;
  readonly value?: Data;
  readonly items?: readonly Data[];
}

export type ControlEvent =
  | PointerEvent
  | KeyEvent
  | { readonly type: "blur" };

/** How the controls stand in their panel. */
export interface Arrangement {
  readonly horizontal: boolean;
  /** Some item has an icon, so buttons align their labels past it and are drawn without a fill. */
  readonly hasIcons: boolean;
  /** Headings fold and lists share the room, as they do in the panel but not in a form. */
  readonly hasGroups?: boolean;
  /** It is a button in a row of icons. */
  readonly isIcon?: boolean;
  /** It comes straight after a heading with a label. */
  readonly followsHeading?: boolean;
}

/** The heights between which a control that scrolls may be laid out, its caption included. */
export interface Heights {
  /** Below this it would be useless, so the panel overflows instead. */
  readonly least: number;
  /** At this it shows all of its rows. */
  readonly wanted: number;
}

export interface Status {
  /** Where the pointer is, if it is over the control. */
  readonly hover: Point | undefined;
  readonly pressed: boolean;
  readonly focused: boolean;
  /** The part of the control that is in view, for one that clips its own drawing. */
  readonly clip: Rect;
}

export type SelectionName = "CLIPBOARD" | "PRIMARY";

/** What controls need from the world round them. */
export interface ControlContext {
  readonly look: Look;
  /** Does what the item says. `accepted` runs first, unless the user declines to confirm. */
  activate(item: ActingItem, value?: Data, accepted?: () => void): void;
  openMenu(control: MenuOpener, byKeyboard: boolean): void;
  fold(heading: Item, isFolded: boolean): void;
  copy(selection: SelectionName, text: string): void;
  paste(selection: SelectionName, receive: (text: string) => void): void;
  /** Tells the user of something that was not done as they meant. */
  warn(text: string): void;
}

/** An option, a row or a stepper, as `ctl list` shows it. */
export interface Part extends Rect {
  readonly label: string;
  readonly enabled: boolean;
  readonly selected?: boolean;
  readonly icon?: string;
  readonly detail?: string;
  /** A tree's rows have these two. */
  readonly depth?: number;
  readonly open?: boolean;
}

/** The tooltip of one part of a control. It stays for as long as the subject is the same. */
export interface PartTip {
  readonly subject: string;
  readonly text: string;
}

export interface MenuOpener extends Control<ItemOf<"menu">> {
  /** Set for as long as its menu is shown. */
  open: boolean;
}

/** One item of a panel or a form. A new kind extends this, with its own type of item. */
export abstract class Control<I extends Item = Item> {
  /** Where the panel has put it. */
  area: Rect = EMPTY;
  arrangement: Arrangement = { horizontal: false, hasIcons: false };
  enabled: boolean;
  visible: boolean;
  /** Set while it is marked as wrong. */
  fault: string | undefined;
  /** Where it last drew its caret, if it has one. */
  caret: Caret | undefined;
  /** Its heading is folded. It still works by its accelerator and by `ctl`. */
  isFoldedAway = false;
  /** Whether it gets the common width of buttons in a horizontal panel. */
  readonly buttonLike: boolean = false;

  marks: Marks;

  #markedAs: Item;
  #value: Data;

  /** `repaint` is for when it needs painting for a reason other than an event. */
  constructor(
    readonly item: I,
    protected readonly context: ControlContext,
    readonly repaint: () => void,
  ) {
    this.enabled = item.enabled !== false;
    this.visible = startsVisible(item);
    this.#value = startingValue(item);
    this.marks = fixedMarks(this.#markedAs = item);
  }

  abstract measure(): Size;
  abstract paint(canvas: Canvas, status: Status): void;

  /**
   * A control that scrolls gives this, and in a column then shares what the others leave, whatever
   * height it measures. It is asked before each paint, so it must be cheap and may change at any time.
   */
  heights(): Heights | undefined {
    return undefined;
  }

  /** Returns whether the event meant something to it. */
  handle(_event: ControlEvent): boolean {
    return false;
  }

  /** Whether a click there gives it the keyboard. Most controls leave that with Emacs. */
  takesKeyboardAt(_point: Point): boolean {
    return false;
  }

  /** Whether a drag from that point moves the item within the panel. */
  isHandleAt(_point: Point): boolean {
    return true;
  }

  get value(): Data {
    return this.#value;
  }

  get label(): string {
    return this.item.label;
  }

  /** Whether Tab stops at it. */
  get focusable(): boolean {
    return true;
  }

  get usable(): boolean {
    return this.enabled && this.visible && !this.item.readOnly;
  }

  update(state: ItemState): void {
    this.enabled = state.enabled ?? this.enabled;
    this.visible = state.visible ?? this.visible;
    if (state.value !== undefined) this.#value = state.value;
    const { badge = this.marks.badge, color = this.marks.color } = state;
    this.marks = { badge, color };
  }

  /** Whether the item is its own, but for a badge or a colour, which it then takes over. */
  standsFor(item: Item): boolean {
    if (item === this.#markedAs) return true;
    const unmarked = (one: Item): Item => ({ ...one, badge: undefined, color: undefined });
    if (!sameData(unmarked(item), unmarked(this.item))) return false;
    const { badge, color } = fixedMarks(item);
    const before = this.#markedAs;
    if (!sameData(item.badge, before.badge)) this.marks = { ...this.marks, badge };
    if (item.color !== before.color) this.marks = { ...this.marks, color };
    this.#markedAs = item;
    return true;
  }

  /** Keeps what it can of the control that it replaces, whose item has changed. False if nothing. */
  takeOver(_old: Control): boolean {
    return false;
  }

  tipAt(_point: Point): PartTip | undefined {
    return undefined;
  }

  /** What a click on it does. */
  press(): void {
    throw new UserError(`"${this.item.id}" is a ${this.item.kind}, which cannot be pressed`);
  }

  /** As if the user had entered the text. */
  enter(_text: string): void {
    throw new UserError(`"${this.item.id}" is a ${this.item.kind}, which has no value to set`);
  }

  parts(): Part[] | undefined {
    return undefined;
  }

  protected get look(): Look {
    return this.context.look;
  }

  /** Its `color`, unless it is disabled. */
  protected get tint(): Color | undefined {
    return this.enabled ? this.look.colorCalled(textOf(this.marks.color)) : undefined;
  }

  /** What to add to its width for a badge. */
  protected get badgeRoom(): number {
    return this.#markedAs.badge === undefined ? 0 : this.look.px(BADGE_ROOM);
  }

  /** Paints its badge, if it has one, at the right of the area. Returns the rest of that. */
  protected paintBadge(canvas: Canvas, area: Rect): Rect {
    return paintBadge(canvas, this.look, area, badgeText(this.marks.badge), this.tint);
  }

  protected get followsEmacs(): boolean {
    return followsEmacs(this.item);
  }

  /** Runs the item with a new value, and shows that value unless Lisp supplies the shown one. */
  protected choose(this: Control<ActingItem>, value: Data): void {
    this.context.activate(this.item, value, () => {
      if (!this.followsEmacs) this.#value = value;
      this.fault = undefined;
      this.repaint();
    });
  }
}

export function isLeftButton(
  event: ControlEvent,
  type: "down" | "up",
): event is ButtonEvent & { button: 1 } {
  return event.type === type && event.button === 1;
}

export function isKey(event: ControlEvent, ...keys: string[]): boolean {
  return event.type === "key" && keys.includes(event.key);
}
