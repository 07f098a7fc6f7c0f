import { latin1 } from "../base/bytes.ts";
import type { Point, Size } from "../graphics/geometry.ts";
import type { Image } from "../graphics/image.ts";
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

export interface SizeHints {
  readonly least: Size;
  /** The window grows from `base` by whole steps. */
  readonly base?: Size;
  readonly step?: Size;
  /** Which corner the user placed, if any. */
  readonly placed?: { readonly fromRight: boolean; readonly fromBottom: boolean };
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
  set("WM_PROTOCOLS", "ATOM", [display.atom("WM_DELETE_WINDOW")]);
  set("WM_CLIENT_MACHINE", "STRING", latin1(Deno.hostname()));
  set("_NET_WM_PID", "CARDINAL", [Deno.pid]);
  set("_NET_WM_WINDOW_TYPE", "ATOM", [display.atom(`_NET_WM_WINDOW_TYPE_${role.toUpperCase()}`)]);
  if (!takesFocus) set("_NET_WM_USER_TIME", "CARDINAL", [0]);
  if (hints.transientFor !== undefined) set("WM_TRANSIENT_FOR", "WINDOW", [hints.transientFor]);
  if (hints.decorated !== undefined) {
    set("_MOTIF_WM_HINTS", "_MOTIF_WM_HINTS", [2, 0, Number(hints.decorated), 0, 0]);
  }
  if (hints.icons !== undefined) {
    set("_NET_WM_ICON", "CARDINAL", hints.icons.flatMap((i) => [i.width, i.height, ...i.pixels]));
  }
}

export function setSizeHints(display: Display, window: number, at: Point, hints: SizeHints): void {
  const { least, base, step, placed } = hints;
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
