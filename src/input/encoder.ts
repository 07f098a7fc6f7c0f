import type { Key } from "./keys.ts";
import type { Cell, MouseButton } from "./mouse.ts";

/** Turns input into bytes for the terminal; an empty result means that it has no way to say it. */
export interface Encoder {
  key(key: Key): Uint8Array;
  button(event: MouseButton): Uint8Array;
  /** The pointer has reached another cell while `button` is held. */
  drag(cell: Cell, button: number, modifiers: number): Uint8Array;
  /** Keys that mean nothing except to this protocol, such as a modifier on its own. */
  keysym?(keysym: number, modifiers: number): Uint8Array | undefined;
  numLock?(on: boolean): Uint8Array;
}

export const NOTHING = new Uint8Array(0);
