import type { Key } from "../input/keys.ts";
import {
  type Forecast,
  guess,
  isCharacter,
  type Line,
  lineOf,
  markedCells,
  shows,
} from "./guess.ts";
import type { Screen } from "./screen.ts";

/** A guess that has waited this long is marked, since Emacs may never take it. */
const UNCONFIRMED_MS = 400;
/** When Emacs draws something other than the guess, its report normally follows within this time. */
const REPORT_WITHIN_MS = 25;
/**
 * A command may ask for a password just after it has returned. So what follows one is guessed at
 * only once Emacs has stayed as it is for this long, or has taken a letter.
 */
const SETTLE_MS = 150;

/** One row as it is to be drawn in place of the screen's, with the cursor in it. */
export interface Overlay {
  readonly row: number;
  readonly column: number;
  readonly cells: Uint32Array;
}

export interface Tally {
  /** Characters, Backspaces and moves to the left or right. */
  typed: number;
  /** Those that were drawn before Emacs had answered. */
  early: number;
  /** Those of the early ones after which Emacs drew other text, or put the cursor elsewhere. */
  wrong: number;
}

interface Input {
  /** Missing for a click or a command. */
  readonly key: Key | undefined;
  readonly time: number;
  /** What was last shown for it. */
  line?: Line;
}

type Seen = Pick<Screen, "cells" | "cursorRow" | "cursorColumn" | "widthOf">;

/** Shows keys before Emacs has. It only reads the screen; its guesses lie in an overlay. */
export class Predictor {
  readonly tally: Tally = { typed: 0, early: 0, wrong: 0 };
  /** What Emacs has yet to answer, oldest first. */
  #inputs: Input[] = [];
  #forecast: Forecast | undefined;
  #row = 0;
  /** The row at the last report, and then after each input that has been guessed at. */
  #lines: Line[] = [];
  #settlesAt = 0;
  #divergedAt: number | undefined;
  #hasScreenChanged = false;

  constructor(private readonly screen: Seen) {}

  /** Returns whether there is something new to show. */
  input(key: Key | undefined, now: number): boolean {
    const input = { key, time: now };
    this.#inputs.push(input);
    if (isCharacter(key) || key === "backspace" || key === "left" || key === "right") {
      this.tally.typed++;
    }
    if (this.#inputs.length === 1) this.#refresh();
    return this.#extend(input);
  }

  /**
   * Emacs has drawn its answer to all but the last `waiting` inputs, and is ready for more. It is to
   * be called at that very place in its output.
   */
  ready(forecast: Forecast | undefined, waiting: number, now: number): void {
    const answered = this.#inputs.splice(0, this.#inputs.length - waiting);
    const last = answered.at(-1);
    if (last?.line && !this.#isOnScreen(last.line)) this.tally.wrong++;
    if (last) this.#settlesAt = isCharacter(last.key) || last.line ? 0 : now + SETTLE_MS;
    this.#forecast = forecast;
    this.#startFromScreen();
    for (const input of this.#inputs) this.#extend(input);
  }

  /** Emacs has drawn something, perhaps since its last report. */
  drew(): void {
    this.#hasScreenChanged = true;
  }

  /** The forecast no longer holds, as after a change of size. */
  forget(): void {
    this.#lines = [];
    this.#divergedAt = undefined;
  }

  /**
   * Compares Emacs's new output with the guesses. Returns how many milliseconds to wait before
   * drawing it, so that letters do not vanish for the moment until the report.
   */
  reconcile(now: number): number {
    if (this.#lines.length < 2) return 0;
    if (this.#lines.some((line) => this.#isOnScreen(line))) this.#divergedAt = undefined;
    else this.#divergedAt ??= now;
    const wait = this.#divergedAt === undefined ? 0 : this.#divergedAt + REPORT_WITHIN_MS - now;
    if (this.#divergedAt !== undefined && wait <= 0) this.forget();
    return Math.max(0, wait);
  }

  /** When what is shown is to be marked as unconfirmed, if anything is. */
  get overdueAt(): number | undefined {
    return this.#lines.length < 2 ? undefined : this.#inputs[0].time + UNCONFIRMED_MS;
  }

  overlay(now: number): Overlay | undefined {
    if (this.#lines.length < 2) return undefined;
    const line = this.#lines[this.#lines.length - 1];
    const cells = now < this.overdueAt! ? line.cells : markedCells(line);
    return { row: this.#row, column: line.column, cells };
  }

  #startFromScreen(): void {
    const { cursorRow, cursorColumn } = this.screen;
    const line = this.#forecast &&
      lineOf(this.screen.cells(cursorRow), cursorColumn, this.#forecast);
    this.#row = cursorRow;
    this.#hasScreenChanged = false;
    this.#lines = line ? [line] : [];
    this.#divergedAt = undefined;
  }

  /** Since the report, a timer may have coloured the row, or have changed it. */
  #refresh(): void {
    if (!this.#hasScreenChanged) return;
    if (this.#lines.length > 0 && this.#isOnScreen(this.#lines[0])) this.#startFromScreen();
    else this.forget();
  }

  /** An input is guessed at only if all before it were. */
  #extend(input: Input): boolean {
    const { key, time } = input;
    const last = this.#lines.length - 1;
    if (key === undefined || this.#inputs[last] !== input || time < this.#settlesAt) return false;
    const line = guess(this.#lines[last], key, this.#forecast!, this.screen.widthOf);
    if (line === undefined) return false;
    if (input.line === undefined) this.tally.early++;
    this.#lines.push(input.line = line);
    return true;
  }

  #isOnScreen(line: Line): boolean {
    const { cursorRow, cursorColumn } = this.screen;
    return cursorRow === this.#row &&
      shows(this.screen.cells(cursorRow), cursorColumn, line, this.#forecast?.left ?? 0);
  }
}
