import type { Settings } from "../config/settings.ts";
import { BLACK, type Color, WHITE } from "../graphics/color.ts";
import type { Display } from "../x11/display.ts";

/** The editor's colours while no Emacs theme says otherwise. */
export function windowColors(
  { window }: Settings,
  display: Display,
): { foreground: Color; background: Color } {
  const foreground = display.lookUpColor(window.foreground) ?? BLACK;
  const background = display.lookUpColor(window.background) ?? WHITE;
  return window.reverse_video
    ? { foreground: background, background: foreground }
    : { foreground, background };
}
