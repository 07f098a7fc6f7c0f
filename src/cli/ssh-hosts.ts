import { attempt, namesIn } from "../base/files.ts";
import { home, join, resolve } from "../base/paths.ts";

/** ssh has the same limit on files that include each other. */
const DEEPEST = 16;
/** No pattern, and nothing that a shell would expand. */
const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.:+%-]*$/u;

function wordsOf(line: string): string[] {
  const words = line.replace(/^\s*(\w+)\s*=/, "$1 ").match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return words.slice(0, comment < 0 ? undefined : comment)
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

function namesMatching(folder: string, pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [pattern];
  const source = pattern.replace(/[.+^$(){}|\\]/g, "\\$&").replaceAll("[!", "[^")
    .replaceAll("*", ".*").replaceAll("?", ".");
  const matcher = attempt(() => new RegExp(`^${pattern[0] === "." ? "" : "(?!\\.)"}${source}$`));
  return namesIn(folder).filter((name) => matcher?.test(name));
}

const filesMatching = (pattern: string): string[] =>
  pattern.split("/").slice(1).reduce(
    (folders, part) =>
      folders.flatMap((folder) => namesMatching(folder, part).map((name) => join(folder, name))),
    ["/"],
  );

/** The names on the Host lines of ~/.ssh/config and of the files that it includes. */
export function sshHosts(): string[] {
  const [hosts, seen] = [new Set<string>(), new Set<string>()];
  const read = (path: string, depth: number): void => {
    if (depth > DEEPEST || seen.has(path)) return;
    seen.add(path);
    const text = attempt(() => Deno.statSync(path).isFile ? Deno.readTextFileSync(path) : "");
    for (const [keyword = "", ...words] of (text ?? "").split("\n").map(wordsOf)) {
      if (keyword.toLowerCase() === "host") words.forEach((word) => hosts.add(word));
      if (keyword.toLowerCase() !== "include") continue;
      const files = words.flatMap((word) => filesMatching(resolve(`${home()}/.ssh`, word)));
      for (const file of files) read(file, depth + 1);
    }
  };
  read(`${home()}/.ssh/config`, 0);
  return [...hosts].filter((host) => PLAIN_NAME.test(host));
}
