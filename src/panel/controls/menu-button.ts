import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import type { Color } from "../../graphics/color.ts";
import { type Rect, rect } from "../../graphics/geometry.ts";
import {
  type ControlEvent,
  isKey,
  isLeftButton,
  type MenuOpener,
  type Status,
} from "../control.ts";
import { Button } from "./button.ts";

export class MenuButton extends Button<ItemOf<"menu">> implements MenuOpener {
  open = false;

  override handle(event: ControlEvent): boolean {
    const { horizontal, isIcon } = this.arrangement;
    const byKeyboard = isKey(event, "RET", "SPC", horizontal || isIcon ? "<down>" : "<right>");
    // It opens on the press, so that the pointer can be dragged to an item.
    if (!byKeyboard && !isLeftButton(event, "down")) return false;
    this.context.openMenu(this, byKeyboard);
    return true;
  }

  override press(): void {
    this.context.openMenu(this, false);
  }

  protected override fill(status: Status): Color {
    return this.open ? this.look.colors.pressed : super.fill(status);
  }

  protected override get markWidth(): number {
    return this.look.markSize;
  }

  protected override paintMark(canvas: Canvas, area: Rect): void {
    const arrow = this.arrangement.horizontal ? "chevron-down" : "chevron-right";
    this.look.drawIcon(canvas, arrow, area, this.iconColor, this.look.markSize);
  }

  protected override paintCornerMark(canvas: Canvas, area: Rect): void {
    if (!this.arrangement.isIcon) return this.paintMark(canvas, area);
    const size = this.look.inset;
    const corner = rect(area.x, area.y + area.height - size, size, size);
    this.look.drawIcon(canvas, "chevron-down", corner, this.iconColor, size);
  }
}
