import { type Data, listOf, parseJson, textOf } from "../../base/data.ts";
import type { ItemOf } from "../../config/item.ts";
import type { Row } from "../../config/rows.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  centred,
  contains,
  inset,
  largest,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { drawBox, fillRounded } from "../../graphics/shapes.ts";
import { type ControlEvent, isKey, isLeftButton, type Part, type Status } from "../control.ts";
import { stepped } from "../key-event.ts";
import { Rowed } from "./rowed.ts";

/** Radio buttons, or check boxes when several may be chosen. */
export class Choice extends Rowed<ItemOf<"choice">> {
  #pressedRow = -1;

  override get value(): Data {
    return this.item.multiple ? listOf(super.value) : super.value;
  }

  override handle(event: ControlEvent): boolean {
    if (isLeftButton(event, "down")) this.#pressedRow = this.#rowAt(event);
    else if (isLeftButton(event, "up")) {
      if (this.#rowAt(event) === this.#pressedRow) this.#pick(this.#pressedRow);
    } else if (isKey(event, "RET", "SPC")) this.#pick(this.#keyboardRow);
    else if (isKey(event, "<down>", "<right>", "C-n", "C-f")) return this.#move(1);
    else if (isKey(event, "<up>", "<left>", "C-p", "C-b")) return this.#move(-1);
    else return event.type === "move";
    return true;
  }

  /** Several options are given as a JSON array, or with commas between them. */
  override enter(text: string): void {
    if (!this.item.multiple) return this.choose(this.rowCalled(text).value);
    const json = text.startsWith("[") ? parseJson(text) : undefined;
    const isOneRow = this.rows.some(({ label }) => label === text);
    const names = json
      ? listOf(json).map(textOf)
      : isOneRow
      ? [text]
      : text.split(/\s*,\s*/).filter(Boolean);
    this.choose(names.map((name) => this.rowCalled(name).value));
  }

  override parts(): Part[] {
    return this.rows.map((row, index) => ({
      label: row.label,
      enabled: row.enabled && this.enabled,
      selected: this.#isChosen(row),
      ...this.#rowArea(index),
    }));
  }

  protected measureBody(): Size {
    const { look, rows } = this;
    const text = typeof this.item.items === "string"
      ? look.px(70)
      : largest(rows.map(({ label }) => look.text.labelWidth(label)));
    const width = text + look.iconSize + 3 * look.inset;
    return this.arrangement.horizontal
      ? { width: width * Math.max(1, rows.length), height: look.rowHeight }
      : { width, height: look.rowHeight * rows.length };
  }

  protected paintBody(canvas: Canvas, status: Status): void {
    const { look } = this;
    const { colors } = look;
    this.rows.forEach((row, index) => {
      const area = this.#rowArea(index);
      if (
        area.y > status.clip.y + status.clip.height || area.x > status.clip.x + status.clip.width
      ) return;
      const isActive = this.enabled && row.enabled;
      const isHovered = isActive && this.usable && status.hover !== undefined &&
        contains(area, status.hover);
      drawBox(canvas, area, {
        fill: !isHovered ? colors.surface : status.pressed ? colors.pressed : colors.hover,
        radius: look.radius,
        border: status.focused && index === this.#keyboardRow ? colors.accent : undefined,
        borderWidth: look.px(2),
      });
      const { x, y, width, height } = inset(area, look.inset, 0);
      this.#paintMark(canvas, rect(x, y, look.iconSize, height), this.#isChosen(row), isActive);
      const column = look.iconSize + look.inset;
      look.text.draw(
        canvas,
        row.label,
        rect(x + column, y, width - column, height),
        isActive ? colors.text : colors.disabled,
      );
    });
  }

  #paintMark(canvas: Canvas, within: Rect, chosen: boolean, active: boolean): void {
    const { look } = this;
    const { colors } = look;
    const side = look.markSize + look.px(2);
    const box = centred({ width: side, height: side }, within);
    const radius = this.item.multiple ? look.px(3) : side / 2;
    const border = active ? colors.muted : colors.line;
    if (!chosen) {
      return drawBox(canvas, box, {
        fill: colors.field,
        radius,
        border,
        borderWidth: look.hairline,
      });
    }
    fillRounded(canvas, box, radius, active ? colors.accent : colors.disabled);
    if (this.item.multiple) look.drawIcon(canvas, "check", box, colors.onAccent, look.markSize);
    else fillRounded(canvas, inset(box, Math.round(side * 0.29)), side, colors.field);
  }

  get #keyboardRow(): number {
    if (this.cursor >= 0) return this.cursor;
    const chosen = this.rows.findIndex((row) => this.#isChosen(row));
    return chosen >= 0 ? chosen : this.rows.findIndex(({ enabled }) => enabled);
  }

  #move(step: number): boolean {
    const from = this.#keyboardRow;
    this.cursor = stepped(from, step, this.rows.length, (index) => this.rows[index].enabled);
    return this.cursor !== from;
  }

  #isChosen(row: Row): boolean {
    return (this.item.multiple ? listOf(this.value) : [this.value]).some((value) =>
      this.matches(row, value)
    );
  }

  #pick(index: number): void {
    const picked = this.rows[index];
    if (!picked?.enabled) return;
    this.cursor = index;
    if (!this.item.multiple) return this.choose(picked.value);
    this.choose(
      this.rows.filter((row) => this.#isChosen(row) !== (row === picked)).map(({ value }) => value),
    );
  }

  #rowAt(point: Point): number {
    return this.rows.findIndex((_, index) => contains(this.#rowArea(index), point));
  }

  #rowArea(index: number): Rect {
    const { x, y, width, height } = this.body;
    const { rowHeight } = this.look;
    if (!this.arrangement.horizontal) return rect(x, y + index * rowHeight, width, rowHeight);
    const each = Math.floor(width / this.rows.length);
    return rect(x + index * each, y, each, height);
  }
}
