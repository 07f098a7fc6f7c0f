// The plugins that the user can switch on and off.

import { attempt } from "../../base/files.ts";
import { basename, dirname } from "../../base/paths.ts";
import { switchedOffPlugins, writtenPlugins } from "../editing/plugin-list.ts";
import { BUNDLED_PLUGINS } from "../layer.ts";
import { MOST_FILE_BYTES, MOST_PLUGINS } from "../limits.ts";
import { vocabularyIn } from "./documents.ts";
import type { Sources } from "./load-config.ts";
import { pluginPath } from "./plugin-files.ts";

export interface Mention {
  readonly source: "user" | "project";
  /** As that file spells it. */
  readonly name: string;
}

export interface PluginOffer {
  /** A bundled plugin's name, or an absolute path. */
  readonly entry: string;
  readonly name: string;
  readonly description: string;
  /** Where and how it is written when it is switched on. */
  readonly home: Mention;
}

/** The folders beside the user's file in which plugins are looked for. */
const FOLDERS = [".", "./plugins"];

/** The bundled ones, those that a file names or has named, and those beside the user's file. */
export function pluginOffers(sources: Sources): PluginOffer[] {
  const offers = new Map<string, PluginOffer>();
  const all = [
    ...unlisted(sources),
    ...mentions(sources, writtenPlugins),
    ...mentions(sources, switchedOffPlugins),
  ];
  for (const home of all) {
    const entry = entryOf(sources, home);
    if (offers.has(entry)) continue;
    offers.set(entry, { entry, name: basename(entry), description: describe(entry), home });
  }
  return [...offers.values()];
}

/** Each place where a file switches the plugin on. */
export function mentionsOf(sources: Sources, entry: string): Mention[] {
  return mentions(sources, writtenPlugins).filter((one) => entryOf(sources, one) === entry);
}

/** Whether it is offered even if no file names it. */
export function isAlwaysOffered(sources: Sources, entry: string): boolean {
  return unlisted(sources).some((one) => entryOf(sources, one) === entry);
}

function mentions(sources: Sources, namesIn: (text: string) => string[]): Mention[] {
  return (["user", "project"] as const).flatMap((source) =>
    namesIn(sources[source]?.text ?? "").map((name) => ({ source, name }))
  );
}

function entryOf(sources: Sources, { source, name }: Mention): string {
  if (BUNDLED_PLUGINS.includes(name)) return name;
  return vocabularyIn(dirname(sources[source]!.path)).resolvePath(name);
}

function unlisted({ user }: Sources): Mention[] {
  const own = FOLDERS.flatMap((folder) => {
    const path = `${dirname(user.path)}/${folder}`;
    return (attempt(() => [...Deno.readDirSync(path)]) ?? []).map(({ name }) => name)
      .filter((name) => /^[^.].*(?<!\.d)\.m?[jt]s$/.test(name)).sort().slice(0, MOST_PLUGINS)
      .filter((name) => looksLikePlugin(sourceOf(`${path}/${name}`)))
      .map((name) => `${folder}/${name}`);
  });
  return [...BUNDLED_PLUGINS, ...own].map((name) => ({ source: "user", name }));
}

function looksLikePlugin(text: string): boolean {
  return /\bexport\s+default\b/.test(text) && /ebuttons|\beb\b/i.test(text);
}

function sourceOf(path: string): string {
  const info = attempt(() => Deno.statSync(path));
  if (!info?.isFile || info.size > MOST_FILE_BYTES) return "";
  return attempt(() => Deno.readTextFileSync(path)) ?? "";
}

/** The first sentence of the comment that opens its file. */
function describe(entry: string): string {
  const [, lines, block] = /^\s*(?:((?:\/\/.*\n\s*)+)|\/\*+([^]*?)\*\/)/
    .exec(sourceOf(pluginPath(entry)).slice(0, 4000)) ?? [];
  const words = (lines ?? block ?? "").replace(/^\s*(\/\/+|\*)/gm, "").replaceAll("`", "")
    .replace(/\s+/g, " ").trim();
  return /^.*?[.!?](?= |$)/.exec(words)?.[0] ?? words;
}
