/** Emacs's names for X's function keysyms, as runs that start at the given keysym. */
const RUNS: readonly (readonly [number, string])[] = [
  [0xfe20, "iso-lefttab"],
  [0xfe34, "iso-enter"],
  [0xfe50, "dead-grave dead-acute dead-circumflex dead-tilde dead-macron dead-breve"],
  [0xfe56, "dead-abovedot dead-diaeresis dead-abovering dead-doubleacute dead-caron"],
  [0xfe5b, "dead-cedilla dead-ogonek dead-iota dead-voiced-sound dead-semivoiced-sound"],
  [0xfe60, "dead-belowdot dead-hook dead-horn"],
  [0xff08, "backspace tab linefeed clear"],
  [0xff0d, "return"],
  [0xff13, "pause"],
  [0xff1b, "escape"],
  [0xff21, "kanji muhenkan henkan romaji hiragana katakana hiragana-katakana zenkaku hankaku"],
  [0xff2a, "zenkaku-hankaku touroku massyo kana-lock kana-shift eisu-shift eisu-toggle"],
  [0xff50, "home left up right down prior next end begin"],
  [0xff60, "select print execute insert"],
  [0xff65, "undo redo menu find cancel help break"],
  [0xff74, "backtab"],
  [0xff80, "kp-space"],
  [0xff89, "kp-tab"],
  [0xff8d, "kp-enter"],
  [0xff91, "kp-f1 kp-f2 kp-f3 kp-f4 kp-home kp-left kp-up kp-right kp-down kp-prior kp-next"],
  [0xff9c, "kp-end kp-begin kp-insert kp-delete"],
  [0xffaa, "kp-multiply kp-add kp-separator kp-subtract kp-decimal kp-divide"],
  [0xffb0, "kp-0 kp-1 kp-2 kp-3 kp-4 kp-5 kp-6 kp-7 kp-8 kp-9"],
  [0xffbd, "kp-equal"],
  [0xffbe, Array.from({ length: 35 }, (_, index) => `f${index + 1}`).join(" ")],
  [0xffff, "delete"],
];

export const FUNCTION_KEY_NAMES: ReadonlyMap<number, string> = new Map(
  RUNS.flatMap(([first, names]) => names.split(" ").map((name, i) => [first + i, name] as const)),
);

export const XK = {
  Mode_switch: 0xff7e,
  Num_Lock: 0xff7f,
  Shift_L: 0xffe1,
  Meta_L: 0xffe7,
  Meta_R: 0xffe8,
  Alt_L: 0xffe9,
  Alt_R: 0xffea,
  Super_L: 0xffeb,
  Super_R: 0xffec,
  Hyper_L: 0xffed,
  Hyper_R: 0xffee,
  ISO_Lock: 0xfe01,
  ISO_Level3_Shift: 0xfe03,
  ISO_Level5_Lock: 0xfe13,
} as const;

export function isModifierKeysym(keysym: number): boolean {
  return (keysym >= XK.Shift_L && keysym <= XK.Hyper_R) ||
    (keysym >= XK.ISO_Lock && keysym <= XK.ISO_Level5_Lock) ||
    keysym === XK.Mode_switch || keysym === XK.Num_Lock;
}
