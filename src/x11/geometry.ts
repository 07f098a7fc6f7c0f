import type { Geometry } from "../graphics/placement.ts";
import { cString } from "../posix/libc.ts";
import { libX11, xlib } from "./xlib.ts";

const [HAS_X, HAS_Y, HAS_WIDTH, HAS_HEIGHT, FROM_RIGHT, FROM_BOTTOM] = [1, 2, 4, 8, 16, 32];

export function parseGeometry(text: string): Geometry {
  libX11.open();
  const [x, y, width, height] = [1, 2, 3, 4].map(() => new Int32Array(1));
  const flags = xlib.XParseGeometry(cString(text), x, y, width, height);
  return {
    width: flags & HAS_WIDTH ? width[0] : undefined,
    height: flags & HAS_HEIGHT ? height[0] : undefined,
    offset: flags & (HAS_X | HAS_Y)
      ? {
        x: x[0],
        y: y[0],
        fromRight: (flags & FROM_RIGHT) !== 0,
        fromBottom: (flags & FROM_BOTTOM) !== 0,
      }
      : undefined,
  };
}
