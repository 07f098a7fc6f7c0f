import type { Data } from "../../../base/data.ts";
import type { ItemOf } from "../../../config/item.ts";
import type { Canvas } from "../../../graphics/canvas.ts";
import {
  clamp,
  contains,
  inset,
  intersection,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../../graphics/geometry.ts";
import { fillRounded } from "../../../graphics/shapes.ts";
import {
  type ControlEvent,
  isLeftButton,
  type ItemState,
  type Part,
  type Status,
} from "../../../panel/control.ts";
import { Rowed } from "../../../panel/controls/rowed.ts";
import { Scroller } from "../../../panel/scroller.ts";

/** A list whose rows are the names of icons, and are shown as those. */
export class IconGrid extends Rowed<ItemOf<"list">> {
  readonly #scroller = new Scroller(() => this.look);

  override get value(): Data {
    return this.rows[this.cursor]?.value ?? null;
  }

  override update(state: ItemState): void {
    super.update(state);
    if (state.items !== undefined) this.#scroller.offset = 0;
    this.cursor = this.rows.findIndex(({ value }) => value === state.value);
  }

  override handle(event: ControlEvent): boolean {
    if (event.type === "blur") return false;
    if (event.type === "key") {
      const columns = this.#columns;
      const step = { "<left>": -1, "<right>": 1, "<up>": -columns, "<down>": columns }[event.key];
      if (step === undefined) return false;
      return this.#select(this.cursor < 0 && step > 0 ? 0 : this.cursor + step);
    }
    if (this.#fitted.handle(event)) return true;
    return isLeftButton(event, "down") ? this.#select(this.#indexAt(event)) : event.type === "move";
  }

  override enter(text: string): void {
    this.#select(this.rows.indexOf(this.rowCalled(text)));
    this.choose(this.value);
  }

  override parts(): Part[] {
    return this.#inView().map((index) => ({
      label: this.rows[index].label,
      enabled: true,
      selected: index === this.cursor,
      ...intersection(this.#cell(index), this.#viewport),
    }));
  }

  protected measureBody(): Size {
    const edges = 2 * this.look.px(3);
    return { width: this.#side + edges, height: (this.item.lines ?? 1) * this.#side + edges };
  }

  protected paintBody(canvas: Canvas, status: Status): void {
    const { look, look: { colors } } = this;
    this.paintWell(canvas, status);
    canvas.clip(intersection(this.#viewport, status.clip));
    const hovered = status.hover && this.#indexAt(status.hover);
    for (const index of this.#inView()) {
      const cell = this.#cell(index);
      if (index === this.cursor || index === hovered) {
        fillRounded(
          canvas,
          cell,
          look.px(3),
          index === this.cursor ? colors.selected : colors.raised,
        );
      }
      look.drawIcon(canvas, this.rows[index].label, cell, colors.text);
    }
    if (this.rows.length === 0) {
      look.text.draw(canvas, "No icon matches", this.#viewport, colors.muted, "centre");
    }
    this.#scroller.paint(canvas);
    canvas.clip(status.clip);
  }

  get #side(): number {
    return this.look.iconSize + this.look.px(12);
  }

  get #viewport(): Rect {
    return inset(this.body, this.look.px(3));
  }

  /** The scroll bar has the rest. */
  get #columns(): number {
    return Math.max(1, Math.floor((this.#viewport.width - this.look.px(7)) / this.#side));
  }

  get #fitted(): Scroller {
    this.#scroller.fit(this.#viewport, Math.ceil(this.rows.length / this.#columns) * this.#side);
    return this.#scroller;
  }

  #select(index: number): boolean {
    if (this.rows[index] === undefined) return false;
    this.cursor = index;
    this.#fitted.reveal(Math.floor(index / this.#columns) * this.#side, this.#side);
    return true;
  }

  #inView(): number[] {
    const { offset } = this.#fitted;
    const first = Math.floor(offset / this.#side) * this.#columns;
    const end = Math.ceil((offset + this.#viewport.height) / this.#side) * this.#columns;
    return Array.from({ length: clamp(end, first, this.rows.length) - first }, (_, n) => first + n);
  }

  #cell(index: number): Rect {
    const [{ x, y }, side, columns] = [this.#viewport, this.#side, this.#columns];
    const top = y + Math.floor(index / columns) * side - this.#scroller.offset;
    return rect(x + index % columns * side, top, side, side);
  }

  #indexAt(point: Point): number {
    if (!contains(this.#viewport, point)) return -1;
    return this.#inView().find((index) => contains(this.#cell(index), point)) ?? -1;
  }
}
