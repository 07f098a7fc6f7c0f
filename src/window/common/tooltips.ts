import { listOf, textOf } from "../../base/data.ts";
import { Alarm, type Scheduler } from "../../base/timers.ts";
import { type ActingItem, canAct, commandName } from "../../config/item.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Point } from "../../graphics/geometry.ts";
import { badgeText } from "../../panel/badge.ts";
import type { Control } from "../../panel/control.ts";
import type { Listed } from "../../panel/listing.ts";
import type { Look } from "../../panel/look.ts";
import { Tooltip } from "../../panel/tooltip.ts";
import type { Desktop } from "../../x11/desktop.ts";
import type { XWindow } from "../../x11/window.ts";
import { Popup } from "./popup.ts";

const DELAY_MS = 500;

export interface Tip {
  /** What the pointer is over. The tip stays for as long as that is the same. */
  readonly subject: object | string;
  readonly text: string;
  readonly item?: ActingItem;
  /** Milliseconds until it appears, and for which it then stays. */
  readonly delay?: number;
  readonly duration?: number;
}

/** A control's help, or its label if that may not fit. An icon has both. */
export function tipFor(control: Control | undefined, look: Look): Tip | undefined {
  if (control === undefined) return undefined;
  const { item, label } = control;
  const isCut = look.text.labelWidth(label) > control.area.width - look.iconSize - 3 * look.inset &&
    label.length > 12;
  // An icon has no room for a long badge.
  const badge = control.marks.badge === true ? "" : badgeText(control.marks.badge);
  const name = badge ? `${label} (${badge})` : label;
  const text = control.arrangement.isIcon
    ? [item.help?.startsWith(name) ? "" : name, item.help].filter(Boolean).join("\n")
    : item.help ?? (isCut ? label : undefined);
  if (!text) return undefined;
  return { subject: control, text, item: canAct(item) ? item : undefined };
}

export class Tooltips {
  #wanted: { tip: Tip; window: XWindow; at: Point } | undefined;
  #shown: { tooltip: Tooltip; popup: Popup } | undefined;
  readonly #alarm: Alarm;

  constructor(
    private readonly desktop: Desktop,
    scheduler: Scheduler,
    private readonly look: () => Look,
    private readonly link?: EmacsLink,
  ) {
    this.#alarm = new Alarm(scheduler, () => this.#shown ? this.hide() : this.#appear());
  }

  /** The pointer is at the point of the window, over something with a tip or without. */
  hover(tip: Tip | undefined, window: XWindow, at: Point): void {
    if (tip?.subject !== this.#wanted?.tip.subject) {
      this.hide();
      if (tip) this.#alarm.set(tip.delay ?? DELAY_MS);
    }
    if (this.#shown === undefined) this.#wanted = tip && { tip, window, at };
  }

  hide(): void {
    if (this.#wanted === undefined) return;
    this.#alarm.cancel();
    this.#shown?.popup.window.destroy();
    this.#shown = this.#wanted = undefined;
  }

  paint(): void {
    this.#shown?.popup.show();
  }

  list(): Listed[] {
    if (this.#shown === undefined) return [];
    const { text, keys, area } = this.#shown.tooltip;
    return [{
      id: "tooltip",
      kind: "tooltip",
      label: text,
      enabled: false,
      value: keys,
      ...area,
      inView: true,
    }];
  }

  #appear(): void {
    const wanted = this.#wanted!;
    const { item, duration } = wanted.tip;
    if (duration !== undefined) this.#alarm.set(duration);
    const own = item?.key ?? item?.keys;
    this.#show(own ?? "");
    const name = item && commandName(item);
    if (name === undefined || !this.link?.connected) return;
    this.link.request({ type: "bindings", names: [name] }, (outcome) => {
      const keys = "error" in outcome ? "" : textOf(listOf(outcome.value)[0]);
      if (keys !== "" && this.#wanted === wanted) {
        this.#show([...new Set([own, keys])].filter(Boolean).join("  or  "));
      }
    });
  }

  #show(keys: string): void {
    const { tip, window, at } = this.#wanted!;
    const origin = window.origin();
    const pointer = { x: origin.x + at.x, y: origin.y + at.y };
    const room = this.desktop.monitors.workArea(pointer);
    const tooltip = new Tooltip(this.look(), tip.text, keys, pointer, room);
    const popup = this.#shown?.popup ?? new Popup(this.desktop, tooltip.area, "tooltip");
    popup.place(tooltip.area);
    tooltip.paint(popup.window.canvas);
    this.#shown = { tooltip, popup };
  }
}
