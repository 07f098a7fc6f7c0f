import type { Point } from "../graphics/geometry.ts";

/** A place on the terminal, counted from 0. */
export interface Cell {
  readonly column: number;
  readonly row: number;
}

export interface MouseButton extends Cell {
  readonly button: number;
  readonly down: boolean;
  /** 2 for a double click, and so on. */
  readonly clicks: number;
  readonly modifiers: number;
  /** The X server's clock, in milliseconds. */
  readonly time: number;
}

export function isWheel(button: number): boolean {
  return button >= 4 && button <= 7;
}

export interface MultiClick {
  readonly milliseconds: number;
  readonly pixels: number;
}

export class ClickCounter {
  #last: { button: number; at: Point; time: number } | undefined;
  #clicks = 1;

  /** How many clicks in a row the latest button made. */
  get clicks(): number {
    return this.#clicks;
  }

  /** A key between two clicks keeps them apart. */
  reset(): void {
    this.#last = undefined;
  }

  count(button: number, at: Point, time: number, limits: MultiClick): number {
    const last = this.#last;
    const repeats = last?.button === button && (time - last.time) >>> 0 <= limits.milliseconds &&
      Math.abs(at.x - last.at.x) <= limits.pixels && Math.abs(at.y - last.at.y) <= limits.pixels;
    this.#last = { button, at, time };
    return this.#clicks = repeats ? this.#clicks + 1 : 1;
  }
}
