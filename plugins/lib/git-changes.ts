// Puts the two letters of `git status --porcelain` into a word and an icon.
import type { Row } from "ebuttons";

interface Kind {
  readonly word: string;
  readonly icon: string;
  readonly color: string;
}

const MODIFIED: Kind = { word: "modified", icon: "file-pen", color: "warning" };
const CONFLICT: Kind = { word: "conflict", icon: "git-merge", color: "error" };
const KINDS: Readonly<Record<string, Kind>> = {
  "?": { word: "new", icon: "file-plus", color: "accent" },
  A: { word: "added", icon: "file-plus", color: "accent" },
  D: { word: "deleted", icon: "file-x", color: "error" },
};

/** The first letter is what has been staged, and the second what has not. */
function kindOf(code: string): Kind {
  if (/U|AA|DD/.test(code)) return CONFLICT;
  const [staged, unstaged] = code;
  const kind = KINDS[unstaged === " " ? staged : unstaged] ?? MODIFIED;
  if (unstaged === " ") {
    return kind === MODIFIED
      ? { word: "staged", icon: "file-check", color: "success" }
      : { ...kind, color: "success", word: staged === "D" ? "removed" : kind.word };
  }
  return kind === MODIFIED && staged !== " " ? { ...kind, word: "part staged" } : kind;
}

/** The row for one entry of the status. That of a new folder ends in a slash. */
export function changeRow(root: string, entry: string): Row {
  const path = entry.slice(3);
  const { word, icon, color } = kindOf(entry.slice(0, 2));
  return {
    label: path.replace(/^.*\/(?=.)/s, ""),
    value: root + path,
    icon: path.endsWith("/") ? "folder-plus" : icon,
    color,
    detail: word,
    help: path,
  };
}
