export interface Timer {
  cancel(): void;
}

/** The part of the event loop that pure code may use. */
export interface Scheduler {
  after(milliseconds: number, run: () => void): Timer;
}

/** A timer that is pending at most once: setting it again moves it. */
export class Alarm {
  #timer: Timer | undefined;

  constructor(private readonly scheduler: Scheduler, private readonly ring: () => void) {}

  get pending(): boolean {
    return this.#timer !== undefined;
  }

  set(milliseconds: number): void {
    this.cancel();
    this.#timer = this.scheduler.after(milliseconds, () => {
      this.#timer = undefined;
      this.ring();
    });
  }

  cancel(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }
}
