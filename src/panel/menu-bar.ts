import { entryId, Ids } from "../config/ids.ts";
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
} from "../graphics/geometry.ts";
import { fillRect, fillRounded } from "../graphics/shapes.ts";
import type { Listed } from "./listing.ts";
import type { Look } from "./look.ts";
import type { Lettering } from "./text.ts";

export const BAR_ID = "menubar";

/** The titles of Emacs's menus, in a row. Where they do not fit, the longest are cut. */
export class MenuBar {
  area = EMPTY;
  titles: readonly string[] = [];
  needsPaint = false;
  #areas: Rect[] = [];
  #open = -1;
  #hovered = -1;
  #style: { look: Look; lettering: Lettering } | undefined;

  place(area: Rect, look: Look, lettering: Lettering): void {
    this.area = area;
    this.#style = { look, lettering };
    this.setTitles(this.titles);
  }

  setTitles(titles: readonly string[]): void {
    this.titles = titles;
    this.needsPaint = !isEmpty(this.area);
    this.#areas = this.needsPaint ? this.#arranged() : [];
  }

  /** The title whose menu is open, or -1. */
  get open(): number {
    return this.#open;
  }

  set open(index: number) {
    this.#open = index;
    this.needsPaint = !isEmpty(this.area);
  }

  get hovered(): number {
    return this.#hovered;
  }

  hover(index: number): void {
    this.needsPaint ||= index !== this.#hovered && !isEmpty(this.area);
    this.#hovered = index;
  }

  indexAt(point: Point): number {
    return this.#areas.findIndex((area) => contains(area, point));
  }

  areaOf(index: number): Rect | undefined {
    return this.#areas[index];
  }

  list(origin: Point): Listed[] {
    const ids = new Ids();
    return this.#areas.map((area, index) => ({
      id: ids.claim(entryId(BAR_ID, this.titles[index])),
      kind: "menubar",
      label: this.titles[index],
      enabled: true,
      value: null,
      ...moved(area, origin),
      inView: true,
      focused: index === this.#open,
    }));
  }

  paint(canvas: Canvas): void {
    const { look, lettering } = this.#style!;
    const { colors, hairline } = look;
    const { x, y, width, height } = this.area;
    canvas.clip(this.area);
    fillRect(canvas, this.area, colors.surface);
    canvas.fill(x, y + height - hairline, width, hairline, colors.line);
    this.#areas.forEach((area, index) => {
      const face = { ...area, height: height - hairline };
      if (index === this.#open || index === this.#hovered) {
        const fill = index === this.#open ? colors.selected : colors.hover;
        fillRounded(canvas, inset(face, 0, hairline), look.px(4), fill);
      }
      lettering.draw(canvas, this.titles[index], inset(face, look.px(2), 0), colors.text, "centre");
    });
    canvas.clip(undefined);
    canvas.present(this.area);
    this.needsPaint = false;
  }

  #arranged(): Rect[] {
    const { look, lettering } = this.#style!;
    const { x, y, width, height } = inset(this.area, look.px(2), 0);
    const widths = this.titles.map((title) => lettering.labelWidth(title));
    const spare = width - widths.reduce((sum, one) => sum + one, 0);
    const gap = Math.max(look.px(6), Math.min(2 * look.inset, Math.floor(spare / widths.length)));
    const widest = widestThatFits(widths.map((one) => one + gap), width);
    let left = x;
    return widths.map((one) => {
      const area = rect(left, y, Math.min(one + gap, widest), height);
      left += area.width;
      return area;
    });
  }
}

/** The limit on each width that brings their sum within the room. */
function widestThatFits(widths: readonly number[], room: number): number {
  for (const [index, width] of widths.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(room / (widths.length - index));
    if (width > share) return share;
    room -= width;
  }
  return Infinity;
}
