import { fromUtf8, utf8 } from "../base/bytes.ts";
import { LineSplitter } from "../base/lines.ts";
import { printSexp } from "../base/sexp.ts";
import type { AcceptWire, Carriage, WireReceiver } from "../emacs/link.ts";
import type { FromEmacs } from "../emacs/messages.ts";
import type { ShownTransfer } from "../emacs/surroundings.ts";
import { type Line, TO_HOST } from "./line.ts";
import type { LinkTransfers } from "./link-transfers.ts";
import type { Parcel } from "./parcels.ts";
import { printable } from "./printable.ts";

const LONGEST_MESSAGE_MB = 16;
const MESSAGES_PER_SECOND = 1000;
const BYTES_PER_SECOND = 8 << 20;
/** After a quiet spell, the host may send this much time's allowance at once. */
const BURST_MS = 3000;
const LEAST_PAUSE_MS = 50;
/** A new link counts for this much, because the window then sends all of the panel's forms again. */
const OPENING_COST_MS = 100;
/** A host that leaves this much unread gets no more answers. */
const MOST_BACKLOG = 64 << 20;
const NEWLINE = 10;
/** A message of up to this size is not worth holding back. The holder has the same figure. */
const SMALL_BYTES = 1024;
/** See elisp/ebuttons-lanes.el. */
const LANE = /^[^(\t][^\t]{0,199}\t/;
const TOO_LONG = `sent a message of over ${LONGEST_MESSAGE_MB} MB; it is dropped`;

export interface RemoteLinkListener {
  readonly linked: AcceptWire;
  admits(message: FromEmacs): boolean;
  /** The host sends too fast, and is not to be read for so long. */
  pause(milliseconds: number): void;
  /** Completes the sentence "The host …". */
  overstepped(text: string): void;
}

/** The link of one channel, with the limits on the size and the rate of the host's messages. */
export class RemoteLink {
  #receiver: WireReceiver | undefined;
  #lines = this.#newSplitter();
  #isSkipping = false;
  /** The time by which the host would have sent all that it has, had it kept to the allowed rate. */
  #paidUpAt = -Infinity;

  constructor(
    private readonly line: Line,
    private readonly channel: number,
    private readonly transfers: LinkTransfers,
    private readonly listener: RemoteLinkListener,
  ) {}

  opened(version: Uint8Array): void {
    const { line, listener } = this;
    this.closed();
    this.#charge(OPENING_COST_MS);
    if (line.backlog > MOST_BACKLOG) return;
    this.#receiver = listener.linked({
      write: (text, carriage) => this.#write(utf8(text), carriage),
      withdraw: (lane) => this.transfers.stop(lane),
      get queued() {
        return line.unconfirmed;
      },
      // A channel has one link at a time, so there is never an older one to close.
      close: () => {},
      admits: (message) => line.backlog <= MOST_BACKLOG && listener.admits(message),
    }, printable(fromUtf8(version)));
  }

  closed(): void {
    const receiver = this.#receiver;
    [this.#receiver, this.#lines, this.#isSkipping] = [undefined, this.#newSplitter(), false];
    this.transfers.stop();
    receiver?.closed();
  }

  /** A large message has begun to arrive. */
  arriving({ lane, size }: Parcel, stop: () => void): ShownTransfer | undefined {
    this.#charge(1000 / MESSAGES_PER_SECOND);
    const replace = (message: FromEmacs): void => this.#receiver?.line(printSexp(message));
    const { cancel, shown } = this.transfers.arriving(lane, stop, replace);
    if (size <= LONGEST_MESSAGE_MB << 20) return shown;
    this.listener.overstepped(TOO_LONG);
    shown.end();
    return void cancel();
  }

  receive(bytes: Uint8Array): void {
    this.#charge(1000 * bytes.length / BYTES_PER_SECOND);
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
      if (!this.#isSkipping && !this.#lines.push(bytes.subarray(start, end))) {
        this.#isSkipping = true;
        this.listener.overstepped(TOO_LONG);
      }
      if (bytes[end - 1] === NEWLINE) this.#isSkipping = false;
    }
  }

  #write(bytes: Uint8Array, carriage: Carriage | undefined): void {
    const { line, channel } = this;
    if (!carriage || (bytes.length <= SMALL_BYTES && !line.hasParcelsIn(carriage.lane, channel))) {
      return line.send(TO_HOST.link, channel, bytes);
    }
    line.sendBehind(
      carriage.lane,
      TO_HOST.link,
      channel,
      bytes,
      (_, stop) => this.transfers.leaving(carriage, stop),
    );
  }

  #newSplitter(): LineSplitter {
    return new LineSplitter(LONGEST_MESSAGE_MB << 20, (text) => {
      this.#charge(1000 / MESSAGES_PER_SECOND);
      this.#receiver?.line(text.replace(LANE, ""));
    });
  }

  /** Slowing the host down loses nothing, where dropping its messages would. */
  #charge(milliseconds: number): void {
    const now = performance.now();
    this.#paidUpAt = Math.max(this.#paidUpAt, now - BURST_MS) + milliseconds;
    if (this.#paidUpAt - now < LEAST_PAUSE_MS) return;
    this.listener.pause(this.#paidUpAt - now);
  }
}
