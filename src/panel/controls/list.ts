import type { Data } from "../../base/data.ts";
import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  contains,
  inset,
  intersection,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { fillRounded } from "../../graphics/shapes.ts";
import {
  type ControlEvent,
  isKey,
  isLeftButton,
  type ItemState,
  type Part,
  type Status,
} from "../control.ts";
import { stepFor, stepped } from "../key-event.ts";
import { Scroller } from "../scroller.ts";
import { Rowed } from "./rowed.ts";

const MOST_LINES_IN_A_BAR = 2;

/** A click selects a row, and a double click or Return runs the command. Only rows in view cost time. */
export class List extends Rowed<ItemOf<"list" | "tree">> {
  readonly #scroller = new Scroller(() => this.look);
  protected override cursor = this.#indexOf(super.value);

  override get value(): Data {
    return this.rows[this.cursor]?.value ?? null;
  }

  override update(state: ItemState): void {
    const selected = state.value !== undefined
      ? state.value
      : this.cursor < 0
      ? super.value
      : this.value;
    super.update(state);
    if (state.items !== undefined || state.value !== undefined) {
      this.cursor = this.#indexOf(selected);
    }
    if (state.value !== undefined && this.cursor >= 0) this.#select(this.cursor);
  }

  override handle(event: ControlEvent): boolean {
    if (event.type === "blur") return false;
    if (event.type === "key") {
      const step = stepFor(event.key, this.#lines);
      const from = this.cursor;
      if (step !== undefined) {
        this.#select(stepped(from, step, this.rows.length, (index) => this.rows[index].enabled));
      } else if (isKey(event, "RET", "SPC")) this.press();
      else return false;
      return step === undefined || this.cursor !== from;
    }
    if (this.#fitted.handle(event)) return true;
    if (!isLeftButton(event, "down")) return event.type === "move";
    const index = this.#rowAt(event);
    if (!this.rows[index]?.enabled) return false;
    this.#select(index);
    if (event.clicks === (this.item.clicks ?? 2)) this.press();
    return true;
  }

  override press(): void {
    if (this.rows[this.cursor]?.enabled) this.choose(this.value);
  }

  override enter(text: string): void {
    this.#select(this.rows.indexOf(this.rowCalled(text)));
    this.press();
  }

  override parts(): Part[] {
    return this.#inView().map((index) => ({
      label: this.rows[index].label,
      enabled: this.rows[index].enabled && this.enabled,
      selected: index === this.cursor,
      ...intersection(this.#rowArea(index), this.#viewport),
    }));
  }

  protected measureBody(): Size {
    const { look } = this;
    return { width: look.px(140), height: this.#lines * this.#rowHeight + 2 * look.px(3) };
  }

  protected paintBody(canvas: Canvas, status: Status): void {
    const { look } = this;
    const { colors } = look;
    this.paintWell(canvas, status);
    canvas.clip(intersection(this.#viewport, status.clip));
    const hovered = status.hover && this.usable ? this.#rowAt(status.hover) : -1;
    for (const index of this.#inView()) {
      const { label, enabled } = this.rows[index];
      const area = this.#rowArea(index);
      if (index === this.cursor || (index === hovered && enabled)) {
        fillRounded(
          canvas,
          area,
          look.px(3),
          index === this.cursor ? colors.selected : colors.raised,
        );
      }
      look.text.draw(
        canvas,
        label,
        inset(area, look.px(5), 0),
        enabled && this.enabled ? colors.text : colors.disabled,
      );
    }
    this.#scroller.paint(canvas);
    canvas.clip(status.clip);
  }

  get #lines(): number {
    return Math.min(
      this.item.lines ?? 6,
      this.arrangement.horizontal ? MOST_LINES_IN_A_BAR : Infinity,
    );
  }

  get #rowHeight(): number {
    return this.look.text.height + this.look.px(5);
  }

  get #viewport(): Rect {
    return inset(this.body, this.look.px(3));
  }

  get #fitted(): Scroller {
    this.#scroller.fit(this.#viewport, this.rows.length * this.#rowHeight);
    return this.#scroller;
  }

  #indexOf(value: Data): number {
    return value === null ? -1 : this.rows.findIndex((row) => this.matches(row, value));
  }

  #select(index: number): void {
    this.cursor = index;
    if (this.area.height > 0) this.#fitted.reveal(index * this.#rowHeight, this.#rowHeight);
  }

  #inView(): number[] {
    const { offset } = this.#fitted;
    const first = Math.floor(offset / this.#rowHeight);
    const end = Math.min(
      this.rows.length,
      Math.ceil((offset + this.#viewport.height) / this.#rowHeight),
    );
    return Array.from({ length: end - first }, (_, index) => first + index);
  }

  #rowArea(index: number): Rect {
    const { x, y, width } = this.#viewport;
    return rect(x, y + index * this.#rowHeight - this.#scroller.offset, width, this.#rowHeight);
  }

  #rowAt(point: Point): number {
    const viewport = this.#viewport;
    return contains(viewport, point)
      ? Math.floor((point.y - viewport.y + this.#fitted.offset) / this.#rowHeight)
      : -1;
  }
}
