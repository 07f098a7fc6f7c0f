import {
  contains,
  EMPTY,
  intersection,
  moved,
  type Point,
  type Rect,
  type Size,
} from "../graphics/geometry.ts";
import type { Control, Heights } from "./control.ts";
import { arrange, type Flow, squeezed, thickness, type Wish } from "./layout.ts";
import type { Look } from "./look.ts";
import { makeRoom } from "./overflow.ts";
import { Scroller } from "./scroller.ts";

/** Where a panel's controls are: in order, scrolled, and with "More" after them if they overflow. */
export class Strip {
  readonly scroller: Scroller;
  /** The part of the panel that scrolls. */
  viewport = EMPTY;
  /** The controls that are not hidden, whether in view or not. */
  shown: Control[] = [];
  /** The "More" button, while the controls overflow. */
  more: Control | undefined;
  readonly #sizes = new Map<Control, Size>();
  /** What the controls that scroll had asked for when they were placed. */
  #heights = new Map<Control, Heights>();
  #places: Rect[] = [];
  #placedAt: number | undefined;
  #flow: Flow;

  constructor(look: () => Look, flow: Flow) {
    this.scroller = new Scroller(look);
    this.#flow = flow;
  }

  /** Has the control, or else all of them, measured afresh. */
  forgetSize(control?: Control): void {
    if (control) this.#sizes.delete(control);
    else this.#sizes.clear();
  }

  naturalSize(controls: readonly Control[], flow: Flow): Size {
    const wishes = this.#wishes(controls, flow);
    const across = thickness(wishes, flow);
    const { length } = arrange(wishes, flow, across);
    return flow.horizontal ? { width: length, height: across } : { width: across, height: length };
  }

  layOut(controls: readonly Control[], flow: Flow, area: Rect, more: Control | undefined): void {
    const [along, across] = flow.horizontal ? [area.width, area.height] : [area.height, area.width];
    const wishes = this.#wishes(controls, flow);
    const excess = arrange(wishes, flow, across).length - along;
    const { places, length } = arrange(squeezed(wishes, excess), flow, across);
    this.#heights = new Map(controls.flatMap((control) => {
      const heights = control.heights();
      return heights ? [[control, heights]] : [];
    }));
    const room = more && length - flow.padding > along
      ? makeRoom(area, more.measure(), flow)
      : undefined;
    if (more && room) more.area = room.more;
    this.more = room && more;
    this.viewport = room?.viewport ?? area;
    this.shown = controls.filter(({ visible }) => visible);
    this.scroller.fit(this.viewport, length, flow.horizontal);
    [this.#flow, this.#places, this.#placedAt] = [flow, places, undefined];
  }

  /** Whether a control that scrolls now asks for other heights than it was placed by. */
  get isOutgrown(): boolean {
    for (const [control, { least, wanted }] of this.#heights) {
      const now = control.heights();
      if (now?.least !== least || now.wanted !== wanted) return true;
    }
    return false;
  }

  /** Moves the controls to where scrolling has put them, and returns whether any has moved. */
  follow(): boolean {
    const { offset } = this.scroller;
    if (offset === this.#placedAt) return false;
    this.#placedAt = offset;
    const { x, y } = this.viewport;
    const corner = this.#flow.horizontal ? { x: x - offset, y } : { x, y: y - offset };
    this.shown.forEach((control, index) => control.area = moved(this.#places[index], corner));
    return true;
  }

  reveal(control: Control): void {
    const place = this.#places[this.shown.indexOf(control)];
    if (place === undefined) return;
    const { horizontal, padding } = this.#flow;
    const [start, length] = horizontal ? [place.x, place.width] : [place.y, place.height];
    this.scroller.reveal(start - padding, length + 2 * padding);
  }

  isWhole({ area }: Control): boolean {
    const axis = this.#flow.horizontal ? "width" : "height";
    return intersection(area, this.viewport)[axis] >= area[axis];
  }

  /** The area that the control may be seen in. Beside "More", half a button would look broken. */
  windowOn(control: Control): Rect {
    if (control === this.more) return control.area;
    const axis = this.#flow.horizontal ? "x" : "y";
    const isLeftOut = this.more !== undefined && (control.buttonLike || !control.focusable) &&
      control.area[axis] > this.viewport[axis] + this.#flow.padding && !this.isWhole(control);
    return isLeftOut ? EMPTY : this.viewport;
  }

  /** The shown controls, and "More" if it is there. */
  get all(): Control[] {
    return this.more ? [...this.shown, this.more] : this.shown;
  }

  controlAt(point: Point): Control | undefined {
    return this.all.find((control) =>
      contains(control.area, point) && contains(this.windowOn(control), point)
    );
  }

  #wishes(controls: readonly Control[], flow: Flow): Wish[] {
    return controls.map((control) => {
      if (!this.#sizes.has(control)) this.#sizes.set(control, control.measure());
      const heights = flow.horizontal ? undefined : control.heights();
      return {
        ...this.#sizes.get(control)!,
        ...heights && { height: heights.wanted, least: heights.least },
        uniform: control.buttonLike,
        visible: control.visible,
        isTransient: control.item.madeFor !== undefined,
      };
    });
  }
}
