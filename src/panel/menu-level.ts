import { textOf } from "../base/data.ts";
import type { Canvas } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import {
  centred,
  clamp,
  contains,
  EMPTY,
  inset,
  intersection,
  keptInside,
  largest,
  moved,
  type Point,
  type Rect,
  rect,
} from "../graphics/geometry.ts";
import { drawBox, fillRounded } from "../graphics/shapes.ts";
import { badgeText, badgeWidth, paintBadge } from "./badge.ts";
import { type Listed, listedMarks } from "./listing.ts";
import type { Look } from "./look.ts";
import { isChoosable, type Menu, type MenuEntry } from "./menu-tree.ts";
import { Scroller } from "./scroller.ts";

/** The width of a long menu is judged from this many entries. */
const MEASURED_ENTRIES = 300;

/** One open menu. `area` is on the screen; all else is measured from the menu's own corner. */
export class MenuLevel<T> {
  area = EMPTY;
  entries: readonly MenuEntry<T>[] = [];
  highlighted = -1;
  needsPaint = true;
  readonly scroller: Scroller;
  /** The top of each entry, and then the bottom of the last. */
  #tops: number[] = [0];
  #gutter = 0;

  /** It opens beside the anchor, or below it. */
  constructor(
    readonly menu: Menu<T>,
    private readonly look: Look,
    private readonly anchor: Rect,
    private readonly below: boolean,
    private readonly screen: Rect,
  ) {
    this.scroller = new Scroller(() => look);
  }

  setEntries(entries: readonly MenuEntry<T>[]): void {
    const { look, anchor, screen } = this;
    this.entries = entries;
    this.#tops = [0];
    for (const { kind, label } of entries) {
      const isRule = kind === "separator" && label === "";
      this.#tops.push(this.#tops.at(-1)! + (isRule ? look.px(9) : look.rowHeight + look.px(2)));
    }
    const hasGutter = entries.some(({ icon, checked }) =>
      icon !== undefined || checked !== undefined
    );
    this.#gutter = hasGutter ? look.iconSize + look.inset : 0;
    const widths = entries.slice(0, MEASURED_ENTRIES).map((entry) =>
      look.strong.labelWidth(entry.label) + badgeWidth(look, badgeText(entry.badge)) +
      this.#trailWidth(entry)
    );
    const margin = look.px(4);
    const wanted = clamp(
      largest(widths) + this.#gutter + 2 * (look.inset + margin),
      look.px(120),
      look.px(420),
    );
    const width = Math.min(wanted, screen.width);
    const height = Math.min(this.#tops.at(-1)! + 2 * margin, screen.height);
    const right = anchor.x + anchor.width;
    const bottom = anchor.y + anchor.height;
    const x = this.below
      ? anchor.x
      : right + width > screen.width && anchor.x >= width
      ? anchor.x - width
      : right;
    const y = !this.below
      ? anchor.y - margin
      : bottom + height > screen.height && anchor.y >= height
      ? anchor.y - height
      : bottom;
    this.area = keptInside(rect(x, y, width, height), screen);
    this.scroller.fit(this.#viewport, this.#tops.at(-1)!);
    this.highlighted = Math.min(this.highlighted, entries.length - 1);
    this.needsPaint = true;
  }

  highlight(index: number, reveal = false): void {
    if (reveal && index >= 0) {
      this.scroller.reveal(this.#tops[index], this.#tops[index + 1] - this.#tops[index]);
    }
    this.needsPaint ||= reveal || index !== this.highlighted;
    this.highlighted = index;
  }

  /** The entry at a point on the screen. */
  indexAt(point: Point): number {
    const local = { x: point.x - this.area.x, y: point.y - this.area.y };
    if (!contains(this.#viewport, local)) return -1;
    const index = this.#tops.findIndex((top) =>
      top > local.y - this.#viewport.y + this.scroller.offset
    );
    return index < 0 ? -1 : index - 1;
  }

  /** Where a submenu of the entry hangs, on the screen. */
  anchorOf(index: number): Rect {
    const { y, height } = moved(this.#entryArea(index), this.area);
    return rect(this.area.x, y, this.area.width, height);
  }

  list(): Listed[] {
    return this.entries.map((entry, index) => ({
      id: entry.id,
      kind: entry.kind,
      label: entry.label,
      enabled: isChoosable(entry),
      value: entry.checked ?? null,
      ...moved(this.#entryArea(index), this.area),
      inView: this.#isInView(index),
      ...listedMarks(entry),
      focused: index === this.highlighted,
      accelerator: entry.keyHint,
    }));
  }

  paint(canvas: Canvas): void {
    const { colors, hairline } = this.look;
    const whole = rect(0, 0, this.area.width, this.area.height);
    drawBox(canvas, whole, {
      fill: colors.surface,
      radius: 0,
      border: colors.outline,
      borderWidth: hairline,
    });
    canvas.clip(this.#viewport);
    const { offset } = this.scroller;
    const first = Math.max(0, this.#tops.findIndex((top) => top > offset) - 1);
    for (
      let index = first;
      index < this.entries.length && this.#tops[index] < offset + whole.height;
      index++
    ) {
      this.#paintEntry(canvas, index);
    }
    this.scroller.paint(canvas);
    canvas.clip(undefined);
    canvas.present(whole);
    this.needsPaint = false;
  }

  #paintEntry(canvas: Canvas, index: number): void {
    const { look } = this;
    const { colors } = look;
    const entry = this.entries[index];
    const { kind, label } = entry;
    const area = this.#entryArea(index);
    const room = inset(area, look.inset, 0);
    const { x, y, width, height } = room;
    const tint = entry.enabled ? look.colorCalled(textOf(entry.color)) : undefined;
    const besideBadge = (line: Rect): Rect =>
      paintBadge(canvas, look, line, badgeText(entry.badge), tint);
    if (kind === "separator") {
      if (label === "") canvas.fill(x, y + (height >> 1), width, look.hairline, colors.line);
      return look.strong.draw(canvas, label, besideBadge(room), tint ?? colors.muted);
    }
    if (index === this.highlighted) fillRounded(canvas, area, look.px(4), colors.selected);
    const [ink, faint] = entry.enabled
      ? [colors.text, colors.muted]
      : [colors.disabled, colors.disabled];
    const markInk = tint ?? (entry.checked && entry.enabled ? colors.accent : faint);
    this.#paintMark(canvas, entry, rect(x, y, look.iconSize, height), markInk);
    look.text.draw(
      canvas,
      label,
      besideBadge(
        rect(x + this.#gutter, y, width - this.#gutter - this.#trailWidth(entry), height),
      ),
      entry.icon ? ink : tint ?? ink,
    );
    if (kind === "menu") {
      look.drawIcon(
        canvas,
        "chevron-right",
        rect(x + width - look.markSize, y, look.markSize, height),
        faint,
        look.markSize,
      );
    } else look.text.draw(canvas, entry.keyHint ?? "", room, faint, "right");
  }

  #paintMark(canvas: Canvas, { kind, checked, icon }: MenuEntry<T>, area: Rect, ink: Color): void {
    if (kind === "radio" && checked) {
      const side = this.look.px(8);
      return fillRounded(canvas, centred({ width: side, height: side }, area), side, ink);
    }
    const mark = checked ? "check" : icon;
    if (mark) this.look.drawIcon(canvas, mark, area, ink);
  }

  #trailWidth({ kind, keyHint }: MenuEntry<T>): number {
    const { look } = this;
    if (kind === "menu") return look.markSize + look.inset;
    return keyHint ? look.text.labelWidth(keyHint) + 2 * look.inset : 0;
  }

  get #viewport(): Rect {
    return inset(rect(0, 0, this.area.width, this.area.height), this.look.px(4));
  }

  /** Only a whole row counts, since the middle of a cut one may be off the monitor. */
  #isInView(index: number): boolean {
    const area = this.#entryArea(index);
    return area.height > 0 && intersection(area, this.#viewport).height === area.height;
  }

  #entryArea(index: number): Rect {
    const { x, y, width } = this.#viewport;
    return rect(
      x,
      y + this.#tops[index] - this.scroller.offset,
      width,
      this.#tops[index + 1] - this.#tops[index],
    );
  }
}
