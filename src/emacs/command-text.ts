// For an Emacs that does not have our Lisp, a command has to be spelt out.

import type { Data } from "../base/data.ts";
import { printSexp } from "../base/sexp.ts";
import { commandName } from "../config/item.ts";
import { parseKeys } from "../input/kbd.ts";
import { type Key, META, RET } from "../input/keys.ts";
import type { EmacsCommand } from "./commands.ts";

const codesOf = (text: string): number[] => Array.from(text, (char) => char.codePointAt(0)!);

/** A value as a Lisp expression in printable ASCII, so that typing it can press no other key. */
function literal(value: Data): string {
  if (Array.isArray(value)) return `(list ${value.map(literal).join(" ")})`;
  if (typeof value === "string") return `(string ${codesOf(value).join(" ")})`;
  if (typeof value !== "object" || value === null) return printSexp(value);
  return `(list ${
    Object.entries(value).map(([key, one]) =>
      `(intern ${literal(`:${key}`)}) ${literal(one ?? null)}`
    ).join(" ")
  })`;
}

/** The keys that run the command. */
export function typedCommand({ command = "", keys, value }: EmacsCommand): Key[] {
  if (keys !== undefined) return parseKeys(keys);
  const name = commandName({ command });
  if (name !== undefined) return [META | 0x78, ...codesOf(name), RET];
  // Typed as codes, the source meets no electric pairs, completion or newlines.
  const form = `(eval (read ${literal(`(progn ${command}\n)`)}) (list (cons 'value ${
    literal(value ?? null)
  })))`;
  return [META | 0x3a, ...codesOf(`(progn ${form} nil)`), RET];
}

/** The 1992 protocol: the command as it was written, inside a `let` if it has a value. */
export function commandText({ command = "", keys, value }: EmacsCommand): string {
  if (keys !== undefined) return `(execute-kbd-macro (kbd ${printSexp(keys)}))`;
  if (value === undefined || commandName({ command }) !== undefined) return command;
  return `(let ((value ${
    typeof value === "string" ? printSexp(value) : literal(value)
  })) ${command})`;
}
