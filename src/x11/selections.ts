import { fromLatin1, utf8 } from "../base/bytes.ts";
import type { Scheduler } from "../base/timers.ts";
import { rect } from "../graphics/geometry.ts";
import { createWindow } from "./create-window.ts";
import type { Display } from "./display.ts";
import { AT, XEvent } from "./event.ts";
import { setProperty } from "./properties.ts";
import { SelectionOwner } from "./selection-owner.ts";
import { type Outcome, readSelection } from "./selection-reader.ts";
import { MASK, xlib } from "./xlib.ts";

/** The text of CLIPBOARD, PRIMARY and their like, as UTF-8 bytes. */
export class Selections {
  /** How long another program may leave a transfer waiting. */
  timeoutMs = 3000;
  #owner: SelectionOwner | undefined;

  constructor(private readonly display: Display, private readonly scheduler: Scheduler) {}

  /** Offers the text to other programs; `undefined` withdraws it. */
  set(name: string, text: Uint8Array | undefined): void {
    this.#owner ??= new SelectionOwner(
      this.display,
      this.scheduler,
      this.#newWindow(),
      () => this.timeoutMs,
    );
    this.#owner.own(this.display.atom(name), text, this.#serverTime(this.#owner.window));
  }

  holder(name: string): "self" | "other" | "none" {
    const window = xlib.XGetSelectionOwner(this.display.handle, BigInt(this.display.atom(name)));
    return window === 0n ? "none" : Number(window) === this.#owner?.window ? "self" : "other";
  }

  /** Asks for UTF-8, and for Latin-1 if the owner has none. */
  getText(name: string, done: (outcome: Outcome) => void): void {
    const own = this.holder(name) === "self"
      ? this.#owner?.textOf(this.display.atom(name))
      : undefined;
    if (own !== undefined) return done({ bytes: own });
    const recoded = (outcome: Outcome): void =>
      done(outcome.type === "STRING" ? { bytes: utf8(fromLatin1(outcome.bytes!)) } : outcome);
    this.get(name, "UTF8_STRING", (outcome) => {
      if (outcome.bytes === undefined && outcome.error === undefined) {
        this.get(name, "STRING", recoded);
      } else recoded(outcome);
    });
  }

  get(name: string, target: string, done: (outcome: Outcome) => void, time?: number): void {
    // A window for each request keeps a late answer to an old one from being taken for this one's.
    const window = this.#newWindow();
    const request = { name, target, window, time: time ?? this.#serverTime(window) };
    readSelection(this.display, this.scheduler, request, this.timeoutMs, (outcome) => {
      xlib.XDestroyWindow(this.display.handle, BigInt(window));
      done(outcome);
    });
  }

  #newWindow(): number {
    return Number(createWindow(this.display, rect(0, 0, 1, 1), MASK.PropertyChange, true));
  }

  /** The ICCCM forbids CurrentTime here, and a kill need not follow any X event. */
  #serverTime(window: number): number {
    const event = new XEvent();
    setProperty(this.display, window, "EBUTTONS_CLOCK", "STRING", new Uint8Array(0));
    xlib.XWindowEvent(this.display.handle, BigInt(window), MASK.PropertyChange, event.bytes);
    return event.id(AT.property.time);
  }
}
