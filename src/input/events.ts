import type { Point } from "../graphics/geometry.ts";
import type { Keystroke } from "./translate.ts";

export interface ButtonEvent extends Point {
  readonly type: "down" | "up";
  readonly button: number;
  readonly clicks: number;
  readonly modifiers: number;
  readonly time: number;
}

export interface MotionEvent extends Point {
  readonly type: "move";
  readonly isLeftHeld: boolean;
  readonly modifiers: number;
}

export type PointerEvent = ButtonEvent | MotionEvent | { readonly type: "leave" };

export type Dropped = { readonly files: readonly string[] } | { readonly text: string };

/** What happens to a window, with nothing of X left in it. */
export type WindowEvent =
  | PointerEvent
  | { readonly type: "key"; readonly stroke: Keystroke }
  | { readonly type: "enter" }
  | { readonly type: "focus"; readonly focused: boolean }
  | { readonly type: "resize" }
  | { readonly type: "close" };

export function isPointerEvent(event: WindowEvent): event is PointerEvent {
  return event.type === "move" || event.type === "down" || event.type === "up" ||
    event.type === "leave";
}

/** The same event as seen from another origin. */
export function shifted(event: PointerEvent, by: Point): PointerEvent {
  return event.type === "leave" ? event : { ...event, x: event.x + by.x, y: event.y + by.y };
}
