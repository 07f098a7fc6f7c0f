/** 0xRRGGBB. */
export type Color = number;

export const BLACK: Color = 0x000000;
export const WHITE: Color = 0xffffff;

export function channels(color: Color): [number, number, number] {
  return [color >> 16 & 255, color >> 8 & 255, color & 255];
}

export function rgb(red: number, green: number, blue: number): Color {
  return red << 16 | green << 8 | blue;
}

export function hex(color: Color): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

/** Without the opacity that urxvt takes: `[90]#202020` and `rgba:r/g/b/a`. */
export function opaqueSpelling(text: string): string {
  return text.trim().replace(/^\[\s*\d+%?\s*\]\s*/, "")
    .replace(/^rgba:((?:[\da-f]+\/){2}[\da-f]+)\/[\da-f]{1,4}$/i, "rgb:$1");
}

/** Reads `#rgb` with one to four digits a channel, and `rgb:r/g/b`. */
export function parseNumericColor(text: string): Color | undefined {
  const digits = /^#((?:[\da-f]{3}){1,4})$/i.exec(text)?.[1];
  const parts = digits?.match(new RegExp(`.{${digits.length / 3}}`, "g")) ??
    /^rgb:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})$/i.exec(text)?.slice(1);
  if (parts === undefined) return undefined;
  const [red, green, blue] = parts.map((part) =>
    Math.round(parseInt(part, 16) * 255 / (16 ** part.length - 1))
  );
  return rgb(red, green, blue);
}

/** `share` of the way from one colour to the other. */
export function mix(from: Color, to: Color, share: number): Color {
  const channel = (shift: number): number => {
    const level = from >> shift & 255;
    return Math.round(level + ((to >> shift & 255) - level) * share);
  };
  return rgb(channel(16), channel(8), channel(0));
}

function linear(level: number): number {
  const share = level / 255;
  return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
}

function luminance(color: Color): number {
  return 0.2126 * linear(color >> 16 & 255) + 0.7152 * linear(color >> 8 & 255) +
    0.0722 * linear(color & 255);
}

/** The contrast ratio of WCAG 2, from 1 to 21. */
export function contrast(a: Color, b: Color): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

export function isDark(color: Color): boolean {
  return contrast(color, WHITE) > contrast(color, BLACK);
}

/** The colour, moved towards black or white until it stands out from every background. */
export function legible(color: Color, backgrounds: readonly Color[], ratio = 4.5): Color {
  const extreme = isDark(backgrounds[0]) ? WHITE : BLACK;
  for (let step = 0; step < 20; step++) {
    const candidate = mix(color, extreme, step / 20);
    if (backgrounds.every((ground) => contrast(candidate, ground) >= ratio)) return candidate;
  }
  return extreme;
}
