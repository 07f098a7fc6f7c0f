import { CONTROL, functionKey, type Key, QUIT, SHIFT, SPC } from "./keys.ts";
import { FUNCTION_KEY_NAMES, isModifierKeysym } from "./keysyms.ts";

/** One keystroke, or one piece of text from an input method (whose keysym is 0). */
export interface Keystroke {
  readonly keysym: number;
  /** X's name for the keysym; needed only when it has no text and Emacs has no name for it. */
  readonly keysymName?: string;
  readonly text: string;
  readonly modifiers: number;
}

const UNICODE_KEYSYMS = 0x1000000;

/** The events that graphical Emacs makes of a keystroke. */
export function translate({ keysym, keysymName, text, modifiers }: Keystroke): Key[] {
  if (keysym >= SPC && keysym < 0x100) return [character(keysym, modifiers)];
  if (keysym >= UNICODE_KEYSYMS && keysym <= UNICODE_KEYSYMS + 0x10ffff) {
    return [character(keysym - UNICODE_KEYSYMS, modifiers)];
  }
  if (isModifierKeysym(keysym)) return [];
  const name = FUNCTION_KEY_NAMES.get(keysym) ?? (text === "" ? keysymName : undefined);
  if (name !== undefined) return [functionKey(name, modifiers)];
  return Array.from(text, (char) => character(char.codePointAt(0)!, modifiers));
}

function character(typed: number, modifiers: number): number {
  const others = modifiers & ~SHIFT;
  // Emacs looks for C-g before it puts the case right, so Caps Lock with Shift still quits.
  if (others === CONTROL && typed === 0x67) return QUIT;
  // In a chord Shift alone decides the case, so that Caps Lock changes no binding.
  const code = others === 0 ? typed : inCase(typed, (modifiers & SHIFT) !== 0);
  const shift = code === SPC ? modifiers & SHIFT : 0;
  if (!(modifiers & CONTROL) || code >= 128) return code | others | shift;
  const rest = others & ~CONTROL;
  if (code >= 0x41 && code <= 0x5a) return code & 31 | SHIFT | rest;
  if ((code >= 0x40 && code < 0x60) || (code >= 0x61 && code <= 0x7a)) return code & 31 | rest;
  return code < SPC ? code | rest : code | others | shift;
}

/** Where Emacs's case table departs from Unicode's: ß has a capital; ı, İ and ſ have no partner. */
const UPPER_CASE: Readonly<Record<number, number>> = { 0xdf: 0x1e9e, 0x131: 0x131, 0x17f: 0x17f };

function inCase(code: number, upper: boolean): number {
  if (upper && code in UPPER_CASE) return UPPER_CASE[code];
  const char = String.fromCodePoint(code);
  const changed = [...(upper ? char.toUpperCase() : char.toLowerCase())];
  return changed.length === 1 ? changed[0].codePointAt(0)! : code;
}
