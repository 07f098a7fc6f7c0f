import { type Data, isRecord, listOf, textOf } from "../base/data.ts";
import type { Row } from "../config/rows.ts";

const ENDINGS: Readonly<Record<string, string>> = {
  "file-code": "c cc clj cpp cs css el erl ex go h hpp hs html java js jsx kt lisp lua mjs ml " +
    "php pl py rb rs scala scm sql swift ts tsx zig",
  "file-text": "adoc md org pdf rst tex texi txt",
  "file-cog": "cfg conf ini json lock toml xml yaml yml",
  "file-terminal": "bash fish mk sh zsh",
  "file-image": "bmp gif ico jpeg jpg png svg webp",
  "file-archive": "bz2 deb gz jar tar tgz xz zip zst",
};

const ICONS = new Map(
  Object.entries(ENDINGS).flatMap(([icon, all]) => all.split(" ").map((one) => [one, icon])),
);

const iconFor = (name: string): string =>
  ICONS.get(name.slice(name.lastIndexOf(".") + 1 || name.length).toLowerCase()) ?? "file";

/** Folders come first, case is ignored, and 9 comes before 10. */
const sortKey = (name: string): string =>
  (name.endsWith("/") ? "0" : "1") +
  name.replace(/\/$/, "").toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0"));

/** A tree's level from `{ folder, names, remark }`. The name of a folder ends in a slash. */
export function folderRows(listing: Data): Row[] {
  if (!isRecord(listing)) return [];
  const folder = textOf(listing.folder).replace(/\/$/, "");
  const rows = listOf(listing.names).map(textOf).map((name) => ({ name, key: sortKey(name) }))
    .sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : a.name < b.name ? -1 : 1)
    .map(({ name }): Row => {
      const label = name.replace(/\/$/, "");
      const value = `${folder}/${label}`;
      return label === name
        ? { label, value, enabled: true, icon: iconFor(name) }
        : { label, value, enabled: true, icon: "folder", items: true };
    });
  const remark = textOf(listing.remark);
  return remark === "" ? rows : [...rows, { label: `(${remark})`, value: null, enabled: false }];
}
