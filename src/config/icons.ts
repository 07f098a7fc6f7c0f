// A start needs a few of its thousands of entries, so it is searched and not parsed.
import codePoints from "lucide-static/font/codepoints.json" with { type: "text" };

/** Where the Lucide font has the icon. */
export function iconCodePoint(name: string): number | undefined {
  const key = `${JSON.stringify(name)}:`;
  const at = codePoints.indexOf(key);
  return at < 0 ? undefined : parseInt(codePoints.slice(at + key.length, at + key.length + 10));
}

export function iconNames(): string[] {
  return Object.keys(JSON.parse(codePoints));
}

/** The words that each icon can be found by. */
export type IconTags = Readonly<Record<string, readonly string[]>>;

export async function loadIconTags(): Promise<IconTags> {
  return (await import("lucide-static/tags.json", { with: { type: "json" } })).default;
}
