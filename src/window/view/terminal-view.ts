import { sameData } from "../../base/data.ts";
import { Alarm, type Scheduler } from "../../base/timers.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { mix } from "../../graphics/color.ts";
import { clamp, EMPTY, type Point, type Rect } from "../../graphics/geometry.ts";
import type { Key } from "../../input/keys.ts";
import type { Cell } from "../../input/mouse.ts";
import type { TerminalStyle } from "../../terminal/cell-painter.ts";
import { type Forecast, textOf } from "../../terminal/guess.ts";
import { Pacer } from "../../terminal/pacer.ts";
import { type Cursor, Painter } from "../../terminal/painter.ts";
import { Predictor, type Tally } from "../../terminal/predictor.ts";
import { type Grid, isMessage, Screen, type ScreenListener } from "../../terminal/screen.ts";

const FLASH_MS = 90;
const LEAST: Grid = { columns: 10, rows: 4 };

export interface ViewListener extends ScreenListener {
  resized(grid: Grid): void;
  /** What has been painted is not to wait for the end of the loop's turn. */
  showNow(): void;
}

/** What `ctl guesses` prints. */
export interface Guesses extends Tally {
  /** The row that is drawn in place of Emacs's, and the cursor's column in it. */
  readonly text: string | null;
  readonly column: number | null;
  readonly unconfirmed: boolean;
}

/** The editor's part of the window: the terminal's output, on its way to the canvas. */
export class TerminalView {
  readonly screen: Screen;
  readonly predictor: Predictor;
  readonly #pacer = new Pacer();
  area: Rect = EMPTY;

  #cursor: Cursor = { shape: "box" };
  #shownCursor: Cursor = this.#cursor;
  #hasKeyboard = true;
  #origin: Point = EMPTY;
  #style: TerminalStyle | undefined;
  #painter: Painter | undefined;
  #hasOutput = false;
  #isDue = false;
  readonly #paintAlarm: Alarm;
  readonly #flashAlarm: Alarm;
  readonly #overdueAlarm: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly canvas: Canvas,
    grid: Grid,
    private readonly listener: ViewListener,
  ) {
    this.screen = new Screen(grid, listener);
    this.predictor = new Predictor(this.screen);
    this.#overdueAlarm = new Alarm(scheduler, () => {
      this.predictor.expire(performance.now());
      this.#isDue = true;
    });
    // The alarm only has to wake the loop, which paints before it sleeps.
    this.#paintAlarm = new Alarm(scheduler, () => {});
    this.#flashAlarm = new Alarm(scheduler, () => this.#startOver());
  }

  get style(): TerminalStyle {
    return this.#style!;
  }

  get guesses(): Guesses {
    const { tally, overdueAt } = this.predictor;
    const now = performance.now();
    const overlay = this.predictor.overlay(now);
    const text = overlay ? textOf(overlay.cells) : null;
    return {
      text,
      column: overlay?.column ?? null,
      unconfirmed: now >= (overdueAt ?? Infinity),
      ...tally,
    };
  }

  write(bytes: Uint8Array): void {
    this.screen.write(bytes);
    if (isMessage(bytes)) return;
    const now = performance.now();
    this.predictor.drew();
    this.#pacer.received(bytes.length, now);
    this.#hasOutput = true;
    // An echo is shown at once, ahead of any painting of the panel.
    if (this.#pacer.isEcho) this.#paint(now, true);
  }

  /** Takes as many cells as fit, and draws everything again. */
  place(area: Rect, cells: Rect, style: TerminalStyle): void {
    const { screen } = this;
    const grid = {
      columns: clamp(Math.floor(cells.width / style.cell.width), LEAST.columns, 2000),
      rows: clamp(Math.floor(cells.height / style.cell.height), LEAST.rows, 1000),
    };
    if (grid.columns !== screen.columns || grid.rows !== screen.rows) {
      screen.resize(grid);
      this.predictor.forget();
      this.listener.resized(grid);
    }
    [this.area, this.#origin, this.#style] = [area, cells, style];
    this.#startOver();
  }

  setCursor(cursor: Cursor): void {
    if (sameData(cursor, this.#cursor)) return;
    this.#cursor = cursor;
    this.#cursorChanged();
  }

  setKeyboard(has: boolean): void {
    if (has === this.#hasKeyboard) return;
    this.#hasKeyboard = has;
    this.#cursorChanged();
  }

  /** The user has done something that Emacs will answer. */
  expectEcho(): void {
    this.#pacer.typed();
  }

  /** A key is on its way to Emacs or, without one, some other input. Any guess shows at once. */
  predict(key: Key | undefined): void {
    const now = performance.now();
    if (!this.predictor.input(key, now)) return;
    this.#isDue = true;
    this.#paint(now, true);
  }

  /** Emacs has reported, here in its output, that it has answered all but so many inputs. */
  answered(forecast: Forecast | undefined, waiting: number): void {
    const hadGuesses = this.predictor.overdueAt !== undefined;
    this.predictor.ready(forecast, waiting, performance.now());
    if (hadGuesses || this.predictor.overdueAt !== undefined) this.#isDue = true;
  }

  flash(): void {
    if (this.#flashAlarm.pending) return;
    this.#flashAlarm.set(FLASH_MS);
    this.#startOver();
  }

  /** Inside the area this is a real cell; outside it, the cell that would be there. */
  cellAt({ x, y }: Point): Cell {
    const { area, screen } = this;
    const { width, height } = this.#style!.cell;
    const column = Math.floor((x - this.#origin.x) / width);
    const row = Math.floor((y - this.#origin.y) / height);
    const isAbreast = y >= area.y && y < area.y + area.height;
    return {
      column: clamp(column, 0, screen.columns - 1),
      row: isAbreast ? clamp(row, 0, screen.rows - 1) : row,
    };
  }

  paint(): void {
    if (this.#isDue || this.#hasOutput) this.#paint(performance.now());
  }

  #paint(now: number, isUrgent = false): void {
    const paced = this.#isDue ? 0 : this.#pacer.delay(now, this.screen.cursorHidden);
    const delay = paced > 0 || !this.#hasOutput ? paced : this.predictor.reconcile(now);
    if (delay > 0) return this.#paintAlarm.set(delay);
    this.#isDue = this.#hasOutput = false;
    this.#painter?.paint(this.#shownCursor, this.predictor.overlay(now));
    if (isUrgent) this.listener.showNow();
    this.#paintAlarm.cancel();
    this.#pacer.painted(now);
    const changesAt = this.predictor.changesAt(now);
    if (changesAt < Infinity) this.#overdueAlarm.set(Math.max(0, changesAt - now));
    else this.#overdueAlarm.cancel();
  }

  #cursorChanged(): void {
    const isHollow = !this.#hasKeyboard && this.#cursor.shape === "box";
    this.#shownCursor = isHollow ? { ...this.#cursor, shape: "hollow" } : this.#cursor;
    this.#hasOutput = true;
  }

  #startOver(): void {
    const style = this.#style!;
    const shown = this.#flashAlarm.pending
      ? { ...style, background: mix(style.background, style.foreground, 0.5), flashing: true }
      : style;
    this.#painter = new Painter(this.canvas, this.screen, shown, this.area, this.#origin);
    this.#isDue = true;
  }
}
