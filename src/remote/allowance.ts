import type { FromEmacs } from "../emacs/messages.ts";

/** An init file sizes its frames, and a desktop file opens them, with no key to ask for that. */
const STARTING_MS = 60_000;
const MOST_WHILE_STARTING = { "open-window": 16, place: 64, font: 32, raise: 16 };
const MOST_PER_INPUT = { "open-window": 4, place: 16, font: 16, raise: 8 };

/** The messages with which a host acts on the desktop. */
export type Wish = Extract<FromEmacs["type"], keyof typeof MOST_PER_INPUT>;

/** How far a host is trusted just now. All of its windows share this. */
export class Allowance {
  /** What was typed before this, such as a password, was not for the host. */
  trustedFrom = Infinity;
  /** The time of the key or click that last answered a notice about this host. */
  answeredAt: number | undefined;
  #startedAt: number | undefined;
  readonly #whileStarting = { ...MOST_WHILE_STARTING };
  #afterInput = { inputAt: -Infinity, left: { ...MOST_PER_INPUT } };

  /** The connection has been made. Only the first counts as a start, since a host can cause others. */
  arrived(): void {
    this.trustedFrom = performance.now();
    this.#startedAt ??= this.trustedFrom;
  }

  /** Uses up one such wish, if one is left. `inputAt` is the time of the key or click before it. */
  spend(wish: Wish, inputAt: number | undefined): boolean {
    if (inputAt !== undefined && inputAt !== this.#afterInput.inputAt) {
      this.#afterInput = { inputAt, left: { ...MOST_PER_INPUT } };
    }
    if (inputAt !== undefined && this.#afterInput.left[wish]-- > 0) return true;
    const isStarting = performance.now() - (this.#startedAt ?? -Infinity) < STARTING_MS;
    return isStarting && this.#whileStarting[wish]-- > 0;
  }
}
