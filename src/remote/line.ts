import { concat, fromUtf8, utf8 } from "../base/bytes.ts";
import { Pace, type Stamp } from "./pace.ts";
import { ArrivingParcels, LeavingParcels, type Packet, PARCEL, type Watch } from "./parcels.ts";

// A packet is a letter for its kind, a channel's number, two bytes of length, and that many bytes.
// Those below are counted, and kept until the other side confirms them. Three more manage that:
// "@" gives the count that a session starts from, "=" confirms a count, and "?" asks for an "=".
// What is large goes in parcels: see parcels.ts. host/ebuttons-host-line.el is the other half.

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
  /** The window's title, for the holder to give in a list of sessions. */
  title: "T",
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
  /** An Emacs that is taken up has one more frame: its rows and its columns. */
  frame: "F",
  ended: "x",
} as const;

export type Kind = typeof TO_HOST[keyof typeof TO_HOST];

const HEAD = 4;
const LONGEST = 0xffff;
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

/** In the place of a channel, it says that its sender knows parcels. */
const countPacket = (kind: string, count: number): Uint8Array => packet(kind, 1, utf8(`${count}`));

interface Kept {
  readonly bytes: Uint8Array;
  /** Those of parcels have one. */
  readonly stamp?: Stamp;
}

/** Packets that arrive once and in order, however often their carrier is replaced. */
export class Line {
  /** Bytes that have been sent, and that the host has not confirmed. */
  unconfirmed = 0;
  /** Whether the holder knows parcels. That of release 0.2.0 does not, and gets everything at once. */
  isPaced = false;
  #carrier: Carrier | undefined;
  #resumedAt = -Infinity;
  #sent = 0;
  readonly #kept: Kept[] = [];
  #taken = 0;
  /** The number of the packet that came last, which may be a repeat. */
  #arrived = 0;
  #unfinished: Uint8Array = NOTHING;
  readonly #pace: Pace;
  readonly #leaving = new LeavingParcels((one) => this.#put(one));
  readonly #arriving: ArrivingParcels;

  constructor(
    private readonly receiver: Receiver,
    watchArrival?: Watch,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.#pace = new Pace(now);
    this.#arriving = new ArrivingParcels((one) => this.#put(one), watchArrival);
  }

  /** Bytes that the host has yet to get. */
  get backlog(): number {
    return this.unconfirmed + this.#leaving.size;
  }

  /** Whether a packet of this kind may not have arrived. */
  awaits(kind: Kind): boolean {
    return this.#kept.some(({ bytes: [letter] }) => letter === kind.charCodeAt(0));
  }

  send(kind: Kind, channel: number, bytes: Uint8Array = NOTHING): void {
    this.#put([kind, channel, bytes]);
  }

  /** Sends a parcel. The bytes are not copied. */
  sendBehind(lane: string, kind: Kind, channel: number, bytes: Uint8Array, watch?: Watch): void {
    if (!this.isPaced) return this.send(kind, channel, bytes);
    this.#leaving.add(lane, [kind, channel, bytes], watch);
    this.#sendPieces();
  }

  hasParcelsIn(lane: string, channel: number): boolean {
    return this.#leaving.waitIn(lane, channel);
  }

  /** Goes on over the carrier, starting with all that is not confirmed. */
  resume(carrier: Carrier): void {
    this.#carrier = carrier;
    this.#resumedAt = this.now();
    this.#unfinished = NOTHING;
    const kept = this.#kept.map(({ bytes }) => bytes);
    carrier.write(concat([countPacket("@", this.#sent - kept.length), ...kept]));
  }

  confirm(): void {
    // A host that asks and never reads must not fill our memory.
    if (this.#carrier && this.#carrier.queued < LONGEST) {
      this.#carrier.write(countPacket("=", this.#taken));
    }
  }

  receive(chunk: Uint8Array): void {
    const bytes = this.#unfinished.length === 0 ? chunk : concat([this.#unfinished, chunk]);
    const takenBefore = this.#taken;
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
    // The holder sets its pace by how soon we confirm.
    if (this.#taken > takenBefore) this.confirm();
    this.#sendPieces();
  }

  #put([kind, channel, whole]: Packet, pace?: Pace): void {
    for (let at = 0; at === 0 || at < whole.length; at += LONGEST) {
      const bytes = packet(kind, channel, whole.subarray(at, at + LONGEST));
      this.#carrier?.write(bytes);
      this.#kept.push({ bytes, stamp: pace?.sent(bytes.length) });
      this.#sent++;
      this.unconfirmed += bytes.length;
    }
  }

  #sendPieces(): void {
    for (let size; (size = this.#pace.nextPiece()) > 0;) {
      const packets = this.#leaving.next(size);
      if (packets.length === 0) return;
      for (const one of packets) this.#put(one, this.#pace);
    }
  }

  #take(kind: string, channel: number, bytes: Uint8Array): void {
    if (kind === "@") [this.#arrived, this.isPaced] = [Number(fromUtf8(bytes)), channel > 0];
    else if (kind === "=" || kind === "?") {
      this.#forget(Number(fromUtf8(bytes)) - (this.#sent - this.#kept.length));
      if (kind === "?") this.confirm();
    } else if (++this.#arrived > this.#taken) {
      this.#taken++;
      if (kind === PARCEL.begin) return this.#arriving.begin(channel, bytes);
      const whole = kind === PARCEL.piece ? this.#arriving.take(bytes) : undefined;
      if (whole) this.receiver(...whole);
      else if (kind !== PARCEL.piece) this.receiver(kind, channel, bytes);
    }
  }

  #forget(count: number): void {
    let latest: Stamp | undefined;
    for (const { bytes: { length }, stamp } of this.#kept.splice(0, count)) {
      this.unconfirmed -= length;
      if (stamp) this.#pace.confirmed(length);
      latest = stamp ?? latest;
    }
    // The time that a packet has waited for a new session says nothing of that session.
    if (latest && latest.at >= this.#resumedAt) this.#pace.learn(latest);
  }
}
