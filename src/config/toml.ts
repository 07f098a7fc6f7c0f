import { parse, stringify, TomlError } from "smol-toml";
import { type DataRecord, isRecord } from "../base/data.ts";
import { DEEPEST_MENU, DEEPEST_VALUE } from "./limits.ts";
import { TYPOGRAPHIC_QUOTE, typographicQuoteAdvice } from "./lisp-syntax.ts";
import { ANY_WORDS, Validation } from "./problem.ts";

const TOO_DEEP = `it is nested too deeply; the limit for menus is ${DEEPEST_MENU}`;

/** A string or a comment. A string need not be closed, so that no search has to start again. */
const NOT_SYNTAX = /"(?:[^"\\]+|\\.)*"?|'[^']*'?|#.*/g;

/** The document's tables, or nothing after reporting a syntax error. */
export function parseToml(text: string, validation: Validation): unknown {
  const fail = (line: number | undefined, message: string): undefined => {
    validation.problems.push({ severity: "error", file: validation.file, line, path: [], message });
  };
  try {
    const tables = parse(text, { maxDepth: DEEPEST_VALUE });
    // The parser's own limit does not count the parts of a dotted key.
    return isWithinDepth(tables, DEEPEST_VALUE) ? tables : fail(lineOfLongKey(text), TOO_DEEP);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return fail(error.line, explain(error, text.split("\n")[error.line - 1] ?? ""));
  }
}

function isWithinDepth(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return depth >= 0 && Object.values(value).every((inner) => isWithinDepth(inner, depth - 1));
}

function lineOfLongKey(text: string): number | undefined {
  const hasLongKey = (line: string): boolean =>
    line.replace(NOT_SYNTAX, "").split(/[=,]/).some((key) => key.split(".").length > DEEPEST_MENU);
  return text.split("\n").findIndex(hasLongKey) + 1 || undefined;
}

/** The document's tables, or undefined if it has a syntax error. */
export function attemptToml(text: string): DataRecord | undefined {
  const tables = parseToml(text, new Validation("", ANY_WORDS));
  return isRecord(tables) ? tables : undefined;
}

function explain(error: TomlError, line: string): string {
  const cause = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
  const outsideStrings = line.replace(NOT_SYNTAX, "");
  const quote = TYPOGRAPHIC_QUOTE.exec(outsideStrings)?.[0];
  if (quote !== undefined) return typographicQuoteAdvice(quote);
  if (/nested/.test(cause)) return TOO_DEEP;
  if (/[\u00a0\u2000-\u200b\u202f\u3000]/.test(outsideStrings)) {
    return "the line has a no-break or other special space; use a plain one";
  }
  const [, key, value] = /^\s*([^=]+?)\s*=\s*([^\s"'[{\d].*?)\s*$/.exec(line.slice(0, 200)) ?? [];
  if (/^(true|false)$/i.test(value ?? "") && !/already|redefine/.test(cause)) {
    return `${key}: ${cause}; write ${value.toLowerCase()}`;
  }
  if (value !== undefined && /value/.test(cause) && !/already|redefine/.test(cause)) {
    return `${key}: ${cause}; a string needs quotes, as in ${JSON.stringify(value)}`;
  }
  return `${cause} in: ${line.trim().slice(0, 80)}`;
}

export function printToml(document: DataRecord): string {
  return `${stringify(document).trimEnd()}\n`;
}
