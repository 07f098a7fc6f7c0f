import { fromLatin1, utf8 } from "../base/bytes.ts";
import type { Scheduler } from "../base/timers.ts";
import { rect } from "../graphics/geometry.ts";
import { createWindow } from "./create-window.ts";
import type { Display } from "./display.ts";
import { type Offer, SelectionOwner, withText } from "./selection-owner.ts";
import { type Outcome, readSelection, type Request } from "./selection-reader.ts";
import { MASK, xlib } from "./xlib.ts";

const MANAGER = "CLIPBOARD_MANAGER";
const WORTH_KEEPING = ["UTF8_STRING", "text/plain;charset=utf-8", "STRING"];

/** The text of CLIPBOARD, PRIMARY and their like, as UTF-8 bytes. */
export class Selections {
  /** How long another program may leave a transfer waiting. */
  timeoutMs = 3000;
  #owner: SelectionOwner | undefined;

  constructor(private readonly display: Display, private readonly scheduler: Scheduler) {}

  /** Offers text to other programs, without waiting for the server. */
  set(name: string, offer: Offer): void {
    const { display, scheduler } = this;
    this.#owner ??= new SelectionOwner(display, scheduler, this.#newWindow(), () => this.timeoutMs);
    this.#owner.own(display.atom(name), offer);
  }

  withdraw(name: string): void {
    this.#owner?.disown(this.display.atom(name));
  }

  holder(name: string): "self" | "other" | "none" {
    if (this.#offer(name) !== undefined) return "self";
    const window = xlib.XGetSelectionOwner(this.display.handle, BigInt(this.display.atom(name)));
    return window === 0n ? "none" : "other";
  }

  /** Asks for UTF-8, and for Latin-1 if the owner has none. */
  getText(name: string, done: (outcome: Outcome) => void): void {
    const own = this.#offer(name);
    if (own !== undefined) return withText(own, (bytes) => done({ bytes, isOwn: true }));
    const recoded = (outcome: Outcome): void =>
      done(outcome.type === "STRING" ? { bytes: utf8(fromLatin1(outcome.bytes!)) } : outcome);
    this.get(name, "UTF8_STRING", (outcome) => {
      if (outcome.bytes === undefined && outcome.error === undefined) {
        this.get(name, "STRING", recoded);
      } else recoded(outcome);
    });
  }

  get(name: string, target: string, done: (outcome: Outcome) => void, time?: number): void {
    this.#read({ name, target, time }, done);
  }

  /** Lets the clipboard manager, if there is one, fetch what we have copied, before we end. */
  handOver(done: () => void): void {
    const offer = this.#offer("CLIPBOARD");
    if (offer === undefined || offer.endsWithUs) return done();
    const isBusy = (): boolean => this.#owner!.isTransferring;
    this.#read({ name: MANAGER, target: "SAVE_TARGETS", parameters: WORTH_KEEPING, isBusy }, done);
  }

  #offer(name: string): Offer | undefined {
    return this.#owner?.offerOf(this.display.atom(name));
  }

  #read(wanted: Omit<Request, "window">, done: (outcome: Outcome) => void): void {
    // A window for each request keeps a late answer to an old one from being taken for this one's.
    const window = this.#newWindow();
    const request = { ...wanted, window };
    readSelection(this.display, this.scheduler, request, this.timeoutMs, (outcome) => {
      xlib.XDestroyWindow(this.display.handle, BigInt(window));
      done(outcome);
    });
  }

  #newWindow(): number {
    return Number(createWindow(this.display, rect(0, 0, 1, 1), MASK.PropertyChange, true));
  }
}
