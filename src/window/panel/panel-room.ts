import { UserError } from "../../base/errors.ts";
import { PanelMemory, type WidthKey } from "../../config/files/panel-memory.ts";
import { type Item, valueAt } from "../../config/item.ts";
import { PANEL_WIDTHS } from "../../config/limits.ts";
import { clamp } from "../../graphics/geometry.ts";
import type { Look } from "../../panel/look.ts";
import type { WindowContext } from "../common/context.ts";

/** A width that was chosen on a large screen must leave room for Emacs on a small one. */
const MOST_OF_SCREEN = 0.7;

/** The panel's width and its folded groups: as configured, until the user changes them by hand. */
export class PanelRoom {
  readonly #memory: PanelMemory;
  readonly #key: WidthKey;
  /** At 96 dpi, while a drag is going on. */
  #dragged: number | undefined;
  #hasWarned = false;

  constructor(
    private readonly context: WindowContext,
    hasEditor: boolean,
    private readonly look: () => Look,
    private readonly warn: (text: string) => void,
  ) {
    this.#memory = new PanelMemory(context.instance);
    this.#key = hasEditor ? "width" : "widthAlone";
  }

  /** In the screen's pixels. Undefined if it is to follow the labels. */
  get width(): number | undefined {
    const { config, desktop } = this.context;
    const width = this.#dragged ?? this.#memory.width(this.#key) ?? config().panel.width;
    if (width === undefined) return undefined;
    const most = Math.round(desktop.monitors.screen.width * MOST_OF_SCREEN);
    return Math.min(most, this.look().px(clamp(width, PANEL_WIDTHS.least, PANEL_WIDTHS.most)));
  }

  drag(pixels: number): void {
    this.#dragged = clamp(pixels / this.look().scale, PANEL_WIDTHS.least, PANEL_WIDTHS.most);
  }

  /** Remembers the width that a drag has come to. */
  drop(): void {
    if (this.#dragged !== undefined) this.#setWidth(this.#dragged);
  }

  forgetWidth(): void {
    this.#setWidth(undefined);
  }

  isFolded(heading: Item): boolean {
    return this.#memory.isFolded(heading.id) ?? valueAt(heading, "folded") ?? false;
  }

  /** Only a difference from the configuration is kept, so that editing `folded` has an effect. */
  fold(heading: Item, isFolded: boolean): void {
    const isAsWritten = isFolded === (valueAt(heading, "folded") ?? false);
    this.#saving(() => this.#memory.setFolded(heading.id, isAsWritten ? undefined : isFolded));
  }

  #setWidth(width: number | undefined): void {
    this.#dragged = undefined;
    this.#saving(() => this.#memory.setWidth(this.#key, width));
  }

  #saving(change: () => void): void {
    try {
      change();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (!this.#hasWarned) {
        this.warn(`The panel's layout will not be remembered: ${error.message}`);
      }
      this.#hasWarned = true;
    }
  }
}
