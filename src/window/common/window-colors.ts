import { chosenColors, type ColorPair, completed } from "../../config/color-pair.ts";
import type { Config } from "../../config/merge.ts";
import type { Color } from "../../graphics/color.ts";
import type { Display } from "../../x11/display.ts";

function chosenIn(
  layers: readonly Partial<ColorPair<string>>[],
  display: Display,
): Partial<ColorPair> {
  const lookUp = (name: string | undefined): Color | undefined =>
    name === undefined ? undefined : display.lookUpColor(name);
  return chosenColors(layers.map(({ foreground, background }) => ({
    foreground: lookUp(foreground),
    background: lookUp(background),
  })));
}

/** The editor's colours while no Emacs theme says otherwise. */
export function windowColors({ window, windowLayers }: Config, display: Display): ColorPair {
  const { foreground, background } = completed(chosenIn(windowLayers, display));
  return window.reverse_video
    ? { foreground: background, background: foreground }
    : { foreground, background };
}

/** Those that the user chose for the panel. Its palette finds a partner for a lone one. */
export function panelColors({ panelLayers }: Config, display: Display): Partial<ColorPair> {
  return chosenIn(panelLayers, display);
}
