import { contains, isEmpty, type Point, type Rect, rect, union } from "../graphics/geometry.ts";
import type { MotionEvent } from "../input/events.ts";
import type { Control } from "./control.ts";
import type { Look } from "./look.ts";
import { MORE_ID } from "./overflow.ts";
import type { Panel } from "./panel.ts";

/** An item has been let go on another, and is to take that one's place. */
export interface ItemDrop {
  readonly id: string;
  readonly onto: string;
  readonly after: boolean;
}

/** A tool bar's buttons move as one with it. */
export const ownerId = ({ item }: Control): string => item.madeFor ?? item.id;

/** Tells a drag of an item along the panel from a click, and shows where it would land. */
export class ItemDrag {
  #pressed: { control: Control; at: Point } | undefined;
  #isActive = false;
  #drop: ItemDrop | undefined;

  constructor(private readonly panel: Panel, private readonly look: () => Look) {}

  get isActive(): boolean {
    return this.#isActive;
  }

  press(at: Point): void {
    this.end();
    const control = this.panel.controlAt(at);
    if (control?.isHandleAt(at) && control.item.id !== MORE_ID) this.#pressed = { control, at };
  }

  /** Returns whether an item is being dragged. */
  move(to: MotionEvent): boolean {
    // After a menu has had the pointer, the release may have gone to another window.
    if (!to.isLeftHeld) this.end();
    if (this.#pressed === undefined) return false;
    const { control, at } = this.#pressed;
    const { horizontal, isIcon } = control.arrangement;
    const isInside = contains(this.panel.area, to);
    const onto = isInside ? this.#controlBeside(to, horizontal) : undefined;
    const isElsewhere = onto !== undefined && ownerId(onto) !== ownerId(control);
    const [dx, dy] = [to.x - at.x, to.y - at.y];
    const [along, across] = horizontal || (isIcon && Math.abs(dx) > Math.abs(dy))
      ? [dx, dy]
      : [dy, dx];
    // A diagonal move from a menu button is heading for its open menu, and is not a drag.
    const isStraight = control.item.kind !== "menu" || Math.abs(along) > 3 * Math.abs(across);
    this.#isActive ||= isElsewhere && isStraight && Math.abs(along) >= this.look().px(12);
    if (!this.#isActive) return false;
    if (isElsewhere) this.panel.reveal(onto);
    const { controls } = this.panel;
    this.#drop = isElsewhere
      ? {
        id: ownerId(control),
        onto: ownerId(onto),
        after: controls.indexOf(onto) > controls.indexOf(control),
      }
      : undefined;
    this.panel.showDrag({
      lifted: this.#areaOf(ownerId(control)),
      line: this.#drop && this.#line(this.#drop, horizontal || this.#isIcon(this.#drop.onto)),
    });
    return true;
  }

  /** Gives the drop, unless the pointer is where the item came from or outside the panel. */
  end(): ItemDrop | undefined {
    const drop = this.#drop;
    if (this.#isActive) this.panel.showDrag(undefined);
    [this.#pressed, this.#drop, this.#isActive] = [undefined, undefined, false];
    return drop;
  }

  #controlBeside(point: Point, horizontal: boolean): Control | undefined {
    const axis = horizontal ? "x" : "y";
    const shown = this.panel.controls.filter(({ visible, area }) => visible && !isEmpty(area));
    return this.#under(point) ?? shown.findLast(({ area }) => area[axis] <= point[axis]) ??
      shown[0];
  }

  #under(point: Point): Control | undefined {
    const control = this.panel.controlAt(point);
    return control?.item.id === MORE_ID ? undefined : control;
  }

  #isIcon(id: string): boolean {
    return this.panel.control(id)?.arrangement.isIcon === true;
  }

  #areaOf(id: string): Rect {
    return this.panel.controls.filter((control) => control.visible && ownerId(control) === id)
      .map(({ area }) => area).reduce(union, rect(0, 0, 0, 0));
  }

  #line({ onto, after }: ItemDrop, horizontal: boolean): Rect {
    const { x, y, width, height } = this.#areaOf(onto);
    const thick = this.look().px(2);
    return horizontal
      ? rect(after ? x + width : x - thick, y, thick, height)
      : rect(x, after ? y + height : y - thick, width, thick);
  }
}
