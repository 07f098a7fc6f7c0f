import codePoints from "lucide-static/font/codepoints.json" with { type: "json" };

const ICONS: Readonly<Record<string, number>> = codePoints;

/** Where the Lucide font has the icon. */
export function iconCodePoint(name: string): number | undefined {
  return Object.hasOwn(ICONS, name) ? ICONS[name] : undefined;
}

export function iconNames(): string[] {
  return Object.keys(ICONS);
}

/** The words that each icon can be found by. */
export type IconTags = Readonly<Record<string, readonly string[]>>;
