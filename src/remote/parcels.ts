// A parcel is something large that travels in pieces, behind keys and the picture, and arrives as
// one packet. Those in one lane keep their order, and lanes take turns. Three packets carry them:
//
//   "b"  begins one: "ID KIND SIZE LANE".
//   "p"  is a piece: "ID ", and its bytes. Without any, the sender has withdrawn the parcel.
//   "k"  asks the other side to withdraw one: "ID".
//
// One that fits in a piece goes as a plain packet. host/ebuttons-host-parcels.el is the other half.

import { concat, fromUtf8, utf8 } from "../base/bytes.ts";
import type { ShownTransfer } from "../emacs/surroundings.ts";

export const PARCEL = { begin: "b", piece: "p", stop: "k" } as const;
/** A host that starts more than this at once has the rest ignored. */
const MOST_ARRIVING = { parcels: 1024, bytes: 64 << 20 };
const SPACE = 32;

export type Packet = readonly [kind: string, channel: number, bytes: Uint8Array];

export interface Parcel {
  readonly lane: string;
  readonly kind: string;
  readonly channel: number;
  readonly size: number;
}

/** Told of a parcel that is on its way. `stop` gives it up. */
export type Watch = (parcel: Parcel, stop: () => void) => ShownTransfer | undefined;

interface Leaving extends Parcel {
  readonly id: number;
  readonly bytes: Uint8Array;
  sent: number;
  shown?: ShownTransfer;
}

const laneKey = (lane: string, channel: number): string => `${channel} ${lane}`;

const pieceOf = ({ id, channel }: Leaving, bytes: Uint8Array): Packet => [
  PARCEL.piece,
  channel,
  concat([utf8(`${id} `), bytes]),
];

export class LeavingParcels {
  /** Bytes of the parcels that have not gone whole. */
  size = 0;
  /** In the order of their turns. */
  readonly #lanes = new Map<string, Leaving[]>();
  #lastId = 0;

  /** `tell` sends a packet at once. */
  constructor(private readonly tell: (packet: Packet) => void) {}

  waitIn(lane: string, channel: number): boolean {
    return this.#lanes.has(laneKey(lane, channel));
  }

  add(lane: string, [kind, channel, bytes]: Packet, watch?: Watch): void {
    const size = bytes.length;
    const parcel: Leaving = { id: ++this.#lastId, lane, kind, channel, bytes, size, sent: 0 };
    const key = laneKey(lane, channel);
    this.#lanes.set(key, [...this.#lanes.get(key) ?? [], parcel]);
    this.size += size;
    parcel.shown = watch?.(parcel, () => {
      if (this.#remove(parcel) && parcel.sent > 0) this.tell(pieceOf(parcel, new Uint8Array(0)));
    });
  }

  /** The packets that carry the next piece, if anything waits. */
  next(most: number): Packet[] {
    const [[key, queue] = []] = this.#lanes;
    if (key === undefined || queue === undefined) return [];
    this.#lanes.delete(key);
    this.#lanes.set(key, queue);
    const [parcel] = queue;
    const { id, lane, kind, channel, bytes, size, sent } = parcel;
    parcel.sent = Math.min(size, sent + most);
    if (parcel.sent === size) this.#remove(parcel);
    else parcel.shown?.progress(parcel.sent, size);
    if (sent === 0 && parcel.sent === size) return [[kind, channel, bytes]];
    const piece = pieceOf(parcel, bytes.subarray(sent, parcel.sent));
    if (sent > 0) return [piece];
    return [[PARCEL.begin, channel, utf8(`${id} ${kind} ${size} ${lane}`)], piece];
  }

  #remove(parcel: Leaving): boolean {
    const key = laneKey(parcel.lane, parcel.channel);
    const queue = this.#lanes.get(key) ?? [];
    if (!queue.includes(parcel)) return false;
    queue.splice(queue.indexOf(parcel), 1);
    if (queue.length === 0) this.#lanes.delete(key);
    this.size -= parcel.size;
    parcel.shown?.end();
    return true;
  }
}

interface Arriving extends Parcel {
  /** One block, since a host could make each of many tiny pieces cost far more than its size. */
  readonly bytes: Uint8Array;
  received: number;
  shown?: ShownTransfer;
}

export class ArrivingParcels {
  readonly #parcels = new Map<string, Arriving>();
  #size = 0;

  constructor(private readonly tell: (packet: Packet) => void, private readonly watch?: Watch) {}

  begin(channel: number, label: Uint8Array): void {
    const found = /^(\d{1,15}) (.) (\d{1,15}) (.{0,200})$/.exec(fromUtf8(label));
    if (!found || this.#parcels.has(found[1])) return;
    const [, id, kind, size, lane] = found;
    const parcel = { lane, kind, channel, size: Number(size) };
    const stop = (): void => {
      if (this.#remove(id)) this.tell([PARCEL.stop, channel, utf8(id)]);
    };
    const fits = this.#parcels.size < MOST_ARRIVING.parcels &&
      this.#size + parcel.size <= MOST_ARRIVING.bytes;
    const bytes = new Uint8Array(fits ? parcel.size : 0);
    const arriving: Arriving = { ...parcel, bytes, received: 0 };
    this.#parcels.set(id, arriving);
    this.#size += bytes.length;
    arriving.shown = this.watch?.(parcel, stop);
    if (!fits) stop();
  }

  /** Gives the whole parcel, if this is its last piece. */
  take(packet: Uint8Array): Packet | undefined {
    const space = packet.subarray(0, 16).indexOf(SPACE);
    const id = fromUtf8(packet.subarray(0, Math.max(0, space)));
    const [parcel, piece] = [this.#parcels.get(id), packet.subarray(space + 1)];
    if (parcel === undefined) return undefined;
    const { kind, channel, bytes, size, received } = parcel;
    if (piece.length === 0 || received + piece.length > size) return void this.#remove(id);
    bytes.set(piece, received);
    parcel.received += piece.length;
    parcel.shown?.progress(parcel.received, size);
    return parcel.received === size && this.#remove(id) ? [kind, channel, bytes] : undefined;
  }

  #remove(id: string): boolean {
    const parcel = this.#parcels.get(id);
    this.#size -= parcel?.bytes.length ?? 0;
    const wasThere = this.#parcels.delete(id);
    parcel?.shown?.end();
    return wasThere;
  }
}
