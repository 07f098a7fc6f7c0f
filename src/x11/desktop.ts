import type { Scheduler } from "../base/timers.ts";
import { type Color } from "../graphics/color.ts";
import { ClickCounter, isWheel, type MultiClick } from "../input/mouse.ts";
import { type Display, xColor } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { Keyboard } from "./keyboard.ts";
import { Selections } from "./selections.ts";
import { EVENT, xlib } from "./xlib.ts";

const POINTER_GLYPHS = { arrow: 68, text: 152 } as const;

export type PointerShape = keyof typeof POINTER_GLYPHS;

export interface DesktopListener {
  numLockChanged(on: boolean): void;
}

/** What the windows on one display share. */
export class Desktop {
  readonly keyboard: Keyboard;
  readonly selections: Selections;
  readonly clicks = new ClickCounter();
  multiClick: MultiClick = { milliseconds: 400, pixels: 4 };
  /** When the user last pressed a key or a mouse button in a window of ours. */
  inputAt = -Infinity;
  readonly #pointers = new Map<PointerShape, bigint>();
  readonly #filter = (event: XEvent): boolean => {
    const isClick = event.type === EVENT.ButtonPress && !isWheel(event.int(AT.input.detail));
    if (isClick || event.type === EVENT.KeyPress) this.inputAt = performance.now();
    return this.keyboard.filter(event);
  };
  #pointerColors: readonly [Color, Color] | undefined;

  constructor(readonly display: Display, scheduler: Scheduler, listener: DesktopListener) {
    this.keyboard = new Keyboard(display, (on) => listener.numLockChanged(on));
    this.selections = new Selections(display, scheduler);
  }

  /** Reads the connection and hands each event to its window. */
  dispatch(): void {
    this.display.dispatch(this.#filter);
  }

  pointer(shape: PointerShape): bigint {
    if (!this.#pointers.has(shape)) {
      this.#pointers.set(shape, xlib.XCreateFontCursor(this.display.handle, POINTER_GLYPHS[shape]));
      if (this.#pointerColors) this.colorPointers(...this.#pointerColors);
    }
    return this.#pointers.get(shape)!;
  }

  colorPointers(foreground: Color, background: Color): void {
    this.#pointerColors = [foreground, background];
    for (const pointer of this.#pointers.values()) {
      xlib.XRecolorCursor(this.display.handle, pointer, xColor(foreground), xColor(background));
    }
  }
}
