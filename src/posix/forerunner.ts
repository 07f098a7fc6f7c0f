import { attempt } from "../base/files.ts";
import { pause } from "../base/timers.ts";
import { type Environment, environmentOf, wordsIn } from "./given.ts";
import { libc } from "./libc.ts";
import { closeDescriptor, closeOnExec, WNOHANG } from "./process.ts";
import { adoptPty, type PtyEnds } from "./pty.ts";
import { keepExitStatuses, SIGNALS } from "./signals.ts";

/** The launcher's: our number, that of the child, and the descriptor of its terminal. */
const VARIABLE = "EBUTTONS_FORERUNNER";
const EXEC_WITHIN_MS = 2000;

export interface Running {
  readonly command: readonly string[];
  readonly environment: Environment;
}

/** A child that the launcher started before it became this process. */
export class Forerunner {
  #hasEnded = false;

  private constructor(readonly pid: number, private readonly master: number) {}

  /** Only the first call finds it. */
  static take(): Forerunner | undefined {
    const [parent, pid, master] = (Deno.env.get(VARIABLE) ?? "").split(" ").map(Number);
    if (parent !== Deno.pid) return undefined;
    Deno.env.delete(VARIABLE);
    closeOnExec(master);
    keepExitStatuses();
    return new Forerunner(pid, master);
  }

  /** What it runs, once that has the variable `mark`. Nothing if it has ended first. */
  running(mark: string): Running | undefined {
    const words = (file: string): string[] =>
      attempt(() => wordsIn(`/proc/${this.pid}/${file}`)) ?? [];
    const deadline = performance.now() + EXEC_WITHIN_MS;
    for (; this.#isAlive() && performance.now() < deadline; pause(1)) {
      const environment = environmentOf(words("environ"));
      if (mark in environment) return { command: words("cmdline"), environment };
    }
  }

  terminal(columns: number, rows: number): PtyEnds {
    return adoptPty(this.master, columns, rows);
  }

  kill(): void {
    if (this.#isAlive()) {
      libc.kill(this.pid, SIGNALS.SIGKILL);
      libc.waitpid(this.pid, null, 0);
    }
    closeDescriptor(this.master);
  }

  /** Once it has been reaped, its number may be another's. */
  #isAlive(): boolean {
    return !(this.#hasEnded ||= libc.waitpid(this.pid, null, WNOHANG) !== 0);
  }
}
