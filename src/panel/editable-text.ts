import { clamp } from "../graphics/geometry.ts";
import { graphemes } from "../graphics/shaping.ts";

/** Laying out more text than this would stall the window. */
const LONGEST_FIELD = 100_000;
export const TOO_LONG = "a field holds at most 100,000 characters";
const UNDO_STEPS = 100;
const isOfWord = (text: string): boolean => /[\p{L}\p{N}\p{M}_]/u.test(text);

export function fitsInField(text: string): boolean {
  return text.length <= LONGEST_FIELD ||
    (text.length <= 2 * LONGEST_FIELD && [...text].length <= LONGEST_FIELD);
}

/** Text with a caret and a selection, and the Emacs commands that change them. */
export class EditableText {
  text = "";
  caret = 0;
  /** The other end of the selection, or the caret when there is none. */
  anchor = 0;
  /** After C-SPC, plain movement extends the selection. */
  markActive = false;
  #history: { text: string; caret: number }[] = [];
  #overlong: string | undefined;

  /** `refused` is called in place of a change that would lose text. */
  constructor(private readonly refused: () => void) {}

  /** Text that was too long from the start is kept, though only its head is shown. */
  get whole(): string {
    return this.#overlong ?? this.text;
  }

  get selection(): readonly [start: number, end: number] {
    return [Math.min(this.caret, this.anchor), Math.max(this.caret, this.anchor)];
  }

  get selectedText(): string {
    return this.text.slice(...this.selection);
  }

  reset(text: string): void {
    this.#overlong = fitsInField(text) ? undefined : text;
    this.text = this.#overlong?.slice(0, LONGEST_FIELD) ?? text;
    this.markActive = false;
    this.moveTo(this.text.length);
  }

  select(start: number, end: number): void {
    this.markActive = false;
    [this.anchor, this.caret] = [start, end];
  }

  moveTo(position: number, extend = false): void {
    this.caret = clamp(position, 0, this.text.length);
    if (!extend && !this.markActive) this.anchor = this.caret;
  }

  /** Replaces the selection. */
  insert(text: string): void {
    const [start, end] = this.selection;
    if (text === "" && start === end) return;
    const changed = this.text.slice(0, start) + text + this.text.slice(end);
    const replacesAll = end - start === this.text.length;
    if (!fitsInField(changed) || (this.#overlong !== undefined && !replacesAll)) {
      return this.refused();
    }
    this.#history = [...this.#history.slice(-UNDO_STEPS), { text: this.whole, caret: this.caret }];
    this.reset(changed);
    this.select(start + text.length, start + text.length);
  }

  /** Deletes the selection or, without one, from the caret to the position. Returns what went. */
  deleteTo(position: number): string {
    if (this.caret === this.anchor) this.anchor = clamp(position, 0, this.text.length);
    const deleted = this.selectedText;
    this.insert("");
    return deleted;
  }

  undo(): void {
    const previous = this.#history.pop();
    if (previous === undefined) return;
    this.reset(previous.text);
    this.select(previous.caret, previous.caret);
  }

  /** The position one character, with its accents, from the caret. */
  characterEdge(direction: 1 | -1): number {
    const { text, caret } = this;
    const at = direction > 0 ? caret : caret - 1;
    const isAscii = /^[ -~]*$/.test(text.slice(Math.max(0, at - 1), at + 2));
    const grapheme = isAscii ? undefined : graphemes(text).containing(at);
    if (grapheme === undefined) return caret + direction;
    return grapheme.index + (direction > 0 ? grapheme.segment.length : 0);
  }

  wordEdge(direction: 1 | -1, from = this.caret): number {
    const isWord = (at: number): boolean => isOfWord(this.text.charAt(direction > 0 ? at : at - 1));
    const isInside = (at: number): boolean => direction > 0 ? at < this.text.length : at > 0;
    let at = from;
    while (isInside(at) && !isWord(at)) at += direction;
    while (isInside(at) && isWord(at)) at += direction;
    return at;
  }

  lineEdge(direction: 1 | -1): number {
    if (direction < 0) {
      return this.caret === 0 ? 0 : this.text.lastIndexOf("\n", this.caret - 1) + 1;
    }
    const newline = this.text.indexOf("\n", this.caret);
    return newline < 0 ? this.text.length : newline;
  }
}
