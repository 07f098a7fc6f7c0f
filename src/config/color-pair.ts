import { BLACK, type Color, contrast, isDark, WHITE } from "../graphics/color.ts";

export interface ColorPair<T = Color> {
  readonly foreground: T;
  readonly background: T;
}

/** WCAG's least ratio for any text. */
const READABLE = 3;
/** Two colours that were chosen together may be as faint as their owner likes, if they differ. */
const VISIBLE = 1.2;

/** The strongest source's choice of each colour, without the weaker one if they hide each other. */
export function chosenColors(sources: readonly Partial<ColorPair>[]): Partial<ColorPair> {
  const forText = sources.findIndex(({ foreground }) => foreground !== undefined);
  const forGround = sources.findIndex(({ background }) => background !== undefined);
  const [foreground, background] = [sources[forText]?.foreground, sources[forGround]?.background];
  const isReadable = foreground === undefined || background === undefined ||
    contrast(foreground, background) >= (forText === forGround ? VISIBLE : READABLE);
  if (isReadable) return { foreground, background };
  return forText < forGround ? { foreground } : { background };
}

/** Black on white for what is missing, or the reverse where that could not be read. */
export function completed({ foreground, background }: Partial<ColorPair>): ColorPair {
  const partner = (color: Color, usual: Color): Color =>
    contrast(color, usual) >= READABLE ? usual : isDark(color) ? WHITE : BLACK;
  const ground = background ?? partner(foreground ?? BLACK, WHITE);
  return { foreground: foreground ?? partner(ground, BLACK), background: ground };
}
