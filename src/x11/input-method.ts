import { Alarm, type Scheduler } from "../base/timers.ts";
import { cString } from "../posix/libc.ts";
import { setCharacterLocale } from "../posix/locale.ts";
import type { Display } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { IM_CALLBACK, imCallback, InputContext, STYLES, type TypedInto } from "./input-context.ts";
import { bytesAt, EVENT, pointerIn, xlib } from "./xlib.ts";

const PLAIN_STYLE = STYLES["XIMPreeditNothing | XIMStatusNothing"];

/** Xlib's own method parses a long table, so it is opened after start-up or at the first key. */
const OWN_METHOD_AFTER_MS = 400;

/** The user's input method, which may come and go, or else Xlib's own. */
export class InputMethod {
  readonly #wantsServer = /@im=(?!none|local)/.test(Deno.env.get("XMODIFIERS") ?? "");
  #method: Deno.PointerValue = null;
  #style: bigint = PLAIN_STYLE;
  #hasServer = false;
  #hasArrived = false;
  #hasDied = false;
  /** Xlib's own method has just queued a press with keycode 0, which carries the composed text. */
  #hasComposed = false;
  readonly #windows = new Map<number, TypedInto>();
  readonly #contexts = new Map<number, InputContext>();
  readonly #firstOpening: Alarm;
  readonly #onDestroyed = new Deno.UnsafeCallback(IM_CALLBACK, () => {
    this.#hasDied = true;
    return 0;
  });

  constructor(
    private readonly display: Display,
    private readonly scheduler: Scheduler,
  ) {
    const locale = setCharacterLocale("");
    if (!/utf-?8/i.test(locale ?? "") || !xlib.XSupportsLocale()) {
      // Compose sequences for most characters exist only in UTF-8 locales.
      setCharacterLocale("C.UTF-8") ?? setCharacterLocale("en_US.UTF-8");
      if (!xlib.XSupportsLocale()) setCharacterLocale("C");
    }
    this.#firstOpening = new Alarm(scheduler, () => this.#open());
    if (!this.#wantsServer) {
      this.#firstOpening.set(OWN_METHOD_AFTER_MS);
      return;
    }
    this.#open();
    const onArrival = new Deno.UnsafeCallback(IM_CALLBACK, () => {
      this.#hasArrived = true;
      return 0;
    });
    xlib.XRegisterIMInstantiateCallback(display.handle, null, null, null, onArrival.pointer, null);
  }

  /** Must see every event first. Returns true for one that is not for the windows. */
  filter(event: XEvent): boolean {
    const isKey = event.type === EVENT.KeyPress;
    if (isKey && this.#firstOpening.pending) this.#open();
    const context = isKey ? this.context(event.window) : undefined;
    const keycode = event.int(AT.input.detail);
    const time = event.id(AT.input.time);
    // Drop a press with keycode 0 that no input method made: Xlib crashes when it looks one up.
    if (isKey && keycode === 0 && !this.#hasServer && !this.#hasComposed) return true;
    const { queued } = this.display;
    const filtered = xlib.XFilterEvent(event.bytes, 0n) !== 0;
    // Xlib clears the keycode of a press that ends a sequence. A modifier's release can end one
    // too.
    this.#hasComposed = isKey
      ? filtered && event.int(AT.input.detail) === 0
      : this.display.queued > queued;
    if (this.#hasServer) context?.noteKey(keycode, time, filtered);
    if (this.#hasDied || (this.#hasArrived && !this.#hasServer)) this.#open();
    this.#hasArrived = false;
    return filtered;
  }

  /** To be called for each window that takes keys, before its first. */
  serve(window: TypedInto): void {
    this.#windows.set(window.id, window);
    this.context(window.id);
  }

  forget(window: number): void {
    this.#contexts.get(window)?.end(!this.#hasDied);
    this.#contexts.delete(window);
    this.#windows.delete(window);
  }

  /** The window's input context; undefined for a menu, in which no text is composed. */
  context(window: number): InputContext | undefined {
    const known = this.#contexts.get(window);
    if (known !== undefined) return known;
    const typedInto = this.#windows.get(window);
    if (this.#method === null || typedInto === undefined) return undefined;
    const make = (style: bigint): InputContext =>
      new InputContext(this.display, this.scheduler, this.#method!, style, typedInto);
    let context = make(this.#style);
    if (context.handle === null) {
      context.end(true);
      context = make(PLAIN_STYLE);
    }
    this.#contexts.set(window, context);
    context.setFocus(true);
    return context;
  }

  /** What turns the window's keys into text. A menu borrows another window's. */
  reader(window: number): Deno.PointerValue {
    return (this.context(window) ?? this.#contexts.values().next().value)?.handle ?? null;
  }

  /** To be called once the windows are painted. */
  followCarets(): void {
    if (!this.#hasServer || this.#hasDied) return;
    for (const context of this.#contexts.values()) context.follow();
  }

  #open(): void {
    this.#firstOpening.cancel();
    for (const context of this.#contexts.values()) context.end(!this.#hasDied);
    this.#contexts.clear();
    if (this.#method !== null && !this.#hasDied) xlib.XCloseIM(this.#method);
    const open = (modifiers: string): Deno.PointerValue => {
      xlib.XSetLocaleModifiers(cString(modifiers));
      const method = xlib.XOpenIM(this.display.handle, null, null, null);
      xlib.XSetLocaleModifiers(cString(""));
      return method;
    };
    const chosen = open("");
    this.#hasDied = this.#hasComposed = false;
    this.#hasServer = this.#wantsServer && chosen !== null;
    // Without the user's input method, Xlib's own still gives dead keys and Compose.
    this.#method = chosen ?? open("@im=none");
    this.#style = this.#hasServer ? this.#bestStyle() : PLAIN_STYLE;
    if (this.#hasServer) {
      const callback = imCallback(this.#onDestroyed.pointer);
      xlib.XSetIMValues(chosen, cString("destroyCallback"), callback, null);
    } else for (const window of this.#windows.keys()) this.context(window);
  }

  #bestStyle(): bigint {
    const holder = new BigUint64Array(1);
    xlib.XGetIMValues(this.#method, cString("queryInputStyle"), holder, null);
    const styles = pointerIn(holder);
    if (styles === null) return PLAIN_STYLE;
    const view = new Deno.UnsafePointerView(styles);
    const offered = new BigUint64Array(bytesAt(view.getPointer(8), 8 * view.getUint16(0)).buffer);
    xlib.XFree(styles);
    return Object.values(STYLES).find((style) => offered.includes(style)) ?? PLAIN_STYLE;
  }
}
