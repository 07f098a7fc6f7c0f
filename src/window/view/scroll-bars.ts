import type { HeardOf } from "../../emacs/link.ts";
import { mix } from "../../graphics/color.ts";
import { clamp, contains, type Point } from "../../graphics/geometry.ts";
import type { PointerEvent } from "../../input/events.ts";
import { placeBar, type PlacedBar, type ScrollBar, startFor } from "../../terminal/scroll-bar.ts";
import { Patch } from "../../x11/patch.ts";
import type { XWindow } from "../../x11/window.ts";
import type { WindowContext } from "../common/context.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { TerminalView } from "./terminal-view.ts";

const THICKNESS = 5;
const MOST_BARS = 200;
/** How much of the text's colour a thumb has, at rest and under the pointer. */
const INK = { resting: 0.42, active: 0.7 };
const [LEFT_BUTTON, MIDDLE_BUTTON] = [1, 2];
const MOVE = "(apply #'ebuttons-scroll-bars-move value)";

interface Drag {
  readonly index: number;
  /** The bar and its place, as they were when the drag began. */
  readonly bar: ScrollBar;
  readonly placed: PlacedBar;
  /** From the thumb's top to the pointer. */
  readonly grip: number;
  top: number;
}

/** The scroll bars of Emacs's windows. */
export class ScrollBars {
  #told: HeardOf<"scroll-bars"> | undefined;
  #origin: Point = { x: 0, y: 0 };
  #bars: ScrollBar[] = [];
  #placed: PlacedBar[] = [];
  readonly #thumbs: Patch[] = [];
  #hovered = -1;
  #held: number | undefined;
  #drag: Drag | undefined;
  /** Emacs gets one move at a time. Of those that wait meanwhile, only the latest counts. */
  #isMoving = false;
  #nextMove: (() => void) | undefined;

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly side: PanelSide,
    private readonly view: TerminalView,
  ) {
    side.link?.on("scroll-bars", (told) => {
      this.#told = told;
      this.layOut(this.#origin);
    });
  }

  get holdsPointer(): boolean {
    return this.#held !== undefined;
  }

  /** `origin` is the corner of the first cell. */
  layOut(origin: Point): void {
    this.#origin = origin;
    if (this.#told === undefined) return;
    const { appearance: { terminal: { cell }, look } } = this.side;
    const { area, screen: { columns, rows } } = this.view;
    const measures = { side: this.#side, area, origin, cell, columns };
    const thickness = Math.min(look.px(THICKNESS), cell.width);
    const bars = this.#told.bars.slice(0, MOST_BARS);
    this.#bars = bars.filter(({ covered }) => !covered?.includes(measures.side));
    this.#placed = this.#bars.map((bar) => {
      // Until Emacs has followed a change of size, its windows may reach beyond the cells.
      const top = clamp(bar.top, 0, rows - 1);
      const [left, right] = [clamp(bar.left, 0, columns), clamp(bar.right, 1, columns)];
      const inside = { ...bar, left, right, top, rows: clamp(bar.rows, 1, rows - top) };
      return placeBar(inside, { ...measures, thickness });
    });
    this.#show();
  }

  /** Returns whether the event was a scroll bar's. */
  pointer(event: PointerEvent): boolean {
    if (event.type === "leave") {
      this.#hover(-1);
      return false;
    }
    if (this.#held !== undefined) {
      if (event.type === "move") this.#dragTo(event.y);
      else if (event.type === "up" && event.button === this.#held) this.#release();
      return true;
    }
    const isJump = event.type === "down" && event.button === MIDDLE_BUTTON;
    const index = this.#placed.findIndex((placed) =>
      contains(placed.trough, event) && (!placed.isOnDivider || isJump || isAbreast(placed, event))
    );
    this.#hover(index);
    if (index < 0 || event.type !== "down") return index >= 0 && event.type === "move";
    if (event.button !== LEFT_BUTTON && !isJump) return false;
    this.#press(index, event, isJump);
    this.#held = event.button;
    return true;
  }

  /** What Lisp has chosen comes first, then the setting, and then Emacs's own default. */
  get #side(): "left" | "right" {
    const { side, isChosen } = this.#told!;
    const { scroll_bar: setting } = this.context.config().window;
    if (side === "usual") return setting ?? "right";
    return isChosen ? side : setting ?? side;
  }

  #press(index: number, at: Point, isJump: boolean): void {
    const [bar, placed] = [this.#bars[index], this.#placed[index]];
    const { thumb } = placed;
    this.#isMoving = false;
    if (!isJump && !isAbreast(placed, at)) return this.#move(bar, "by", at.y < thumb.y ? -1 : 1);
    const grip = isJump ? thumb.height >> 1 : at.y - thumb.y;
    this.#drag = { index, bar, placed, grip, top: thumb.y };
    this.#dragTo(at.y);
  }

  #dragTo(y: number): void {
    const drag = this.#drag;
    if (drag === undefined) return;
    const { trough, thumb } = drag.placed;
    const top = clamp(y - drag.grip, trough.y, trough.y + trough.height - thumb.height);
    if (top === drag.top) return;
    drag.top = top;
    this.#show();
    this.#move(drag.bar, "to", startFor(drag.bar, drag.placed, top));
  }

  #release(): void {
    this.#held = this.#drag = undefined;
    this.#show();
  }

  #move(bar: ScrollBar, how: "to" | "by", amount: number): void {
    if (this.#isMoving) return void (this.#nextMove = () => this.#move(bar, how, amount));
    [this.#isMoving, this.#nextMove] = [true, undefined];
    this.side.run({
      type: "emacs",
      command: { label: "Scroll", command: MOVE, value: [bar.left, bar.top, how, amount] },
      began: () => {
        this.#isMoving = false;
        this.#nextMove?.();
      },
    });
  }

  #hover(index: number): void {
    if (index === this.#hovered) return;
    this.#hovered = index;
    this.#show();
  }

  #show(): void {
    const { foreground, background } = this.side.appearance.theme;
    const drag = this.#drag;
    for (const spare of this.#thumbs.splice(this.#placed.length)) spare.destroy();
    this.#placed.forEach(({ thumb }, index) => {
      const isDragged = index === drag?.index;
      const area = isDragged ? { ...drag.placed.thumb, y: drag.top } : thumb;
      const ink = isDragged || index === this.#hovered ? INK.active : INK.resting;
      this.#thumbs[index] ??= new Patch(this.context.desktop.display, this.window, area);
      this.#thumbs[index].show(area, mix(background, foreground, ink));
    });
  }
}

const isAbreast = ({ thumb }: PlacedBar, { y }: Point): boolean =>
  y >= thumb.y && y < thumb.y + thumb.height;
