import { type ActingItem, repeats } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { type Color, legible, mix } from "../../graphics/color.ts";
import { contains, inset, type Rect, rect, type Size } from "../../graphics/geometry.ts";
import { drawBox } from "../../graphics/shapes.ts";
import { badgeText, paintIconBadge } from "../badge.ts";
import { Control, type ControlEvent, isKey, isLeftButton, type Status } from "../control.ts";
import type { Look } from "../look.ts";

/** The height of a button whose icon stands above its label. */
export function stackedHeight(look: Look): number {
  return look.buttonHeight + look.text.height + look.px(2);
}

/** A button, and the face that toggles, menus and drop targets share with it. */
export class Button<I extends ActingItem> extends Control<I> {
  override readonly buttonLike: boolean = true;

  measure(): Size {
    const { look } = this;
    const text = look.text.labelWidth(this.label);
    const border = 2 * look.borderWidth;
    if (this.arrangement.isIcon) {
      const width = this.icon
        ? look.iconButtonWidth
        : text + this.badgeRoom + 2 * look.inset + border;
      return { width, height: look.buttonHeight };
    }
    if (this.stacked) {
      const height = stackedHeight(look);
      const content = this.icon ? Math.max(text, look.iconSize) : text + this.badgeRoom;
      return { width: content + look.px(10) + border, height };
    }
    const mark = this.markWidth > 0 ? this.markWidth + look.px(6) : 0;
    return {
      width: this.#iconColumn + text + mark + this.badgeRoom + 2 * look.inset + border,
      height: look.buttonHeight,
    };
  }

  paint(canvas: Canvas, status: Status): void {
    const { look, area } = this;
    const { colors } = look;
    drawBox(canvas, area, {
      fill: this.fill(status),
      radius: look.radius,
      border: status.focused
        ? colors.accent
        : this.fault !== undefined
        ? colors.error
        : this.outline,
      borderWidth: Math.max(look.borderWidth, status.focused ? look.px(2) : look.hairline),
    });
    const tint = this.icon === undefined ? this.tint : undefined;
    const plain = this.enabled ? colors.text : colors.disabled;
    const ink = tint === undefined ? plain : legible(tint, [this.fill(status)]);
    if (this.stacked) this.#paintStacked(canvas, ink);
    else this.#paintInRow(canvas, ink);
  }

  override handle(event: ControlEvent): boolean {
    // One that repeats has been pressed already, when the mouse button went down.
    const isClick = isLeftButton(event, "up") && contains(this.area, event) && !repeats(this.item);
    if (!isClick && !isKey(event, "RET", "SPC")) return false;
    this.press();
    return true;
  }

  override isHandleAt(): boolean {
    return !repeats(this.item);
  }

  override press(): void {
    this.context.activate(this.item);
  }

  /** In a horizontal panel, icons stand above their labels. In a row of icons they stand alone. */
  protected get stacked(): boolean {
    const { horizontal, hasIcons, isIcon = false } = this.arrangement;
    return isIcon || (horizontal && hasIcons);
  }

  protected get icon(): string | undefined {
    return this.item.icon;
  }

  protected get iconColor(): Color {
    return this.enabled ? this.tint ?? this.look.colors.muted : this.look.colors.disabled;
  }

  protected get outline(): Color | undefined {
    return this.look.borderWidth > 0 ? this.look.colors.outline : undefined;
  }

  protected fill({ hover, pressed }: Status): Color {
    const { colors } = this.look;
    const { tint, arrangement: { hasIcons } } = this;
    const resting = hasIcons ? colors.surface : colors.raised;
    const fill = !this.usable || !hover ? resting : pressed ? colors.pressed : colors.hover;
    return hasIcons || tint === undefined ? fill : mix(fill, tint, 0.14);
  }

  /** The width of what `paintMark` draws at the right. */
  protected get markWidth(): number {
    return 0;
  }

  protected paintMark(_canvas: Canvas, _area: Rect): void {}

  get #iconColumn(): number {
    if (!this.arrangement.hasIcons) return 0;
    return this.look.iconSize + (this.label === "" ? 0 : this.look.inset);
  }

  #paintInRow(canvas: Canvas, ink: Color): void {
    const { look, markWidth } = this;
    const { x, y, width, height } = inset(this.area, look.inset + look.borderWidth, 0);
    if (this.icon) {
      look.drawIcon(canvas, this.icon, rect(x, y, look.iconSize, height), this.iconColor);
    }
    const room = width - this.#iconColumn - (markWidth > 0 ? markWidth + look.px(6) : 0);
    const align = this.arrangement.hasIcons || markWidth > 0 ? "left" : "centre";
    const line = this.paintBadge(canvas, rect(x + this.#iconColumn, y, room, height));
    look.text.draw(canvas, this.label, line, ink, align);
    this.paintMark(canvas, rect(x + width - markWidth, y, markWidth, height));
  }

  #paintStacked(canvas: Canvas, ink: Color): void {
    const { look, icon } = this;
    const label = icon && this.arrangement.isIcon ? "" : this.label;
    const { x, y, width, height } = inset(this.area, look.px(3), 0);
    const below = icon && label ? look.text.height + look.px(3) : 0;
    const top = y + ((height - look.iconSize - below) >> 1);
    if (icon) look.drawIcon(canvas, icon, rect(x, top, width, look.iconSize), this.iconColor);
    const line = icon
      ? rect(x, top + look.iconSize + look.px(4), width, look.text.height)
      : this.paintBadge(canvas, rect(x, y, width, height));
    look.text.draw(canvas, label, line, ink, "centre");
    const corner = x + ((width + look.iconSize) >> 1);
    if (icon) this.paintCornerMark(canvas, rect(corner, top, look.markSize, look.iconSize));
    const badge = badgeText(this.marks.badge);
    if (icon) paintIconBadge(canvas, look, this.area, badge, this.tint);
  }

  /** A small mark beside a stacked icon. */
  protected paintCornerMark(_canvas: Canvas, _area: Rect): void {}
}
