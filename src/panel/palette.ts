import { BLACK, type Color, contrast, isDark, legible, mix, WHITE } from "../graphics/color.ts";

/** The editor's colours, from which the panel's are derived. */
export interface Theme {
  readonly foreground: Color;
  readonly background: Color;
  readonly accent?: Color;
}

export interface Palette {
  readonly surface: Color;
  readonly raised: Color;
  readonly hover: Color;
  readonly pressed: Color;
  readonly selected: Color;
  readonly field: Color;
  readonly line: Color;
  readonly outline: Color;
  readonly text: Color;
  readonly muted: Color;
  readonly disabled: Color;
  readonly accent: Color;
  readonly onAccent: Color;
  readonly error: Color;
  readonly warning: Color;
  readonly success: Color;
}

/** Every colour for text reaches 4.5:1 on every fill, unless the user chose both colours. */
export function derivePalette(theme: Theme, chosen: Partial<Theme> = {}): Palette {
  const surface = chosen.background ??
    mix(theme.background, isDark(theme.background) ? WHITE : BLACK, 0.04);
  const dark = isDark(surface);
  const [ink, away] = dark ? [WHITE, BLACK] : [BLACK, WHITE];
  /** On a mid-tone surface, moving towards the text would leave no room for contrast. */
  const fill = (towards: Color, share: number): Color => {
    const color = mix(surface, towards, share);
    return contrast(color, ink) >= 4.6 ? color : mix(surface, away, share);
  };
  const hue = theme.accent ?? (dark ? 0x7aa7ff : 0x2f62d0);
  const fills = {
    surface,
    raised: fill(ink, 0.06),
    hover: fill(ink, 0.11),
    pressed: fill(ink, 0.19),
    selected: fill(legible(hue, [surface], 3), 0.2),
    field: mix(surface, away, dark ? 0.22 : 0.85),
  };
  const grounds = Object.values(fills);
  const isHandPicked = chosen.foreground !== undefined && chosen.background !== undefined;
  const text = isHandPicked
    ? chosen.foreground!
    : legible(chosen.foreground ?? mix(theme.foreground, surface, 0.08), grounds);
  const accent = legible(hue, grounds);
  return {
    ...fills,
    line: mix(surface, ink, 0.13),
    outline: mix(surface, ink, 0.3),
    text,
    muted: isHandPicked ? text : legible(mix(text, surface, 0.32), grounds),
    disabled: mix(text, surface, 0.6),
    accent,
    onAccent: isDark(accent) ? WHITE : BLACK,
    error: legible(dark ? 0xf08a84 : 0xb3362f, grounds),
    warning: legible(dark ? 0xe5b45c : 0x9a6200, grounds),
    success: legible(dark ? 0x74c98a : 0x1c7a3a, grounds),
  };
}
