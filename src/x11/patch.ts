import type { Color } from "../graphics/color.ts";
import type { Rect } from "../graphics/geometry.ts";
import { createWindow } from "./create-window.ts";
import type { Display } from "./display.ts";
import type { XWindow } from "./window.ts";
import { xlib } from "./xlib.ts";

/**
 * A rectangle of one colour that lies over a window's picture. The server keeps it there, so
 * drawing beneath it costs nothing more. The pointer's events pass through to the window.
 */
export class Patch {
  readonly #xid: bigint;
  #color: Color | undefined;

  constructor(private readonly display: Display, private readonly parent: XWindow, area: Rect) {
    this.#xid = createWindow(display, area, 0n, false, BigInt(parent.id));
  }

  show({ x, y, width, height }: Rect, color: Color): void {
    const { handle } = this.display;
    xlib.XMoveResizeWindow(handle, this.#xid, x, y, width, height);
    if (color === this.#color) return;
    this.#color = color;
    xlib.XSetWindowBackground(handle, this.#xid, this.parent.canvas.pixel(color));
    xlib.XClearWindow(handle, this.#xid);
    xlib.XMapRaised(handle, this.#xid);
  }

  destroy(): void {
    xlib.XDestroyWindow(this.display.handle, this.#xid);
  }
}
