import { isTrue } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import type { ItemOf } from "../../config/item.ts";
import { truthOf } from "../../config/resources.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import type { Color } from "../../graphics/color.ts";
import { centred, inset, type Rect, rect } from "../../graphics/geometry.ts";
import { fillRounded } from "../../graphics/shapes.ts";
import type { Status } from "../control.ts";
import { Button } from "./button.ts";

export class Toggle extends Button<ItemOf<"toggle">> {
  override get value(): boolean {
    return isTrue(super.value);
  }

  override press(): void {
    this.choose(!this.value);
  }

  override enter(text: string): void {
    const wanted = text === "t" || (text !== "nil" && truthOf(text));
    if (wanted === undefined) {
      throw new UserError(`"${this.item.id}" takes true or false, not "${text}"`);
    }
    if (wanted !== this.value) this.press();
  }

  protected override get iconColor(): Color {
    return this.value && this.enabled ? this.tint ?? this.look.colors.accent : super.iconColor;
  }

  protected override fill(status: Status): Color {
    return this.stacked && this.value && !status.pressed
      ? this.look.colors.selected
      : super.fill(status);
  }

  protected override get markWidth(): number {
    return this.look.px(22);
  }

  protected override paintMark(canvas: Canvas, area: Rect): void {
    const { look } = this;
    const { colors } = look;
    const track = centred({ width: area.width, height: look.px(12) }, area);
    const on = this.enabled ? this.tint ?? colors.accent : colors.disabled;
    fillRounded(
      canvas,
      track,
      track.height,
      this.value ? on : this.enabled ? colors.outline : colors.line,
    );
    const x = this.value ? track.x + track.width - track.height : track.x;
    const knob = inset(rect(x, track.y, track.height, track.height), look.px(2));
    fillRounded(canvas, knob, knob.height, colors.field);
  }
}
