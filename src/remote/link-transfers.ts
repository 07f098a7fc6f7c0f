import { CANCELLED, type Carriage, type EmacsLink } from "../emacs/link.ts";
import type { FromEmacs } from "../emacs/messages.ts";
import type { Notices, ShownTransfer } from "../emacs/surroundings.ts";
import { isFileLane } from "./transfer.ts";

interface Running {
  readonly lane: string;
  stop(): void;
}

/** What a parcel in that lane is called, and what takes its place if it is cancelled. */
function describe(lane: string): { what: string; instead?: FromEmacs } {
  const [, kind, which] = /^(reply|job|latest text) (\w+)$/.exec(lane) ?? [];
  const [id, error] = [Number(which), CANCELLED];
  if (kind === "reply") return { what: "a result", instead: { type: "reply", id, error } };
  if (kind === "job") {
    return { what: "a program's output", instead: { type: "job-failed", job: id, error } };
  }
  if (kind === undefined) return { what: "the panel's state" };
  const what = which === "PRIMARY" ? "the selection" : "the copied text";
  return { what, instead: { type: "selection-text", name: which, promise: 0 } };
}

/** The large messages of one link that are on their way, as the footer shows them. */
export class LinkTransfers {
  readonly #running = new Set<Running>();

  constructor(
    private readonly host: string,
    private readonly footer: Pick<Notices, "startTransfer">,
    private readonly link?: Pick<EmacsLink, "laneOf">,
  ) {}

  leaving({ lane, cancelled }: Carriage, stop: () => void): ShownTransfer {
    const label = `Sending ${lane === "paste" ? "the pasted text" : "data"} to ${this.host}`;
    return this.#start({ lane, stop }, label, () => (stop(), cancelled()));
  }

  /** `replace` hands on a message as if Emacs had sent it. */
  arriving(
    lane: string,
    stop: () => void,
    replace: (message: FromEmacs) => void,
  ): { cancel(): void; shown: ShownTransfer } {
    const { what, instead } = describe(lane);
    const cancel = (): void => {
      stop();
      if (instead) replace(instead);
    };
    return {
      cancel,
      shown: this.#start({ lane, stop }, `Getting ${what} from ${this.host}`, cancel),
    };
  }

  /** Gives up those in the lane, or all, because nobody waits for them. */
  stop(lane?: string): void {
    for (const one of [...this.#running]) if (lane === undefined || one.lane === lane) one.stop();
  }

  #start(running: Running, label: string, cancel: () => void): ShownTransfer {
    const [, id] = /^reply (\d+)$/.exec(running.lane) ?? [];
    // The footer shows a file as a whole, and not each of its pieces.
    const isPiece = isFileLane(id ? this.link?.laneOf(Number(id)) : running.lane);
    const shown = isPiece ? undefined : this.footer.startTransfer(label, cancel);
    this.#running.add(running);
    return {
      progress: (done, total) => shown?.progress(done, total),
      end: () => {
        shown?.end();
        this.#running.delete(running);
      },
    };
  }
}
