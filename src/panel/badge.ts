import { type Data, textOf } from "../base/data.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { type Color, legible, mix } from "../graphics/color.ts";
import { centred, type Rect, rect, type Size } from "../graphics/geometry.ts";
import { fillRounded } from "../graphics/shapes.ts";
import type { Look } from "./look.ts";

const WIDEST = 76;
const DOT = "•";
/** Kept free for a badge, so that the panel's width stays as one comes and goes. */
export const BADGE_ROOM = 28;

/** What a value is shown as. Lisp's t is a dot, and nil is no badge. */
export function badgeText(value: Data | undefined): string {
  return value === true ? DOT : textOf(value).slice(0, 40).trim();
}

/** The room that a badge takes from a label, with the gap between them. */
export function badgeWidth(look: Look, text: string): number {
  return text === "" ? 0 : sizeOf(look, text, 9).width + look.px(4);
}

/** Paints a badge at the right of the area, and returns what is left of that for the label. */
export function paintBadge(
  canvas: Canvas,
  look: Look,
  area: Rect,
  text: string,
  color: Color | undefined,
): Rect {
  if (text === "") return area;
  const size = sizeOf(look, text, 9);
  const width = Math.min(size.width, area.width);
  const column = rect(area.x + area.width - width, area.y, width, area.height);
  paintPill(canvas, look, centred({ ...size, width }, column), text, color);
  return { ...area, width: Math.max(0, area.width - badgeWidth(look, text)) };
}

/** Paints a badge on an icon's shoulder, within the area. What is too long for that is a dot. */
export function paintIconBadge(
  canvas: Canvas,
  look: Look,
  area: Rect,
  text: string,
  color: Color | undefined,
): void {
  if (text === "") return;
  const isWide = area.width >= 3 * look.iconSize;
  const shown = text.length <= (isWide ? 3 : 2) ? text : DOT;
  const { width, height } = sizeOf(look, shown, 4);
  const shoulder = area.x + ((area.width + look.iconSize) >> 1) - look.px(3);
  const x = Math.min(shoulder, area.x + area.width - width);
  const y = area.y + (shown === DOT ? look.px(3) : 0);
  paintPill(canvas, look, rect(x, y, width, height), shown, color);
}

function paintPill(canvas: Canvas, look: Look, pill: Rect, text: string, color?: Color): void {
  const { surface, muted, accent, text: plain } = look.colors;
  if (text === DOT) return fillRounded(canvas, pill, pill.height, color ?? accent);
  const fill = mix(surface, color ?? muted, 0.2);
  fillRounded(canvas, pill, pill.height, fill);
  const shown = look.small.elided(text, pill.width - look.px(4));
  look.small.draw(canvas, shown, pill, legible(color ?? plain, [fill]), "centre");
}

function sizeOf(look: Look, text: string, padding: number): Size {
  if (text === DOT) return { width: look.px(7), height: look.px(7) };
  const height = look.small.height + look.px(padding / 4);
  const width = Math.max(look.small.width(text) + look.px(padding), height);
  return { width: Math.min(width, look.px(WIDEST)), height };
}
