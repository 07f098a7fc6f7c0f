import { isDivider, type Item } from "../config/item.ts";
import type { Canvas } from "../graphics/canvas.ts";
import {
  contains,
  EMPTY,
  intersection,
  isEmpty,
  type Point,
  type Rect,
  type Size,
  union,
} from "../graphics/geometry.ts";
import { fillRect } from "../graphics/shapes.ts";
import type { PointerEvent } from "../input/events.ts";
import { isWheel } from "../input/mouse.ts";
import { arrange } from "./arrangement.ts";
import type { Control, ControlContext, ItemState } from "./control.ts";
import { createControl } from "./controls/kinds.ts";
import { directionOf, iconBeyond } from "./focus-keys.ts";
import type { KeyEvent } from "./key-event.ts";
import type { Flow } from "./layout.ts";
import { type Listed, listed } from "./listing.ts";
import { MORE_ID, moreItem } from "./overflow.ts";
import { Strip } from "./strip.ts";

export interface PanelRules {
  /** What does not fit can be reached through a menu, as well as by scrolling. */
  readonly offersMore?: boolean;
  /** In a form, a click gives any control the keyboard. */
  readonly clickFocuses?: boolean;
  /** Given if headings fold their groups and lists share the room. */
  readonly isFolded?: (heading: Item) => boolean;
  readonly onFocusChange?: () => void;
  /** May give an item another control than its kind's. */
  createControl?(item: Item, context: ControlContext, repaint: () => void): Control | undefined;
}

/** The item that is being dragged, and the place that it would go to. */
export interface DragMarks {
  readonly lifted: Rect;
  readonly line?: Rect;
}

/** A row or a column of controls, with the pointer, the keyboard focus and scrolling among them. */
export class Panel {
  #controls = new Map<string, Control>();
  #more: Control | undefined;
  #drag: DragMarks | undefined;
  #area = EMPTY;
  #isLaidOut = false;
  /** What has changed since the last paint. */
  #stale: Rect | "all" = "all";
  #pointerAt: Point | undefined;
  /** Where nothing may move: the pointer's place, until it leaves or the user turns to the keys. */
  #spared: Point | undefined;
  #hovered: Control | undefined;
  #held: Control | undefined;
  #focused: Control | undefined;
  readonly #strip: Strip;

  constructor(
    private readonly context: ControlContext,
    private flow: Flow,
    private readonly rules: PanelRules = {},
  ) {
    this.#strip = new Strip(() => context.look, flow);
  }

  get area(): Rect {
    return this.#area;
  }

  get needsPaint(): boolean {
    return this.#stale === "all" || !isEmpty(this.#stale);
  }

  get focused(): Control | undefined {
    return this.#focused;
  }

  /** Whether a button went down here and has not come up. */
  get holdsPointer(): boolean {
    return this.#held !== undefined || this.#strip.scroller.dragging;
  }

  get isHovered(): boolean {
    return (this.#hovered ?? this.#spared) !== undefined;
  }

  get controls(): Control[] {
    return [...this.#controls.values()];
  }

  /** The size at which nothing scrolls or is squeezed. */
  get naturalSize(): Size {
    this.#fold();
    return this.#strip.naturalSize(this.controls, this.flow);
  }

  /** Whether the layout is waiting for the pointer to leave. */
  get isHeld(): boolean {
    return this.#layOut().isHeld;
  }

  /** The visible controls that cannot be seen whole without scrolling. */
  get outOfView(): Control[] {
    const strip = this.#layOut();
    return strip.shown.filter((control) => !strip.isWhole(control));
  }

  /** The height at which a column of that width does not scroll. */
  heightAt(width: number): number {
    this.#fold();
    return this.#strip.naturalSize(this.controls, this.flow, width).height;
  }

  /** Keeps the controls of unchanged items, and with them what has been typed. */
  setItems(items: readonly Item[], flow: Flow = this.flow): void {
    const { plain, each } = arrange(items, flow, this.rules.isFolded !== undefined);
    const before = this.#controls;
    this.flow = flow;
    this.#controls = new Map(items.map((item, index) => {
      const old = before.get(item.id);
      const control = old?.standsFor(item) ? old : this.#create(item);
      if (old && old !== control) this.#replace(old, control);
      control.arrangement = each(control, index);
      return [item.id, control];
    }));
    if (this.rules.offersMore) {
      this.#more = this.#create(moreItem(plain.hasIcons));
      this.#more.arrangement = plain;
    }
    this.#strip.forgetSize();
    this.#changed();
  }

  setArea(area: Rect): void {
    const { x, y, width, height } = this.#area;
    const isAsBroad = this.flow.horizontal ? area.height === height : area.width === width;
    if (!isAsBroad || area.x !== x || area.y !== y) this.#spared = undefined;
    this.#area = area;
    this.#changed();
  }

  /** Makes the changes that have been waiting for the pointer to leave. */
  settle(): void {
    this.#spared = undefined;
    if (this.#strip.isHeld) this.#changed();
  }

  /** Follows a heading that has been folded or unfolded. */
  refold(id: string): void {
    if (this.#spared && this.controlAt(this.#spared)?.item.id !== id) this.#spared = undefined;
    this.#changed();
    // The heading stays under the pointer, unless what was asked for would then be out of view.
    const strip = this.#layOut();
    const isCut = (control: Control): boolean =>
      control.item.heading === id && !control.isFoldedAway &&
      (isEmpty(control.area) || !strip.isWhole(control));
    if (strip.shown.some(isCut)) this.settle();
  }

  control(id: string): Control | undefined {
    return id === MORE_ID ? this.#layOut().more : this.#controls.get(id);
  }

  update(id: string, state: ItemState): void {
    const control = this.#controls.get(id);
    if (control === undefined) return;
    const wasVisible = control.visible;
    control.update(state);
    if (state.items !== undefined) this.#strip.forgetSize(control);
    if (state.items !== undefined || control.visible !== wasVisible) this.#changed();
    if (control === this.#focused && !control.usable) this.focus(undefined);
    this.#repaintOnly(control);
  }

  repaint(): void {
    this.#stale = "all";
  }

  /** Whether any of the control can be seen. */
  isInView(control: Control): boolean {
    const strip = this.#layOut();
    return strip.shown.includes(control) &&
      !isEmpty(intersection(control.area, strip.windowOn(control)));
  }

  controlAt(point: Point): Control | undefined {
    return contains(this.#area, point) ? this.#layOut().controlAt(point) : undefined;
  }

  list(origin: Point): Listed[] {
    const strip = this.#layOut();
    // The separator that begins a first row of icons is never drawn.
    const [first] = strip.all;
    const isUndrawn = first?.item.kind === "separator" && first.label === "" && isEmpty(first.area);
    return strip.all.slice(isUndrawn ? 1 : 0).map((control) =>
      listed(control, strip.windowOn(control), origin, control === this.#focused)
    );
  }

  paint(canvas: Canvas): void {
    const strip = this.#layOut();
    const stale = this.#stale === "all" ? this.#area : intersection(this.#stale, this.#area);
    this.#stale = EMPTY;
    if (isEmpty(stale)) return;
    canvas.clip(stale);
    fillRect(canvas, stale, this.context.look.colors.surface);
    for (const control of strip.all) {
      const clip = intersection(stale, strip.windowOn(control));
      if (isEmpty(intersection(control.area, clip))) continue;
      canvas.clip(clip);
      const isLifted = this.#drag !== undefined && contains(this.#drag.lifted, control.area);
      const hover = control === this.#hovered ? this.#pointerAt : undefined;
      control.paint(canvas, {
        hover: isLifted ? control.area : hover,
        pressed: isLifted || control === this.#held,
        focused: control === this.#focused,
        clip,
      });
    }
    canvas.clip(stale);
    if (this.#drag?.line) fillRect(canvas, this.#drag.line, this.context.look.colors.accent);
    strip.scroller.paint(canvas);
    canvas.clip(undefined);
    canvas.present(stale);
  }

  pointer(event: PointerEvent): void {
    const held = this.#held;
    const under = event.type === "leave" ? undefined : this.controlAt(event);
    if (event.type === "leave") this.settle();
    else this.#spared = event;
    const isScroll = (event.type === "down" || event.type === "up") && isWheel(event.button);
    if (!isScroll && held === undefined && this.#strip.scroller.handle(event)) {
      return this.forgetPointer();
    }
    const target = held ?? under;
    if (event.type === "down" && event.button <= 2 && target?.usable) {
      if (event.button === 1) this.#held = target;
      const takesKeyboard = target.takesKeyboardAt(event) ||
        (this.rules.clickFocuses && target.focusable);
      if (takesKeyboard) this.focus(target, false);
    } else if (event.type === "up" && event.button === 1) this.#held = undefined;
    if (held !== this.#held) this.#repaintOnly(held, this.#held);
    this.#hover(under, event);
    // Only the control that took the press gets the release. It is called last, as it may throw.
    const isTargets = target?.usable && (event.type !== "up" || isScroll || target === held);
    if (isTargets && target.handle(event)) this.#repaintOnly(target);
    else if (isScroll && this.#strip.scroller.handle(event)) {
      this.repaint();
      this.#hover(this.controlAt(event as Point), event);
    }
  }

  /** For when something else, such as a menu, has taken the pointer. */
  forgetPointer(): void {
    this.#held = this.#hovered = undefined;
    this.repaint();
  }

  /** Returns the direction in which the focus would leave the panel, or 0 if it stays. */
  key(event: KeyEvent): number {
    this.repaint();
    if (this.#focused?.handle(event)) return 0;
    const direction = directionOf(event.key);
    const stops = this.#stops();
    const next = (this.flow.horizontal ? undefined : iconBeyond(this.#focused, event.key, stops)) ??
      stops[stops.indexOf(this.#focused!) + direction];
    if (direction === 0 || next === undefined) return direction;
    this.focus(next);
    return 0;
  }

  /** Focuses the first control when coming forward, else the last. False if there is none. */
  enter(direction: number): boolean {
    const stop = this.#stops().at(direction > 0 ? 0 : -1);
    if (stop) this.focus(stop);
    return stop !== undefined;
  }

  focus(control: Control | undefined, reveal = true): void {
    if (control && reveal) this.reveal(control);
    if (control === this.#focused) return;
    this.#focused?.handle({ type: "blur" });
    this.#focused = control;
    this.repaint();
    this.rules.onFocusChange?.();
  }

  reveal(control: Control): void {
    const heading = this.#controls.get(control.item.heading ?? "");
    if (heading && control.isFoldedAway) this.context.fold(heading.item, false);
    this.#layOut();
    if (isEmpty(control.area)) this.settle();
    this.#layOut().reveal(control);
    this.#layOut();
    this.repaint();
  }

  /** Reveals a control that was chosen from "More". For a folded heading, that is its group. */
  goTo(control: Control): void {
    if (isDivider(control.item)) this.context.fold(control.item, false);
    const group = this.controls.filter(({ item, visible }) =>
      visible && item.heading === control.item.id
    );
    for (const one of [...group.slice(-1), control]) this.reveal(one);
  }

  showDrag(marks: DragMarks | undefined): void {
    this.#drag = marks;
    this.forgetPointer();
  }

  #create(item: Item): Control {
    const repaint = (): void => this.repaint();
    return this.rules.createControl?.(item, this.context, repaint) ??
      createControl(item, this.context, repaint);
  }

  #replace(old: Control, control: Control): void {
    if (!control.takeOver(old)) return;
    if (old === this.#focused) this.#focused = control;
    if (old === this.#hovered) this.#hovered = control;
  }

  #hover(under: Control | undefined, event: PointerEvent): void {
    const hovered = this.#held === undefined || under === this.#held ? under : undefined;
    if (event.type !== "move" || hovered !== this.#hovered) {
      this.#repaintOnly(hovered, this.#hovered);
    }
    this.#hovered = hovered;
    this.#pointerAt = event.type === "leave" ? undefined : event;
  }

  #repaintOnly(...controls: (Control | undefined)[]): void {
    for (const control of controls) {
      if (control && this.#stale !== "all") this.#stale = union(this.#stale, control.area);
    }
  }

  #stops(): Control[] {
    this.#fold();
    return this.controls.filter((one) => one.usable && one.focusable && !one.isFoldedAway);
  }

  /** Tells headings and their items what is folded. A hidden heading could not be unfolded. */
  #fold(): void {
    const folded = new Set<string | undefined>();
    for (const control of this.#controls.values()) {
      const { item } = control;
      control.isFoldedAway = folded.has(item.heading);
      if (!isDivider(item) || !control.focusable) continue;
      const isFolded = this.rules.isFolded?.(item) ?? false;
      control.update({ value: isFolded });
      if (isFolded && control.visible) folded.add(item.id);
    }
    if (this.#focused?.isFoldedAway || this.#focused?.visible === false) this.focus(undefined);
  }

  #changed(): void {
    const isGone = (control: Control | undefined): boolean =>
      this.#controls.get(control?.item.id ?? "") !== control;
    if (this.#focused && (isGone(this.#focused) || isEmpty(this.#area))) this.focus(undefined);
    if (this.#held && isGone(this.#held)) this.#held = undefined;
    this.#isLaidOut = false;
    this.repaint();
  }

  /** The strip, once it is up to date. */
  #layOut(): Strip {
    const strip = this.#strip;
    if (!this.#isLaidOut || strip.isOutgrown) {
      this.#fold();
      strip.layOut(this.controls, this.flow, this.#area, this.#more, this.#spared);
    }
    this.#isLaidOut = true;
    if (strip.follow()) this.repaint();
    return strip;
  }
}
