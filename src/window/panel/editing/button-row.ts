import type { ItemOf } from "../../../config/item.ts";
import type { Canvas } from "../../../graphics/canvas.ts";
import { contains, type Point, type Rect, rect, type Size } from "../../../graphics/geometry.ts";
import { drawBox } from "../../../graphics/shapes.ts";
import {
  type ControlEvent,
  isKey,
  isLeftButton,
  type Part,
  type Status,
} from "../../../panel/control.ts";
import { Rowed } from "../../../panel/controls/rowed.ts";

/** A choice whose options are buttons side by side. It runs one, and keeps none chosen. */
export class ButtonRow extends Rowed<ItemOf<"choice">> {
  protected override cursor = 0;
  #pressed = -1;

  override handle(event: ControlEvent): boolean {
    if (isLeftButton(event, "down")) {
      this.#pressed = this.#indexAt(event);
      if (this.#pressed >= 0) this.cursor = this.#pressed;
    } else if (isLeftButton(event, "up")) {
      if (this.#indexAt(event) === this.#pressed) this.#run(this.#pressed);
    } else if (isKey(event, "RET", "SPC")) this.#run(this.cursor);
    else if (isKey(event, "<left>", "<right>")) {
      const next = this.cursor + (isKey(event, "<left>") ? -1 : 1);
      if (this.rows[next] === undefined) return false;
      this.cursor = next;
    } else return event.type === "move";
    return true;
  }

  override enter(text: string): void {
    this.#run(this.rows.indexOf(this.rowCalled(text)));
  }

  override parts(): Part[] {
    return this.rows.map(({ label, enabled }, index) => ({ label, enabled, ...this.#cell(index) }));
  }

  protected measureBody(): Size {
    return { width: 0, height: this.look.buttonHeight };
  }

  protected paintBody(canvas: Canvas, { hover, pressed, focused }: Status): void {
    const { look, look: { colors } } = this;
    this.rows.forEach(({ label, enabled }, index) => {
      const cell = this.#cell(index);
      const isUnder = enabled && hover !== undefined && contains(cell, hover);
      drawBox(canvas, cell, {
        fill: !isUnder ? colors.raised : pressed ? colors.pressed : colors.hover,
        radius: look.radius,
        border: focused && index === this.cursor ? colors.accent : undefined,
        borderWidth: look.px(2),
      });
      look.text.draw(canvas, label, cell, enabled ? colors.text : colors.disabled, "centre");
    });
  }

  #run(index: number): void {
    if (this.rows[index]?.enabled) this.context.activate(this.item, this.rows[index].value);
  }

  #cell(index: number): Rect {
    const { x, y, width, height } = this.body;
    const gap = this.look.px(4);
    const edge = (at: number): number => Math.round(at * (width + gap) / this.rows.length);
    return rect(x + edge(index), y, edge(index + 1) - edge(index) - gap, height);
  }

  #indexAt(point: Point): number {
    return this.rows.findIndex((_, index) => contains(this.#cell(index), point));
  }
}
