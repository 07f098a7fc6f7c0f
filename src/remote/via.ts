// Any command of the user's that runs the `sh` which is added to it.

import { UserError } from "../base/errors.ts";
import { exists, findProgram } from "../base/files.ts";
import { joinWords } from "../base/shell-words.ts";
import { inherited } from "../posix/inherited.ts";
import { linesOf, printable } from "./printable.ts";
import type { Transport } from "./transport.ts";

const LONGEST_NAME = 40;

/** Each further try would be logged, or count towards locking the account. */
const REFUSAL = /password|sudoers|not (allowed|permitted)|authentication|permission denied/i;

/** The program, and the last word if that is a name, as Tramp has them: docker:box, sudo:bob. */
function shortName([program, ...rest]: readonly string[]): string {
  const last = rest.findLast((word) => word !== "--")?.replace(/^--[\w-]+=/, "") ?? "";
  const target = /^(?=.*[a-z])\w[\w.@:/-]*$/i.test(last) ? `:${last}` : "";
  return printable(program.slice(program.lastIndexOf("/") + 1) + target).slice(0, LONGEST_NAME);
}

function requireProgram(program: string): void {
  if (findProgram(program) !== undefined) return;
  if (program.includes("/") && exists(program)) {
    throw new UserError(`--via: "${program}" is not a program that can be run`);
  }
  const hint = /^\w+=/.test(program)
    ? "; put `env` in front to set a variable"
    : /^~|\$/.test(program)
    ? "; no shell reads the command, so ~ and $ are not expanded"
    : "";
  throw new UserError(`--via: cannot find the program "${program}"${hint}`);
}

export function viaTransport(words: readonly string[]): Transport {
  const host = shortName(words);
  return {
    host,
    option: ["--via", joinWords(words)],
    mayOwnEmacs: true,
    prepare: () => {
      requireProgram(words[0]);
      return { command: [...words, "sh"], environment: inherited().environment };
    },
    explain: ({ status, printed, wasAnswered = false }) => {
      // A complaint about the arguments ends by pointing to the help.
      const said = linesOf(printed).findLast((line) => !/^(Try|See|Run) .*help/.test(line));
      const fault = status === 0
        ? "did not run sh on its standard input (docker and kubectl need -i for that)"
        : `ended with status ${status}`;
      return {
        reason: `the command for ${host} ${fault}${said ? `: ${said}` : ""}`,
        isRefusal: wasAnswered || REFUSAL.test(printed),
      };
    },
  };
}
