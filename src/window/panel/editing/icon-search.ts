import { iconNames, type IconTags } from "../../../config/icons.ts";

/** Offered first, so that the mouse alone finds something fitting. */
const COMMON = ("star heart bookmark pin tag flag check x plus minus pencil eraser scissors copy " +
  "clipboard-paste trash-2 file file-text folder save printer search replace eye play square bug " +
  "terminal code git-branch hammer wrench settings refresh-cw undo-2 redo-2 arrow-left arrow-right " +
  "arrow-up arrow-down columns-2 rows-2 maximize zoom-in zoom-out list table calendar clock mail " +
  "globe book-open info lightbulb zap").split(" ");

/** How well a word fits an icon: not at all is 0. */
function fit(word: string, name: string, tags: readonly string[]): number {
  if (name === word) return 8;
  if (name.split("-").includes(word)) return 4;
  if (name.includes(word)) return 3;
  if (tags.includes(word)) return 2;
  return tags.some((tag) => tag.split(" ").some((part) => part.startsWith(word))) ? 1 : 0;
}

function ranked(text: string, tags: IconTags, needsAll: boolean): string[] {
  const words = text.toLowerCase().split(/[^a-z\d]+/).filter(Boolean);
  const scored = Object.keys(tags).flatMap((name) => {
    const fits = words.map((word) => fit(word, name, tags[name]));
    const score = fits.reduce((sum, one) => sum + one, 0);
    return score === 0 || (needsAll && fits.includes(0)) ? [] : [{ name, score }];
  });
  return scored.sort((a, b) => b.score - a.score || a.name.length - b.name.length).map(({ name }) =>
    name
  );
}

/** The icons whose names or tags have all the words. Without words, any icon, those like `hint` first. */
export function searchIcons(query: string, hint: string, tags: IconTags): string[] {
  const known = new Set(iconNames());
  const found = query.trim() === ""
    ? [
      ...ranked(hint.replace(/\b\w{1,3}\b/g, ""), tags, false).slice(0, 12),
      ...COMMON,
      ...Object.keys(tags),
    ]
    : [query.trim(), ...ranked(query, tags, true)];
  return [...new Set(found)].filter((name) => known.has(name));
}
