import { Alarm, type Scheduler } from "../base/timers.ts";
import type { Display } from "./display.ts";
import { CURRENT_TIME, MASK, xlib } from "./xlib.ts";

const ASYNCHRONOUS = 1;
const SUCCESS = 0;
const POINTER_EVENTS = Number(MASK.Buttons | MASK.PointerMotion | MASK.Crossing);
/** A window manager holds the keyboard for a moment after a shortcut of its own. */
const TRIES = 6;
const RETRY_MS = 40;

/** Has all pointer and key events come to one window, as they must for a menu. */
export class Grab {
  #focus: number;
  readonly #retry: Alarm;
  #tries = 0;

  /** `lost` must destroy the window, since that is what releases the grab. */
  constructor(
    private readonly display: Display,
    scheduler: Scheduler,
    readonly window: number,
    private readonly pointer: bigint,
    readonly lost: (isRefused: boolean) => void,
  ) {
    this.#focus = display.focusHolder();
    this.#retry = new Alarm(scheduler, () => this.#try());
    this.#try();
  }

  /** Gives up the grab if the focus has moved to another program's window. */
  checkFocus(): void {
    const holder = this.display.focusHolder();
    const isOurs = this.display.owns(holder) && holder !== Number(this.display.root);
    if (isOurs) this.#focus = holder;
    else if (holder !== this.#focus) this.lost(false);
  }

  end(): void {
    this.#retry.cancel();
  }

  #try(): void {
    const [{ handle }, window] = [this.display, BigInt(this.window)];
    const modes = [ASYNCHRONOUS, ASYNCHRONOUS] as const;
    const isHeld = xlib.XGrabPointer(
          handle,
          window,
          0,
          POINTER_EVENTS,
          ...modes,
          0n,
          this.pointer,
          CURRENT_TIME,
        ) ===
        SUCCESS && xlib.XGrabKeyboard(handle, window, 0, ...modes, CURRENT_TIME) === SUCCESS;
    if (isHeld) return;
    if (++this.#tries < TRIES) this.#retry.set(RETRY_MS);
    else this.lost(true);
  }
}
