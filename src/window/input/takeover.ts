import { Alarm, type Scheduler } from "../../base/timers.ts";
import type { AttachedEmacs } from "../../emacs/attached-emacs.ts";

/** No event tells us when a program has set the terminal back, so we look this often. */
const LINES_CHECK_MS = 50;

const TAKEN_OVER = "Another program has the terminal, and Emacs waits. C-g goes back to Emacs.";

export interface TakeoverListener {
  /** Whether Emacs has the screen, and is not itself asking for a line after repeated quits. */
  isEmacsShown(): boolean;
  explain(text: string | undefined): void;
}

/**
 * Another program that Emacs has started, such as gpg's prompt, is using the terminal. Emacs would
 * go on reading the keys that are meant for that, so it is stopped meanwhile.
 */
export class Takeover {
  /** The program has switched to a full screen of its own, or has asked for a line of input. */
  #sign: "screen" | "lines" | undefined;
  readonly #linesCheck: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly emacs: AttachedEmacs,
    private readonly listener: TakeoverListener,
  ) {
    this.#linesCheck = new Alarm(scheduler, () => this.isOn && this.checkLines());
  }

  get isOn(): boolean {
    return this.#sign !== undefined;
  }

  /** A full-screen program has started on top of Emacs, or has ended. */
  screenTaken(isTaken: boolean): void {
    if (!this.emacs.protocol.hasEvents) return;
    this.#set(isTaken ? "screen" : undefined);
    if (!isTaken) this.emacs.link?.send({ type: "redraw" });
  }

  /** A program that asks for a line, as a password prompt may, shows only in the terminal's modes. */
  checkLines(): void {
    if (this.#sign === "screen") return;
    const { backend, link } = this.emacs;
    const readsLines = this.listener.isEmacsShown() && backend.readsLines();
    if (!readsLines && this.isOn) link?.send({ type: "redraw" });
    this.#set(readsLines ? "lines" : undefined);
    if (readsLines) this.#linesCheck.set(LINES_CHECK_MS);
  }

  end(): void {
    this.#set(undefined);
  }

  #set(sign: "screen" | "lines" | undefined): void {
    if (sign === this.#sign) return;
    this.#sign = sign;
    this.emacs.backend.signal(sign ? "SIGSTOP" : "SIGCONT");
    this.listener.explain(sign && TAKEN_OVER);
  }
}
