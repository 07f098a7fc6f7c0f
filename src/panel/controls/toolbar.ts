import { type ItemOf, startsVisible } from "../../config/item.ts";
import type { Size } from "../../graphics/geometry.ts";
import type { ItemState } from "../control.ts";
import { toolbarTitle } from "../toolbar-items.ts";
import { stackedHeight } from "./button.ts";
import { Separator } from "./separator.ts";

const LEAST_WIDTH = 120;

/** The heading of a buffer's tool bar. The model puts the buttons after it. */
export class Toolbar extends Separator<ItemOf<"toolbar">> {
  override visible = false;
  #isWanted = startsVisible(this.item);
  #title: string | undefined;

  override get label(): string {
    return this.item.label || (this.#title ?? "");
  }

  /** Reserves room for its buttons, whose own sizes do not count towards the panel's thickness. */
  override measure(): Size {
    const { width } = super.measure();
    return this.arrangement.horizontal
      ? { width, height: stackedHeight(this.look) }
      : { width: this.look.px(LEAST_WIDTH), height: this.look.rowHeight + this.look.px(4) };
  }

  override update(state: ItemState): void {
    super.update(state);
    this.#isWanted = state.visible ?? this.#isWanted;
    if (state.items !== undefined) this.#title = toolbarTitle(state.items);
    this.visible = this.#isWanted && this.#title !== undefined;
  }
}
