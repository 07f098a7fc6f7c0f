import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { contains, inset, type Rect, rect, type Size } from "../../graphics/geometry.ts";
import { drawBox } from "../../graphics/shapes.ts";
import { Control, type ControlEvent, isKey, isLeftButton, type Status } from "../control.ts";

/** How many icons a group of them asks to have in a row. */
const ICONS_ABREAST = 4;

/** A line or, with a label, a heading. A heading's value says whether its group is folded. */
export class Separator<I extends ItemOf<"separator" | "toolbar">> extends Control<I> {
  override get focusable(): boolean {
    return this.arrangement.hasGroups === true && this.label !== "";
  }

  measure(): Size {
    const { look, label } = this;
    const gap = look.px(9);
    const isBare = label === "" && this.badgeRoom === 0;
    const text = isBare ? gap : this.#textWidth + this.badgeRoom + 2 * look.inset;
    if (this.arrangement.horizontal) {
      return { width: text + (isBare ? 0 : look.px(4)), height: gap };
    }
    const icons = this.item.layout === "icons" ? ICONS_ABREAST * look.iconButtonWidth : 0;
    return { width: Math.max(text, icons), height: isBare ? gap : look.rowHeight + look.px(4) };
  }

  paint(canvas: Canvas, status: Status): void {
    const { look, label, area, arrangement: { horizontal } } = this;
    const { colors, hairline } = look;
    const gap = label ? look.px(4) : 0;
    const face = horizontal
      ? rect(area.x + gap, area.y, area.width - gap, area.height)
      : rect(area.x, area.y + gap, area.width, area.height - gap);
    const isLit = this.focusable && (status.hover !== undefined || status.focused);
    if (isLit) {
      drawBox(canvas, face, {
        fill: !status.hover ? colors.surface : status.pressed ? colors.hover : colors.raised,
        radius: look.radius,
        border: status.focused ? colors.accent : undefined,
        borderWidth: look.px(2),
      });
    }
    const room = this.paintBadge(canvas, inset(face, look.inset, 0));
    this.#paintText(canvas, room, isLit);
    if (horizontal) {
      const { y, height } = inset(area, 0, look.px(4));
      if (!isLit) canvas.fill(area.x + look.px(4), y, hairline, height, colors.line);
      return;
    }
    const used = label ? this.#textWidth + look.inset : 0;
    if (used >= room.width) return;
    canvas.fill(
      room.x + used,
      room.y + (room.height >> 1),
      room.width - used,
      hairline,
      colors.line,
    );
  }

  override handle(event: ControlEvent): boolean {
    const isClick = isLeftButton(event, "up") && contains(this.area, event);
    const arrow = this.arrangement.horizontal ? [] : [this.value === true ? "<right>" : "<left>"];
    if (!this.focusable || !(isClick || isKey(event, "RET", "SPC", ...arrow))) return false;
    this.press();
    return true;
  }

  override press(): void {
    if (this.focusable) this.context.fold(this.item, this.value !== true);
    else super.press();
  }

  get #arrowColumn(): number {
    return this.focusable ? this.look.markSize + this.look.px(4) : 0;
  }

  get #textWidth(): number {
    return this.#arrowColumn + this.look.strong.labelWidth(this.label);
  }

  #paintText(canvas: Canvas, { x, y, width, height }: Rect, isLit: boolean): void {
    const { look } = this;
    const ink = this.tint ?? (isLit ? look.colors.text : look.colors.muted);
    if (this.focusable) {
      const arrow = this.value === true ? "chevron-right" : "chevron-down";
      look.drawIcon(canvas, arrow, rect(x, y, look.markSize, height), ink, look.markSize);
    }
    const column = this.#arrowColumn;
    look.strong.draw(canvas, this.label, rect(x + column, y, width - column, height), ink);
  }
}
