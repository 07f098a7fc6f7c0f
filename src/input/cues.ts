// An event travels on the link, with a number. A cue in the terminal then marks its turn, so that
// Emacs sees input: it stops `while-no-input`, and `discard-input` takes it away.
//
// A cue is made of control characters that reach Emacs in no other way, so no part of one can be
// mistaken for typing. Those that a terminal driver acts on are avoided. elisp/ebuttons-cues.el is
// the other half.

/** The first byte holds no digit, because Emacs loses the byte that interrupts `while-no-input`. */
const START = 30;
const HIGH_DIGITS: readonly number[] = [31, 20, 21, 22, 23];
const LAST_DIGITS: readonly number[] = [0, 1, 2, 5, 6, 8, 11, 12, 14, 15, 16, 18];
const HIGH_PLACES = 5;

export const CUE_BYTES: readonly number[] = [START, ...HIGH_DIGITS, ...LAST_DIGITS];

const SHORT_CUES = LAST_DIGITS.map((digit) => Uint8Array.of(START, digit));

/**
 * Emacs is known to have taken the events up to `taken`. Near that number the last digit is enough,
 * which matters: of the bytes that interrupt `while-no-input`, Emacs keeps only the first two.
 */
export function cue(number: number, taken: number): Uint8Array {
  const last = number % LAST_DIGITS.length;
  if (number - taken <= LAST_DIGITS.length / 2) return SHORT_CUES[last];
  const high = Math.floor(number / LAST_DIGITS.length).toString(HIGH_DIGITS.length);
  const places = high.padStart(HIGH_PLACES, "0").slice(-HIGH_PLACES);
  const digits = Array.from(places, (digit) => HIGH_DIGITS[Number(digit)]);
  return Uint8Array.of(START, ...digits, LAST_DIGITS[last]);
}
