import {
  contains,
  EMPTY,
  intersection,
  isEmpty,
  moved,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../graphics/geometry.ts";
import type { Control, Heights } from "./control.ts";
import { varies } from "./groups.ts";
import { freshPlan, heldPlan, keptPlaces, type NamedWish, type Places } from "./holding.ts";
import { arrange, type Flow, thickness } from "./layout.ts";
import type { Look } from "./look.ts";
import { makeRoom } from "./overflow.ts";
import { Scroller } from "./scroller.ts";

/** The most of a panel's height that a tool bar may take from the part that scrolls. */
const DOCK_SHARE = 0.6;
/** How tall a list may make a window that follows the panel's size, in pixels at 96 dpi. */
const TALLEST_NATURAL_LIST = 220;

interface Layout {
  /** The part of the panel that scrolls, and the places in that, as if it were not scrolled. */
  readonly viewport: Rect;
  readonly places: Places;
  readonly length: number;
  /** Where "More" is, if the controls overflow. */
  readonly more?: Rect;
  /** The room of a tool bar at the panel's foot, and the places in that. */
  readonly dock: Rect;
  readonly docked: Places;
}

const NO_LAYOUT: Layout = {
  viewport: EMPTY,
  places: new Map(),
  length: 0,
  dock: EMPTY,
  docked: new Map(),
};

const from = (corner: Point, { x, y }: Point): Point => ({ x: x - corner.x, y: y - corner.y });

/** Where a panel's controls are: in order, scrolled, and with "More" after them if they overflow. */
export class Strip {
  readonly scroller: Scroller;
  /** The controls that are not hidden, whether in view or not. */
  shown: Control[] = [];
  /** The "More" button, while the controls overflow. */
  more: Control | undefined;
  /** Whether the layout may differ from what it would be without the pointer. */
  isHeld = false;
  readonly #sizes = new Map<Control, Size>();
  /** What the controls that scroll had asked for when they were placed. */
  #heights = new Map<Control, Heights>();
  #layout = NO_LAYOUT;
  #placedAt: number | undefined;
  #flow: Flow;

  constructor(private readonly look: () => Look, flow: Flow) {
    this.scroller = new Scroller(look);
    this.#flow = flow;
  }

  /** Has the control, or else all of them, measured afresh. */
  forgetSize(control?: Control): void {
    if (control) this.#sizes.delete(control);
    else this.#sizes.clear();
  }

  /** `breadth` is the panel's thickness, if that does not follow the controls. */
  naturalSize(controls: readonly Control[], flow: Flow, breadth?: number): Size {
    const tallest = this.look().px(TALLEST_NATURAL_LIST);
    const wishes = this.#wishes(controls, flow).map((wish) =>
      wish.least === undefined
        ? wish
        : { ...wish, height: Math.min(wish.height, Math.max(wish.least, tallest)) }
    );
    const across = breadth ?? thickness(wishes, flow);
    const { length } = arrange(wishes, flow, across);
    return flow.horizontal ? { width: length, height: across } : { width: across, height: length };
  }

  /** Nothing moves under `pointer`. */
  layOut(
    controls: readonly Control[],
    flow: Flow,
    area: Rect,
    more: Control | undefined,
    pointer?: Point,
  ): void {
    this.#flow = flow;
    const wishes = this.#wishes(controls, flow);
    const lay = (held?: Point): Layout => this.#arranged(controls, wishes, area, more, held);
    this.isHeld = pointer !== undefined && this.#isOnSomething(pointer);
    const layout = this.#layout = pointer && this.isHeld
      ? this.#spared(pointer, wishes, lay)
      : lay();
    if (more && layout.more) more.area = layout.more;
    this.more = layout.more && more;
    this.shown = controls.filter(({ visible }) => visible);
    this.#heights = new Map(controls.flatMap((control) => {
      const heights = control.heights();
      return heights ? [[control, heights]] : [];
    }));
    // Scrolling back, because the end has come nearer, would move everything.
    const reached = this.scroller.offset + layout.viewport[this.#extent];
    const length = this.isHeld ? Math.max(layout.length, reached) : layout.length;
    this.scroller.fit(layout.viewport, length, flow.horizontal);
    this.#placedAt = undefined;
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
    const { places, dock, docked } = this.#layout;
    const corner = this.#corner;
    for (const control of this.shown) {
      const { id } = control.item;
      const place = control.isFoldedAway ? undefined : docked.get(id) ?? places.get(id);
      control.area = place ? moved(place, docked.has(id) ? dock : corner) : EMPTY;
    }
    return true;
  }

  reveal(control: Control): void {
    const place = this.#layout.places.get(control.item.id);
    if (place === undefined) return;
    const { horizontal, padding } = this.#flow;
    const start = horizontal ? place.x : place.y;
    this.scroller.reveal(start - padding, place[this.#extent] + 2 * padding);
  }

  isWhole(control: Control): boolean {
    const { area } = control;
    return intersection(area, this.#partOf(control))[this.#extent] >= area[this.#extent];
  }

  /** The area that the control may be seen in. Beside "More", half a button would look broken. */
  windowOn(control: Control): Rect {
    if (control === this.more) return control.area;
    const axis = this.#flow.horizontal ? "x" : "y";
    const part = this.#partOf(control);
    const isLeftOut = this.more !== undefined &&
      (control.buttonLike || !control.focusable || control.item.kind === "separator") &&
      control.area[axis] > part[axis] + this.#flow.padding && !this.isWhole(control);
    return isLeftOut ? EMPTY : part;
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

  get #extent(): keyof Size {
    return this.#flow.horizontal ? "width" : "height";
  }

  /** Where scrolling has put the corner that places are measured from. */
  get #corner(): Point {
    const { x, y } = this.#layout.viewport;
    const { offset } = this.scroller;
    return this.#flow.horizontal ? { x: x - offset, y } : { x, y: y - offset };
  }

  #partOf({ item }: Control): Rect {
    const { docked, dock, viewport } = this.#layout;
    return docked.has(item.id) ? dock : viewport;
  }

  /** In the empty room after the last control there is nothing to spare. */
  #isOnSomething(pointer: Point): boolean {
    const { viewport, length, dock, more = EMPTY } = this.#layout;
    if (!contains(viewport, pointer)) return contains(dock, pointer) || contains(more, pointer);
    const { x, y } = from(this.#corner, pointer);
    return (this.#flow.horizontal ? x : y) < length - this.#flow.padding;
  }

  #spared(pointer: Point, wishes: readonly NamedWish[], lay: (held: Point) => Layout): Layout {
    const before = this.#layout;
    const inContent = from(this.#corner, pointer);
    if (contains(before.viewport, pointer)) {
      const layout = lay(inContent);
      // A tool bar or "More" that appears must not cover the pointer, nor cut the button under it.
      const { horizontal } = this.#flow;
      const { buttonHeight: margin } = this.look();
      const beyond = horizontal
        ? { x: pointer.x + 2 * margin, y: pointer.y }
        : { x: pointer.x, y: pointer.y + margin };
      const hasShrunk = layout.viewport[this.#extent] < before.viewport[this.#extent];
      if (!hasShrunk || contains(layout.viewport, beyond)) return layout;
    }
    const docked = keptPlaces(before.docked, wishes, from(before.dock, pointer));
    return { ...before, docked };
  }

  #arranged(
    controls: readonly Control[],
    wishes: readonly NamedWish[],
    area: Rect,
    more: Control | undefined,
    held: Point | undefined,
  ): Layout {
    const flow = this.#flow;
    const breadth = flow.horizontal ? area.height : area.width;
    const { count, ...foot } = this.#foot(controls, wishes, area);
    const body = { ...area, height: area.height - foot.dock.height };
    const room = { flow, breadth, length: body[this.#extent] };
    const own = wishes.slice(0, wishes.length - count);
    const plan = held ? heldPlan(this.#layout.places, own, room, held) : freshPlan(own, room);
    const parts = more && plan.length - flow.padding > room.length
      ? makeRoom(body, more.measure(), flow)
      : undefined;
    return { viewport: body, ...parts, ...plan, ...foot };
  }

  /** Gives the foot of the panel to a tool bar that ends it, if what precedes that can vary. */
  #foot(
    controls: readonly Control[],
    wishes: readonly NamedWish[],
    { x, y, width, height }: Rect,
  ): Pick<Layout, "dock" | "docked"> & { count: number } {
    const none = { dock: EMPTY, docked: NO_LAYOUT.docked, count: 0 };
    const at = controls.findLastIndex(({ item }) => item.madeFor === undefined);
    const isWanted = this.#flow.hasFixedEnd && controls[at]?.item.kind === "toolbar" &&
      controls[at].visible && controls.slice(0, at).some(({ item }) => varies(item));
    if (!isWanted) return none;
    const room = { flow: this.#flow, breadth: width, length: height };
    const { places, length } = freshPlan(wishes.slice(at), room, 0);
    const dock = rect(x, y + height - length, width, length);
    return isEmpty(dock) || length > height * DOCK_SHARE
      ? none
      : { dock, docked: places, count: wishes.length - at };
  }

  #wishes(controls: readonly Control[], flow: Flow): NamedWish[] {
    return controls.map((control, index) => {
      if (!this.#sizes.has(control)) this.#sizes.set(control, control.measure());
      const { item, arrangement } = control;
      const heights = flow.horizontal || !arrangement.hasGroups ? undefined : control.heights();
      // A row of icons needs a separator to begin it, which at the very start has nothing to part.
      const isIdle = index === 0 && item.kind === "separator" && item.label === "" &&
        item.layout === "icons";
      return {
        id: item.id,
        ...this.#sizes.get(control)!,
        ...heights && { height: heights.wanted, least: heights.least },
        uniform: control.buttonLike,
        wraps: arrangement.isIcon,
        visible: control.visible && !control.isFoldedAway && !isIdle,
        isTransient: item.madeFor !== undefined,
      };
    });
  }
}
