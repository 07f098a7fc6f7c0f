import type { Data } from "../../base/data.ts";
import type { ServedWindow } from "./served-window.ts";

/** How long after a press a form may take the keyboard: while its handler runs, and otherwise. */
const PATIENCE_MS = { handler: 5000, other: 500 };

interface Call {
  readonly window: ServedWindow;
  done(value: Data): void;
}

/** Tracks a plugin's running handlers, to tell work that the user asked for from other work. */
export class Calls {
  readonly #running = new Map<number, Call>();
  #last = 0;
  #use: { window: ServedWindow; inputs: number; time: number } | undefined;

  constructor(private readonly now: () => number) {}

  get isEmpty(): boolean {
    return this.#running.size === 0;
  }

  /** Returns the call's number. */
  begin(window: ServedWindow, done: (value: Data) => void, isByUser = true): number {
    this.#running.set(++this.#last, { window, done });
    if (isByUser) this.usedIn(window);
    return this.#last;
  }

  end(id: number, value: Data): void {
    const call = this.#running.get(id);
    this.#running.delete(id);
    call?.done(value);
  }

  endAll(): void {
    for (const id of [...this.#running.keys()]) this.end(id, null);
  }

  windowOf(id: number | undefined): ServedWindow | undefined {
    return id === undefined ? undefined : this.#running.get(id)?.window;
  }

  usedIn(window: ServedWindow): void {
    this.#use = { window, inputs: window.inputCount(), time: this.now() };
  }

  /** Whether the user used the plugin a moment ago, and has not typed or clicked since. */
  isAwaited(window: ServedWindow, id: number | undefined): boolean {
    const use = this.#use;
    const patience = this.windowOf(id) ? PATIENCE_MS.handler : PATIENCE_MS.other;
    return use?.window === window && use.inputs === window.inputCount() &&
      this.now() - use.time <= patience;
  }
}
