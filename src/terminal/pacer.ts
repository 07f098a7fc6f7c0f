/** Output of up to this size after a key is its echo, and is never held back. */
const ECHO_BYTES = 2048;
const FRAME_MS = 25;
const QUIET_MS = 2;
/** Emacs hides the cursor while it redraws. This is how long to wait for the rest. */
const UNFINISHED_MS = 6;

/** Decides when to paint: at once for an echo, and at a steady rate under a flood. */
export class Pacer {
  #bytes = 0;
  #oldestOutput = 0;
  #lastOutput = 0;
  #lastPaint = -Infinity;
  #awaitingEcho = false;

  typed(): void {
    this.#awaitingEcho = true;
  }

  received(bytes: number, now: number): void {
    if (this.#bytes === 0) this.#oldestOutput = now;
    this.#bytes += bytes;
    this.#lastOutput = now;
  }

  painted(now: number): void {
    if (this.#bytes > 0) this.#awaitingEcho = false;
    this.#bytes = 0;
    this.#lastPaint = now;
  }

  /** Whether what has been received is a key's echo. */
  get isEcho(): boolean {
    return this.#awaitingEcho && this.#bytes <= ECHO_BYTES;
  }

  /** Milliseconds until the next paint is due; zero or less means now. */
  delay(now: number, midUpdate: boolean): number {
    if (midUpdate) {
      return Math.min(this.#lastOutput + UNFINISHED_MS, this.#oldestOutput + 2 * FRAME_MS) - now;
    }
    if (this.isEcho) return 0;
    return Math.min(this.#lastOutput + QUIET_MS, this.#lastPaint + FRAME_MS) - now;
  }
}
