// What one row will look like once Emacs has acted on a key.

import { CHARACTER, DEL, type Key, SPC } from "../input/keys.ts";
import { BACKGROUND, CONTENT, FOREGROUND, WORDS_PER_CELL } from "./screen.ts";

/** What Lisp says of the place where the user types: see elisp/ebuttons-forecast.el. */
export interface Forecast {
  /** The columns of the window's text. `right` is that of the mark of a line that goes on. */
  readonly left: number;
  readonly right: number;
  /** The window scrolls when the cursor comes this close to `right`. */
  readonly margin?: number;
  /** How many plain characters lie next to the cursor on its line. */
  readonly before: number;
  readonly after: number;
  /** How many of those before it Backspace would simply delete. */
  readonly erasable: number;
  /** How many cells the rest of the line takes, as it is shown. What stands beyond does not move. */
  readonly tail: number;
  /** Only under word wrap: after how many of those cells a row may end, in rising order. */
  readonly breaks?: readonly number[];
  /** The rows of the screen on which a child frame lies. */
  readonly coveredRows?: readonly number[];
  /** Nothing is to be drawn until a letter has been seen to appear as it was guessed. */
  readonly needsProof?: boolean;
  /** Keys go to a program, whose echo may come after Emacs's report. */
  readonly echoesLater?: boolean;
  /** From this column on, a space breaks the line. */
  readonly fillColumn?: number;
  /** The keys that do nothing but delete one character, or move by one. */
  readonly erase: readonly Key[];
  readonly back: readonly Key[];
  readonly forward: readonly Key[];
  /** The characters that do more than insert themselves. */
  readonly special: readonly number[];
}

/** A row of cells with the cursor in it. */
export interface Picture {
  readonly cells: Uint32Array;
  readonly row: number;
  readonly column: number;
}

/** A picture, and what is known of its text. It is never changed. */
export interface Line extends Picture {
  readonly forecast: Forecast;
  readonly before: number;
  readonly after: number;
  readonly erasable: number;
  /** The column after the last of its text. */
  readonly end: number;
  /** Whether the text runs on over the right edge. */
  readonly isCut: boolean;
  /** If the line is wrapped after a word: how many cells the next word takes. */
  readonly nextWord?: number;
  /** And those that the words before it take, as far as they lie wholly after the cursor. */
  readonly lastWords?: readonly number[];
  /** The columns that have been guessed at, the last included. */
  readonly guessed?: readonly [number, number];
}

const NARROW = 1;
/** Those that run from right to left, and those whose letters change shape with their neighbours. */
const isIntricate = (text: string): boolean =>
  /[\u0590-\u109f\u1100-\u11ff\u1780-\u18af\ufb1d-\ufeff\u{10800}-\u{11fff}\u{1e800}-\u{1efff}\u{1f1e6}-\u{1f1ff}\u{1f3fb}-\u{1f3ff}]|[\p{M}\p{C}\p{Z}\u00ad\u2010\u2011]/u
    .test(text);

export const isCharacter = (key: Key | undefined): key is number =>
  typeof key === "number" && key >= SPC && key !== DEL && key <= Math.min(CHARACTER, 0x10ffff);

const widthAt = (cells: Uint32Array, column: number): number =>
  cells[column * WORDS_PER_CELL] >>> CONTENT.widthShift;

const codeAt = (cells: Uint32Array, column: number): number =>
  cells[column * WORDS_PER_CELL] & CONTENT.codePoint || SPC;

const isBlank = (cells: Uint32Array, column: number): boolean =>
  codeAt(cells, column) === SPC && widthAt(cells, column) === NARROW;

const columnBefore = ({ cells, column }: Picture): number =>
  column - (widthAt(cells, column - 1) === 0 ? 2 : 1);

export const characterBeforeCursor = (picture: Picture): number =>
  codeAt(picture.cells, columnBefore(picture));

/** Nothing if the row holds what cannot be moved, or does not match the forecast. */
export function lineOf({ cells, row, column }: Picture, forecast: Forecast): Line | undefined {
  const { left, right, before, after, erasable, tail, coveredRows } = forecast;
  if (left < 0 || column < left || column >= right || coveredRows?.includes(row)) return undefined;
  if (right * WORDS_PER_CELL >= cells.length || tail < 0) return undefined;
  for (let at = left; at < right; at++) {
    if (cells[at * WORDS_PER_CELL] & CONTENT.combined) return undefined;
  }
  const ending = endingOf(column, forecast);
  return ending &&
    { forecast, cells: cells.slice(), row, column, before, after, erasable, ...ending };
}

/** Nothing if the text ends just at the edge, where it may or may not go on in the next row. */
function endingOf(
  column: number,
  { right, tail, breaks }: Forecast,
): Pick<Line, "end" | "isCut" | "nextWord" | "lastWords"> | undefined {
  const room = right - column;
  if (tail < room) return { end: column + tail, isCut: false };
  if (breaks === undefined) return tail > room ? { end: right, isCut: true } : undefined;
  const index = breaks.findLastIndex((cells) => cells <= room);
  const kept = breaks[index] ?? 0;
  if (kept <= 0 || tail === room) return undefined;
  const nextWord = (breaks[index + 1] ?? tail) - kept;
  const lastWords = breaks.slice(1, index + 1).map((cells, at) => cells - breaks[at]);
  return { end: column + kept, isCut: false, nextWord, lastWords };
}

/** Nothing if the key's effect cannot be told. `widthOf` is how Emacs counts a character. */
export function guess(
  line: Line,
  key: Key,
  widthOf: (codePoint: number) => number,
): Line | undefined {
  const { forecast } = line;
  if (forecast.erase.includes(key)) return erase(line);
  if (forecast.back.includes(key)) return moveBack(line);
  if (forecast.forward.includes(key)) return moveForward(line);
  if (!isCharacter(key) || forecast.special.includes(key)) return undefined;
  if (key === SPC && line.column >= (forecast.fillColumn ?? Infinity)) return undefined;
  if (key < DEL) return insert(line, key, NARROW);
  if (isIntricate(String.fromCodePoint(key)) || widthOf(key) === 0) return undefined;
  return insert(line, key, widthOf(key));
}

function touching({ guessed }: Line, first: number, last: number): readonly [number, number] {
  return guessed ? [Math.min(guessed[0], first), Math.max(guessed[1], last)] : [first, last];
}

function copyCell(cells: Uint32Array, to: number, from: number): void {
  cells.copyWithin(to * WORDS_PER_CELL, from * WORDS_PER_CELL, (from + 1) * WORDS_PER_CELL);
}

/** Whether the cursor can go right to this column, with no scrolling and no change of row. */
function canReach({ forecast: { right, margin = 0 }, isCut }: Line, column: number): boolean {
  // The last cell of a cut row may be left over from a wide character that did not fit.
  return column < right - Math.max(margin, isCut ? 1 : 0);
}

/** Whether the row's text can grow by so many cells, with no other change to the row. */
function canGrow({ cells, end, isCut, nextWord, forecast }: Line, width: number): boolean {
  const limit = nextWord === undefined ? forecast.right - 1 : forecast.right;
  return isCut || end + width <= limit && isBlank(cells, end) && isBlank(cells, end + width - 1);
}

/** The line without its last word, if word wrap moves that down when the text grows so much. */
function makeRoom(line: Line, width: number): Line {
  const nextWord = line.lastWords?.at(-1) ?? 0;
  const end = line.end - nextWord;
  if (line.end + width <= line.forecast.right || nextWord <= 0 || end <= line.column) return line;
  const cells = line.cells.slice();
  for (let column = end; column < line.end; column++) copyCell(cells, column, line.end);
  return { ...line, cells, end, nextWord, lastWords: line.lastWords!.slice(0, -1) };
}

function insert(old: Line, code: number, width: number): Line | undefined {
  const line = makeRoom(old, width);
  const { column, forecast: { left, right } } = line;
  if (!canReach(line, column + width) || !canGrow(line, width)) return undefined;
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
  // Where only half of a wide character would fit, Emacs repeats the mark of the edge.
  if (widthAt(cells, end - 1) > NARROW) copyCell(cells, end - 1, right);
  return {
    ...line,
    cells,
    column: column + width,
    before: line.before + 1,
    // Among blanks at the start of a line, Backspace often takes a level of indentation.
    erasable: code === SPC && line.erasable === 0 ? 0 : line.erasable + 1,
    end,
    guessed: touching(line, column, column + width - 1),
  };
}

function moveBack(line: Line): Line | undefined {
  const column = columnBefore(line);
  if (line.before <= 0 || column < line.forecast.left) return undefined;
  const [before, after] = [line.before - 1, line.after + 1];
  const erasable = Math.max(0, line.erasable - 1);
  return { ...line, column, before, after, erasable, guessed: touching(line, column, column) };
}

function moveForward(line: Line): Line | undefined {
  const column = line.column + widthAt(line.cells, line.column);
  const last = line.nextWord === undefined ? line.end : line.end - 1;
  if (line.after <= 0 || column > last || !canReach(line, column)) return undefined;
  const [before, after] = [line.before + 1, line.after - 1];
  const erasable = line.erasable && line.erasable + 1;
  const guessed = touching(line, column, column);
  // The cursor may have gone into one of the last words, whose width typing would then change.
  return { ...line, column, before, after, erasable, guessed, lastWords: [] };
}

function erase(line: Line): Line | undefined {
  // What would come in from beyond the edge is not known.
  if (line.erasable <= 0 || line.isCut || !isBlank(line.cells, line.end)) return undefined;
  const moved = moveBack(line);
  if (moved === undefined) return undefined;
  const end = line.end - (line.column - moved.column);
  if (end + (line.nextWord ?? Infinity) <= line.forecast.right + 1) return undefined;
  const cells = line.cells.slice();
  const [to, from] = [moved.column * WORDS_PER_CELL, line.column * WORDS_PER_CELL];
  cells.copyWithin(to, from, line.end * WORDS_PER_CELL);
  for (let column = end; column < line.end; column++) copyCell(cells, column, line.end);
  return { ...moved, cells, after: line.after, end, guessed: [moved.guessed![0], moved.column] };
}

/** Whether the picture has the line's cursor, and its text over the whole width of its window. */
export function shows(picture: Picture, line: Line): boolean {
  if (picture.row !== line.row || picture.column !== line.column) return false;
  for (let column = line.forecast.left; column <= line.forecast.right; column++) {
    if (codeAt(picture.cells, column) !== codeAt(line.cells, column)) return false;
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
