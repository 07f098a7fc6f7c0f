import { type Data, type DataRecord, isRecord, textOf } from "../base/data.ts";
import { printSexp, readSexp } from "../base/sexp.ts";
import type { Channel } from "../posix/channel.ts";

/** An Emacs that has stopped reading gets no more than this of what can be done without. */
const MOST_BACKLOG = 1 << 16;
const MOST_UNSENT = 1000;

export type Outcome = { readonly value: Data } | { readonly error: string };

/** The connection to our Lisp, which may come late, break, and come again. */
export class EmacsLink {
  #channel: Channel | undefined;
  #unsent: string[] = [];
  #lastRequest = 0;
  readonly #handlers = new Map<string, ((message: DataRecord) => void)[]>();
  readonly #requests = new Map<number, (outcome: Outcome) => void>();

  constructor() {
    this.on("reply", ({ id, value = null, error }) => {
      const done = this.#requests.get(Number(id));
      this.#requests.delete(Number(id));
      done?.(error ? { error: textOf(error) } : { value });
    });
  }

  get connected(): boolean {
    return this.#channel !== undefined;
  }

  /** Besides Emacs's messages there are "connected" and "disconnected". */
  on(type: string, handler: (message: DataRecord) => void): void {
    this.#handlers.set(type, [...this.#handlers.get(type) ?? [], handler]);
  }

  /** Takes over a connection, and returns the receiver of its lines. */
  attach(channel: Channel): (line: string) => void {
    this.#channel?.close();
    this.#channel = channel;
    channel.onClose = () => {
      this.#channel = undefined;
      const lost = [...this.#requests.values()];
      this.#requests.clear();
      for (const done of lost) done({ error: "the link to Emacs broke" });
      this.#emit({ type: "disconnected" });
    };
    for (const line of this.#unsent.splice(0)) channel.write(line);
    this.#emit({ type: "connected" });
    return (line) => {
      const message = readSexp(line);
      if (isRecord(message)) this.#emit(message);
    };
  }

  /** Sends now or, without a connection, once there is one. */
  send(type: string, properties: DataRecord = {}): void {
    const line = `${printSexp({ type, ...properties })}\n`;
    if (this.#channel) this.#channel.write(line);
    else if (this.#unsent.length < MOST_UNSENT) this.#unsent.push(line);
  }

  /** Sends what matters only at this moment. */
  mention(type: string, properties: DataRecord = {}): void {
    if (this.#channel && this.#channel.queued < MOST_BACKLOG) this.send(type, properties);
  }

  request(
    want: "eval" | "call" | "rows" | "bindings",
    properties: DataRecord,
    done: (outcome: Outcome) => void,
  ): void {
    if (!this.#channel && this.#unsent.length >= MOST_UNSENT) {
      return done({ error: "Emacs is not connected" });
    }
    this.#requests.set(++this.#lastRequest, done);
    this.send("request", { id: this.#lastRequest, want, ...properties });
  }

  #emit(message: DataRecord): void {
    for (const handler of this.#handlers.get(textOf(message.type)) ?? []) handler(message);
  }
}
