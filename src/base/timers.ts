export interface Timer {
  cancel(): void;
}

/** The part of the event loop that pure code may use. */
export interface Scheduler {
  after(milliseconds: number, run: () => void): Timer;
}

/** Timers that end together. One that merely did nothing would keep all that it refers to alive. */
export class TimerGroup implements Scheduler {
  readonly #pending = new Set<Timer>();
  #hasEnded = false;

  constructor(private readonly scheduler: Scheduler) {}

  after(milliseconds: number, run: () => void): Timer {
    if (this.#hasEnded) return { cancel: () => {} };
    const timer = this.scheduler.after(milliseconds, () => {
      this.#pending.delete(timer);
      run();
    });
    this.#pending.add(timer);
    return {
      cancel: () => {
        this.#pending.delete(timer);
        timer.cancel();
      },
    };
  }

  /** Cancels those that are pending, and any that are set later. */
  end(): void {
    this.#hasEnded = true;
    for (const timer of this.#pending) timer.cancel();
    this.#pending.clear();
  }
}

const NEVER_SIGNALLED = new Int32Array(new SharedArrayBuffer(4));

/** Stops the whole process, event loop and all. */
export function pause(milliseconds: number): void {
  Atomics.wait(NEVER_SIGNALLED, 0, 0, milliseconds);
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
