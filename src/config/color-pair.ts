import { BLACK, type Color, contrast, isDark, legible, WHITE } from "../graphics/color.ts";

export interface ColorPair<T = Color> {
  readonly foreground: T;
  readonly background: T;
}

/** WCAG's least ratio for any text. */
const READABLE = 3;
/** Two colours that were chosen together may be as faint as their owner likes, if they differ. */
const VISIBLE = 1.2;

/** Each colour from the strongest source that has it. Text that would be lost is made to stand out. */
export function chosenColors(sources: readonly Partial<ColorPair>[]): Partial<ColorPair> {
  const forText = sources.findIndex(({ foreground }) => foreground !== undefined);
  const forGround = sources.findIndex(({ background }) => background !== undefined);
  const [foreground, background] = [sources[forText]?.foreground, sources[forGround]?.background];
  if (foreground === undefined || background === undefined) return { foreground, background };
  const isReadable =
    contrast(foreground, background) >= (forText === forGround ? VISIBLE : READABLE);
  return { foreground: isReadable ? foreground : legible(foreground, [background]), background };
}

/** Emacs draws with its theme's colours, so it is our half of the pair that has to give way. */
export function underTheme(
  { foreground, background }: Partial<ColorPair>,
  own: ColorPair,
): ColorPair {
  if (foreground === undefined && background === undefined) return own;
  const pair = {
    foreground: foreground ?? own.foreground,
    background: background ?? own.background,
  };
  const isReadable = contrast(pair.foreground, pair.background) >= READABLE;
  return isReadable ? pair : completed({ foreground, background });
}

/** Black on white for what is missing, or the reverse where that could not be read. */
export function completed({ foreground, background }: Partial<ColorPair>): ColorPair {
  const partner = (color: Color, usual: Color): Color =>
    contrast(color, usual) >= READABLE ? usual : isDark(color) ? WHITE : BLACK;
  const ground = background ?? partner(foreground ?? BLACK, WHITE);
  return { foreground: foreground ?? partner(ground, BLACK), background: ground };
}
