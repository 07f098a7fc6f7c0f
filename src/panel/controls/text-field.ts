import { type Data, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { type ActingItem, valueAt } from "../../config/item.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  clamp,
  inset,
  intersection,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { fillRect } from "../../graphics/shapes.ts";
import type { PointerEvent } from "../../input/events.ts";
import { SHIFT } from "../../input/keys.ts";
import type { ControlContext, ControlEvent, ItemState, SelectionName, Status } from "../control.ts";
import { EditableText, fitsInField, TOO_LONG } from "../editable-text.ts";
import { applyEditingKey } from "../editing-keys.ts";
import { type KeyEvent, stepFor } from "../key-event.ts";
import { Scroller } from "../scroller.ts";
import type { Line } from "../text.ts";
import { Captioned } from "./captioned.ts";

const PARTLY_SHOWN = "too long to show whole";

export class TextField<I extends ActingItem> extends Captioned<I> {
  protected readonly content = new EditableText(() => this.#refuse());
  /** What the user has typed and not yet submitted is never overwritten from Emacs. */
  #edited = false;
  #selecting = false;
  #sideways = 0;
  #layout = { text: "", width: -1, lines: [] as Line[] };
  readonly #scroller = new Scroller(() => this.look);

  constructor(item: I, context: ControlContext, repaint: () => void) {
    super(item, context, repaint);
    this.#show(this.#allowed(textOf(super.value)));
  }

  override get value(): Data {
    return this.content.whole;
  }

  override takesKeyboardAt(_point: Point): boolean {
    return true;
  }

  override update(state: ItemState): void {
    super.update(state);
    if (state.value === undefined || (this.#edited && this.followsEmacs)) return;
    const text = this.#allowed(textOf(state.value));
    if (text !== this.content.whole) this.#show(text);
  }

  override handle(event: ControlEvent): boolean {
    if (event.type === "blur") {
      this.content.select(this.content.caret, this.content.caret);
      this.#edited = false;
      return true;
    }
    return event.type === "key"
      ? this.#editing(() => this.#handleKey(event))
      : this.#handlePointer(event);
  }

  override press(): void {
    this.#edited = false;
    this.choose(this.value);
  }

  override enter(text: string): void {
    if (!fitsInField(text)) throw new UserError(`"${this.item.id}" is not set: ${TOO_LONG}`);
    this.content.reset(this.#allowed(text));
    this.press();
  }

  protected measureBody(): Size {
    const { look } = this;
    const lines = this.arrangement.horizontal ? Math.min(2, this.#lineCount) : this.#lineCount;
    return { width: look.px(140), height: lines * look.text.height + 2 * look.px(5) };
  }

  protected paintBody(canvas: Canvas, status: Status): void {
    const { look, content, viewport } = this;
    const { colors, text: lettering } = look;
    this.paintWell(canvas, status);
    canvas.clip(intersection(inset(viewport, -look.hairline, 0), status.clip));
    const lines = this.#lines();
    const [from, to] = content.selection;
    const left = viewport.x - (status.focused ? this.#sideways : 0);
    const first = Math.floor(this.#scroller.offset / lettering.height);
    lines.slice(first, first + this.#lineCount + 1).forEach(({ start, end }, index) => {
      const top = viewport.y + (first + index) * lettering.height - this.#scroller.offset;
      const line = content.text.slice(start, end);
      const within = (position: number): number => clamp(position, start, end) - start;
      const shown = (x: number): number => clamp(left + x, -100, 30000);
      if (status.focused && from < to) {
        for (const [x, xEnd] of lettering.spans(line, within(from), within(to))) {
          canvas.fill(shown(x), top, shown(xEnd) - shown(x), lettering.height, colors.selected);
        }
      }
      const ink = this.enabled ? colors.text : colors.disabled;
      lettering.drawAt(
        canvas,
        line,
        left,
        top,
        ink,
        viewport.x + viewport.width,
      );
      if (status.focused && first + index === this.#caretLine()) {
        const area = rect(shown(this.#caretX()), top, look.hairline, lettering.height);
        fillRect(canvas, area, colors.accent);
        this.caret = {
          area,
          typeface: lettering.typeface,
          foreground: ink,
          background: colors.field,
        };
      }
    });
    canvas.clip(status.clip);
    this.#scroller.paint(canvas);
  }

  /** Where the text goes. */
  protected get viewport(): Rect {
    const lines = Math.max(
      1,
      Math.floor((this.body.height - this.look.px(10)) / this.look.text.height),
    );
    const height = Math.min(lines, this.#lineCount) * this.look.text.height;
    return {
      ...inset(this.body, this.look.inset, 0),
      y: this.body.y + ((this.body.height - height) >> 1),
      height,
    };
  }

  get #lineCount(): number {
    return valueAt(this.item, "lines") ?? 1;
  }

  #allowed(text: string): string {
    const unix = text.replace(/\r\n?/g, "\n");
    return this.#lineCount > 1 ? unix : unix.replace(/\n$/, "").replaceAll("\n", " ");
  }

  #show(text: string): void {
    this.content.reset(text);
    if (!fitsInField(text)) this.fault = PARTLY_SHOWN;
    else if (this.fault === PARTLY_SHOWN) this.fault = undefined;
  }

  #refuse(): void {
    this.context.warn(`"${this.item.id}" is not changed: ${TOO_LONG}`);
  }

  /** Runs a change, and then notes it and brings the caret into view. */
  #editing(change: () => boolean): boolean {
    const before = this.content.text;
    const handled = change();
    if (this.content.text !== before) [this.#edited, this.fault] = [true, undefined];
    const { text: lettering } = this.look;
    const line = this.#caretLine();
    const x = this.#caretX();
    this.#sideways = this.#lineCount > 1
      ? 0
      : clamp(this.#sideways, Math.max(0, x - this.viewport.width), x);
    this.#scroller.reveal(line * lettering.height, lettering.height);
    return handled;
  }

  #handleKey({ key, text }: KeyEvent): boolean {
    const isMultiLine = this.#lineCount > 1;
    const unshifted = key.replace(/(^|-)S-/, "$1");
    const step = isMultiLine && /<(up|down|prior|next)>|C-[np]/.test(key)
      ? stepFor(unshifted, this.#lineCount)
      : undefined;
    if (text !== undefined) this.content.insert(text);
    else if (key === "RET") this.press();
    else if (isMultiLine && ["S-RET", "M-RET", "C-j"].includes(key)) this.content.insert("\n");
    else if (step !== undefined) {
      const position = this.#positionIn(this.#caretLine() + step, this.#caretX());
      this.content.moveTo(position, key !== unshifted);
    } else {
      return applyEditingKey(key, this.content, {
        copy: (copied) => copied === "" ? undefined : this.context.copy("CLIPBOARD", copied),
        paste: () => this.#paste("CLIPBOARD"),
      });
    }
    return true;
  }

  #handlePointer(event: PointerEvent): boolean {
    const { content } = this;
    this.#lines();
    if (this.#scroller.handle(event)) return true;
    if (event.type === "leave" || (event.type !== "move" && event.button > 2)) return false;
    if (event.type === "up") {
      if (this.#selecting && content.selectedText !== "") {
        this.context.copy("PRIMARY", content.selectedText);
      }
      this.#selecting = false;
      return false;
    }
    if (event.type === "move" && !this.#selecting) return false;
    return this.#editing(() => {
      content.markActive = false;
      content.moveTo(
        this.#positionAt(event),
        event.type === "move" || (event.modifiers & SHIFT) !== 0,
      );
      if (event.type === "move") return true;
      this.#selecting = event.button === 1;
      const wordEnd = content.wordEdge(1);
      if (event.button === 2) this.#paste("PRIMARY");
      else if (event.clicks === 2) content.select(content.wordEdge(-1, wordEnd), wordEnd);
      else if (event.clicks > 2) content.select(0, content.text.length);
      return true;
    });
  }

  #paste(selection: SelectionName): void {
    this.context.paste(selection, (text) => {
      this.#editing(() => (this.content.insert(this.#allowed(text)), true));
      this.repaint();
    });
  }

  #lines(): Line[] {
    const { text } = this.content;
    const { viewport } = this;
    const { width } = viewport;
    if (text !== this.#layout.text || width !== this.#layout.width) {
      const lines = this.#lineCount > 1
        ? this.look.text.lines(text, width)
        : [{ start: 0, end: text.length }];
      this.#layout = { text, width, lines };
    }
    const withBar = { ...viewport, width: width + this.look.px(6) };
    this.#scroller.fit(withBar, this.#layout.lines.length * this.look.text.height);
    return this.#layout.lines;
  }

  #caretLine(): number {
    return this.#lines().findLastIndex(({ start }) => start <= this.content.caret);
  }

  #caretX(): number {
    const { text, caret } = this.content;
    const { start, end } = this.#lines()[this.#caretLine()];
    return this.look.text.xOf(text.slice(start, end), caret - start);
  }

  #positionAt({ x, y }: Point): number {
    const { viewport } = this;
    const line = Math.floor((y - viewport.y + this.#scroller.offset) / this.look.text.height);
    return this.#positionIn(line, x - viewport.x + this.#sideways);
  }

  #positionIn(line: number, x: number): number {
    const lines = this.#lines();
    const { start, end } = lines[clamp(line, 0, lines.length - 1)];
    return start + this.look.text.positionAt(this.content.text.slice(start, end), x);
  }
}
