import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { inset, rect, type Size } from "../../graphics/geometry.ts";
import { Control } from "../control.ts";

export class Separator<I extends ItemOf<"separator" | "toolbar">> extends Control<I> {
  override readonly focusable = false;

  measure(): Size {
    const { look, label } = this;
    const gap = look.px(9);
    if (label === "" && this.badgeRoom === 0) return { width: gap, height: gap };
    const width = look.strong.labelWidth(label) + this.badgeRoom + 2 * look.inset;
    return this.arrangement.horizontal
      ? { width: width + look.px(4), height: gap }
      : { width, height: look.rowHeight + look.px(4) };
  }

  paint(canvas: Canvas): void {
    const { look, label, area } = this;
    const { line } = look.colors;
    const ink = this.tint ?? look.colors.muted;
    if (this.arrangement.horizontal) {
      const { y, height } = inset(area, 0, look.px(4));
      canvas.fill(area.x + look.px(4), y, look.hairline, height, line);
      const room = rect(
        area.x + look.px(4) + look.inset,
        y,
        area.width - look.px(4) - look.inset,
        height,
      );
      return look.strong.draw(canvas, label, this.paintBadge(canvas, room), ink);
    }
    const whole = inset(
      rect(
        area.x,
        area.y + (label ? look.px(4) : 0),
        area.width,
        area.height - (label ? look.px(4) : 0),
      ),
      look.inset,
      0,
    );
    const room = this.paintBadge(canvas, whole);
    look.strong.draw(canvas, label, room, ink);
    const used = label ? look.strong.labelWidth(label) + look.inset : 0;
    canvas.fill(room.x + used, room.y + (room.height >> 1), room.width - used, look.hairline, line);
  }
}
