import { sameData } from "../../base/data.ts";
import { Alarm } from "../../base/timers.ts";
import { wantedSize } from "../../config/window-size.ts";
import { EMPTY, rect, type Size } from "../../graphics/geometry.ts";
import type { PointerEvent } from "../../input/events.ts";
import { PanelEdge } from "../../panel/edge.ts";
import { isHorizontal } from "../../panel/window-layout.ts";
import { parseGeometry } from "../../x11/geometry.ts";
import type { XWindow } from "../../x11/window.ts";
import type { WindowContext } from "../common/context.ts";
import type { PanelSide } from "./panel-side.ts";

const FOOTER_LINES = 6;
const LEAST = { width: 16, height: 16 };
/** A window manager does not say when the user has let go of the frame. */
const RESIZED_AFTER_MS = 400;

/** The size of the panel's own window, which follows its items unless the user has chosen one. */
export class AloneLayout {
  /** From a geometry, or the user's own height. The user's width is the room's to keep. */
  #fixed: { width?: number; height?: number } = {};
  /** The size last asked for. */
  #requested: Size | undefined;
  /** The lengths that have been asked for since the user last chose one. Any other is theirs. */
  readonly #known = { width: new Set<number>(), height: new Set<number>() };
  /** Until then, a new size is the window manager's doing. */
  #hasAppeared = false;
  readonly #resized: Alarm;
  readonly #edge: PanelEdge = new PanelEdge({
    dragged: (width) => {
      this.#takeWidth(width);
      this.fit();
    },
    dropped: () => this.side.room.drop(),
    reset: () => {
      this.side.room.forgetWidth();
      this.fit();
    },
    lit: () => this.window.setPointer(this.#edge.isLit ? "resize" : "arrow"),
  });

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly side: PanelSide,
  ) {
    this.#resized = new Alarm(context.timers, () => side.room.drop());
  }

  /** Gives the window its first size and place. */
  place(): void {
    const { width, height, offset } = wantedSize(
      this.context.config().windowLayers,
      false,
      parseGeometry,
    );
    this.#fixed = { width: width?.amount, height: height?.amount };
    this.window.placer.start(this.#requested = this.#size, offset, { least: LEAST });
    this.#expect(this.#requested);
    this.layOut();
  }

  /** Takes what is meant for the edge, and gives the rest to the panel. */
  pointer(event: PointerEvent): void {
    const { model, menus, input } = this.side;
    const isEdges = this.#edge.pointer(event, !model.panel.holdsPointer && !menus.isOpen);
    input.pointer(isEdges ? { type: "leave" } : event);
  }

  /** The window may have a new size. Dragging the window manager's frame counts as dragging the edge. */
  configured(hasAppeared: boolean): void {
    const { size } = this.window;
    const isUsers = (axis: keyof Size): boolean => {
      if (!this.#hasAppeared || !this.#isResizable || this.#known[axis].has(size[axis])) {
        return false;
      }
      this.#known[axis].clear();
      return true;
    };
    // Lists make use of any height. Plain buttons take theirs back when they next change.
    const hasLists = this.side.model.panel.controls.some(({ item: { kind } }) =>
      kind === "list" || kind === "tree"
    );
    if (isUsers("height") && hasLists) this.#fixed.height = size.height;
    if (isUsers("width")) {
      this.#takeWidth(size.width);
      this.#requested = this.#size;
      this.#resized.set(RESIZED_AFTER_MS);
    }
    this.#expect(size);
    this.#hasAppeared ||= hasAppeared;
  }

  /** Fits the window to the items, and the items to the window. */
  fit(): void {
    if (this.#requested === undefined) return;
    this.resize();
    this.layOut();
  }

  resize(): void {
    const [size, before] = [this.#size, this.#requested];
    if (before === undefined || sameData(size, before)) return;
    // While items are held in their places, the window must not shrink from under them.
    const axis = this.#isColumn ? "height" : "width";
    if (size[axis] < before[axis] && this.side.model.panel.isHeld && !this.side.hasTab) return;
    this.#expect(size);
    this.window.placer.resize(this.#requested = size);
  }

  layOut(): void {
    const { model, footer, tab, hasTab, appearance: { look } } = this.side;
    const { width, height } = this.window.size;
    const footerHeight = Math.min(this.#footerHeight(width), height >> 1);
    const area = rect(0, 0, width, height - footerHeight);
    model.panel.setArea(hasTab ? EMPTY : area);
    tab.place(hasTab ? area : EMPTY, this.context.config().panel.side);
    const grip = look.px(3);
    this.#edge.place(this.#isResizable ? rect(width - grip, 0, grip, height) : EMPTY, width, 1);
    footer.area = rect(0, height - footerHeight, width, footerHeight);
    footer.needsPaint = true;
    this.window.setBackground(look.colors.surface);
  }

  get #isColumn(): boolean {
    return !isHorizontal(this.context.config().panel.side);
  }

  get #isResizable(): boolean {
    return this.#isColumn && !this.side.hasTab;
  }

  #expect({ width, height }: Size): void {
    this.#known.width.add(width);
    this.#known.height.add(height);
  }

  /** The user's width beats that of a geometry too. */
  #takeWidth(width: number): void {
    this.#fixed.width = undefined;
    this.side.room.drag(width);
  }

  /** Only messages make the footer take room. The busy mark has a strip of its own, if there is a link. */
  #footerHeight(width: number): number {
    const { footer, link, appearance: { look } } = this.side;
    if (this.side.hasTab) return 0;
    if (footer.messages.length > 0) return footer.height(look, width, FOOTER_LINES);
    return link ? look.px(12) : 0;
  }

  get #size(): Size {
    const { model: { panel }, room, tab, hasTab } = this.side;
    if (hasTab) return tab.size;
    const natural = panel.naturalSize;
    const width = this.#fixed.width ?? (this.#isColumn ? room.width : undefined) ?? natural.width;
    const own = this.#isColumn ? panel.heightAt(width) : natural.height;
    return { width, height: this.#fixed.height ?? own + this.#footerHeight(width) };
  }
}
