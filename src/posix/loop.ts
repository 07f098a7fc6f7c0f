import type { Scheduler, Timer } from "../base/timers.ts";
import { libc } from "./libc.ts";

const POLLIN = 1;
const POLLOUT = 4;
const POLLFD_BYTES = 8;
/** Turns that serve waiting input before the first paint, so that it is not done twice. */
const CATCH_UP_TURNS = 8;

export interface Watch {
  /** At first, it is reading alone that is wanted. */
  wantRead(wanted: boolean): void;
  wantWrite(wanted: boolean): void;
  cancel(): void;
}

export interface LoopListener {
  /** The loop ends once this holds. */
  isDone?(): boolean;
  beforeSleep?(): void;
  /** A handler has thrown this. The loop goes on. */
  failed?(error: unknown): void;
}

interface Watcher {
  readonly fd: number;
  readonly onReady: (readable: boolean, writable: boolean) => void;
  readonly goesLast: boolean;
  events: number;
  isCancelled?: boolean;
}

interface Pending {
  readonly due: number;
  readonly run: () => void;
}

/**
 * The one event loop. It blocks in poll(2), which saves a thread hop on every key and leaves no
 * wake-ups at rest. Deno's own loop therefore stands still: a promise makes progress only while it
 * is passed to `hold`.
 */
export class EventLoop implements Scheduler {
  #listener: LoopListener = {};
  #watchers: Watcher[] = [];
  #timers: Pending[] = [];
  #pollfds = new Int16Array(64);
  readonly #timespec = new Int32Array(new ArrayBuffer(16));
  #held = 0;

  /** In each turn, a descriptor that `goesLast` is served after the others. */
  watch(fd: number, onReady: Watcher["onReady"], goesLast = false): Watch {
    const watcher: Watcher = { fd, onReady, goesLast, events: POLLIN };
    // The list is replaced, never changed, since handlers run while it is being walked.
    this.#watchers = [...this.#watchers, watcher]
      .sort((one, other) => Number(one.goesLast) - Number(other.goesLast));
    const want = (event: number) => (wanted: boolean): void => {
      watcher.events = wanted ? watcher.events | event : watcher.events & ~event;
    };
    return {
      wantRead: want(POLLIN),
      wantWrite: want(POLLOUT),
      cancel: () => {
        watcher.isCancelled = true;
        this.#watchers = this.#watchers.filter((other) => other !== watcher);
      },
    };
  }

  after(milliseconds: number, run: () => void): Timer {
    const timer = { due: performance.now() + milliseconds, run };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return {
      cancel: () => {
        const index = this.#timers.indexOf(timer);
        if (index >= 0) this.#timers.splice(index, 1);
      },
    };
  }

  hold(work: Promise<unknown>): void {
    this.#held++;
    work.catch((error) => this.report(error)).finally(() => this.#held--);
  }

  report(error: unknown): void {
    if (this.#listener.failed) this.#listener.failed(error);
    else console.error(error);
  }

  async run(listener: LoopListener): Promise<void> {
    this.#listener = listener;
    for (let turn = 0; turn < CATCH_UP_TURNS && this.#serve(0);) turn++;
    while (!listener.isDone?.()) {
      if (this.#held > 0) await new Promise((resume) => setTimeout(resume, 0));
      this.#turn();
    }
  }

  #turn(): void {
    this.#guarded(() => this.#listener.beforeSleep?.());
    this.#serve(this.#held > 0 ? 0 : this.#timeout());
    this.#runDueTimers();
  }

  /** Returns whether any descriptor was ready. */
  #serve(timeout: number): boolean {
    const watchers = this.#watchers;
    const ready = this.#poll(watchers, timeout);
    for (const [index, watcher] of ready > 0 ? watchers.entries() : []) {
      const happened = this.#pollfds[index * 4 + 3];
      if (happened === 0 || watcher.isCancelled) continue;
      this.#guarded(() => watcher.onReady((happened & ~POLLOUT) !== 0, (happened & POLLOUT) !== 0));
    }
    return ready > 0;
  }

  #poll(watchers: readonly Watcher[], timeout: number): number {
    if (this.#pollfds.byteLength < watchers.length * POLLFD_BYTES) {
      this.#pollfds = new Int16Array(watchers.length * POLLFD_BYTES);
    }
    const fds = this.#pollfds;
    watchers.forEach(({ fd, events }, index) => fds.set([fd, fd >> 16, events], index * 4));
    this.#timespec[0] = timeout / 1000;
    this.#timespec[2] = timeout % 1000 * 1e6;
    return libc.ppoll(fds, watchers.length, timeout < 0 ? null : this.#timespec, null);
  }

  #timeout(): number {
    if (this.#timers.length === 0) return -1;
    return Math.max(0, this.#timers[0].due - performance.now());
  }

  #runDueTimers(): void {
    const now = performance.now();
    while (this.#timers.length > 0 && this.#timers[0].due <= now) {
      this.#guarded(this.#timers.shift()!.run);
    }
  }

  #guarded(handler: () => void): void {
    try {
      handler();
    } catch (error) {
      this.report(error);
    }
  }
}
