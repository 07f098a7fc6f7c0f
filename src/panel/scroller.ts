import type { Canvas } from "../graphics/canvas.ts";
import { clamp, contains, EMPTY, type Point, type Rect, rect } from "../graphics/geometry.ts";
import { fillRounded } from "../graphics/shapes.ts";
import type { PointerEvent } from "../input/events.ts";
import { isWheel } from "../input/mouse.ts";
import type { Look } from "./look.ts";

/** The scroll position of something longer than its viewport, and the slim bar that shows it. */
export class Scroller {
  offset = 0;
  #viewport = EMPTY;
  #length = 0;
  #horizontal = false;
  /** How far along the thumb the pointer holds it, during a drag. */
  #grip: number | undefined;

  constructor(private readonly look: () => Look) {}

  get overflows(): boolean {
    return this.#length > this.#visible;
  }

  get dragging(): boolean {
    return this.#grip !== undefined;
  }

  get #visible(): number {
    return this.#horizontal ? this.#viewport.width : this.#viewport.height;
  }

  fit(viewport: Rect, length: number, horizontal = false): void {
    [this.#viewport, this.#length, this.#horizontal] = [viewport, length, horizontal];
    this.#scrollTo(this.offset);
  }

  reveal(start: number, length: number): void {
    this.#scrollTo(Math.min(start, Math.max(this.offset, start + length - this.#visible)));
  }

  /** Returns whether the event was for the wheel or the bar. */
  handle(event: PointerEvent): boolean {
    if (event.type === "leave" || !this.overflows) return false;
    if (event.type !== "move" && isWheel(event.button)) {
      const step = 3 * this.look().rowHeight;
      if (event.type === "down") {
        this.#scrollTo(this.offset + (event.button % 2 === 0 ? -step : step));
      }
      return true;
    }
    const { start, length } = this.#thumb();
    const along = this.#along(event);
    if (event.type === "down" && contains(this.#track(this.look().px(7)), event)) {
      this.#grip = along >= start && along < start + length ? along - start : length / 2;
    }
    if (this.#grip === undefined) return false;
    this.#scrollTo(
      (along - this.#grip) * (this.#length - this.#visible) / Math.max(1, this.#visible - length),
    );
    if (event.type === "up") this.#grip = undefined;
    return true;
  }

  paint(canvas: Canvas): void {
    if (!this.overflows) return;
    const look = this.look();
    const { start, length } = this.#thumb();
    const { x, y } = this.#track(look.px(5));
    const thick = look.px(3);
    const thumb = this.#horizontal
      ? rect(x + start, y, length, thick)
      : rect(x, y + start, thick, length);
    fillRounded(canvas, thumb, thick, this.dragging ? look.colors.muted : look.colors.outline);
  }

  #scrollTo(offset: number): void {
    this.offset = Math.round(clamp(offset, 0, this.#length - this.#visible));
  }

  #along({ x, y }: Point): number {
    return this.#horizontal ? x - this.#viewport.x : y - this.#viewport.y;
  }

  #track(breadth: number): Rect {
    const { x, y, width, height } = this.#viewport;
    return this.#horizontal
      ? rect(x, y + height - breadth, width, breadth)
      : rect(x + width - breadth, y, breadth, height);
  }

  #thumb(): { start: number; length: number } {
    const visible = this.#visible;
    const length = Math.min(
      visible,
      Math.max(this.look().px(20), Math.round(visible * visible / this.#length)),
    );
    return {
      start: Math.round((visible - length) * this.offset / (this.#length - visible)),
      length,
    };
  }
}
