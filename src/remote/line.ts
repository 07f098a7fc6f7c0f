import { concat, fromUtf8, utf8 } from "../base/bytes.ts";

// A packet is a letter for its kind, a channel's number, two bytes of length, and that many bytes.
// Those below are counted, and kept until the other side confirms them. Three more manage that:
// "@" gives the count that a session starts from, "=" confirms a count, and "?" asks for an "=".
// host/ebuttons-host-line.el is the other half.

export const TO_HOST = {
  terminal: "t",
  link: "l",
  interrupt: "i",
  resize: "r",
  signal: "s",
  redraw: "d",
  hangUp: "h",
  /** One more terminal for the same Emacs: its rows, its columns and the token of its link. */
  open: "o",
  close: "c",
  /** See port-stream.ts. */
  port: "n",
} as const;

export const FROM_HOST = {
  terminal: "t",
  linkOpened: "o",
  link: "l",
  linkClosed: "c",
  readsLines: "m",
  /** The name of the terminal that was opened. */
  device: "d",
  port: "n",
  ended: "x",
} as const;

export type Kind = typeof TO_HOST[keyof typeof TO_HOST];

const HEAD = 4;
const LONGEST = 0xffff;
const CONFIRM_AFTER_BYTES = 1 << 17;
const NOTHING = new Uint8Array(0);

/** The bytes are valid only during the call. */
export type Receiver = (kind: string, channel: number, bytes: Uint8Array) => void;

/** What takes the packets to the host. */
export interface Carrier {
  write(bytes: Uint8Array): void;
  /** Bytes that it has yet to take. */
  readonly queued: number;
}

function packet(kind: string, channel: number, bytes: Uint8Array): Uint8Array {
  const whole = new Uint8Array(HEAD + bytes.length);
  whole.set([kind.charCodeAt(0), channel, bytes.length >> 8, bytes.length]);
  whole.set(bytes, HEAD);
  return whole;
}

const countPacket = (kind: string, count: number): Uint8Array => packet(kind, 0, utf8(`${count}`));

/** Packets that arrive once and in order, however often their carrier is replaced. */
export class Line {
  /** Bytes that the host has not confirmed. */
  backlog = 0;
  #carrier: Carrier | undefined;
  #sent = 0;
  readonly #kept: Uint8Array[] = [];
  #taken = 0;
  /** The number of the packet that came last, which may be a repeat. */
  #arrived = 0;
  #unconfirmedBytes = 0;
  #unfinished: Uint8Array = NOTHING;

  constructor(private readonly receiver: Receiver) {}

  /** Whether a packet of this kind may not have arrived. */
  awaits(kind: Kind): boolean {
    return this.#kept.some(([letter]) => letter === kind.charCodeAt(0));
  }

  send(kind: Kind, channel: number, bytes: Uint8Array = NOTHING): void {
    for (let at = 0; at === 0 || at < bytes.length; at += LONGEST) {
      const next = packet(kind, channel, bytes.subarray(at, at + LONGEST));
      this.#carrier?.write(next);
      this.#kept.push(next);
      this.#sent++;
      this.backlog += next.length;
    }
  }

  /** Goes on over the carrier, starting with all that is not confirmed. */
  resume(carrier: Carrier): void {
    this.#carrier = carrier;
    this.#unfinished = NOTHING;
    carrier.write(concat([countPacket("@", this.#sent - this.#kept.length), ...this.#kept]));
  }

  confirm(): void {
    this.#unconfirmedBytes = 0;
    // A host that asks and never reads must not fill our memory.
    if (this.#carrier && this.#carrier.queued < LONGEST) {
      this.#carrier.write(countPacket("=", this.#taken));
    }
  }

  receive(chunk: Uint8Array): void {
    const bytes = this.#unfinished.length === 0 ? chunk : concat([this.#unfinished, chunk]);
    let at = 0;
    try {
      while (at + HEAD <= bytes.length) {
        const start = at;
        const end = start + HEAD + (bytes[start + 2] << 8 | bytes[start + 3]);
        if (end > bytes.length) break;
        at = end;
        const kind = String.fromCharCode(bytes[start]);
        this.#take(kind, bytes[start + 1], bytes.subarray(start + HEAD, end));
      }
    } finally {
      this.#unfinished = at === bytes.length ? NOTHING : bytes.slice(at);
    }
    if (this.#unconfirmedBytes > CONFIRM_AFTER_BYTES) this.confirm();
  }

  #take(kind: string, channel: number, bytes: Uint8Array): void {
    if (kind === "@") this.#arrived = Number(fromUtf8(bytes));
    else if (kind === "=" || kind === "?") {
      const confirmed = Number(fromUtf8(bytes)) - (this.#sent - this.#kept.length);
      for (const { length } of this.#kept.splice(0, confirmed)) this.backlog -= length;
      if (kind === "?") this.confirm();
    } else if (++this.#arrived > this.#taken) {
      this.#taken++;
      this.#unconfirmedBytes += HEAD + bytes.length;
      this.receiver(kind, channel, bytes);
    }
  }
}
