import { latin1 } from "../base/bytes.ts";
import type { Point, Size } from "../graphics/geometry.ts";
import type { Image } from "../graphics/image.ts";
import type { Offset, Steps } from "../graphics/placement.ts";
import type { Display } from "./display.ts";
import { setProperty } from "./properties.ts";

export type WindowRole = "normal" | "utility" | "dialog" | "popup_menu" | "tooltip";

export interface Hints {
  readonly instance: string;
  readonly takesFocus: boolean;
  readonly iconic?: boolean;
  readonly iconPosition?: Point;
  readonly icons?: readonly Image[];
  readonly decorated?: boolean;
  readonly transientFor?: number;
}

export interface SizeHints extends Steps {
  readonly least: Size;
}

/** Tells the window manager about a window, in the layouts of the ICCCM and the EWMH. */
export function setHints(display: Display, window: number, role: WindowRole, hints: Hints): void {
  const set = (name: string, type: string, data: Uint8Array | readonly number[]): void =>
    setProperty(display, window, name, type, data);
  const { iconPosition: at, takesFocus, iconic } = hints;
  const [INPUT, STATE, ICON_POSITION] = [1, 2, 16];
  const flags = INPUT | STATE | (at ? ICON_POSITION : 0);
  set("WM_HINTS", "WM_HINTS", [
    flags,
    Number(takesFocus),
    iconic ? 3 : 1,
    0,
    0,
    at?.x ?? 0,
    at?.y ?? 0,
    0,
    0,
  ]);
  set("WM_CLASS", "STRING", latin1(`${hints.instance}\0ebuttons\0`));
  set("WM_PROTOCOLS", "ATOM", [display.atom("WM_DELETE_WINDOW"), display.atom("_NET_WM_PING")]);
  set("WM_CLIENT_MACHINE", "STRING", latin1(Deno.hostname()));
  set("_NET_WM_PID", "CARDINAL", [Deno.pid]);
  set("_NET_WM_WINDOW_TYPE", "ATOM", [display.atom(`_NET_WM_WINDOW_TYPE_${role.toUpperCase()}`)]);
  const userTime = takesFocus ? display.userTime : 0;
  if (userTime !== undefined) set("_NET_WM_USER_TIME", "CARDINAL", [userTime]);
  if (hints.transientFor !== undefined) set("WM_TRANSIENT_FOR", "WINDOW", [hints.transientFor]);
  if (hints.decorated !== undefined) {
    set("_MOTIF_WM_HINTS", "_MOTIF_WM_HINTS", [2, 0, Number(hints.decorated), 0, 0]);
  }
  if (hints.icons !== undefined) {
    const icons = hints.icons.map(({ width, height, pixels }) => [width, height].concat(pixels));
    set("_NET_WM_ICON", "CARDINAL", ([] as number[]).concat(...icons));
  }
}

/** `placed` says which corner the user placed, if any. */
export function setSizeHints(
  display: Display,
  window: number,
  at: Point,
  { least, base, step }: SizeHints,
  placed: Offset | undefined,
): void {
  const [USER_POSITION, USER_SIZE, LEAST, STEP, BASE, GRAVITY] = [1, 2, 16, 64, 256, 512];
  const flags = USER_SIZE | LEAST | (step ? STEP | BASE : 0) |
    (placed ? USER_POSITION | GRAVITY : 0);
  const gravity = 1 + (placed?.fromRight ? 2 : 0) + (placed?.fromBottom ? 6 : 0);
  const pair = (size: Size | undefined): number[] => [size?.width ?? 0, size?.height ?? 0];
  setProperty(display, window, "WM_NORMAL_HINTS", "WM_SIZE_HINTS", [
    ...[flags, at.x, at.y, 0, 0, ...pair(least), 0, 0, ...pair(step)],
    ...[0, 0, 0, 0, ...pair(base), gravity],
  ]);
}
