import { asset } from "../../base/assets.ts";
import { attempt } from "../../base/files.ts";
import { dirname, resolve } from "../../base/paths.ts";

const MOST_FILES = 500;
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.{1,2}\/[^"'\n]+)["']/g;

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
