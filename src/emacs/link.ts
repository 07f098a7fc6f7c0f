import type { Data } from "../base/data.ts";
import { messageOf } from "../base/errors.ts";
import { printSexp, readSexp } from "../base/sexp.ts";
import { checkMessage, Mismatch } from "../base/shape.ts";
import { FROM_EMACS, type FromEmacs, linkVersion, type ToEmacs } from "./messages.ts";

/** Once this many bytes wait for an Emacs that is not reading, `mention` sends no more. */
const MOST_BACKLOG = 1 << 16;
const MOST_UNSENT = 1000;
export const CANCELLED = "the transfer was cancelled";

/** How a message may travel if it is large and the line is narrow. */
export interface Carriage {
  /** The messages of one lane keep their order. Any other may overtake them. */
  readonly lane: string;
  /** The user has given it up, so it will not arrive. */
  cancelled(): void;
}

/** Our end of one connection from Lisp. */
export interface Wire {
  write(line: string, carriage?: Carriage): void;
  /** Gives up the messages in that lane which have not arrived. */
  withdraw?(lane: string): void;
  /** Bytes that Lisp has yet to take. */
  readonly queued: number;
  close(): void;
  /** A wire from a machine that is not trusted is asked about each message. */
  admits?(message: FromEmacs): boolean;
  /** The descriptor, if it is a socket on this machine. */
  readonly fd?: number;
}

export interface WireReceiver {
  line(text: string): void;
  closed(): void;
}

/** Lisp has greeted us. That of release 0.1.0 gives no version. */
export type AcceptWire = (wire: Wire, version: string | undefined) => WireReceiver;

export type Outcome = { readonly value: Data } | { readonly error: string };

type WithoutId<Message> = Message extends unknown ? Omit<Message, "id"> : never;
export type Request = WithoutId<Extract<ToEmacs, { type: "eval" | "call" | "rows" | "bindings" }>>;

/** What happens on the link: Lisp's messages, and the connection's coming and going. */
type Heard = FromEmacs | { readonly type: "connected" } | { readonly type: "disconnected" };
export type HeardOf<Type extends Heard["type"]> = Extract<Heard, { type: Type }>;

export interface LinkListener {
  /** A message could not be used. */
  refused(text: string): void;
  /** The Lisp is another release's, so there is no link. */
  mismatched(text: string): void;
}

/** The connection to our Lisp, which may come late, break, and come again. */
export class EmacsLink {
  #wire: Wire | undefined;
  readonly #unsent: string[] = [];
  #lastRequest = 0;
  readonly #handlers = new Map<Heard["type"], ((message: Heard) => void)[]>();
  readonly #requests = new Map<number, { done(outcome: Outcome): void; lane: string }>();

  constructor(private readonly listener: LinkListener) {
    this.on("reply", ({ id, value = null, error }) => {
      const done = this.#requests.get(id)?.done;
      this.#requests.delete(id);
      done?.(error === undefined ? { value } : { error });
    });
  }

  get connected(): boolean {
    return this.#wire !== undefined;
  }

  get awaitsReply(): boolean {
    return this.#requests.size > 0;
  }

  on<Type extends Heard["type"]>(type: Type, handler: (message: HeardOf<Type>) => void): void {
    const handlers = this.#handlers.get(type) ?? [];
    this.#handlers.set(type, [...handlers, handler as (message: Heard) => void]);
  }

  /** Takes over a connection. */
  attach(wire: Wire, version = "0.1.0"): WireReceiver {
    if (version !== linkVersion()) {
      this.listener.mismatched(
        `Emacs has the Lisp of ebuttons ${version.slice(0, 40)}, and this is ${linkVersion()}. ` +
          "Run `ebuttons elisp`, and start Emacs again.",
      );
      // It stays open, or Lisp would keep trying.
      return {
        line: () => {},
        closed: () => this.connected || this.#emit({ type: "disconnected" }),
      };
    }
    this.#wire?.close();
    this.#wire = wire;
    for (const line of this.#unsent.splice(0)) wire.write(line);
    this.#emit({ type: "connected" });
    return { line: (text) => this.#receive(text), closed: () => this.#closed(wire) };
  }

  /** Sends now or, without a connection, once there is one. */
  send(message: ToEmacs, carriage?: Carriage): void {
    const line = `${printSexp(message)}\n`;
    if (this.#wire) this.#wire.write(line, carriage);
    else if (this.#unsent.length < MOST_UNSENT) this.#unsent.push(line);
  }

  /** Gives up what is on its way in the lane. Its requests are never answered. */
  withdraw(lane: string): void {
    this.#wire?.withdraw?.(lane);
    for (const [id, request] of this.#requests) {
      if (request.lane === lane && this.#requests.delete(id)) this.#wire?.withdraw?.(`reply ${id}`);
    }
  }

  /** The lane of a request that waits for its reply. */
  laneOf(id: number): string | undefined {
    return this.#requests.get(id)?.lane;
  }

  /** Sends a message that may be dropped, because it matters only at this moment. */
  mention(message: ToEmacs): void {
    if (this.#wire && this.#wire.queued < MOST_BACKLOG) this.send(message);
  }

  request(request: Request, done: (outcome: Outcome) => void, lane = "requests"): void {
    if (!this.#wire && this.#unsent.length >= MOST_UNSENT) {
      return done({ error: "Emacs is not connected" });
    }
    const id = ++this.#lastRequest;
    this.#requests.set(id, { done, lane });
    const cancelled = (): void => this.#emit({ type: "reply", id, error: CANCELLED });
    this.send({ ...request, id }, { lane, cancelled });
  }

  /** Takes a message from among the terminal's output, where any program could have put it. */
  receiveInStream(line: string): void {
    if (this.connected && line.startsWith('(:type "ready" ')) this.#receive(line);
  }

  #receive(line: string): void {
    let message: FromEmacs;
    try {
      message = checkMessage(FROM_EMACS, readSexp(line));
    } catch (error) {
      const what = error instanceof Mismatch ? error.message : `an ${messageOf(error)}`;
      return this.listener.refused(`Emacs sent ${what}`);
    }
    if (this.#wire?.admits?.(message) ?? true) this.#emit(message);
  }

  #closed(wire: Wire): void {
    if (wire !== this.#wire) return;
    this.#wire = undefined;
    const lost = [...this.#requests.values()];
    this.#requests.clear();
    for (const { done } of lost) done({ error: "the link to Emacs broke" });
    this.#emit({ type: "disconnected" });
  }

  #emit(message: Heard): void {
    for (const handler of this.#handlers.get(message.type) ?? []) handler(message);
  }
}
