export interface Timer {
  cancel(): void;
}

/** The part of the event loop that pure code may use. */
export interface Scheduler {
  after(milliseconds: number, run: () => void): Timer;
}

/** A scheduler whose timers do nothing if `holds` is false when they are due. */
export function timersWhile(scheduler: Scheduler, holds: () => boolean): Scheduler {
  return { after: (delay, run) => scheduler.after(delay, () => holds() && run()) };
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
