import { parse, stringify, TomlError } from "smol-toml";
import { type DataRecord, isRecord } from "../base/data.ts";
import { DEEPEST_MENU } from "./limits.ts";
import { TYPOGRAPHIC_QUOTE, typographicQuoteAdvice } from "./lisp-syntax.ts";
import { ANY_WORDS, Validation } from "./problem.ts";

/** The document's tables, or nothing after reporting a syntax error. */
export function parseToml(text: string, validation: Validation): unknown {
  try {
    return parse(text, { maxDepth: 4 * DEEPEST_MENU });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const message = explain(error, text.split("\n")[error.line - 1] ?? "");
    validation.problems.push({
      severity: "error",
      file: validation.file,
      line: error.line,
      path: [],
      message,
    });
    return undefined;
  }
}

/** The document's tables, or undefined if it has a syntax error. */
export function attemptToml(text: string): DataRecord | undefined {
  const tables = parseToml(text, new Validation("", ANY_WORDS));
  return isRecord(tables) ? tables : undefined;
}

function explain(error: TomlError, line: string): string {
  const cause = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
  const outsideStrings = line.replace(/"(?:[^"\\]|\\.)*"|'[^']*'|#.*/g, "");
  const quote = TYPOGRAPHIC_QUOTE.exec(outsideStrings)?.[0];
  if (quote !== undefined) return typographicQuoteAdvice(quote);
  if (/nested/.test(cause)) {
    return `it is nested too deeply; the limit for menus is ${DEEPEST_MENU}`;
  }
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
