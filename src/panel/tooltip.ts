import type { Canvas } from "../graphics/canvas.ts";
import { inset, keptInside, largest, type Point, type Rect, rect } from "../graphics/geometry.ts";
import { drawBox } from "../graphics/shapes.ts";
import type { Look } from "./look.ts";

const MOST_LINES = 24;

/** Some text, and below it the keys that do the same. */
export class Tooltip {
  /** On the screen, clear of the pointer. */
  readonly area: Rect;
  readonly #lines: string[];

  constructor(
    private readonly look: Look,
    readonly text: string,
    readonly keys: string,
    pointer: Point,
    screen: Rect,
  ) {
    const { text: lettering } = look;
    this.#lines = text === ""
      ? []
      : lettering.wrapped(text, Math.min(look.px(520), screen.width - 2 * look.inset), MOST_LINES);
    const width =
      largest([...this.#lines.map((line) => lettering.width(line)), look.strong.labelWidth(keys)]) +
      2 * look.inset;
    const height = (this.#lines.length + (keys ? 1 : 0)) * lettering.height +
      look.px(keys && text ? 13 : 10);
    const below = pointer.y + look.px(20);
    const y = below + height > screen.height ? pointer.y - height - look.px(10) : below;
    this.area = keptInside(rect(pointer.x + look.px(8), y, width, height), screen);
  }

  paint(canvas: Canvas): void {
    const { look } = this;
    const { colors, text: lettering } = look;
    const whole = rect(0, 0, this.area.width, this.area.height);
    drawBox(canvas, whole, {
      fill: colors.field,
      radius: 0,
      border: colors.outline,
      borderWidth: look.hairline,
    });
    const room = inset(whole, look.inset, look.px(5));
    lettering.drawLines(canvas, this.#lines, {
      ...room,
      height: this.#lines.length * lettering.height,
    }, colors.text);
    look.strong.drawAt(
      canvas,
      this.keys,
      room.x,
      room.y + room.height - lettering.height,
      colors.accent,
    );
    canvas.present(whole);
  }
}
