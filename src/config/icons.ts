import codePoints from "lucide-static/font/codepoints.json" with { type: "json" };
import { checkedText, show } from "./value-types.ts";

const ICONS: Readonly<Record<string, number>> = codePoints;

/** Where the Lucide font has the icon. */
export function iconCodePoint(name: string): number | undefined {
  return Object.hasOwn(ICONS, name) ? ICONS[name] : undefined;
}

export function iconNames(): string[] {
  return Object.keys(ICONS);
}

export const icon = checkedText(
  "a Lucide icon's name",
  (raw, { validation }) =>
    iconCodePoint(raw) !== undefined
      ? undefined
      : `there is no icon ${show(raw)}${
        validation.suggest(raw, iconNames()) || "; lucide.dev/icons has the names"
      }`,
);

/** The words that each icon can be found by. */
export type IconTags = Readonly<Record<string, readonly string[]>>;
