import { asset } from "../../base/assets.ts";
import { attempt } from "../../base/files.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { decodeUtf8 } from "../../base/text-decoding.ts";
import type { Problem } from "../problem.ts";

const MOST_FILES = 500;
const RELATIVE_IMPORT = /\b(?:from|import)\s*(?:\(\s*)?["'](\.{1,2}\/[^"'\n]+)["']/g;

/** The file of an entry in `plugins`. */
export function pluginPath(entry: string): string {
  return entry.startsWith("/") ? entry : asset(`plugins/${entry}.ts`);
}

/** The text of a user's plugin and of all that it imports by a relative path; empty if unreadable. */
export function pluginSources(entry: string): Map<string, string> {
  const sources = new Map<string, string>();
  const add = (path: string): void => {
    if (sources.has(path) || sources.size >= MOST_FILES) return;
    const text = attempt(() => Deno.statSync(path).isFile ? Deno.readTextFileSync(path) : "") ?? "";
    sources.set(path, text);
    for (const [, name] of text.matchAll(RELATIVE_IMPORT)) add(resolve(dirname(path), name));
  };
  if (entry.startsWith("/")) add(entry);
  return sources;
}

/** Warns of sources that are not UTF-8, or are too many to watch. */
export function pluginWarnings(sources: ReadonlyMap<string, string>): Problem[] {
  const warnings = [...sources].flatMap(([file, text]): Problem[] => {
    const line = text.includes("\ufffd") ? firstLegacyLine(file, text) : undefined;
    const message = "this is not UTF-8, so its accented letters are lost; save the file as UTF-8";
    return line === undefined ? [] : [{ severity: "warning", file, line, path: [], message }];
  });
  if (sources.size < MOST_FILES) return warnings;
  const [file] = sources.keys();
  const message = `it has ${MOST_FILES} files or more, and a change to a later one goes unnoticed`;
  return [...warnings, { severity: "warning", file, path: [], message }];
}

function firstLegacyLine(file: string, text: string): number | undefined {
  const legacy = new Set<number>();
  attempt(() => decodeUtf8(Deno.readFileSync(file), (_, line) => (legacy.add(line), "")));
  const lines = text.split("\n");
  return [...legacy].find((line) => !/^\s*(\/\/|\/?\*)/.test(lines[line - 1] ?? ""));
}
