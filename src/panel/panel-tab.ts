import type { Canvas } from "../graphics/canvas.ts";
import {
  contains,
  EMPTY,
  inset,
  isEmpty,
  moved,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../graphics/geometry.ts";
import { fillRect } from "../graphics/shapes.ts";
import type { PointerEvent } from "../input/events.ts";
import type { Listed } from "./listing.ts";
import type { Look } from "./look.ts";
import type { Side } from "./window-layout.ts";

export const SHOW_PANEL = "Show panel";

/** What stays of a panel that was hidden from its menu. A click on it brings the panel back. */
export class PanelTab {
  needsPaint = false;
  #area = EMPTY;
  #side: Side = "left";
  #isHovered = false;
  #isHeld = false;

  constructor(private readonly look: () => Look, private readonly clicked: () => void) {}

  /** The size at which it has room for its label. */
  get size(): Size {
    const look = this.look();
    const width = look.iconSize + look.text.labelWidth(SHOW_PANEL) + 3 * look.inset;
    return { width, height: this.thickness };
  }

  get thickness(): number {
    return this.look().iconSize + this.look().px(8);
  }

  place(area: Rect, side: Side): void {
    [this.#area, this.#side, this.needsPaint] = [area, side, !isEmpty(area)];
  }

  /** Returns whether the pointer is on it. */
  pointer(event: PointerEvent): boolean {
    const isOver = event.type !== "leave" && contains(this.#area, event);
    this.needsPaint ||= isOver !== this.#isHovered && !isEmpty(this.#area);
    this.#isHovered = isOver;
    if ((event.type === "down" || event.type === "up") && event.button === 1) {
      const isClick = event.type === "up" && isOver && this.#isHeld;
      this.#isHeld = event.type === "down" && isOver;
      if (isClick) this.clicked();
    }
    return isOver;
  }

  list(origin: Point): Listed[] {
    if (isEmpty(this.#area)) return [];
    const face = { id: "ebuttons-show", kind: "tab", label: SHOW_PANEL, value: null };
    return [{ ...face, enabled: true, inView: true, ...moved(this.#area, origin) }];
  }

  paint(canvas: Canvas): void {
    const [look, area] = [this.look(), this.#area];
    const { hover, surface, text, muted } = look.colors;
    const ink = this.#isHovered ? text : muted;
    const icon = `panel-${this.#side}-open`;
    this.needsPaint = false;
    canvas.clip(area);
    fillRect(canvas, area, this.#isHovered ? hover : surface);
    if (area.width < this.size.width) {
      look.drawIcon(canvas, icon, { ...area, height: look.buttonHeight + look.padding }, ink);
    } else {
      const { x, y, width, height } = inset(area, look.inset, 0);
      const column = look.iconSize + look.inset;
      look.drawIcon(canvas, icon, rect(x, y, look.iconSize, height), ink);
      look.text.draw(canvas, SHOW_PANEL, rect(x + column, y, width - column, height), ink);
    }
    canvas.clip(undefined);
    canvas.present(area);
  }
}
