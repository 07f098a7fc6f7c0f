import { isEmpty, type Rect, rect } from "../graphics/geometry.ts";
import type { Display } from "./display.ts";
import { Library, TYPES } from "./library.ts";

const { L, I, P, B } = TYPES;

const SYMBOLS = {
  XRRQueryExtension: { parameters: [P, B, B], result: I },
  XRRQueryVersion: { parameters: [P, B, B], result: I },
  XRRGetMonitors: { parameters: [P, L, I, B], result: P },
  XRRFreeMonitors: { parameters: [P], result: "void" },
} as const;

export const libXrandr = new Library("libXrandr.so.2", SYMBOLS, "Debian: libxrandr2");
const xrandr = libXrandr.functions;

/** Offsets in XRRMonitorInfo. */
export const MONITOR = { bytes: 56, x: 20, y: 24, width: 28, height: 32 } as const;

/** None if the library is missing, or the server has not got RandR 1.5. */
export function readMonitors({ handle, root }: Display): Rect[] {
  const [major, minor, count] = [new Int32Array(1), new Int32Array(1), new Int32Array(1)];
  const isThere = libXrandr.isAvailable() && xrandr.XRRQueryExtension(handle, major, minor) &&
    xrandr.XRRQueryVersion(handle, major, minor) && major[0] * 100 + minor[0] >= 105;
  const list = isThere ? xrandr.XRRGetMonitors(handle, root, 1, count) : null;
  if (list === null) return [];
  const view = new Deno.UnsafePointerView(list);
  const monitors = Array.from({ length: count[0] }, (_, index) => {
    const field = (offset: number): number => view.getInt32(index * MONITOR.bytes + offset);
    return rect(field(MONITOR.x), field(MONITOR.y), field(MONITOR.width), field(MONITOR.height));
  });
  xrandr.XRRFreeMonitors(list);
  return monitors.filter((monitor) => !isEmpty(monitor));
}
