// What a window that is already shown asks of the window manager, as the EWMH has it.

import type { Display } from "./display.ts";
import { getWords } from "./properties.ts";
import { MASK, xlib } from "./xlib.ts";

const [WIDE, TALL, FULL] = ["MAXIMIZED_HORZ", "MAXIMIZED_VERT", "FULLSCREEN"];
const FROM_APPLICATION = 1;

/** The names are those of Emacs's `fullscreen` parameter. The first that fits describes a window. */
const STATES = {
  fullboth: [FULL],
  maximized: [WIDE, TALL],
  fullwidth: [WIDE],
  fullheight: [TALL],
  normal: [] as string[],
};

export type WindowState = keyof typeof STATES;

const atomOf = (display: Display, flag: string): number => display.atom(`_NET_WM_STATE_${flag}`);

function ask(display: Display, window: number, type: string, data: readonly number[]): void {
  const event = display.clientMessage(window, type, data);
  const toManager = MASK.SubstructureNotify | MASK.SubstructureRedirect;
  xlib.XSendEvent(display.handle, display.root, 0, toManager, event.bytes);
}

/** Whether there is a window manager that takes this kind of request. */
export function isSupported(display: Display, request: string): boolean {
  return getWords(display, Number(display.root), "_NET_SUPPORTED").includes(display.atom(request));
}

export function stateOf(display: Display, window: number): WindowState {
  const flags = getWords(display, window, "_NET_WM_STATE");
  if (flags.length === 0) return "normal";
  const names = Object.keys(STATES) as WindowState[];
  return names.find((name) => STATES[name].every((flag) => flags.includes(atomOf(display, flag))))!;
}

export function askForState(display: Display, window: number, state: WindowState): void {
  const change = (isAdded: boolean, [first, second]: string[]): void => {
    if (first === undefined) return;
    const atoms = [atomOf(display, first), second ? atomOf(display, second) : 0];
    ask(display, window, "_NET_WM_STATE", [Number(isAdded), ...atoms, FROM_APPLICATION]);
  };
  const lacking = (flags: string[]): string[] =>
    flags.filter((one) => !STATES[state].includes(one));
  change(false, lacking([FULL]));
  if (state !== "fullboth") change(false, lacking([WIDE, TALL]));
  change(true, STATES[state]);
}

/** Sends the time of the user's latest input, by which the window manager decides. */
export function askForFocus(display: Display, window: number): void {
  ask(display, window, "_NET_ACTIVE_WINDOW", [FROM_APPLICATION, display.userTime ?? 0]);
}
