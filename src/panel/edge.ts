import { contains, EMPTY, type Rect } from "../graphics/geometry.ts";
import type { PointerEvent } from "../input/events.ts";

export interface EdgeListener {
  /** The pointer asks for this width, in the screen's pixels. */
  dragged(width: number): void;
  dropped(): void;
  /** A double click asks for the width that the configuration gives. */
  reset(): void;
  /** The edge has begun or ceased to be pointed at or held. */
  lit(): void;
}

/** The edge by which a column is dragged wider or narrower. */
export class PanelEdge {
  #grip = EMPTY;
  #width = 0;
  #direction = 1;
  #held: { x: number; width: number; hasMoved: boolean } | undefined;
  #isLit = false;

  constructor(private readonly listener: EdgeListener) {}

  get isLit(): boolean {
    return this.#isLit;
  }

  get holdsPointer(): boolean {
    return this.#held !== undefined;
  }

  /** `direction` is 1 if a drag to the right widens the panel, and -1 if it narrows it. */
  place(grip: Rect, width: number, direction: 1 | -1): void {
    [this.#grip, this.#width, this.#direction] = [grip, width, direction];
  }

  /** Returns whether the event was the edge's. `isFree` says that no other drag is going on. */
  pointer(event: PointerEvent, isFree: boolean): boolean {
    const held = this.#held;
    const isOver = isFree && event.type !== "leave" && contains(this.#grip, event);
    // A release can be lost, if another program takes the pointer during the drag.
    const isOverWith = event.type === "move"
      ? !event.isLeftHeld
      : event.type === "up" && event.button === 1;
    if (held && isOverWith) {
      this.#held = undefined;
      if (held.hasMoved) this.listener.dropped();
    } else if (held && event.type === "move" && (held.hasMoved ||= event.x !== held.x)) {
      this.listener.dragged(held.width + this.#direction * (event.x - held.x));
    } else if (isOver && event.type === "down" && event.button === 1) {
      if (event.clicks === 2) this.listener.reset();
      this.#held = { x: event.x, width: this.#width, hasMoved: false };
    }
    const wasLit = this.#isLit;
    this.#isLit = isOver || this.holdsPointer;
    if (wasLit !== this.#isLit) this.listener.lit();
    return held !== undefined || this.holdsPointer || (isOver && event.type === "move");
  }
}
