// Starts Emacs on our terminal, for `doctor`. host/trial.el is the other half.

import { asset } from "../base/assets.ts";
import { inherited } from "../posix/inherited.ts";
import { runToEnd } from "../posix/process.ts";
import { FOREIGN, TERMINAL_NAMES } from "./launch.ts";

/** Describes a start that went well, given what trial.el printed. Throws for any other. */
export function judgeTrial(printed: string): string {
  const [, outcome, rest = printed] = /^trial (started|ended|waited) (.*)/m.exec(printed) ?? [];
  const said = rest.replace(/\p{C}+/gu, " ").trim();
  if (outcome === "started") return `Emacs starts on our terminal, with ${said} colours`;
  const fault = outcome === "waited" ? "does not finish starting" : "does not start";
  throw new Error(`Emacs ${fault} on our terminal. It said: ${said || "nothing"}`);
}

export function tryEmacsHere(command: readonly string[]): string {
  const { environment } = inherited();
  const kept = Object.entries(environment).filter(([name]) => !FOREIGN.includes(name));
  // The user's options are for the Emacs on trial. A wrapper such as `env` needs all of its words.
  const runner = /emacs[^/]*$/.test(command[0]) ? [command[0]] : command;
  const words = [...runner, "-Q", "--batch", "-l", asset("host/trial.el"), "--", ...command];
  const { output } = runToEnd(words, {
    ...Object.fromEntries(kept),
    TERM: TERMINAL_NAMES.dark,
    TERMINFO_DIRS: `${asset("terminfo")}:${environment.TERMINFO_DIRS ?? ""}`,
  });
  return judgeTrial(output);
}
