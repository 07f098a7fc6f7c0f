import type { Backend } from "../../emacs/backend.ts";
import type { PointerEvent } from "../../input/events.ts";
import type { PanelEdge } from "../../panel/edge.ts";
import type { XWindow } from "../../x11/window.ts";
import type { EditorInput } from "../input/editor-input.ts";
import type { EmacsMenus } from "../menus/emacs-menus.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { ScrollBars } from "../view/scroll-bars.ts";

export interface PointerParts {
  readonly window: XWindow;
  readonly side: PanelSide;
  readonly edge: PanelEdge;
  readonly menus?: EmacsMenus;
  readonly scrollBars: ScrollBars;
  readonly input: EditorInput;
  readonly backend: Backend;
}

/** Gives the event to the part that is under the pointer, or in which a drag has begun. */
export function routePointer(parts: PointerParts, event: PointerEvent): void {
  const { window, side, edge, menus, scrollBars, input, backend } = parts;
  const { holdsPointer } = input;
  const isFree = !holdsPointer && !side.model.panel.holdsPointer;
  if (edge.pointer(event, isFree && !scrollBars.holdsPointer && !side.menus.isOpen)) {
    side.input.pointer({ type: "leave" });
    return window.setPointer("resize");
  }
  const isMenus = menus?.pointer(event, isFree && !scrollBars.holdsPointer);
  const isEditors = holdsPointer || scrollBars.holdsPointer ||
    !(side.input.pointer(event) || isMenus);
  const mayScroll = isFree && (isEditors || event.type !== "down");
  if (mayScroll && scrollBars.pointer(event)) return window.setPointer("arrow");
  if (event.type === "leave") return;
  window.setPointer(isEditors ? "text" : "arrow");
  if (!isEditors) return;
  if (event.type === "move") return backend.isHere ? input.move(event) : undefined;
  // A release is sent even while the line is down, or Emacs would think the button still held.
  if (event.type === "up") return input.button(event);
  side.input.giveUpKeyboard();
  // A press is never kept until the line is up, because its release would have been dropped.
  backend.offer(backend.isHere ? () => input.button(event) : () => {});
}
