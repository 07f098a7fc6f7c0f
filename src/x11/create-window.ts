import type { Rect } from "../graphics/geometry.ts";
import type { Display } from "./display.ts";
import { xlib } from "./xlib.ts";

/** Offsets in XSetWindowAttributes, and the mask that says these are set. */
export const ATTRIBUTES = {
  bytes: 112,
  bitGravity: 32,
  eventMask: 72,
  overrideRedirect: 88,
} as const;
const ATTRIBUTE_MASK = 0x10n | 0x200n | 0x800n;
const INPUT_OUTPUT = 1;
const NORTH_WEST = 1;

export function createWindow(
  display: Display,
  area: Rect,
  events: bigint,
  unmanaged: boolean,
  parent: bigint = display.root,
): bigint {
  const attributes = new DataView(new ArrayBuffer(ATTRIBUTES.bytes));
  attributes.setInt32(ATTRIBUTES.bitGravity, NORTH_WEST, true);
  attributes.setBigUint64(ATTRIBUTES.eventMask, events, true);
  attributes.setInt32(ATTRIBUTES.overrideRedirect, Number(unmanaged), true);
  const { handle } = display;
  const { x, y, width, height } = area;
  const values = new Uint8Array(attributes.buffer);
  return xlib.XCreateWindow(
    handle,
    parent,
    x,
    y,
    width,
    height,
    0,
    0,
    INPUT_OUTPUT,
    null,
    ATTRIBUTE_MASK,
    values,
  );
}
