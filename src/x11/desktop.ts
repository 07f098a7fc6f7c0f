import type { Scheduler } from "../base/timers.ts";
import { type Color } from "../graphics/color.ts";
import { ClickCounter, type MultiClick } from "../input/mouse.ts";
import { type Display, xColor } from "./display.ts";
import { Keyboard } from "./keyboard.ts";
import { Selections } from "./selections.ts";
import { xlib } from "./xlib.ts";

const POINTER_GLYPHS = { arrow: 68, text: 152 } as const;

export type PointerShape = keyof typeof POINTER_GLYPHS;

/** What the windows on one display share. */
export class Desktop {
  readonly keyboard: Keyboard;
  readonly selections: Selections;
  readonly clicks = new ClickCounter();
  multiClick: MultiClick = { milliseconds: 400, pixels: 4 };
  readonly #pointers = new Map<PointerShape, bigint>();
  #pointerColors: readonly [Color, Color] | undefined;

  constructor(readonly display: Display, scheduler: Scheduler) {
    this.keyboard = new Keyboard(display);
    this.selections = new Selections(display, scheduler);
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
