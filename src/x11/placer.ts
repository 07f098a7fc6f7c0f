import { sameData } from "../base/data.ts";
import { type Point, type Rect, type Size } from "../graphics/geometry.ts";
import {
  type Extents,
  fitted,
  framed,
  NO_FRAME,
  type Offset,
  place,
} from "../graphics/placement.ts";
import type { Display } from "./display.ts";
import type { Monitors } from "./monitors.ts";
import { getWords } from "./properties.ts";
import { setSizeHints, type SizeHints } from "./window-hints.ts";
import { stateOf } from "./window-manager.ts";
import { pointerIn, xlib } from "./xlib.ts";

/** Anything thicker round a window is not its frame but a virtual desktop. */
const THICKEST_FRAME = 200;

/** A place along one axis: a share of the screen that the window leaves free, plus pixels. */
export interface Edge {
  readonly permille: number;
  readonly pixels: number;
}

interface Placed {
  readonly id: number;
  readonly size: Size;
  origin(): Point;
  place(area: Rect): void;
}

/** Sizes and places a managed window so that it, and its frame, are in its monitor's work area. */
export class Placer {
  #hints: SizeHints | undefined;
  #offset: Offset | undefined;
  #start: Point = { x: 0, y: 0 };
  /** The size that was last asked for, until the window has a new one. */
  #asked: { wanted: Size; had: Size } | undefined;
  /** The window with its frame, cached because measuring takes several round trips. */
  #outer: Rect | undefined;

  constructor(
    private readonly display: Display,
    private readonly monitors: Monitors,
    private readonly window: Placed,
  ) {}

  /** Places a window that is not yet shown. Without an offset the window manager chooses. */
  start(size: Size, offset: Offset | undefined, hints: SizeHints): void {
    const { monitors } = this;
    const home = offset ? place(size, offset, monitors.screen) : monitors.active();
    const wanted = { ...home, ...size };
    const area = fitted(wanted, NO_FRAME, monitors.roomFor(home, wanted), hints);
    [this.#offset, this.#start] = [offset, area];
    this.window.place(area);
    this.setHints(hints);
  }

  setHints(hints: SizeHints): void {
    this.#hints = hints;
    setSizeHints(this.display, this.window.id, this.#start, hints, this.#offset);
  }

  /** The window with its frame. */
  outer(): Rect {
    if (this.#outer) return this.#outer;
    const inner = { ...this.window.origin(), ...this.window.size };
    return this.#outer = framed(inner, this.#frame(inner));
  }

  /** The window may have a new place or size. */
  moved(): void {
    this.#outer = undefined;
  }

  /**
   * Asks for as much of a size, and a place, as fits. Returns whether that is a change. The window
   * manager has the last word.
   */
  resize(size: Size, { left, top }: { left?: Edge; top?: Edge } = {}): boolean {
    const { display, window } = this;
    if (this.#hints === undefined) return false;
    const now = { ...window.origin(), ...window.size };
    const frame = this.#frame(now);
    this.#outer = framed(now, frame);
    const outer = framed({ ...now, ...size }, frame);
    const along = ({ permille, pixels }: Edge, axis: keyof Size): number =>
      Math.round((this.monitors.screen[axis] - outer[axis]) * permille / 1000) + pixels;
    const wanted = {
      ...size,
      x: left ? along(left, "width") + frame.left : now.x,
      y: top ? along(top, "height") + frame.top : now.y,
    };
    const near = framed(left || top ? wanted : now, frame);
    const area = this.monitors.roomFor(near, framed(wanted, frame));
    const fit = fitted(wanted, frame, area, this.#hints);
    if ((sameData(fit, now) && !this.#isWaiting) || this.#isMaximized()) return false;
    const [width, height] = [Math.max(1, fit.width), Math.max(1, fit.height)];
    this.#asked = { wanted: { width, height }, had: window.size };
    if (fit.x === now.x && fit.y === now.y) {
      xlib.XResizeWindow(display.handle, BigInt(window.id), width, height);
      return true;
    }
    // A position is that of the frame's corner which the window's gravity names.
    const x = fit.x + (this.#offset?.fromRight ? frame.right : -frame.left);
    const y = fit.y + (this.#offset?.fromBottom ? frame.bottom : -frame.top);
    xlib.XMoveResizeWindow(display.handle, BigInt(window.id), x, y, width, height);
    return true;
  }

  /** For when the window has got its frame, or the monitors have changed. */
  refit(): void {
    this.resize(this.#isWaiting ? this.#asked!.wanted : this.window.size);
  }

  get #isWaiting(): boolean {
    return this.#asked?.had === this.window.size;
  }

  #isMaximized(): boolean {
    return ["fullboth", "maximized"].includes(stateOf(this.display, this.window.id));
  }

  #frame(inner: Rect): Extents {
    const [left, right, top, bottom] = getWords(this.display, this.window.id, "_NET_FRAME_EXTENTS");
    const frame = bottom === undefined ? this.#measureFrame(inner) : { left, right, top, bottom };
    return Object.values(frame).every((side) => side >= 0 && side < THICKEST_FRAME)
      ? frame
      : NO_FRAME;
  }

  /** For a window manager without _NET_FRAME_EXTENTS. The frame is the root's child above us. */
  #measureFrame(inner: Rect): Extents {
    const { display } = this;
    const [unused, parent, children] = [1, 2, 3].map(() => new BigUint64Array(1));
    return display.ignoringErrors(() => {
      let top = BigInt(this.window.id);
      while (xlib.XQueryTree(display.handle, top, unused, parent, children, unused)) {
        xlib.XFree(pointerIn(children));
        if (parent[0] === display.root) break;
        top = parent[0];
      }
      if (Number(top) === this.window.id) return NO_FRAME;
      const { x, y, width, height } = display.areaOf(top);
      const [left, above] = [inner.x - x, inner.y - y];
      const [right, bottom] = [width - inner.width - left, height - inner.height - above];
      return { left, right, top: above, bottom };
    });
  }
}
