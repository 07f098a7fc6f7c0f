import type { EmacsLink } from "./link.ts";

type Receive = (text: Uint8Array | undefined) => void;

interface Promised {
  readonly number: number;
  /** Whether the window still offers it. */
  isOffered: boolean;
  isAsked: boolean;
  text?: Uint8Array;
}

/** The selections that an Emacs on another machine holds, and whose text comes later. */
export class PromisedSelections {
  readonly #promises = new Map<string, Promised>();
  /** By the selection's name. If it changes while they wait, they get the newer text. */
  readonly #waiting = new Map<string, Receive[]>();

  constructor(
    private readonly link: EmacsLink,
    decode: (base64: string) => Uint8Array | undefined,
    private readonly withdraw: (name: string) => void,
  ) {
    link.on("selection-text", ({ name, promise, base64 }) => {
      // The window itself breaks a promise as number 0, when the user cancels its transfer.
      if (promise !== 0 && promise !== this.#promises.get(name)?.number) return;
      this.#settle(name, base64 === undefined ? undefined : decode(base64));
    });
    link.on("disconnected", () => {
      for (const name of this.#promises.keys()) this.#settle(name, undefined);
    });
  }

  /** Emacs has set the selection anew. If it made a promise, this returns what fetches the text. */
  replace(name: string, number: number | undefined): ((receive: Receive) => void) | undefined {
    this.#promises.delete(name);
    if (number === undefined) return void this.#settle(name, undefined);
    const promised: Promised = { number, isOffered: true, isAsked: false };
    this.#promises.set(name, promised);
    if (this.#waiting.has(name)) this.#ask(name, promised);
    return (receive) => {
      if (promised.text !== undefined) return receive(promised.text);
      this.#waiting.set(name, [...this.#waiting.get(name) ?? [], receive]);
      this.#ask(name, promised);
    };
  }

  lost(name: string): void {
    const promised = this.#promises.get(name);
    if (promised) promised.isOffered = false;
  }

  #ask(name: string, promised: Promised): void {
    if (promised.isAsked || name !== "PRIMARY") return;
    promised.isAsked = true;
    this.link.send({ type: "selection-wanted", name, promise: promised.number });
  }

  #settle(name: string, text: Uint8Array | undefined): void {
    const [promised, waiting] = [this.#promises.get(name), this.#waiting.get(name) ?? []];
    if (promised?.text !== undefined) return;
    this.#waiting.delete(name);
    if (promised) promised.text = text;
    if (text === undefined && promised?.isOffered) this.withdraw(name);
    for (const receive of waiting) receive(text);
  }
}
