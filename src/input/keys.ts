/**
 * A key as Emacs has it: a character with modifier bits, or the name of a function key with its
 * modifiers in Emacs's order, such as "C-M-up".
 */
export type Key = number | string;

export const ALT = 1 << 22;
export const SUPER = 1 << 23;
export const HYPER = 1 << 24;
export const SHIFT = 1 << 25;
export const CONTROL = 1 << 26;
export const META = 1 << 27;
export const CHARACTER = ALT - 1;

export const TAB = 9;
export const RET = 13;
export const ESC = 27;
export const SPC = 32;
export const DEL = 127;
export const QUIT = 7;

const MODIFIER_LETTERS: Readonly<Record<string, number>> = {
  A: ALT,
  C: CONTROL,
  H: HYPER,
  M: META,
  S: SHIFT,
  s: SUPER,
};

export const CHARACTER_NAMES: Readonly<Record<string, number>> = {
  NUL: 0,
  TAB,
  LFD: 10,
  RET,
  ESC,
  SPC,
  DEL,
};

export function modifierPrefix(modifiers: number): string {
  let prefix = "";
  for (const letter in MODIFIER_LETTERS) {
    if (modifiers & MODIFIER_LETTERS[letter]) prefix += `${letter}-`;
  }
  return prefix;
}

export function functionKey(name: string, modifiers: number): Key {
  return modifierPrefix(modifiers) + name;
}

/** Takes the leading `C-`, `M-` and so on off a word. */
export function splitModifiers(word: string): { base: string; modifiers: number } {
  let modifiers = 0;
  let base = word;
  for (; /^[ACHMSs]-./su.test(base); base = base.slice(2)) modifiers |= MODIFIER_LETTERS[base[0]];
  return { base, modifiers };
}

const ASCII_TWINS: Readonly<Record<string, number>> = {
  backspace: DEL,
  tab: TAB,
  linefeed: 10,
  return: RET,
  escape: ESC,
};

/** The character that Emacs falls back on when the function key is unbound, such as RET. */
export function asciiTwin(key: Key): number | undefined {
  if (typeof key === "number") return undefined;
  const { base, modifiers } = splitModifiers(key);
  return Object.hasOwn(ASCII_TWINS, base) ? ASCII_TWINS[base] | modifiers : undefined;
}

/** The key as `key-description` spells it. */
export function describeKey(key: Key): string {
  if (typeof key === "string") {
    const { base, modifiers } = splitModifiers(key);
    return `${modifierPrefix(modifiers)}<${base}>`;
  }
  const code = key & CHARACTER;
  const name = ["TAB", "RET", "ESC", "SPC", "DEL"].find((word) => CHARACTER_NAMES[word] === code);
  if (name !== undefined) return modifierPrefix(key) + name;
  if (code >= SPC) return modifierPrefix(key) + String.fromCodePoint(code);
  return modifierPrefix(key | CONTROL) + String.fromCharCode(code + 64).toLowerCase();
}

export function describeKeys(keys: readonly Key[]): string {
  return keys.map(describeKey).join(" ");
}

/** The text that the key would insert, if any. */
export function printedBy(key: Key): string | undefined {
  const plain = key === (SPC | SHIFT) ? SPC : key;
  if (typeof plain === "string") {
    return /^kp-\d$/.test(plain) ? plain.slice(3) : KEYPAD_SIGNS[plain];
  }
  return plain >= SPC && plain !== DEL && plain <= 0x10ffff
    ? String.fromCodePoint(plain)
    : undefined;
}

const KEYPAD_SIGNS: Readonly<Record<string, string>> = {
  "kp-add": "+",
  "kp-subtract": "-",
  "kp-multiply": "*",
  "kp-divide": "/",
  "kp-decimal": ".",
  "kp-separator": ",",
  "kp-equal": "=",
  "kp-space": " ",
};
