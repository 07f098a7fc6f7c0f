import { type Data, textOf } from "../base/data.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { type Color, legible, mix } from "../graphics/color.ts";
import { type Rect, rect } from "../graphics/geometry.ts";
import { fillRounded } from "../graphics/shapes.ts";
import type { Look } from "./look.ts";

const WIDEST = 76;
/** Kept free for a badge, so that the panel's width stays as one comes and goes. */
export const BADGE_ROOM = 28;

/** What a value is shown as. Lisp's t is a dot, and nil is no badge. */
export function badgeText(value: Data | undefined): string {
  return value === true ? "•" : textOf(value).slice(0, 40).trim();
}

/** The room that a badge takes from a label, with the gap between them. */
export function badgeWidth(look: Look, text: string): number {
  return text === "" ? 0 : pillWidth(look, text) + look.px(4);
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
  const { surface, muted, text: plain } = look.colors;
  const width = Math.min(pillWidth(look, text), area.width);
  const { height } = look.text;
  const pill = rect(
    area.x + area.width - width,
    area.y + (area.height - height >> 1),
    width,
    height,
  );
  const fill = mix(surface, color ?? muted, 0.2);
  fillRounded(canvas, pill, height, fill);
  const shown = look.text.elided(text, width - look.px(6));
  look.text.draw(canvas, shown, pill, legible(color ?? plain, [fill]), "centre");
  return { ...area, width: Math.max(0, area.width - badgeWidth(look, text)) };
}

function pillWidth(look: Look, text: string): number {
  return Math.min(Math.max(look.text.width(text) + look.px(10), look.text.height), look.px(WIDEST));
}
