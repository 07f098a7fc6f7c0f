import { Alarm, type Scheduler } from "../base/timers.ts";

/** Emacs has the same limit. */
const QUICKEST_MS = 200;

/** Emacs's `blink-cursor-delay` and `blink-cursor-interval`, in milliseconds, and how many blinks. */
export interface Blinking {
  readonly delay: number;
  readonly interval: number;
  /** Without it, there is no end. */
  readonly blinks?: number;
}

/** Blinks from a pause in the user's input until the cursor comes to rest. */
export class Blink {
  isOn = true;
  #blinking: Blinking | undefined;
  #phases = 0;
  #inputAt = 0;
  readonly #alarm: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly changed: () => void,
    private readonly now: () => number,
  ) {
    this.#alarm = new Alarm(scheduler, () => this.#ring());
  }

  /** Without a rhythm, the cursor is steady. */
  use(blinking: Blinking | undefined): void {
    this.#blinking = blinking;
    this.#alarm.cancel();
    this.restart();
  }

  /** The user has done something. This is on a key's path, so the alarm is left where it is. */
  restart(): void {
    this.#show(true);
    if (this.#blinking === undefined) return;
    this.#phases = 0;
    this.#inputAt = this.now();
    if (!this.#alarm.pending) this.#alarm.set(Math.max(QUICKEST_MS, this.#blinking.delay));
  }

  #ring(): void {
    const { delay, interval, blinks = Infinity } = this.#blinking!;
    const early = this.#inputAt + delay - this.now();
    if (early >= 1) return this.#alarm.set(early);
    this.#show(!this.isOn);
    if (++this.#phases < 2 * blinks) this.#alarm.set(Math.max(QUICKEST_MS, interval));
  }

  #show(isOn: boolean): void {
    if (isOn === this.isOn) return;
    this.isOn = isOn;
    this.changed();
  }
}
