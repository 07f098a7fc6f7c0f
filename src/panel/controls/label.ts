import { textOf } from "../../base/data.ts";
import type { ItemOf } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { inset, rect, type Size } from "../../graphics/geometry.ts";
import { Control } from "../control.ts";

export class Label extends Control<ItemOf<"label">> {
  override get focusable(): boolean {
    return false;
  }

  measure(): Size {
    const { look, item } = this;
    // In a row of icons it takes the room of five, so that those after it stay in their columns.
    if (this.arrangement.isIcon) {
      return { width: 5 * look.iconButtonWidth, height: look.buttonHeight };
    }
    // Text that changes must not make the panel, and so the editor, change its width.
    const isLive = this.followsEmacs || item.handlers !== undefined;
    const width = isLive ? look.px(110) : look.text.labelWidth(this.label) + this.#iconColumn;
    const height = look.rowHeight + ((item.lines ?? 1) - 1) * look.text.height;
    return { width: width + this.badgeRoom + 2 * look.inset, height };
  }

  /** The text from Lisp, if there is any, takes the label's place. */
  override get label(): string {
    return this.value === null ? this.item.label : textOf(this.value);
  }

  paint(canvas: Canvas): void {
    const { look, item } = this;
    const { x, y, width, height } = inset(this.area, look.inset, 0);
    const ink = !this.enabled
      ? look.colors.disabled
      : this.fault === undefined
      ? (item.icon ? undefined : this.tint) ?? look.colors.text
      : look.colors.error;
    if (item.icon) {
      look.drawIcon(
        canvas,
        item.icon,
        rect(x, y, look.iconSize, height),
        this.tint ?? look.colors.muted,
      );
    }
    const room = this.paintBadge(
      canvas,
      rect(x + this.#iconColumn, y, width - this.#iconColumn, height),
    );
    look.text.drawLines(
      canvas,
      look.text.wrapped(this.label, room.width, item.lines ?? 1),
      room,
      ink,
    );
  }

  get #iconColumn(): number {
    return this.item.icon ? this.look.iconSize + this.look.inset : 0;
  }
}
