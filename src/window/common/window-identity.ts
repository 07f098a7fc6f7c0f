import { messageOf } from "../../base/errors.ts";
import type { Settings } from "../../config/settings.ts";
import { parseIconFile } from "../../graphics/icon-file.ts";
import type { Image } from "../../graphics/image.ts";
import { logoImage } from "../../graphics/logo.ts";
import { readDocument } from "../../config/files/documents.ts";
import type { Hints } from "../../x11/window-hints.ts";

const LOGO_SIDES = [32, 64];

/** What the window manager is told of the main window. A bad icon file is only warned of. */
export function mainWindowHints(
  { window }: Settings,
  instance: string,
  warn: (text: string) => void,
): Omit<Hints, "takesFocus"> {
  const { icon, icon_x: x, icon_y: y } = window;
  let icons: Image[] | undefined;
  try {
    if (icon !== undefined) icons = [parseIconFile(readDocument(icon))];
  } catch (error) {
    warn(`warning: ${icon}: cannot use it as the icon: ${messageOf(error)}`);
  }
  return {
    instance,
    iconic: window.iconic,
    iconPosition: (x ?? y) === undefined ? undefined : { x: x ?? 0, y: y ?? 0 },
    icons: icons ?? LOGO_SIDES.map(logoImage),
    decorated: window.decorations,
  };
}
