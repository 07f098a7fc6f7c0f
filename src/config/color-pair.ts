import { BLACK, type Color, contrast, isDark, legible, WHITE } from "../graphics/color.ts";

export interface ColorPair<T = Color> {
  readonly foreground: T;
  readonly background: T;
}

/** WCAG's least ratio for any text. */
const READABLE = 3;
/** The least ratio for two colours from one source, whose owner may want them faint. */
const VISIBLE = 1.2;

/** Takes each colour from the strongest source, and corrects text that would be unreadable. */
export function chosenColors(sources: readonly Partial<ColorPair>[]): Partial<ColorPair> {
  const forText = sources.findIndex(({ foreground }) => foreground !== undefined);
  const forGround = sources.findIndex(({ background }) => background !== undefined);
  const [foreground, background] = [sources[forText]?.foreground, sources[forGround]?.background];
  if (foreground === undefined || background === undefined) return { foreground, background };
  const isReadable =
    contrast(foreground, background) >= (forText === forGround ? VISIBLE : READABLE);
  return { foreground: isReadable ? foreground : legible(foreground, [background]), background };
}

/** The theme's colours over our own. If that is unreadable ours change: Emacs's cannot. */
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

/** Fills in a missing colour with black text or a white ground, or the reverse if unreadable. */
export function completed({ foreground, background }: Partial<ColorPair>): ColorPair {
  const partner = (color: Color, usual: Color): Color =>
    contrast(color, usual) >= READABLE ? usual : isDark(color) ? WHITE : BLACK;
  const ground = background ?? partner(foreground ?? BLACK, WHITE);
  return { foreground: foreground ?? partner(ground, BLACK), background: ground };
}
