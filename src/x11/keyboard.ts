import { fromLatin1, fromUtf8 } from "../base/bytes.ts";
import { lookupState, type ModifierMasks, modifierMasks, modifiersOf } from "../input/modifiers.ts";
import type { Keystroke } from "../input/translate.ts";
import type { Display } from "./display.ts";
import { AT, XEvent } from "./event.ts";
import type { InputMethod } from "./input-method.ts";
import { EVENT, stringAt, xlib } from "./xlib.ts";

const BUFFER_OVERFLOW = -1;
const LOOKUP_NONE = 1;
const LOOKUP_CHARS = 2;
const LOOKUP_KEYSYM = 3;
const XK_SPACE = 0x20n;

/** The server's modifier map, kept up to date, and what keys mean by it. */
export class Keyboard {
  #masks: ModifierMasks;
  #numLock = false;
  #text = new Uint8Array(64);
  readonly #keysym = new Uint32Array(2);
  readonly #status = new Int32Array(1);

  constructor(
    private readonly display: Display,
    private readonly inputMethod: InputMethod,
    private readonly numLockChanged: (on: boolean) => void,
  ) {
    // Xlib asks to be told of changes to the keyboard only at its first look-up.
    xlib.XKeysymToKeycode(display.handle, XK_SPACE);
    this.#masks = this.#readModifierMap();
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
    const context = this.inputMethod.reader(event.window);
    const keysym = this.#keysym;
    const status = this.#status;
    if (context === null) {
      const length = xlib.XLookupString(event.bytes, this.#text, this.#text.length, keysym, null);
      return this.#stroke(fromLatin1(this.#text.subarray(0, length)), modifiers);
    }
    let length = this.#read(context, event);
    if (status[0] === BUFFER_OVERFLOW) {
      this.#text = new Uint8Array(length + 1);
      length = this.#read(context, event);
    }
    if (status[0] === LOOKUP_NONE) return undefined;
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
    return this.inputMethod.filter(event);
  }

  #read(context: Deno.PointerObject, { bytes }: XEvent): number {
    const text = this.#text;
    return xlib.Xutf8LookupString(context, bytes, text, text.length, this.#keysym, this.#status);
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
