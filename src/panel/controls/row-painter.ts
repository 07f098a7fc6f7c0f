// How one line of a list or a tree looks.

import type { Canvas } from "../../graphics/canvas.ts";
import { type Rect, rect } from "../../graphics/geometry.ts";
import { drawBox, fillRect, fillRounded } from "../../graphics/shapes.ts";
import type { Look } from "../look.ts";
import type { Line } from "../row-tree.ts";

/** How much of the room a detail keeps when it does not fit beside the label. */
const DETAIL_SHARE = 0.35;

export interface LineStatus {
  readonly isEnabled: boolean;
  readonly isMarked: boolean;
  readonly isHovered: boolean;
  readonly hasCursor: boolean;
  /** The words that are being searched for, in lower case. */
  readonly words: readonly string[];
}

export interface Columns {
  readonly whole: Rect;
  readonly arrow: Rect;
  readonly icon: Rect;
  readonly label: Rect;
  readonly detail: Rect;
  /** Whether some of the text does not fit. */
  readonly isCut: boolean;
}

const indentOf = (look: Look): number => look.px(10);
const iconSizeOf = (look: Look): number => look.markSize + look.px(2);

/** With `hasArrows`, a leaf leaves room for one too, so that it lines up with the parents. */
export function columnsOf(look: Look, line: Line, whole: Rect, hasArrows: boolean): Columns {
  const { label, detail = "", icon } = line.row;
  const column = (x: number, width: number): Rect => rect(x, whole.y, width, whole.height);
  const indent = Math.min(line.depth * indentOf(look), whole.width >> 1);
  const arrow = hasArrows
    ? column(whole.x + look.px(3) + indent, look.markSize)
    : column(whole.x + look.px(5), 0);
  const picture = column(arrow.x + arrow.width + look.px(3), icon ? iconSizeOf(look) : 0);
  const left = picture.x + picture.width + (icon ? look.px(5) : 0);
  const right = whole.x + whole.width - look.inset;
  const gap = detail === "" ? 0 : look.px(8);
  const room = Math.max(0, right - left - gap);
  const [labelWidth, detailWidth] = [look.text.labelWidth(label), look.text.labelWidth(detail)];
  const given = Math.min(detailWidth, Math.max(room - labelWidth, Math.round(room * DETAIL_SHARE)));
  return {
    whole,
    arrow,
    icon: picture,
    label: column(left, room - given),
    detail: column(right - given, given),
    isCut: labelWidth + detailWidth > room,
  };
}

export function paintLine(
  canvas: Canvas,
  look: Look,
  { row, depth, key, isOpen }: Line,
  columns: Columns,
  { isEnabled, isMarked, isHovered, hasCursor, words }: LineStatus,
): void {
  const { colors, text, hairline } = look;
  const { whole, arrow, label } = columns;
  const radius = look.px(4);
  const fill = isMarked ? colors.selected : isHovered ? colors.raised : undefined;
  if (hasCursor) {
    const border = { border: colors.accent, borderWidth: hairline };
    drawBox(canvas, whole, { fill: fill ?? colors.raised, radius, ...border });
  } else if (fill !== undefined) fillRounded(canvas, whole, radius, fill);
  else {
    // A line runs down from the arrow of each parent above.
    for (let level = 0; level < depth; level++) {
      const x = whole.x + look.px(3) + level * indentOf(look) + (look.markSize >> 1);
      if (x < arrow.x) fillRect(canvas, rect(x, whole.y, hairline, whole.height), colors.line);
    }
  }
  const dim = isEnabled ? colors.muted : colors.disabled;
  if (key !== undefined) {
    look.drawIcon(canvas, isOpen ? "chevron-down" : "chevron-right", arrow, dim, look.markSize);
  }
  if (row.icon) {
    const own = isEnabled && row.color ? look.colorCalled(row.color) : undefined;
    const icon = row.icon === "folder" && isOpen ? "folder-open" : row.icon;
    const plain = isMarked && isEnabled ? colors.accent : dim;
    look.drawIcon(canvas, icon, columns.icon, own ?? plain, iconSizeOf(look));
  }
  text.draw(canvas, row.label, label, isEnabled ? colors.text : colors.disabled);
  if (row.detail) {
    const end = text.elidedAtStart(row.detail, columns.detail.width);
    text.draw(canvas, end, columns.detail, dim, "right");
  }
  for (const word of words) {
    const shown = text.elided(row.label, label.width);
    const start = shown.toLowerCase().indexOf(word);
    if (start < 0) continue;
    const y = label.y + ((label.height + text.height) >> 1) - hairline;
    for (const [from, to] of text.spans(shown, start, start + word.length)) {
      fillRect(canvas, rect(label.x + from, y, to - from, look.px(2)), colors.accent);
    }
  }
}

/** The field that shows what is being searched for. */
export function paintSearch(canvas: Canvas, look: Look, area: Rect, typed: string): void {
  const { colors, text, markSize, hairline } = look;
  const { x, y, width, height } = area;
  const border = { border: colors.accent, borderWidth: hairline };
  drawBox(canvas, area, { fill: colors.field, radius: look.px(4), ...border });
  look.drawIcon(canvas, "search", rect(x, y, height, height), colors.muted, markSize);
  const room = rect(x + height, y, width - height - look.px(6), height);
  text.draw(canvas, typed || "Find", room, typed ? colors.text : colors.disabled);
  const caret = room.x + Math.min(text.width(typed), room.width);
  fillRect(canvas, rect(caret, y + look.px(3), hairline, height - look.px(6)), colors.accent);
}
