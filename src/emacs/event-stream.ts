import { newToken } from "../base/token.ts";
import { cue } from "../input/cues.ts";
import { type Key } from "../input/keys.ts";
import type { EmacsLink } from "./link.ts";
import type { ToEmacs } from "./messages.ts";

type Numbered = Extract<ToEmacs, { type: Cued | Quiet }>;
type Cued = "key" | "button" | "drag" | "command" | "nudge" | "open-title" | "chosen";
type WithoutNumber<Message> = Message extends unknown ? Omit<Message, "number"> : never;

export type InputEvent = WithoutNumber<Numbered>;

/** These events have no cue, since Emacs is not to count them as input. They still keep their order. */
const QUIET = ["focus", "quit"] as const;
type Quiet = typeof QUIET[number];

const isQuiet = ({ type }: Numbered): boolean => (QUIET as readonly string[]).includes(type);

/** Whether Emacs may answer the event by drawing something else. */
export const changesText = ({ type }: InputEvent): boolean => type !== "focus" && type !== "nudge";

export interface StreamListener {
  /** The bytes mark an event's turn, and are for the terminal. */
  cue(bytes: Uint8Array): void;
  /** Takes in the output that has arrived. */
  drain(): void;
}

/**
 * Numbers the events for Emacs, and keeps each until Lisp has counted it as taken or discarded.
 * elisp/ebuttons-events.el is the other half.
 */
export class EventStream {
  #last = 0;
  #taken = 0;
  #untaken: Numbered[] = [];
  readonly #sentAt = new WeakMap<Numbered, number>();
  /** The latest event that the user made before seeing what Emacs last drew. */
  #typedUnseen = 0;

  constructor(private readonly link: EmacsLink, private readonly listener: StreamListener) {
    const series = newToken();
    link.on("connected", () => {
      link.send({ type: "numbering", series });
      for (const event of this.#untaken) this.#transmit(event);
    });
    link.on("ready", ({ taken }) => this.#count(taken));
    link.on("typed-ahead", ({ id, idle }) => {
      listener.drain();
      // A key that was typed after Emacs became idle is not typed ahead, even if a timer drew later.
      const idleSince = performance.now() - idle;
      const later = this.#untaken.find((event) => this.#sentAt.get(event)! > idleSince);
      const number = Math.min(this.#typedUnseen, (later?.number ?? Infinity) - 1, this.#quitAt());
      link.send({ type: "answer", id, number });
    });
    link.on("cue-again", ({ first, last }) => {
      for (const event of this.#untaken) {
        if (event.number >= first && event.number <= last) this.#cue(event, first - 1);
      }
    });
  }

  /** The number of the latest event. */
  get last(): number {
    return this.#last;
  }

  /** How many of the events that may change the picture Emacs has yet to answer. */
  get unanswered(): number {
    return this.#untaken.filter(changesText).length;
  }

  /** Whether Emacs has dealt with all that it was sent. */
  get isCaughtUp(): boolean {
    return this.#taken === this.#last;
  }

  send(event: InputEvent): void {
    const numbered = { ...event, number: ++this.#last };
    this.#untaken.push(numbered);
    this.#sentAt.set(numbered, performance.now());
    if (this.link.connected) this.#transmit(numbered);
  }

  /** The events after the one with this number, unless Emacs is known to have dealt with them. */
  since(number: number): InputEvent[] {
    return this.#untaken.filter((event) => event.number > number);
  }

  /** Emacs has drawn something. */
  drew(): void {
    this.#typedUnseen = this.#last;
  }

  /** Gives up the keys and clicks that were kept for a link that has not come. Returns the keys. */
  withdraw(): Key[] {
    const keys = this.#untaken.flatMap((event) => event.type === "key" ? [event.key] : []);
    this.#untaken = this.#untaken.filter((event) => event.type === "command" || isQuiet(event));
    return keys;
  }

  /** The number of a C-g that the user typed to end a flood of keys. The keys after it are to be kept. */
  #quitAt(): number {
    const quit = this.#untaken.findLast(({ type }) => type === "quit")?.number;
    return quit !== undefined && this.#last - quit < quit - this.#taken ? quit : Infinity;
  }

  #transmit(event: Numbered): void {
    this.link.send(event);
    this.#cue(event, this.#taken);
  }

  #cue(event: Numbered, taken: number): void {
    if (!isQuiet(event)) this.listener.cue(cue(event.number, taken));
  }

  #count(taken: number): void {
    this.#taken = Math.min(taken, this.#last);
    this.#untaken = this.#untaken.filter(({ number }) => number > taken);
  }
}
