import { ALT, CONTROL, HYPER, META, SHIFT, SUPER } from "./keys.ts";
import { XK } from "./keysyms.ts";

const SHIFT_MASK = 1;
const CONTROL_MASK = 4;

/** Which bits of an X event's state mean what. */
export interface ModifierMasks {
  readonly meta: number;
  readonly alt: number;
  readonly super: number;
  readonly hyper: number;
  readonly numLock: number;
}

/** Reads the server's modifier map, the keysyms on each of its eight rows, by Emacs's rules. */
export function modifierMasks(rows: readonly (readonly number[])[]): ModifierMasks {
  const masks = { meta: 0, alt: 0, super: 0, hyper: 0, numLock: 0 };
  for (let row = 3; row < rows.length; row++) {
    const bit = 1 << row;
    if (rows[row].includes(XK.Num_Lock)) masks.numLock |= bit;
    for (const keysym of rows[row]) {
      if (keysym === XK.Meta_L || keysym === XK.Meta_R) masks.meta |= bit;
      else if (keysym === XK.Alt_L || keysym === XK.Alt_R) masks.alt |= bit;
      else if (keysym >= XK.Super_L && keysym <= XK.Hyper_R) {
        // The first Super or Hyper decides its row, unless Alt or Meta has claimed it.
        if (!((masks.meta | masks.alt) & bit)) {
          masks[keysym < XK.Hyper_L ? "super" : "hyper"] |= bit;
        }
        break;
      }
    }
  }
  if (masks.meta === 0) masks.meta = masks.alt;
  masks.alt &= ~masks.meta;
  return masks;
}

/** Emacs's modifier bits for an X event's state. */
export function modifiersOf(state: number, masks: ModifierMasks): number {
  return (state & SHIFT_MASK ? SHIFT : 0) | (state & CONTROL_MASK ? CONTROL : 0) |
    (state & masks.meta ? META : 0) | (state & masks.alt ? ALT : 0) |
    (state & masks.super ? SUPER : 0) | (state & masks.hyper ? HYPER : 0);
}

/** The state to look a keysym up with: Emacs applies these modifiers itself, afterwards. */
export function lookupState(state: number, masks: ModifierMasks): number {
  return state & ~(CONTROL_MASK | masks.meta | masks.alt | masks.super | masks.hyper);
}
