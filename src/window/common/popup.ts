import { sameData } from "../../base/data.ts";
import type { Rect } from "../../graphics/geometry.ts";
import type { WindowEvent } from "../../input/events.ts";
import type { Desktop } from "../../x11/desktop.ts";
import { setHints } from "../../x11/window-hints.ts";
import { XWindow } from "../../x11/window.ts";

/** An unmanaged window that appears only once it has something to show. */
export class Popup {
  readonly window: XWindow;
  #area: Rect;
  #isShown = false;

  constructor(
    desktop: Desktop,
    area: Rect,
    role: "popup_menu" | "tooltip",
    receive: (event: WindowEvent) => void = () => {},
  ) {
    this.#area = area;
    this.window = new XWindow(desktop, area, { event: receive }, true);
    this.window.setPointer("arrow");
    setHints(desktop.display, this.window.id, role, { instance: role, takesFocus: false });
  }

  get area(): Rect {
    return this.#area;
  }

  place(area: Rect): void {
    if (!sameData(area, this.#area)) this.window.place(this.#area = area);
  }

  show(): void {
    if (!this.#isShown) this.window.show();
    this.#isShown = true;
    this.window.canvas.show();
  }
}
