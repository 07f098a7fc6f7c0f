import { fromLatin1, fromUtf8 } from "../base/bytes.ts";
import { lookupState, type ModifierMasks, modifierMasks, modifiersOf } from "../input/modifiers.ts";
import type { Keystroke } from "../input/translate.ts";
import { cString } from "../posix/libc.ts";
import { setCharacterLocale } from "../posix/locale.ts";
import type { Display } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { EVENT, stringAt, xlib } from "./xlib.ts";

const BUFFER_OVERFLOW = -1;
const LOOKUP_NONE = 1;
const LOOKUP_CHARS = 2;
const LOOKUP_KEYSYM = 3;
const LOOKUP_BOTH = 4;
/** The input method shows unfinished text in a window of its own. */
const PREEDIT_AND_STATUS_NOTHING = 0x408n;

const IM_CALLBACK = { parameters: ["pointer", "pointer", "pointer"], result: "void" } as const;

/** The server's modifier map and the input method, both kept up to date. */
export class Keyboard {
  #masks: ModifierMasks;
  #numLock = false;
  #method: Deno.PointerValue = null;
  #hasServerMethod = false;
  #methodArrived = false;
  readonly #contexts = new Map<number, Deno.PointerValue>();
  #text = new Uint8Array(64);
  readonly #keysym = new Uint32Array(2);
  readonly #status = new Int32Array(1);
  readonly #onDestroyed = new Deno.UnsafeCallback(IM_CALLBACK, () => {
    // Xlib frees the method and its contexts itself.
    this.#method = null;
    this.#hasServerMethod = false;
    this.#contexts.clear();
  });

  constructor(
    private readonly display: Display,
    private readonly numLockChanged: (on: boolean) => void,
  ) {
    const locale = setCharacterLocale("");
    if (!/utf-?8/i.test(locale ?? "") || !xlib.XSupportsLocale()) {
      // Compose sequences for most characters exist only in UTF-8 locales.
      setCharacterLocale("C.UTF-8") ?? setCharacterLocale("en_US.UTF-8");
      if (!xlib.XSupportsLocale()) setCharacterLocale("C");
    }
    // Xlib asks to be told of changes to the keyboard only at its first look-up.
    xlib.XKeysymToKeycode(display.handle, 0x20n);
    this.#masks = this.#readModifierMap();
    this.#openMethod();
    if (/@im=(?!none|local)/.test(Deno.env.get("XMODIFIERS") ?? "")) {
      const onArrival = new Deno.UnsafeCallback(IM_CALLBACK, () => {
        this.#methodArrived = true;
      });
      xlib.XSetLocaleModifiers(cString(""));
      xlib.XRegisterIMInstantiateCallback(
        display.handle,
        null,
        null,
        null,
        onArrival.pointer,
        null,
      );
    }
  }

  /** Emacs's modifier bits for a key, button or motion event. */
  modifiers(event: XEvent): number {
    const state = event.int(AT.input.state);
    // Events that an input method makes up carry no state.
    if (event.type !== EVENT.KeyPress || event.int(AT.input.detail) !== 0) this.#noteNumLock(state);
    return modifiersOf(state, this.#masks);
  }

  /** Asks the server: a key event shows only the state before it. */
  checkNumLock(): void {
    const [unused, state] = [new BigUint64Array(1), new Uint32Array(1)];
    const { handle, root } = this.display;
    xlib.XQueryPointer(handle, root, unused, unused, unused, unused, unused, unused, state);
    this.#noteNumLock(state[0]);
  }

  lookUp(event: XEvent): Keystroke | undefined {
    const modifiers = this.modifiers(event);
    event.set(AT.input.state, lookupState(event.int(AT.input.state), this.#masks));
    const context = this.#context(event.window);
    const [keysym, status] = [this.#keysym, this.#status];
    if (context === null) {
      const length = xlib.XLookupString(event.bytes, this.#text, this.#text.length, keysym, null);
      return this.#stroke(fromLatin1(this.#text.subarray(0, length)), modifiers);
    }
    const read = (): number =>
      xlib.Xutf8LookupString(context, event.bytes, this.#text, this.#text.length, keysym, status);
    let length = read();
    if (status[0] === BUFFER_OVERFLOW) {
      this.#text = new Uint8Array(length + 1);
      length = read();
    }
    if (status[0] === LOOKUP_NONE) return undefined;
    // An ASCII keysym says it all, and decoding would only delay the echo.
    const isPlain = status[0] === LOOKUP_BOTH && keysym[0] >= 0x20 && keysym[0] < 0x7f;
    if (isPlain) return { keysym: keysym[0], text: "", modifiers };
    const text = status[0] === LOOKUP_KEYSYM ? "" : fromUtf8(this.#text.subarray(0, length));
    return status[0] === LOOKUP_CHARS
      ? { keysym: 0, text, modifiers: 0 }
      : this.#stroke(text, modifiers);
  }

  /** Must see every event first. Returns true for one that is not for the windows. */
  filter(event: XEvent): boolean {
    if (event.type === EVENT.MappingNotify) {
      xlib.XRefreshKeyboardMapping(event.bytes);
      this.#masks = this.#readModifierMap();
      return true;
    }
    if (event.type === EVENT.KeyPress) this.#context(event.window);
    const filtered = xlib.XFilterEvent(event.bytes, 0n) !== 0;
    if (this.#methodArrived && !this.#hasServerMethod) this.#openMethod();
    this.#methodArrived = false;
    return filtered;
  }

  setFocus(window: number, focused: boolean): void {
    const context = this.#context(window);
    if (context !== null) (focused ? xlib.XSetICFocus : xlib.XUnsetICFocus)(context);
  }

  /** To be called for each window that takes keys, before its first. */
  serve(window: number): void {
    this.#context(window);
  }

  forget(window: number): void {
    const context = this.#contexts.get(window);
    if (context) xlib.XDestroyIC(context);
    this.#contexts.delete(window);
  }

  #stroke(text: string, modifiers: number): Keystroke {
    const keysym = this.#keysym[0];
    const name = text === "" && keysym !== 0
      ? stringAt(xlib.XKeysymToString(BigInt(keysym)))
      : undefined;
    return { keysym, keysymName: name, text, modifiers };
  }

  #noteNumLock(state: number): void {
    const on = (state & this.#masks.numLock) !== 0;
    if (on === this.#numLock) return;
    this.#numLock = on;
    this.numLockChanged(on);
  }

  #openMethod(): void {
    for (const window of [...this.#contexts.keys()]) this.forget(window);
    if (this.#method !== null) xlib.XCloseIM(this.#method);
    const open = (modifiers: string): Deno.PointerValue => {
      xlib.XSetLocaleModifiers(cString(modifiers));
      const method = xlib.XOpenIM(this.display.handle, null, null, null);
      xlib.XSetLocaleModifiers(cString(""));
      return method;
    };
    const chosen = open("");
    this.#hasServerMethod = chosen !== null;
    // Without the user's input method, Xlib's own still gives dead keys and Compose.
    this.#method = chosen ?? open("@im=none");
    if (chosen === null) return;
    const callback = BigUint64Array.of(0n, Deno.UnsafePointer.value(this.#onDestroyed.pointer));
    xlib.XSetIMValues(chosen, cString("destroyCallback"), callback, null);
  }

  #context(window: number): Deno.PointerValue {
    const known = this.#contexts.get(window);
    if (known !== undefined) return known;
    if (this.#method === null) this.#openMethod();
    const context = this.#method && xlib.XCreateIC(
      this.#method,
      cString("inputStyle"),
      PREEDIT_AND_STATUS_NOTHING,
      cString("clientWindow"),
      BigInt(window),
      cString("focusWindow"),
      BigInt(window),
      null,
    );
    this.#contexts.set(window, context);
    if (context !== null) xlib.XSetICFocus(context);
    return context;
  }

  #readModifierMap(): ModifierMasks {
    const { handle } = this.display;
    const [first, last, perKey] = [new Int32Array(1), new Int32Array(1), new Int32Array(1)];
    xlib.XDisplayKeycodes(handle, first, last);
    const keysyms = xlib.XGetKeyboardMapping(handle, first[0], last[0] - first[0] + 1, perKey)!;
    const map = xlib.XGetModifierMapping(handle)!;
    const keysymView = new Deno.UnsafePointerView(keysyms);
    const mapView = new Deno.UnsafePointerView(map);
    const perRow = mapView.getInt32(0);
    const rows: number[][] = [[], [], [], [], [], [], [], []];
    for (let slot = 0; slot < 8 * perRow; slot++) {
      const keycode = new Deno.UnsafePointerView(mapView.getPointer(8)!).getUint8(slot);
      for (let level = 0; keycode >= first[0] && level < perKey[0]; level++) {
        const index = (keycode - first[0]) * perKey[0] + level;
        rows[Math.floor(slot / perRow)].push(keysymView.getUint32(index * 8));
      }
    }
    xlib.XFree(keysyms);
    xlib.XFreeModifiermap(map);
    return modifierMasks(rows);
  }
}
