import { AT, type XEvent } from "./event.ts";

/**
 * Keys that have just come through Xlib's own input method as plain ASCII. They will do so again,
 * since no sequence starts with them and none is under way. Xlib would search its table for each.
 */
export class PlainKeys {
  /** For each keycode, the modifiers' state above the character. */
  readonly #known = new Int32Array(256);

  /** The press's character, or zero if that is not known. */
  characterOf(event: XEvent): number {
    const known = this.#known[event.int(AT.input.detail)];
    return known >> 8 === event.int(AT.input.state) ? known & 0xff : 0;
  }

  note(keycode: number, state: number, character: number): void {
    // Text that an input method makes up has no keycode.
    if (keycode !== 0) this.#known[keycode] = state << 8 | character;
  }

  forget(): void {
    this.#known.fill(0);
  }
}
