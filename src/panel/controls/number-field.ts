import { UserError } from "../../base/errors.ts";
import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  clamp,
  contains,
  inset,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { fillRounded } from "../../graphics/shapes.ts";
import { type ControlEvent, isKey, isLeftButton, type Part, type Status } from "../control.ts";
import { TextField } from "./text-field.ts";

const STEPPERS = [{ label: "-", icon: "minus", direction: -1 }, {
  label: "+",
  icon: "plus",
  direction: 1,
}];

function parse(text: string): number | undefined {
  const number = Number(text);
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) && Number.isFinite(number)
    ? number
    : undefined;
}

export class NumberField extends TextField<ItemOf<"number">> {
  /** Within the limits; nothing while the text is not a number. */
  override get value(): number | null {
    const number = parse(this.content.text);
    return number === undefined ? null : this.#limited(number);
  }

  get isGarbled(): boolean {
    return this.value === null && this.content.text.trim() !== "";
  }

  override takesKeyboardAt(point: Point): boolean {
    return this.#stepperAt(point) === undefined;
  }

  override handle(event: ControlEvent): boolean {
    const stepper = isLeftButton(event, "down") ? this.#stepperAt(event) : undefined;
    const direction = stepper?.direction ??
      (isKey(event, "<up>") ? 1 : isKey(event, "<down>") ? -1 : 0);
    if (direction !== 0) {
      const from = this.value ?? this.#limited(0);
      // Rounding hides the error in sums such as 0.1 + 0.2.
      const to = this.#limited(Number((from + direction * (this.item.step ?? 1)).toPrecision(14)));
      if (to !== this.value) this.enter(String(to));
      return true;
    }
    // A comma can be typed, and is then reported. Dropping it would turn 1,5 into 15.
    if (event.type === "key" && event.text !== undefined && !/^[\d.,eE+-]$/.test(event.text)) {
      return true;
    }
    return super.handle(event) || event.type === "move";
  }

  override press(): void {
    if (this.value === null) {
      this.fault = "not a number";
      return this.repaint();
    }
    this.content.reset(String(this.value));
    super.press();
  }

  override enter(text: string): void {
    if (parse(text) === undefined) {
      throw new UserError(`"${this.item.id}" takes a number, not "${text}"`);
    }
    super.enter(text);
  }

  override parts(): Part[] {
    return STEPPERS.map(({ label, direction }, index) => ({
      label,
      enabled: this.#canStep(direction),
      ...this.#stepperArea(index),
    }));
  }

  protected override measureBody(): Size {
    return { ...super.measureBody(), width: this.look.px(110) };
  }

  protected override paintBody(canvas: Canvas, status: Status): void {
    super.paintBody(canvas, status);
    const { look } = this;
    STEPPERS.forEach(({ icon, direction }, index) => {
      const area = this.#stepperArea(index);
      const active = this.#canStep(direction);
      if (active && status.hover && contains(area, status.hover)) {
        fillRounded(
          canvas,
          area,
          look.px(3),
          status.pressed ? look.colors.pressed : look.colors.hover,
        );
      }
      look.drawIcon(
        canvas,
        icon,
        area,
        active ? look.colors.text : look.colors.disabled,
        look.markSize,
      );
    });
  }

  protected override get viewport(): Rect {
    const { x, y, height } = super.viewport;
    return rect(x, y, this.#stepperArea(0).x - x - this.look.px(2), height);
  }

  #limited(number: number): number {
    return clamp(number, this.item.min ?? -Infinity, this.item.max ?? Infinity);
  }

  #canStep(direction: number): boolean {
    return this.usable && this.value !== (direction > 0 ? this.item.max : this.item.min);
  }

  #stepperAt(point: Point): typeof STEPPERS[number] | undefined {
    return STEPPERS.find((_, index) => contains(this.#stepperArea(index), point));
  }

  #stepperArea(index: number): Rect {
    const { x, y, width, height } = inset(this.body, this.look.px(3));
    const side = this.look.px(20);
    return rect(x + width - (STEPPERS.length - index) * side, y, side, height);
  }
}
