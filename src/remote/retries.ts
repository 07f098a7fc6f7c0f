import { Alarm, type Scheduler } from "../base/timers.ts";

const FIRST_MS = 250;
/** The longest wait, by how far the attempt got. One that reached the host has cost a login. */
const MOST_MS = { unreached: 4000, reached: 30_000 };
const AFTER_REFUSAL_MS = 5000;
const HURRY_EVERY_MS = 1500;

/** Decides when to try to connect again. The waits double. */
export class Retries {
  #waitMs = FIRST_MS;
  #refusals = 0;
  /** From when a key of the user's starts the next attempt. Never, while one is under way. */
  #keyCountsAt = Infinity;
  readonly #alarm: Alarm;

  constructor(scheduler: Scheduler, private readonly now: () => number, retry: () => void) {
    this.#alarm = new Alarm(scheduler, () => {
      this.#keyCountsAt = Infinity;
      retry();
    });
  }

  /** Hosts lock people out after a few refusals, so after one only a key brings another attempt. */
  failed(kind: "unreached" | "reached" | "refused"): void {
    if (kind === "refused") {
      this.#keyCountsAt = this.now() + AFTER_REFUSAL_MS * 2 ** Math.min(this.#refusals++, 4);
      return;
    }
    this.#keyCountsAt = this.now() + HURRY_EVERY_MS;
    this.#alarm.set(Math.min(this.#waitMs, MOST_MS[kind]));
    this.#waitMs = Math.min(2 * this.#waitMs, MOST_MS.reached);
  }

  /** The user has pressed a key. The next attempt comes as soon as it may. */
  hurry(): void {
    if (this.#keyCountsAt === Infinity) return;
    const wait = this.#keyCountsAt - this.now();
    if (wait <= 0 || !this.#alarm.pending) this.#alarm.set(Math.max(0, wait));
  }

  succeeded(): void {
    [this.#waitMs, this.#refusals] = [FIRST_MS, 0];
  }

  cancel(): void {
    this.#keyCountsAt = Infinity;
    this.#alarm.cancel();
  }
}
