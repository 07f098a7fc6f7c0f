import type { Item } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  contains,
  inset,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { drawBox } from "../../graphics/shapes.ts";
import { Control, type Status } from "../control.ts";
import type { Lettering } from "../text.ts";

/** A control whose label stands above its body. */
export abstract class Captioned<I extends Item> extends Control<I> {
  protected abstract measureBody(): Size;
  protected abstract paintBody(canvas: Canvas, status: Status): void;

  measure(): Size {
    const { look } = this;
    const body = this.measureBody();
    const caption = this.captionLettering.labelWidth(this.label) + this.#iconColumn +
      this.badgeRoom +
      2 * look.inset;
    return {
      width: Math.max(body.width + 2 * this.#gapBeside, caption),
      height: body.height + this.heightAroundBody,
    };
  }

  paint(canvas: Canvas, status: Status): void {
    const { look, item, area, fault } = this;
    const { colors } = look;
    const ink = !this.enabled
      ? colors.disabled
      : fault === undefined
      ? this.tint ?? colors.muted
      : colors.error;
    const { x, y, width, height } = inset(
      rect(area.x, area.y, area.width, this.#captionHeight),
      look.inset,
      0,
    );
    if (item.icon) {
      look.drawIcon(canvas, item.icon, rect(x, y, look.markSize, height), ink, look.markSize);
    }
    const caption = [this.label, fault].filter(Boolean).join(": ");
    if (height > 0) {
      const line = rect(x + this.#iconColumn, y, width - this.#iconColumn, height);
      this.captionLettering.draw(canvas, caption, this.paintBadge(canvas, line), ink);
    }
    this.paintBody(canvas, status);
  }

  /** Only the caption moves the item, since a drag in the body selects or scrolls. */
  override isHandleAt(point: Point): boolean {
    return !contains(this.body, point);
  }

  protected get captionLettering(): Lettering {
    return this.look.text;
  }

  /** A tree is a group's whole content as a rule, and two titles would only take room. */
  get #isNamedByHeading(): boolean {
    return this.item.kind === "tree" && this.arrangement.followsHeading === true;
  }

  protected get heightAroundBody(): number {
    return this.#captionHeight + this.#gapBelow;
  }

  protected get body(): Rect {
    const { x, y, width, height } = inset(this.area, this.#gapBeside, 0);
    return rect(x, y + this.#captionHeight, width, height - this.#captionHeight - this.#gapBelow);
  }

  /** Paints the box round a field or a list. */
  protected paintWell(canvas: Canvas, { focused, hover }: Status): void {
    const { colors, radius, hairline } = this.look;
    const resting = this.usable && hover
      ? colors.muted
      : this.usable
      ? colors.outline
      : colors.line;
    drawBox(canvas, this.body, {
      fill: this.usable ? colors.field : colors.surface,
      radius,
      border: this.fault !== undefined ? colors.error : focused ? colors.accent : resting,
      borderWidth: focused || this.fault !== undefined ? this.look.px(2) : hairline,
    });
  }

  get #captionHeight(): number {
    return (this.label === "" || this.#isNamedByHeading) && !this.item.icon && this.badgeRoom === 0
      ? 0
      : this.look.text.height + this.look.px(5);
  }

  get #gapBeside(): number {
    return this.arrangement.horizontal ? this.look.px(3) : 0;
  }

  get #gapBelow(): number {
    return this.arrangement.horizontal ? 0 : this.look.px(3);
  }

  get #iconColumn(): number {
    return this.item.icon ? this.look.markSize + this.look.px(5) : 0;
  }
}
