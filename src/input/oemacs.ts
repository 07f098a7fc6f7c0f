import { latin1 } from "../base/bytes.ts";
import {
  ALT,
  asciiTwin,
  CHARACTER,
  CONTROL,
  DEL,
  type Key,
  META,
  SHIFT,
  SPC,
  splitModifiers,
  TAB,
} from "./keys.ts";
import { XK } from "./keysyms.ts";
import type { MouseButton } from "./mouse.ts";
import { type Encoder, NOTHING } from "./encoder.ts";

/** The keys that stand for numbers 1, 2, 3… of each bank of a Sun Type 4 keyboard. */
const BANKS: Readonly<Record<string, readonly string[]>> = {
  l: [
    "f13 cancel",
    "f14 redo",
    "f15 SunProps",
    "f16 undo",
    "f17 SunFront",
    "f18 XF86Copy",
    "f19 XF86Open",
    "f20 XF86Paste",
    "find",
    "XF86Cut",
  ],
  r: [
    "pause f21",
    "print f22",
    "Scroll_Lock f23",
    "kp-equal f24",
    "kp-divide f25",
    "kp-multiply f26",
    "home kp-home kp-7 f27",
    "up kp-up kp-8 f28",
    "prior kp-prior kp-9 f29",
    "left kp-left kp-4 f30",
    "begin kp-begin kp-5 f31",
    "right kp-right kp-6 f32",
    "end kp-end kp-1 f33",
    "down kp-down kp-2 f34",
    "next kp-next kp-3 f35",
  ],
  t: Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
  b: [
    "help",
    "menu",
    "alt-graph",
    "insert kp-insert kp-0",
    "kp-delete kp-decimal",
    "kp-enter",
    "kp-add",
    "kp-subtract",
  ],
};

const PLACES: ReadonlyMap<string, readonly [string, number]> = new Map(
  Object.entries(BANKS).flatMap(([bank, keys]) =>
    keys.flatMap((names, index) =>
      names.split(" ").map((name) => [name, [bank, index + 1]] as const)
    )
  ),
);

/** oemacs had xmodmap put these characters on six keys, and turned them back. */
const STAND_INS: Readonly<Record<number, readonly [string, number]>> = {
  190: ["r", 2],
  189: ["b", 8],
  188: ["b", 7],
  179: ["b", 6],
  178: ["b", 5],
  185: ["b", 4],
};

const C_X = 24;
const C_Q = 17;

function bankKey([bank, number]: readonly [string, number], modifiers: number): Uint8Array {
  const letter = bank.charCodeAt(0) - (modifiers & SHIFT ? 32 : 0) -
    (modifiers & CONTROL ? 64 : 0) +
    (modifiers & (META | ALT) ? 128 : 0);
  return Uint8Array.of(C_X, 0x2a, 0x60 + number, letter);
}

function characterKey(key: number): Uint8Array {
  let code = key & CHARACTER;
  if (code in STAND_INS) return bankKey(STAND_INS[code], key);
  if (code >= 128) return code < 256 ? Uint8Array.of(C_Q, code) : NOTHING;
  if (key & CONTROL && code === SPC) code = 0;
  else if (key & CONTROL && code === 0x2f) code = 31;
  return Uint8Array.of(key & (META | ALT) ? code + 128 : code);
}

/** The bytes that Knuth's oemacs of 1992 sent. */
export class OemacsEncoder implements Encoder {
  #previousClick: number | undefined;

  key(key: Key): Uint8Array {
    if (typeof key === "number") return characterKey(key);
    const { base, modifiers } = splitModifiers(key);
    const code = base === "delete" ? DEL : base === "iso-lefttab" ? TAB : asciiTwin(base);
    if (code !== undefined) return characterKey(code | modifiers);
    const place = PLACES.get(base);
    return place === undefined ? NOTHING : bankKey(place, modifiers);
  }

  keysym(keysym: number, modifiers: number): Uint8Array | undefined {
    const isAltGraph = keysym === XK.ISO_Level3_Shift || keysym === XK.Mode_switch;
    return isAltGraph ? bankKey(PLACES.get("alt-graph")!, modifiers) : undefined;
  }

  button({ button, down, modifiers, column, row, time }: MouseButton): Uint8Array {
    if (button > 3) return NOTHING;
    const code = (1 << (button - 1)) + (modifiers & SHIFT ? 8 : 0) +
      (modifiers & CONTROL ? 16 : 0) +
      (modifiers & (META | ALT) ? 32 : 0) + (down ? 0 : 128);
    const elapsed = this.#previousClick === undefined
      ? Infinity
      : (time - this.#previousClick) >>> 0;
    this.#previousClick = time;
    return latin1(`\x18\0(${code} ${column} ${row} ${Math.min(elapsed, 9999)})\r`);
  }

  drag(): Uint8Array {
    return NOTHING;
  }

  numLock(on: boolean): Uint8Array {
    return latin1(`\xf8turn-numlock-${on ? "on" : "off"}\r`);
  }
}
