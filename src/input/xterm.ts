import { utf8 } from "../base/bytes.ts";
import {
  ALT,
  asciiTwin,
  CHARACTER,
  CONTROL,
  DEL,
  type Key,
  META,
  printedBy,
  RET,
  SHIFT,
  SPC,
  splitModifiers,
} from "./keys.ts";
import { type Cell, isWheel, type MouseButton } from "./mouse.ts";
import { type Encoder, NOTHING } from "./encoder.ts";

/** What the program on the terminal has asked for. */
export interface XtermModes {
  readonly applicationCursor: boolean;
  readonly modifyOtherKeys: boolean;
  readonly mouse: "none" | "clicks" | "drags";
}

const CURSOR_KEYS: Readonly<Record<string, string>> = {
  up: "A",
  down: "B",
  right: "C",
  left: "D",
  begin: "E",
  end: "F",
  home: "H",
};

const PF_KEYS: Readonly<Record<string, string>> = { f1: "P", f2: "Q", f3: "R", f4: "S" };

const NUMBERED_KEYS: Readonly<Record<string, number>> = {
  insert: 2,
  delete: 3,
  prior: 5,
  next: 6,
  menu: 29,
  ...Object.fromEntries([15, 17, 18, 19, 20, 21, 23, 24].map((code, i) => [`f${i + 5}`, code])),
};

/** What Control makes of keys that have no control character of their own. */
const CONTROL_ALIASES: Readonly<Record<string, number>> = { " ": 0, "/": 31, "?": DEL, "2": 0 };

function modifierParameter(modifiers: number): number {
  return 1 + (modifiers & SHIFT ? 1 : 0) + (modifiers & (META | ALT) ? 2 : 0) +
    (modifiers & CONTROL ? 4 : 0);
}

function characterSequence(key: number, modes: XtermModes): string {
  let code = key & CHARACTER;
  const alias = code === DEL ? 8 : CONTROL_ALIASES[String.fromCodePoint(code)];
  if (key & CONTROL && alias !== undefined) code = alias;
  else if (modes.modifyOtherKeys && (key & CONTROL || (key & SHIFT && code === RET))) {
    return `\x1b[27;${modifierParameter(key)};${code}~`;
  }
  return (key & (META | ALT) ? "\x1b" : "") + String.fromCodePoint(code);
}

function xtermSequence(key: Key, modes: XtermModes): string {
  if (typeof key === "number") return characterSequence(key, modes);
  const { base, modifiers } = splitModifiers(key);
  const code = base === "kp-enter" ? RET : asciiTwin(base) ?? printedBy(base)?.charCodeAt(0);
  if (code !== undefined) {
    return characterSequence(code | (code >= SPC ? modifiers & ~SHIFT : modifiers), modes);
  }
  if (base === "iso-lefttab" || base === "backtab") return "\x1b[Z";
  const name = base.replace(/^kp-/, "");
  const parameter = modifierParameter(modifiers);
  if (Object.hasOwn(NUMBERED_KEYS, name)) {
    return `\x1b[${NUMBERED_KEYS[name]}${parameter > 1 ? `;${parameter}` : ""}~`;
  }
  const isCursorKey = Object.hasOwn(CURSOR_KEYS, name);
  if (!isCursorKey && !Object.hasOwn(PF_KEYS, name)) return "";
  const letter = isCursorKey ? CURSOR_KEYS[name] : PF_KEYS[name];
  if (parameter > 1) return `\x1b[1;${parameter}${letter}`;
  return `\x1b${isCursorKey && !modes.applicationCursor ? "[" : "O"}${letter}`;
}

function mouseReport(cell: Cell, button: number, modifiers: number, extra: number): string {
  const code = button <= 3 ? button - 1 : isWheel(button) ? button + 60 : button + 120;
  const held = (modifierParameter(modifiers) - 1) << 2;
  return `\x1b[<${code + held + extra};${Math.max(0, cell.column) + 1};${
    Math.max(0, cell.row) + 1
  }`;
}

export function xtermEncoder(modes: () => XtermModes): Encoder {
  return {
    key: (key) => utf8(xtermSequence(key, modes())),
    button: (event: MouseButton) =>
      modes().mouse === "none" || (isWheel(event.button) && !event.down)
        ? NOTHING
        : utf8(mouseReport(event, event.button, event.modifiers, 0) + (event.down ? "M" : "m")),
    drag: (cell, button, modifiers) =>
      modes().mouse === "drags" ? utf8(`${mouseReport(cell, button, modifiers, 32)}M`) : NOTHING,
  };
}
