import { utf8 } from "../base/bytes.ts";
import type { Data } from "../base/data.ts";
import { printSexp } from "../base/sexp.ts";
import { DEL, modifierPrefix, QUIT, SPC } from "./keys.ts";
import type { Protocol } from "./protocol.ts";

// An event is START, its Lisp text with two DIGITS to a byte, and END. All of these are control
// characters that reach Emacs in no other way, so whatever part of an event a quit discards, the
// rest can never be mistaken for typing. Those that a terminal driver acts on are avoided.
// elisp/ebuttons-input.el is the other half.
export const START = 30;
export const END = 31;
export const DIGITS: readonly number[] = [0, 1, 2, 5, 6, 8, 11, 12, 14, 15, 16, 18, 20, 21, 22, 23];

const SINGLE_BYTES = Array.from({ length: DEL }, (_, code) => Uint8Array.of(code));

export function encodeEvent(event: Data): Uint8Array {
  const text = utf8(printSexp(event));
  const bytes = new Uint8Array(text.length * 2 + 3);
  // Twice, because the byte that ends a wait inside `while-no-input` is thrown away with the wait.
  bytes[0] = bytes[1] = START;
  text.forEach((byte, index) => {
    bytes[index * 2 + 2] = DIGITS[byte >> 4];
    bytes[index * 2 + 3] = DIGITS[byte & 15];
  });
  bytes[bytes.length - 1] = END;
  return bytes;
}

export const nativeProtocol: Protocol = {
  // C-g goes as itself because only the terminal driver can interrupt a busy Emacs.
  key: (key) =>
    typeof key === "number" && ((key >= SPC && key < DEL) || key === QUIT)
      ? SINGLE_BYTES[key]
      : encodeEvent(key),
  button: ({ down, column, row, button, clicks, modifiers }) =>
    encodeEvent([down ? "down" : "up", column, row, button, clicks, modifierPrefix(modifiers)]),
  drag: ({ column, row }) => encodeEvent(["move", column, row]),
};
