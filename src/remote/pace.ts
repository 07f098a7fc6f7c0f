// Bytes that have been sent cannot be overtaken, so only as many go as the line carries without
// a queue. A queue shows as a round trip that is longer than the quickest one.
// host/ebuttons-host-pace.el does the same for the other direction.

const LEAST = 1024;
const FIRST = 2048;
const MOST = 256 << 10;
/** How long a key may have to wait behind parcels. */
const SLACK_MS = 30;
/** After a pause this long, the line may have become narrower. */
const STALE_MS = 1000;

/** When a packet was sent, and how many bytes were then unconfirmed, its own included. */
export interface Stamp {
  readonly at: number;
  readonly unconfirmed: number;
}

/** How many bytes of parcels may be on their way to the host. */
export class Pace {
  #limit = FIRST;
  #unconfirmed = 0;
  #quickest = Infinity;
  #sentAt = -Infinity;

  constructor(private readonly now: () => number) {}

  /** The size of the next piece, or 0 if it has to wait. */
  nextPiece(): number {
    if (this.now() > this.#sentAt + STALE_MS) this.#limit = Math.min(this.#limit, FIRST);
    if (this.#unconfirmed >= this.#limit) return 0;
    return Math.min(32 << 10, Math.max(512, this.#limit >> 2));
  }

  sent(size: number): Stamp {
    return { at: this.#sentAt = this.now(), unconfirmed: this.#unconfirmed += size };
  }

  confirmed(size: number): void {
    this.#unconfirmed -= size;
  }

  /** Sets the limit by the latest packet that has just been confirmed. */
  learn({ at, unconfirmed }: Stamp): void {
    const trip = Math.max(0.1, this.now() - at);
    const limit = this.#limit;
    this.#quickest = Math.min(this.#quickest, trip);
    const allowed = this.#quickest + SLACK_MS;
    const fitting = Math.round(unconfirmed * Math.min(2, allowed / trip));
    this.#limit = trip > allowed
      ? Math.max(LEAST, limit >> 1, Math.min(limit, fitting))
      : Math.min(MOST, Math.max(limit, fitting));
    // A delay that remains when we send so little is the line's own.
    if (limit === LEAST) this.#quickest += (trip - this.#quickest) / 8;
  }
}
