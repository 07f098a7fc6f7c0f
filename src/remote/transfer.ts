// What drops and downloads share: files cross the link in pieces, each with a call of its own.

import type { Data } from "../base/data.ts";
import { causeOf } from "../base/errors.ts";
import type { EmacsLink, Outcome } from "../emacs/link.ts";
import type { Notices, ShownTransfer } from "../emacs/surroundings.ts";

const PIECE_BYTES = 48 << 10;
/** The most are twice what the line takes at a time (see pace.ts), so that it never runs dry. */
const IN_FLIGHT = { least: 2, most: 8 };
/** Pieces share the line, so with slower ones the progress would stand still and then leap. */
const SLOW_PIECE_MS = 1500;

let lastLane = 0;

export const isFileLane = (lane = ""): boolean => lane.startsWith("file ");

/** How the pieces of one file are moved. Either function may throw, which ends the move. */
export interface Pieces {
  /** The function of Lisp that is called for each. */
  readonly name: string;
  argumentsFor(offset: number, count: number): readonly Data[];
  answered?(value: Data, offset: number, count: number): void;
}

/** One or more files on their way, which the footer shows and the user can cancel. */
export class Transfer {
  readonly #shown: ShownTransfer;
  /** Its own, so that no other request waits for its pieces. */
  readonly #lane = `file ${++lastLane}`;
  #hasEnded = false;
  #done = 0;
  #mostInFlight = IN_FLIGHT.least;

  /** `ended` is called once, however it ends. After that, no other callback is. */
  constructor(
    private readonly link: EmacsLink,
    footer: Notices,
    label: string,
    private readonly total: number,
    private readonly ended: () => void,
  ) {
    this.#shown = footer.startTransfer(label, () => {
      this.end();
      footer.say(`Cancelled: ${label}`);
    });
    this.#shown.progress(0, total);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#shown.end();
    this.link.withdraw(this.#lane);
    this.ended();
  }

  /** A call is made again if the link breaks under it, so it must bear being made twice. */
  call(name: string, values: readonly Data[], done: (outcome: Outcome) => void): void {
    const { link } = this;
    let isSent = false;
    link.request({ type: "call", name, arguments: values }, (outcome) => {
      if (this.#hasEnded) return;
      if (isSent && !link.connected) this.call(name, values, done);
      else done(outcome);
    }, this.#lane);
    isSent = true;
  }

  /** Moves `size` bytes. The answers may come in any order. */
  move(size: number, pieces: Pieces, done: (failure?: string) => void): void {
    const before = this.#done;
    let [next, inFlight, isOver] = [0, 0, false];
    const finish = (failure?: string): void => {
      isOver = true;
      this.#advanceTo(before + size);
      done(failure);
    };
    const send = (offset: number, count: number): void => {
      const sentAt = performance.now();
      inFlight++;
      this.call(pieces.name, pieces.argumentsFor(offset, count), (outcome) =>
        goOn(() => {
          if ("error" in outcome) throw new Error(outcome.error);
          pieces.answered?.(outcome.value, offset, count);
          inFlight--;
          this.#adapt(performance.now() - sentAt);
          this.#advanceTo(this.#done + count);
        }));
    };
    const goOn = (first?: () => void): void => {
      if (isOver) return;
      try {
        first?.();
        for (; !isOver && next < size && inFlight < this.#mostInFlight; next += PIECE_BYTES) {
          send(next, Math.min(PIECE_BYTES, size - next));
        }
      } catch (error) {
        return finish(causeOf(error));
      }
      if (inFlight === 0) finish();
    };
    goOn();
  }

  #advanceTo(done: number): void {
    this.#done = done;
    this.#shown.progress(done, this.total);
  }

  #adapt(tookMs: number): void {
    const wanted = this.#mostInFlight + (tookMs < SLOW_PIECE_MS ? 1 : -1);
    this.#mostInFlight = Math.max(IN_FLIGHT.least, Math.min(wanted, IN_FLIGHT.most));
  }
}

/** "notes.txt", or "3 files". */
export function describeFiles(files: readonly { readonly name: string }[]): string {
  return files.length === 1 ? files[0].name : `${files.length} files`;
}

export function totalSize(files: readonly { readonly size: number }[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}
