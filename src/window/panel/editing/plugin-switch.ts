import { textOf } from "../../../base/data.ts";
import type { Canvas } from "../../../graphics/canvas.ts";
import { inset, rect, type Size } from "../../../graphics/geometry.ts";
import { drawBox } from "../../../graphics/shapes.ts";
import { badgeText, badgeWidth } from "../../../panel/badge.ts";
import type { ItemState, Part, Status } from "../../../panel/control.ts";
import { Toggle } from "../../../panel/controls/toggle.ts";

const REMARK_LINES = 2;

/** A plugin's name, state and switch, above a remark, which it is given as its one row. */
export class PluginSwitch extends Toggle {
  #remark = "";

  override update(state: ItemState): void {
    super.update(state);
    if (state.items !== undefined) this.#remark = textOf(state.items[0]);
  }

  /** It shows what the file says, so a switch that cannot be saved stays as it was. */
  override press(): void {
    this.context.activate(this.item, !this.value);
  }

  override parts(): Part[] {
    return [{ label: this.#remark, enabled: this.enabled, ...this.area }];
  }

  override measure(): Size {
    const { look } = this;
    return { width: 0, height: look.rowHeight + REMARK_LINES * look.text.height + look.px(10) };
  }

  override paint(canvas: Canvas, status: Status): void {
    const { look, look: { colors }, label, markWidth } = this;
    drawBox(canvas, this.area, {
      fill: status.hover && this.usable ? colors.raised : colors.field,
      radius: look.radius,
      border: status.focused ? colors.accent : colors.line,
      borderWidth: look.hairline,
    });
    const { x, y, width } = inset(this.area, look.px(10), look.px(4));
    const room = width - markWidth - look.inset;
    const wanted = look.strong.labelWidth(label) + look.px(4) +
      badgeWidth(look, badgeText(this.marks.badge));
    const name = this.paintBadge(canvas, rect(x, y, Math.min(wanted, room), look.rowHeight));
    look.strong.draw(canvas, label, name, colors.text);
    this.paintMark(canvas, rect(x + width - markWidth, y, markWidth, look.rowHeight));
    const lines = look.text.wrapped(this.#remark, width, REMARK_LINES);
    const below = rect(x, y + look.rowHeight, width, lines.length * look.text.height);
    look.text.drawLines(canvas, lines, below, colors.muted);
  }
}
