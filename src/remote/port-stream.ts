// One connection through a forwarded port. host/ebuttons-host-ports.el is the other half.
//
// A packet has a letter, the connection's number in eight hexadecimal digits, and then any bytes.
// Each side sends data only as far as the other has given credit, so neither holds more than that.

import { fromUtf8, utf8 } from "../base/bytes.ts";
import { Stream } from "../posix/loopback.ts";
import type { EventLoop } from "../posix/loop.ts";

export const VERBS = {
  /** To the host: its port, and the addresses to try. It answers with credit, or `refused`. */
  connect: "c",
  refused: "f",
  data: "d",
  /** So many more bytes may be sent. */
  credit: "w",
  /** No more data follows. */
  end: "e",
  /** The connection has broken. */
  reset: "r",
} as const;

export type Verb = typeof VERBS[keyof typeof VERBS];

/** The credit that a connection starts with in each direction. The holder has the same figure. */
export const CREDIT = 1 << 18;
const PIECE_BYTES = 1 << 14;

export interface StreamListener {
  send(verb: Verb, bytes?: Uint8Array): void;
  /** Whether the line has room for more. It lacks it only if the host has stopped confirming. */
  hasRoom(): boolean;
  closed(): void;
}

export class PortStream {
  readonly #stream: Stream;
  /** What the host has sent and the client has yet to take: the first `#waiting` bytes. */
  readonly #inbox = new Uint8Array(CREDIT);
  #waiting = 0;
  /** What the client has taken since the host last got credit. */
  #owed = 0;
  #credit = 0;
  #hasClientEnded = false;
  #hasHostEnded = false;
  #isClosed = false;

  constructor(loop: EventLoop, fd: number, private readonly listener: StreamListener) {
    this.#stream = new Stream(loop, fd, () => {
      this.#read();
      this.#deliver();
    });
  }

  receive(verb: string, bytes: Uint8Array): void {
    if (this.#hasHostEnded) return;
    if (verb === VERBS.data) {
      if (this.#waiting + this.#owed + bytes.length > CREDIT) return this.reset();
      this.#inbox.set(bytes, this.#waiting);
      this.#waiting += bytes.length;
    } else if (verb === VERBS.credit) {
      const amount = Number(fromUtf8(bytes));
      if (!Number.isInteger(amount) || amount <= 0 || this.#credit + amount > CREDIT) {
        return this.reset();
      }
      this.#credit += amount;
    } else if (verb === VERBS.end) {
      // The holder's socket is closed both ways now. Yet closing ours with input unread would
      // destroy what the client has still to read, so some more is read and dropped.
      [this.#hasHostEnded, this.#credit] = [true, CREDIT];
    } else return this.#close(true);
    this.#deliver();
  }

  reset(): void {
    if (!this.#hasHostEnded) this.listener.send(VERBS.reset);
    this.#close(true);
  }

  get #mayRead(): boolean {
    return this.#credit > 0 && !this.#hasClientEnded;
  }

  #read(): void {
    if (!this.#mayRead) return;
    if (!this.listener.hasRoom()) return this.reset();
    const piece = new Uint8Array(Math.min(PIECE_BYTES, this.#credit));
    const count = this.#stream.read(piece);
    if (count === undefined) return this.reset();
    if (count < 0) return;
    this.#credit -= count;
    this.#hasClientEnded = count === 0;
    if (this.#hasHostEnded) return;
    this.listener.send(count === 0 ? VERBS.end : VERBS.data, piece.subarray(0, count));
  }

  #deliver(): void {
    if (this.#isClosed) return;
    const count = this.#waiting && this.#stream.write(this.#inbox.subarray(0, this.#waiting));
    if (count === undefined) return this.reset();
    this.#inbox.copyWithin(0, count, this.#waiting);
    this.#waiting -= count;
    this.#owed += count;
    if (this.#hasHostEnded && this.#waiting === 0) {
      if (!this.#mayRead) return this.#close(false);
      this.#stream.endWriting();
    } else if (!this.#hasHostEnded && this.#owed >= CREDIT / 4) {
      if (!this.listener.hasRoom()) return this.reset();
      this.listener.send(VERBS.credit, utf8(`${this.#owed}`));
      this.#owed = 0;
    }
    this.#stream.want(this.#mayRead, this.#waiting > 0);
  }

  #close(isBroken: boolean): void {
    this.#isClosed = true;
    this.#stream.close(isBroken);
    this.listener.closed();
  }
}
