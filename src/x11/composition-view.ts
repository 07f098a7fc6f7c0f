import type { Caret, Composition } from "../graphics/composition.ts";
import { rect, type Size } from "../graphics/geometry.ts";
import { WindowCanvas } from "./canvas.ts";
import { createWindow } from "./create-window.ts";
import type { Display } from "./display.ts";
import { MASK, xlib } from "./xlib.ts";

/** Unfinished text, in a child window at the caret, so that nothing under it need be redrawn. */
export class CompositionView {
  readonly #window: bigint;
  readonly #canvas: WindowCanvas;
  #area = rect(0, 0, 1, 1);

  constructor(private readonly display: Display, parent: number) {
    this.#window = createWindow(display, this.#area, MASK.Exposure, false, BigInt(parent));
    this.#canvas = new WindowCanvas(display, this.#window, this.#area);
    display.receive(Number(this.#window), () => {
      this.#canvas.present({ ...this.#area, x: 0, y: 0 });
      this.#canvas.show();
    });
  }

  show(composition: Composition, caret: Caret, parent: Size): void {
    const { handle } = this.display;
    const area = this.#area = composition.areaAt(caret, parent);
    xlib.XMoveResizeWindow(handle, this.#window, area.x, area.y, area.width, area.height);
    xlib.XMapRaised(handle, this.#window);
    this.#canvas.resize(area);
    composition.paint(this.#canvas, caret, area);
    this.#canvas.show();
  }

  destroy(): void {
    this.display.receive(Number(this.#window), undefined);
    this.#canvas.destroy();
    xlib.XDestroyWindow(this.display.handle, this.#window);
  }
}
