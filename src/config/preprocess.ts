import { MOST_GROWTH } from "./limits.ts";
import { elided, type Problem } from "./problem.ts";

const DEEPEST_INCLUDE = 16;
const LONGEST_MACRO = 10_000;

export interface ResourceLine {
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

export interface ResourceSource {
  readonly file: string;
  readonly text: string;
}

/** Reads a file that `from` includes; throws with the cause. */
export type Includer = (name: string, from: string) => ResourceSource;

/** The part of cpp that resource files use: comments, simple macros, #ifdef and #include. */
export class Preprocessor {
  readonly lines: ResourceLine[] = [];
  readonly problems: Problem[] = [];
  /** xrdb defines this on any colour display. */
  readonly #macros = new Map<string, string>([["COLOR", "COLOR"]]);
  /** The characters that macros and #include have added. */
  #growth = 0;

  constructor(private readonly include: Includer) {}

  add({ file, text }: ResourceSource, depth = 0): void {
    // Each top-level source has the limit to itself, so that one cannot shut out the next.
    this.#growth = depth === 0 ? 0 : this.#growth + text.length;
    const conditions: { holds: boolean; isInLive: boolean; line: number }[] = [];
    const fail = (line: number, message: string): void => {
      this.problems.push({ severity: "error", file, line, path: [], message });
    };
    for (const { text: entry, line } of logicalLines(text)) {
      const [, directive, rest] = /^\s*#\s*([a-z]*)(.*)/s.exec(entry.replaceAll("\\\n", " ")) ?? [];
      const argument = rest?.replace(/(?<!\s)\s*\/\*.*?(\*\/|$)/gs, "").trim();
      const innermost = conditions.at(-1);
      const isLive = innermost === undefined || (innermost.holds && innermost.isInLive);
      if (entry.includes("\0")) fail(line, "this line holds a NUL character; remove it");
      else if (directive === undefined) {
        if (isLive) this.lines.push({ text: this.#expand(entry), file, line });
      } else if (/^if(n?def)?$/.test(directive)) {
        const holds = this.#test(directive, argument);
        if (holds === undefined && isLive) fail(line, cannotHandle(entry));
        conditions.push({ holds: holds ?? false, isInLive: isLive, line });
      } else if (directive === "else" || directive === "endif") {
        const last = conditions.pop();
        if (last === undefined) {
          fail(line, `the preprocessor line #${directive} has no #if before it`);
        } else if (directive === "else") conditions.push({ ...last, holds: !last.holds });
      } else if (isLive || directive === "elif") {
        const cause = this.#obey(directive, argument, file, depth);
        if (cause !== undefined) fail(line, cause || cannotHandle(entry));
      }
      if (this.#growth > MOST_GROWTH) {
        const limit = `more than ${MOST_GROWTH} characters, which is the limit`;
        if (depth === 0) fail(line, `macros and #include add ${limit}; the rest is not read`);
        return;
      }
    }
    for (const { line } of conditions) fail(line, "this preprocessor line has no #endif");
  }

  #test(directive: string, argument: string): boolean | undefined {
    if (directive !== "if") return this.#macros.has(argument) === (directive === "ifdef");
    if (/^\d+$/.test(argument)) return Number(argument) !== 0;
    const [, not, name] = /^(!?)\s*defined\s*(?:\(\s*)?(\w+)\s*\)?$/.exec(argument) ?? [];
    return name === undefined ? undefined : this.#macros.has(name) === (not === "");
  }

  /** Carries out a directive. Returns the error if it fails, or "" if only cpp could do it. */
  #obey(directive: string, argument: string, file: string, depth: number): string | undefined {
    if (directive === "define") {
      const [, name, value = ""] = /^(\w+)(?:\s+(.*))?$/s.exec(argument) ?? [];
      if (name === undefined) return "";
      const expanded = this.#expand(value);
      if (expanded.length > LONGEST_MACRO) {
        return `${name} is longer than ${LONGEST_MACRO} characters, which is the limit`;
      }
      this.#macros.set(name, expanded);
    } else if (directive === "undef") this.#macros.delete(argument);
    else if (directive === "include") {
      if (depth >= DEEPEST_INCLUDE) return `#include is nested more than ${DEEPEST_INCLUDE} deep`;
      try {
        this.add(this.include(argument.replace(/^["<]|[">]$/g, ""), file), depth + 1);
      } catch (error) {
        return `the preprocessor line #include ${argument} failed: ${(error as Error).message}`;
      }
    } else if (/^(elif|error|line|pragma)$/.test(directive)) return "";
    // Any other line that starts with # is a comment to Xlib.
    return undefined;
  }

  #expand(text: string): string {
    return text.replace(/"(?:[^"\\]+|\\.)*"?|\w+/g, (token) => {
      const value = this.#macros.get(token);
      return value !== undefined && (this.#growth += value.length) <= MOST_GROWTH ? value : token;
    });
  }
}

function cannotHandle(line: string): string {
  return `the preprocessor line "${
    elided(line.trim())
  }" needs cpp; run the file through \`xrdb -n\` first`;
}

/** Entries with their continuation lines attached, without comments. */
function logicalLines(text: string): { text: string; line: number }[] {
  const entries: { text: string; line: number }[] = [];
  const lines = text.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let entry = lines[index];
    if (/^\s*\/\*/.test(entry)) {
      while (index + 1 < lines.length && !lines[index].includes("*/")) index++;
      entry = lines[index].split("*/").slice(1).join("*/");
    }
    if (/^\s*(!|$)/.test(entry)) continue;
    while (/(?<!\\)(\\\\)*\\$/.test(lines[index]) && index + 1 < lines.length) {
      entry += `\n${lines[++index]}`;
    }
    entries.push({ text: entry, line });
  }
  return entries;
}
