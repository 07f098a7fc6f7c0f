// What one row will look like once Emacs has acted on a key.

import { CHARACTER, DEL, type Key, SPC } from "../input/keys.ts";
import { BACKGROUND, CONTENT, FOREGROUND, WORDS_PER_CELL } from "./screen.ts";

/** What Lisp says of the place where the user types: see elisp/ebuttons-forecast.el. */
export interface Forecast {
  /** The columns of the window's text. The cursor stays short of `right`. */
  readonly left: number;
  readonly right: number;
  /** How many plain characters lie next to the cursor on its line. */
  readonly before: number;
  readonly after: number;
  /** How many of those before it Backspace would simply delete. */
  readonly erasable: number;
  /** How many cells the rest of the line takes. */
  readonly tail: number;
  /** From this column on, a space breaks the line. */
  readonly fillColumn?: number;
  /** The keys that do nothing but delete one character, or move by one. */
  readonly erase: readonly Key[];
  readonly back: readonly Key[];
  readonly forward: readonly Key[];
  /** The characters that do more than insert themselves. */
  readonly special: readonly number[];
}

/** A row of cells with the cursor in it. It is never changed. */
export interface Line {
  readonly cells: Uint32Array;
  readonly column: number;
  readonly before: number;
  readonly after: number;
  readonly erasable: number;
  /** The column after the last of its text. */
  readonly end: number;
  /** The columns that have been guessed at, the last included. */
  readonly guessed?: readonly [number, number];
}

const BLANK = SPC | 1 << CONTENT.widthShift;
const NARROW = 1;
/** Those that run from right to left, and those whose letters change shape with their neighbours. */
const isIntricate = (text: string): boolean =>
  /[\u0590-\u109f\u1100-\u11ff\u1780-\u18af\ufb1d-\ufeff\u{10800}-\u{11fff}\u{1e800}-\u{1efff}\u{1f1e6}-\u{1f1ff}\u{1f3fb}-\u{1f3ff}]|[\p{M}\p{C}\p{Z}\u00ad\u2010\u2011]/u
    .test(text);

export const isCharacter = (key: Key | undefined): key is number =>
  typeof key === "number" && key >= SPC && key !== DEL && key <= Math.min(CHARACTER, 0x10ffff);

const widthAt = (cells: Uint32Array, column: number): number =>
  cells[column * WORDS_PER_CELL] >>> CONTENT.widthShift;

/** Nothing if the row holds what cannot be moved, or does not match the forecast. */
export function lineOf(cells: Uint32Array, column: number, forecast: Forecast): Line | undefined {
  const { left, right, before, after, erasable, tail } = forecast;
  if (left < 0 || column < left || column >= right) return undefined;
  if (right * WORDS_PER_CELL > cells.length || tail < 0) return undefined;
  for (let at = left; at < right; at++) {
    if (cells[at * WORDS_PER_CELL] & CONTENT.combined) return undefined;
  }
  const end = Math.min(right, column + tail);
  return { cells: cells.slice(), column, before, after, erasable, end };
}

/** Nothing if the key's effect cannot be told. `widthOf` is how Emacs counts a character. */
export function guess(
  line: Line,
  key: Key,
  forecast: Forecast,
  widthOf: (codePoint: number) => number,
): Line | undefined {
  if (forecast.erase.includes(key)) return erase(line, forecast);
  if (forecast.back.includes(key)) return moveBack(line, forecast);
  if (forecast.forward.includes(key)) return moveForward(line, forecast);
  if (!isCharacter(key) || forecast.special.includes(key)) return undefined;
  if (key === SPC && line.column >= (forecast.fillColumn ?? Infinity)) return undefined;
  if (key < DEL) return insert(line, key, NARROW, forecast);
  if (isIntricate(String.fromCodePoint(key)) || widthOf(key) === 0) return undefined;
  return insert(line, key, widthOf(key), forecast);
}

function touching({ guessed }: Line, first: number, last: number): readonly [number, number] {
  return guessed ? [Math.min(guessed[0], first), Math.max(guessed[1], last)] : [first, last];
}

function blank(cells: Uint32Array, column: number, like: number): void {
  cells.copyWithin(column * WORDS_PER_CELL, like * WORDS_PER_CELL, (like + 1) * WORDS_PER_CELL);
  cells[column * WORDS_PER_CELL] = BLANK;
}

function insert(line: Line, code: number, width: number, forecast: Forecast): Line | undefined {
  const { column } = line;
  const { left, right } = forecast;
  if (column + width >= right) return undefined;
  const cells = line.cells.slice();
  const end = Math.min(right, line.end + width);
  const at = column * WORDS_PER_CELL;
  // The letter takes the look of the text before it. Its background comes from the end of the line,
  // because a neighbour's may be the highlight of a matching parenthesis.
  const model = line.before > 0 && column > left ? at - WORDS_PER_CELL : at;
  const ground = (line.end < right ? line.end * WORDS_PER_CELL : model) + 2;
  const foreground = cells[model + 1];
  const background = cells[ground] & ~BACKGROUND.italic | cells[model + 2] & BACKGROUND.italic;
  cells.copyWithin(at + width * WORDS_PER_CELL, at, (end - width) * WORDS_PER_CELL);
  for (let part = 0; part < width; part++) {
    cells[at + part * WORDS_PER_CELL] = part === 0 ? code | width << CONTENT.widthShift : 0;
    cells[at + part * WORDS_PER_CELL + 1] = foreground;
    cells[at + part * WORDS_PER_CELL + 2] = background;
  }
  // Half of a wide character may have been pushed out, or written over.
  if (widthAt(cells, end - 1) > NARROW) cells[(end - 1) * WORDS_PER_CELL] = BLANK;
  if (end < right && widthAt(cells, end) === 0) cells[end * WORDS_PER_CELL] = BLANK;
  return {
    cells,
    column: column + width,
    before: line.before + 1,
    after: line.after,
    // Among blanks at the start of a line, Backspace often takes a level of indentation.
    erasable: code === SPC && line.erasable === 0 ? 0 : line.erasable + 1,
    end,
    guessed: touching(line, column, column + width - 1),
  };
}

function moveBack(line: Line, { left }: Forecast): Line | undefined {
  const column = line.column - (widthAt(line.cells, line.column - 1) === 0 ? 2 : 1);
  if (line.before <= 0 || column < left) return undefined;
  const [before, after] = [line.before - 1, line.after + 1];
  const erasable = Math.max(0, line.erasable - 1);
  return { ...line, column, before, after, erasable, guessed: touching(line, column, column) };
}

function moveForward(line: Line, { right }: Forecast): Line | undefined {
  const column = line.column + widthAt(line.cells, line.column);
  if (line.after <= 0 || column >= right || column > line.end) return undefined;
  const [before, after] = [line.before + 1, line.after - 1];
  const erasable = line.erasable && line.erasable + 1;
  return { ...line, column, before, after, erasable, guessed: touching(line, column, column) };
}

function erase(line: Line, forecast: Forecast): Line | undefined {
  const moved = line.erasable > 0 ? moveBack(line, forecast) : undefined;
  if (moved === undefined) return undefined;
  const cells = line.cells.slice();
  const end = line.end - (line.column - moved.column);
  const [to, from] = [moved.column * WORDS_PER_CELL, line.column * WORDS_PER_CELL];
  cells.copyWithin(to, from, line.end * WORDS_PER_CELL);
  for (let column = end; column < line.end; column++) {
    blank(cells, column, Math.min(line.end, forecast.right - 1));
  }
  return { ...moved, cells, after: line.after, end, guessed: [moved.guessed![0], moved.column] };
}

/** Whether the cells hold the line's text, as far as that can have been known. */
export function shows(cells: Uint32Array, column: number, line: Line, left: number): boolean {
  if (column !== line.column) return false;
  for (let at = left * WORDS_PER_CELL; at < line.end * WORDS_PER_CELL; at += WORDS_PER_CELL) {
    const [real, guessed] = [cells[at] & CONTENT.codePoint, line.cells[at] & CONTENT.codePoint];
    if ((real || SPC) !== (guessed || SPC)) return false;
  }
  return true;
}

/** The line's cells, with what was guessed faint and underlined. */
export function markedCells({ cells, guessed: [first, last] = [0, -1] }: Line): Uint32Array {
  const marked = cells.slice();
  for (let column = first; column <= last; column++) {
    marked[column * WORDS_PER_CELL + 1] |= FOREGROUND.underline;
    marked[column * WORDS_PER_CELL + 2] |= BACKGROUND.dim;
  }
  return marked;
}

export function textOf(cells: Uint32Array): string {
  let text = "";
  for (let column = 0; column * WORDS_PER_CELL < cells.length; column++) {
    const code = cells[column * WORDS_PER_CELL] & CONTENT.codePoint;
    if (widthAt(cells, column) > 0) text += String.fromCodePoint(Math.min(code, 0x10ffff) || SPC);
  }
  return text.trimEnd();
}
