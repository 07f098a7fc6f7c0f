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
  readonly #alarm: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly changed: () => void,
  ) {
    this.#alarm = new Alarm(scheduler, () => this.#ring());
  }

  /** Without a rhythm, the cursor is steady. */
  use(blinking: Blinking | undefined): void {
    this.#blinking = blinking;
    this.restart();
  }

  /** The user has done something. */
  restart(): void {
    this.#show(true);
    this.#phases = 0;
    if (this.#blinking) this.#alarm.set(Math.max(QUICKEST_MS, this.#blinking.delay));
    else this.#alarm.cancel();
  }

  #ring(): void {
    const { interval, blinks = Infinity } = this.#blinking!;
    this.#show(!this.isOn);
    if (++this.#phases < 2 * blinks) this.#alarm.set(Math.max(QUICKEST_MS, interval));
  }

  #show(isOn: boolean): void {
    if (isOn === this.isOn) return;
    this.isOn = isOn;
    this.changed();
  }
}
