// How one entry of the footer looks: its text, then any progress, then any button.

import { describeSize } from "../base/sizes.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { centred, clamp, EMPTY, inset, type Rect, rect } from "../graphics/geometry.ts";
import { drawBox, fillRounded } from "../graphics/shapes.ts";
import type { Look } from "./look.ts";

const BAR_LENGTH = 72;
/** The bar, and then the figures, are left out rather than leave the text less than this. */
const LEAST_TEXT = 120;

export interface FooterButton {
  readonly label: string;
  run(): void;
}

/** In bytes. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface Message {
  readonly text: string;
  readonly isError: boolean;
  readonly progress?: Progress;
  readonly button?: FooterButton;
}

const shareOf = ({ done, total }: Progress): number => total > 0 ? clamp(done / total, 0, 1) : 0;

export const describeProgress = (progress: Progress): string =>
  `${Math.floor(100 * shareOf(progress))}% of ${describeSize(progress.total)}`;

export class FooterCell {
  readonly area: Rect;
  readonly button: Rect;
  readonly #bar: Rect;
  readonly #figures: Rect;
  readonly #text: Rect;
  readonly #lines: readonly string[];

  /** It takes what it needs of `room`, from one end. */
  constructor(
    private readonly look: Look,
    readonly message: Message,
    room: Rect,
    end: "left" | "right",
  ) {
    const { text, progress, button } = message;
    const gap = look.inset;
    const least = Math.min(look.px(LEAST_TEXT), look.text.labelWidth(text));
    const buttonWidth = button ? look.text.width(button.label) + 2 * look.inset : 0;
    let spare = room.width - (button ? buttonWidth + gap : 0);
    const take = (width: number): number => {
      if (!progress || spare - width - gap < least) return 0;
      spare -= width + gap;
      return width;
    };
    // The widest figures, so that nothing moves as they change.
    const full = progress ? describeProgress({ ...progress, done: progress.total }) : "";
    const figuresWidth = take(look.text.width(full));
    const barWidth = take(look.px(BAR_LENGTH));
    const most = Math.max(1, Math.floor(room.height / look.text.height));
    this.#lines = look.text.wrapped(text, spare, most);
    const textWidth = Math.max(0, ...this.#lines.map((line) => look.text.width(line)));
    const width = room.width - spare + textWidth;
    let x = end === "left" ? room.x : room.x + room.width - width;
    this.area = rect(x, room.y, width, room.height);
    const next = (width: number): Rect => {
      if (width === 0) return EMPTY;
      x += width + gap;
      return rect(x - width - gap, room.y, width, room.height);
    };
    this.#text = next(textWidth);
    this.#bar = next(barWidth);
    this.#figures = next(figuresWidth);
    this.button = next(buttonWidth);
  }

  paint(canvas: Canvas, button: "idle" | "hovered" | "pressed"): void {
    const { look, look: { colors }, message } = this;
    const ink = message.isError ? colors.error : message.button ? colors.text : colors.muted;
    look.text.drawLines(canvas, this.#lines, this.#text, ink);
    if (message.progress) this.#paintProgress(canvas, message.progress);
    if (!message.button) return;
    drawBox(canvas, inset(this.button, 0, look.px(2)), {
      fill: { idle: colors.raised, hovered: colors.hover, pressed: colors.pressed }[button],
      radius: look.px(4),
      border: colors.outline,
      borderWidth: look.hairline,
    });
    look.text.draw(canvas, message.button.label, this.button, colors.text, "centre");
  }

  #paintProgress(canvas: Canvas, progress: Progress): void {
    const { look, look: { colors } } = this;
    const bar = centred({ width: this.#bar.width, height: look.px(4) }, this.#bar);
    fillRounded(canvas, bar, bar.height, colors.pressed);
    const filled = { ...bar, width: Math.round(bar.width * shareOf(progress)) };
    fillRounded(canvas, filled, bar.height, colors.accent);
    if (this.#figures.width === 0) return;
    look.text.draw(canvas, describeProgress(progress), this.#figures, colors.muted, "centre");
  }
}
