import type { ItemOf } from "../../config/item.ts";
import type { Color } from "../../graphics/color.ts";
import type { Size } from "../../graphics/geometry.ts";
import type { Dropped } from "../../input/events.ts";
import type { Status } from "../control.ts";
import { Button } from "./button.ts";

/** Runs its command once for each file dropped on it, or once for dropped text. */
export class DropTarget extends Button<ItemOf<"drop">> {
  override get focusable(): boolean {
    return false;
  }
  /** Something is being dragged over it. */
  offered = false;

  override measure(): Size {
    const { width, height } = super.measure();
    return { width, height: this.arrangement.horizontal ? height : Math.round(height * 1.6) };
  }

  override handle(): boolean {
    return false;
  }

  /** A press drops the clipboard's text on it. */
  override press(): void {
    this.context.paste("CLIPBOARD", (text) => this.enter(text));
  }

  override enter(text: string): void {
    this.choose(text);
  }

  receive(dropped: Dropped): void {
    for (const value of "files" in dropped ? dropped.files : [dropped.text]) this.choose(value);
  }

  protected override get icon(): string | undefined {
    return this.item.icon ?? (this.arrangement.hasIcons ? "inbox" : undefined);
  }

  protected override get outline(): Color {
    return this.offered ? this.look.colors.accent : this.look.colors.outline;
  }

  protected override fill(_: Status): Color {
    return this.offered ? this.look.colors.selected : this.look.colors.surface;
  }
}
