import type { Key } from "../input/keys.ts";
import {
  characterBeforeCursor,
  type Forecast,
  guess,
  isCharacter,
  type Line,
  lineOf,
  markedCells,
  type Picture,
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
/** A program that has not echoed a key after this long is taken not to echo. */
const ECHO_WITHIN_MS = 1000;

/** One row as it is to be drawn in place of the screen's. */
export type Overlay = Picture;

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
  /** When Emacs first reported that it had taken it. */
  takenAt?: number;
  /** What was last drawn for it. */
  drawn?: Line;
  verdict?: "right" | "wrong";
}

/**
 * Whether letters appear as they are typed. Guesses that are not trusted are still made, though
 * not drawn, and the first letter that appears as guessed is the proof.
 */
type Trust = "proven" | "presumed" | "doubted";

/** Only these can be proof, since any other character may be what a password is masked with. */
const isLetterOrDigit = (key: Key | undefined): boolean =>
  isCharacter(key) && /[\p{L}\p{Nd}]/u.test(String.fromCodePoint(key));

type Seen = Pick<Screen, "cells" | "cursorRow" | "cursorColumn" | "widthOf">;

/** Shows keys before Emacs has. It only reads the screen; its guesses lie in an overlay. */
export class Predictor {
  readonly tally: Tally = { typed: 0, early: 0, wrong: 0 };
  /** What has yet to be answered, oldest first. */
  #inputs: Input[] = [];
  #forecast: Forecast | undefined;
  /** The row at the last report, and then after each input that has been guessed at. */
  #lines: Line[] = [];
  #trust: Trust = "presumed";
  #settlesAt = 0;
  #divergedAt: number | undefined;
  #hasScreenChanged = false;

  constructor(private readonly screen: Seen) {}

  /** Returns whether there is something new to show. */
  input(key: Key | undefined, now: number): boolean {
    this.expire(now);
    const input = { key, time: now };
    this.#inputs.push(input);
    if (isCharacter(key) || key === "backspace" || key === "left" || key === "right") {
      this.tally.typed++;
    }
    if (this.#inputs.length === 1) this.#refresh();
    return this.#extend(input);
  }

  /**
   * Emacs has taken all but the last `waiting` inputs, has drawn, and is ready for more. It is to be
   * called at that very place in its output.
   */
  ready(forecast: Forecast | undefined, waiting: number, now: number): void {
    const taken = Math.max(0, this.#inputs.length - waiting);
    for (let index = 0; index < taken; index++) this.#inputs[index].takenAt ??= now;
    const count = this.#lines[0]?.forecast.echoesLater ? this.#countEchoed(taken, now) : taken;
    if (forecast === undefined && count < taken) {
      // term-emulate-terminal (Emacs 28) lets timers run, and so Lisp report, just before it draws an
      // echo. The guesses that wait for that stay, but none is added.
      this.#forecast = undefined;
      return;
    }
    const answered = this.#inputs.splice(0, count);
    const expected: Line | undefined = this.#lines[count];
    const confirmed = expected && this.#isOnScreen(expected) ? expected : undefined;
    this.#judge(answered);
    this.#trust = this.#trustAfter(answered, confirmed !== undefined);
    const last = answered.at(-1);
    if (last) this.#settlesAt = isCharacter(last.key) || last.drawn ? 0 : now + SETTLE_MS;
    // Lisp cannot tell a program's prompt from its echo, so only what was seen typed is erasable.
    this.#forecast = forecast?.echoesLater && confirmed
      ? { ...forecast, before: confirmed.before, erasable: confirmed.erasable }
      : forecast;
    this.#startFromScreen();
    for (const input of this.#inputs) this.#extend(input);
  }

  /** Gives up the keys whose echo is too late. */
  expire(now: number): void {
    if (now < this.#expiresAt) return;
    const waiting = this.#inputs.filter(({ takenAt }) => takenAt === undefined);
    this.ready(this.#forecast, waiting.length, now);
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
    if (!this.#isShowing) return 0;
    const reached = this.#lines.findIndex((line) => this.#isOnScreen(line));
    for (let index = 0; index < reached; index++) this.#inputs[index].verdict ??= "right";
    if (reached >= 0) this.#divergedAt = undefined;
    else this.#divergedAt ??= now;
    const wait = this.#divergedAt === undefined ? 0 : this.#divergedAt + REPORT_WITHIN_MS - now;
    if (this.#divergedAt !== undefined && wait <= 0) this.forget();
    return Math.max(0, wait);
  }

  /** When what is shown is to be marked as unconfirmed, if anything is. */
  get overdueAt(): number | undefined {
    return this.#isShowing ? this.#inputs[0].time + UNCONFIRMED_MS : undefined;
  }

  /** When the overlay next changes by time alone, or Infinity. */
  changesAt(now: number): number {
    const { overdueAt } = this;
    if (overdueAt === undefined) return Infinity;
    return overdueAt > now ? overdueAt : this.#expiresAt;
  }

  overlay(now: number): Overlay | undefined {
    if (!this.#isShowing) return undefined;
    const line = this.#lines[this.#lines.length - 1];
    return now < this.overdueAt! ? line : { ...line, cells: markedCells(line) };
  }

  get #picture(): Picture {
    const { cursorRow: row, cursorColumn: column } = this.screen;
    return { row, column, cells: this.screen.cells(row) };
  }

  get #expiresAt(): number {
    return (this.#inputs[0]?.takenAt ?? Infinity) + ECHO_WITHIN_MS;
  }

  get #isShowing(): boolean {
    if (this.#lines.length < 2 || this.#inputs[0].time < this.#settlesAt) return false;
    const { needsProof } = this.#lines[0].forecast;
    return this.#trust === "proven" || this.#trust === "presumed" && !needsProof;
  }

  /** How many of the inputs that Emacs has passed to a program need no more waiting for. */
  #countEchoed(taken: number, now: number): number {
    if (taken >= this.#lines.length || now >= this.#expiresAt) return taken;
    const reached = this.#lines.findIndex((line) => this.#isOnScreen(line));
    return reached < 0 ? taken : Math.min(reached, taken);
  }

  /** Emacs may answer several inputs with one picture. Each is then as right as the last. */
  #judge(answered: readonly Input[]): void {
    const last = answered.at(-1);
    const isWrong = last?.drawn !== undefined && !this.#isOnScreen(last.drawn);
    for (const input of answered) {
      const isUnseen = input === last || input.verdict === undefined;
      if (input.drawn && (input.verdict === "wrong" || isWrong && isUnseen)) this.tally.wrong++;
    }
  }

  #trustAfter(answered: readonly Input[], isConfirmed: boolean): Trust {
    if (isConfirmed) {
      // A letter that was erased again has left nothing to see.
      const isProof = answered.some(({ key }) => isLetterOrDigit(key)) &&
        answered.every(({ key }) => isCharacter(key));
      return isProof ? "proven" : this.#trust;
    }
    const { key, drawn } = answered.at(-1) ?? {};
    const hasAppeared = key === characterBeforeCursor(this.#picture);
    if (hasAppeared && isLetterOrDigit(key)) return "presumed";
    // A character that was meant as text, and has not appeared, may have been masked.
    const wasText = drawn ? isCharacter(key) : this.#forecast && isLetterOrDigit(key);
    return wasText && !hasAppeared || this.#trust === "doubted" ? "doubted" : "presumed";
  }

  #startFromScreen(): void {
    const line = this.#forecast && lineOf(this.#picture, this.#forecast);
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

  /** An input is guessed at only if all before it were. Returns whether the guess is drawn. */
  #extend(input: Input): boolean {
    const last = this.#lines.length - 1;
    if (input.key === undefined || !this.#forecast || this.#inputs[last] !== input) return false;
    const line = guess(this.#lines[last], input.key, this.screen.widthOf);
    if (line === undefined) return false;
    this.#lines.push(line);
    if (!this.#isShowing) return false;
    if (input.drawn === undefined) this.tally.early++;
    else if (!shows(line, input.drawn)) input.verdict = "wrong";
    input.drawn = line;
    return true;
  }

  #isOnScreen(line: Line): boolean {
    return shows(this.#picture, line);
  }
}
