// Emacs takes longer to load than Deno does, so the launcher starts it first, on a guess: see
// scripts/head-start.pl. That Emacs does nothing until our socket listens. Before then, it is
// compared with the one that we would start, and killed if it differs.

import { sameData } from "../base/data.ts";
import { attempt, findProgram, remove, writeWhole } from "../base/files.ts";
import { PROGRAM } from "../base/program.ts";
import { rawBytes } from "../base/raw-text.ts";
import { newToken } from "../base/token.ts";
import type { Settings } from "../config/settings.ts";
import { Forerunner, type Running } from "../posix/forerunner.ts";
import type { Launch } from "./launch.ts";

/** elisp/boot/early/subdirs.el waits if it finds this variable. */
const WAITS = "EBUTTONS_WAITS_FOR";
/** What the guess rests on. Without this file there is none. */
const LAST_EMACS = `${PROGRAM}/last-emacs`;

export class HeadStart {
  readonly #forerunner = Forerunner.take();
  readonly #running = this.#forerunner?.running(WAITS);
  /** That of the waiting Emacs, or else a new one. */
  readonly token = this.#running?.environment.EBUTTONS_SESSION.split(" ")[0] ?? newToken();

  /** Returns the waiting Emacs if it is the very one that is wanted, and otherwise ends it. */
  settle(wanted: Launch | undefined): Forerunner | undefined {
    const [forerunner, running] = [this.#forerunner, this.#running];
    if (forerunner && running && wanted && isSame(running, wanted)) {
      if (ownProgram(forerunner.pid, wanted.command[0])) return forerunner;
    }
    forerunner?.kill();
    if (running && wanted) remove(LAST_EMACS);
  }
}

function isSame(running: Running, { command, environment }: Launch): boolean {
  const wanted = Object.entries({ ...environment, [WAITS]: String(Deno.pid) });
  return sameData(running.command, command) &&
    Object.keys(running.environment).length === wanted.length &&
    wanted.every(([name, value]) => running.environment[name] === value);
}

function identityOf(path: string | undefined): string | undefined {
  const info = path === undefined ? undefined : attempt(() => Deno.statSync(path));
  return info && `${info.dev} ${info.ino} ${Math.floor(info.mtime!.getTime() / 1000)}`;
}

/** Its identity, but nothing for a script or other wrapper, which might act before Emacs waits. */
function ownProgram(pid: number, name: string): string | undefined {
  const identity = identityOf(`/proc/${pid}/exe`);
  return identity === identityOf(findProgram(name)) ? identity : undefined;
}

/** Our Lisp has loaded in this process, so the next start may run the same program early. */
export function rememberEmacs(pid: number, { emacs, keyboard }: Settings, launch: Launch): void {
  const hasLauncher = Deno.env.has("EBUTTONS_LAUNCHER") && Deno.build.arch === "x86_64";
  // A colon would cut our entry of EMACSLOADPATH in two, and Emacs would not wait.
  if (!hasLauncher || PROGRAM.includes(":")) return;
  const identity = ownProgram(pid, emacs.command[0]);
  if (identity === undefined) return;
  const words = [identity, launch.environment.TERM, keyboard.protocol, ...emacs.command];
  attempt(() => writeWhole(LAST_EMACS, rawBytes(words.join("\0"))));
}
