import { latin1, utf8 } from "../base/bytes.ts";
import type { Display } from "./display.ts";
import { bytesAt, pointerIn, xlib } from "./xlib.ts";

const REPLACE = 0;

export interface Property {
  readonly type: number;
  /** The data of an 8-bit property. */
  readonly bytes: Uint8Array;
  /** The data of a 32-bit property. */
  readonly words: readonly number[];
}

/** Xlib takes 32-bit data as an array of longs, of which it reads the lower halves. */
function asLongs(words: readonly number[]): Uint32Array<ArrayBuffer> {
  const halves = new Uint32Array(2 * words.length);
  for (let at = 0; at < words.length; at++) halves[2 * at] = words[at];
  return halves;
}

/** Bytes make an 8-bit property, and numbers a 32-bit one. */
export function setProperty(
  display: Display,
  window: number,
  name: string | number,
  type: string | number,
  data: Uint8Array | readonly number[],
): void {
  const atom = (id: string | number): bigint =>
    BigInt(typeof id === "string" ? display.atom(id) : id);
  const [format, buffer] = data instanceof Uint8Array
    ? [8, data as Uint8Array<ArrayBuffer>]
    : [32, asLongs(data)];
  const { handle } = display;
  xlib.XChangeProperty(
    handle,
    BigInt(window),
    atom(name),
    atom(type),
    format,
    REPLACE,
    buffer,
    data.length,
  );
}

/** Sets a text property under both its ICCCM name and its UTF-8 one. */
export function setTextProperty(
  display: Display,
  window: number,
  name: string,
  text: string,
): void {
  setProperty(display, window, name, "STRING", latin1(text));
  setProperty(display, window, `_NET_${name}`, "UTF8_STRING", utf8(text));
}

/** A property of 32-bit numbers; none if it is not set. */
export function getWords(display: Display, window: number, name: string): readonly number[] {
  return getProperty(display, window, display.atom(name))?.words ?? [];
}

export function getProperty(
  display: Display,
  window: number,
  name: number,
  thenDelete = false,
): Property | undefined {
  const [type, count, remaining, data] = [1, 2, 3, 4].map(() => new BigUint64Array(1));
  const format = new Int32Array(1);
  const failed = xlib.XGetWindowProperty(
    display.handle,
    BigInt(window),
    BigInt(name),
    0n,
    0x1fffffffn,
    thenDelete ? 1 : 0,
    0n,
    type,
    format,
    count,
    remaining,
    data,
  );
  if (failed || type[0] === 0n) return undefined;
  const length = (bits: number): number => format[0] === bits ? Number(count[0]) : 0;
  const longs = new BigUint64Array(bytesAt(pointerIn(data), length(32) * 8).buffer);
  const bytes = bytesAt(pointerIn(data), length(8));
  xlib.XFree(pointerIn(data));
  return {
    type: Number(type[0]),
    bytes,
    words: Array.from(longs, (word) => Number(word & 0xffffffffn)),
  };
}
