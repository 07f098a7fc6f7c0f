import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { inset, rect, type Size } from "../../graphics/geometry.ts";
import { Control } from "../control.ts";

export class Separator<I extends ItemOf<"separator" | "toolbar">> extends Control<I> {
  override readonly focusable = false;

  measure(): Size {
    const { look, label } = this;
    const gap = look.px(9);
    if (label === "") return { width: gap, height: gap };
    const width = look.strong.labelWidth(label) + 2 * look.inset;
    return this.arrangement.horizontal
      ? { width: width + look.px(4), height: gap }
      : { width, height: look.rowHeight + look.px(4) };
  }

  paint(canvas: Canvas): void {
    const { look, label, area } = this;
    const { line, muted } = look.colors;
    if (this.arrangement.horizontal) {
      const { y, height } = inset(area, 0, look.px(4));
      canvas.fill(area.x + look.px(4), y, look.hairline, height, line);
      const room = rect(area.x + look.px(4) + look.inset, y, area.width - look.inset, height);
      return look.strong.draw(canvas, label, room, muted);
    }
    const room = inset(
      rect(
        area.x,
        area.y + (label ? look.px(4) : 0),
        area.width,
        area.height - (label ? look.px(4) : 0),
      ),
      look.inset,
      0,
    );
    look.strong.draw(canvas, label, room, muted);
    const used = label ? look.strong.labelWidth(label) + look.inset : 0;
    canvas.fill(room.x + used, room.y + (room.height >> 1), room.width - used, look.hairline, line);
  }
}
