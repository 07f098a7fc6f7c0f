import type { Config } from "../../config/merge.ts";
import type { Desktop } from "../../x11/desktop.ts";
import { windowColors } from "./window-colors.ts";

/** Applies the settings that all windows on the display share. */
export function configureDesktop(desktop: Desktop, settings: Config): void {
  const { window } = settings;
  desktop.multiClick = { milliseconds: window.multi_click_time, pixels: window.multi_click_space };
  desktop.selections.timeoutMs = window.selection_timeout * 1000;
  const { foreground, background } = windowColors(settings, desktop.display);
  desktop.colorPointers(foreground, background);
  if (window.synchronous) desktop.display.synchronize();
}
