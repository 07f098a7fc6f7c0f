import { Alarm, type Scheduler } from "../../base/timers.ts";

const NUDGE_MS = 700;
const MOST_NUDGES = 10;

/** Interrupts a form of the panel's that takes too long, with input that means nothing. */
export class Nudges {
  #count = 0;
  readonly #alarm: Alarm;

  constructor(scheduler: Scheduler, nudge: () => void) {
    this.#alarm = new Alarm(scheduler, () => {
      nudge();
      if (++this.#count < MOST_NUDGES) this.#alarm.set(NUDGE_MS);
    });
  }

  /** Emacs has been given new forms or, with false, has got through them. */
  evaluating(isEvaluating: boolean): void {
    this.#count = 0;
    if (isEvaluating) this.#alarm.set(NUDGE_MS);
    else this.#alarm.cancel();
  }
}
