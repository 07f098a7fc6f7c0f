import { type Data, sameData } from "../../base/data.ts";
import { acts, type ItemOf } from "../../config/item.ts";
import { type Row, toRow } from "../../config/rows.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import {
  contains,
  EMPTY,
  inset,
  intersection,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../../graphics/geometry.ts";
import { fillRounded } from "../../graphics/shapes.ts";
import {
  type Control,
  type ControlEvent,
  type Heights,
  isKey,
  isLeftButton,
  type ItemState,
  type Part,
  type PartTip,
  type Status,
} from "../control.ts";
import { type KeyEvent, stepFor, stepped } from "../key-event.ts";
import { VISIT } from "../menu-entries.ts";
import { RowCursor } from "../row-cursor.ts";
import { type Line, RowTree, TOP } from "../row-tree.ts";
import { Scroller } from "../scroller.ts";
import type { Lettering } from "../text.ts";
import { Captioned } from "./captioned.ts";
import { type Columns, columnsOf, paintLine, paintSearch } from "./row-painter.ts";
import { meaning, rowCalled } from "./rowed.ts";

const LINES = { inForm: 6, inBar: 2, least: 3, most: 200 };

/**
 * A list or a tree; only the rows in view cost time. They differ in that a tree's rows nest, and
 * that a list's current row follows the selection, while a tree's is the one that was last run.
 */
export class List extends Captioned<ItemOf<"list" | "tree">> {
  readonly isTree = this.item.kind === "tree";
  readonly #tree = this.#withGivenRows(new RowTree(this.isTree));
  readonly #cursor = this.#atFirstValue();
  readonly #scroller = new Scroller(() => this.look);
  /** The row that is kept in view, until the user scrolls or clicks. */
  #follows: "marked" | "at" | undefined = "marked";
  #isSearching = false;

  override get value(): Data {
    const { lines, marked, current } = this.#cursor;
    return lines[marked]?.row.value ?? (this.isTree ? current : null);
  }

  /** The levels that it needs, by their keys, each with the value of its parent. */
  get wanted(): ReadonlyMap<string, Data> {
    // Finding the current row may open levels.
    void this.#cursor.lines;
    return this.#tree.wanted;
  }

  supply(key: string, rows: readonly Row[]): void {
    this.#tree.supply(key, rows);
  }

  override update(state: ItemState): void {
    super.update(state);
    if (state.items !== undefined) this.supply(TOP, state.items.map(toRow));
    if (state.value === undefined) return;
    // A value that is only said again must not undo the user's closing and scrolling.
    if (!this.isTree || !sameData(state.value, this.#cursor.current)) this.#show(state.value);
  }

  override takeOver(old: Control): boolean {
    if (!(old instanceof List) || old.isTree !== this.isTree) return false;
    const first = this.#cursor.current;
    this.#tree.takeOver(old.#tree, this.isTree && typeof this.item.items !== "object");
    this.#cursor.takeOver(old.#cursor);
    this.#scroller.offset = old.#scroller.offset;
    [this.#follows, this.#isSearching] = [old.#follows, old.#isSearching];
    const isNew = !sameData(this.item.initial, old.item.initial) ||
      this.item.value !== old.item.value;
    if (isNew && !sameData(first, old.#cursor.current)) this.#show(first);
    return true;
  }

  override heights(): Heights | undefined {
    if (this.#isBoxed) return undefined;
    // A search may need more room, but takes none away, so that nothing jumps at each letter.
    const needed = Math.max(this.#cursor.lines.length, this.#tree.lines.length);
    const count = Math.max(1, Math.min(needed, this.item.lines ?? LINES.most));
    const height = (lines: number): number => this.heightAroundBody + lines * this.#rowHeight;
    return { least: height(Math.min(count, LINES.least)), wanted: height(count) };
  }

  override takesKeyboardAt(point: Point): boolean {
    return contains(this.#searchArea, point);
  }

  override isHandleAt(point: Point): boolean {
    return super.isHandleAt(point) && !contains(this.#searchArea, point);
  }

  override handle(event: ControlEvent): boolean {
    if (event.type === "blur") return (this.#endSearch(), false);
    if (event.type === "key") return this.#key(event);
    if (isLeftButton(event, "down") && this.takesKeyboardAt(event)) {
      return this.#isSearching = true;
    }
    const scroller = this.#fitted;
    if (event.type === "down") this.#follows = undefined;
    if (scroller.handle(event)) return true;
    if (!isLeftButton(event, "down")) return event.type === "move";
    const line = this.#cursor.lines[this.#indexAt(event)];
    if (!line?.row.enabled) return false;
    this.#select(line);
    const clicks = this.item.clicks ?? (this.isTree ? 1 : 2);
    const isOnArrow = event.x < this.#columns(this.#indexAt(event)).icon.x;
    if (line.key !== undefined && isOnArrow) this.#flip(line);
    else if (line.key !== undefined || event.clicks === clicks) this.press();
    return true;
  }

  /** Opens or closes the keyboard's row if it is a parent, and otherwise runs it. */
  override press(): void {
    const line = this.#cursor.lines[this.#cursor.at];
    if (line?.row.enabled) this.#use(line);
  }

  override enter(text: string): void {
    // The open levels come first, so that the name means what the user sees.
    const lines = [...this.#tree.lines, ...this.#tree.search(() => true)];
    const row = rowCalled(this.item, lines.map((line) => line.row), text);
    const line = lines.find((one) => one.row === row)!;
    this.#tree.reveal(line);
    this.#select(line);
    this.#follows = "at";
    this.#use(line);
  }

  override parts(): Part[] {
    const { lines, marked } = this.#cursor;
    return this.#inView().map((index) => {
      const { row: { label, enabled, icon, detail }, depth, isOpen } = lines[index];
      return {
        label,
        enabled: enabled && this.enabled,
        selected: index === marked,
        icon,
        detail,
        ...this.isTree && { depth, open: isOpen },
        ...intersection(this.#rowArea(index), this.#viewport),
      };
    });
  }

  override tipAt(point: Point): PartTip | undefined {
    const index = this.#indexAt(point);
    const row = this.#cursor.lines[index]?.row;
    if (row === undefined) return undefined;
    const whole = this.#columns(index).isCut ? [row.label, row.detail] : [];
    const text = [...new Set([...whole, row.help])].filter(Boolean).join("\n");
    return text === "" ? undefined : { subject: `${this.item.id}\n${index}\n${text}`, text };
  }

  protected measureBody(): Size {
    const { look } = this;
    const most = this.arrangement.horizontal ? LINES.inBar : Infinity;
    const lines = Math.min(this.item.lines ?? LINES.inForm, most);
    return {
      width: look.px(this.isTree ? 224 : 140),
      height: lines * this.#rowHeight + 2 * look.px(3),
    };
  }

  protected paintBody(canvas: Canvas, status: Status): void {
    const { look } = this;
    const { lines, marked, at, words } = this.#cursor;
    if (this.#isBoxed) this.paintWell(canvas, status);
    else if (status.focused && at < 0) {
      fillRounded(canvas, this.body, look.px(4), look.colors.raised);
    }
    canvas.clip(intersection(this.#viewport, status.clip));
    const hovered = status.hover && this.usable ? this.#indexAt(status.hover) : -1;
    for (const index of this.#inView()) {
      const isEnabled = lines[index].row.enabled && this.enabled;
      paintLine(canvas, look, lines[index], this.#columns(index), {
        isEnabled,
        isMarked: index === marked,
        isHovered: index === hovered && isEnabled,
        hasCursor: index === at && status.focused && !this.#isBoxed,
        words,
      });
    }
    if (lines.length === 0) {
      look.text.draw(
        canvas,
        this.#excuse,
        inset(this.#rowArea(0), look.inset, 0),
        look.colors.muted,
      );
    }
    this.#scroller.paint(canvas);
    canvas.clip(status.clip);
    const search = this.#searchArea;
    if (this.#isSearching) paintSearch(canvas, look, search, this.#cursor.typed);
    else if (status.hover && this.usable && search !== EMPTY) {
      const { hover, raised, muted } = look.colors;
      fillRounded(canvas, search, look.px(4), contains(search, status.hover) ? hover : raised);
      look.drawIcon(canvas, "search", search, muted, look.markSize);
    }
  }

  /** Without a box, only this tells the caption from the rows. */
  protected override get captionLettering(): Lettering {
    return this.#isBoxed ? this.look.text : this.look.strong;
  }

  #withGivenRows(tree: RowTree): RowTree {
    if (typeof this.item.items === "object") tree.supply(TOP, this.item.items);
    return tree;
  }

  #atFirstValue(): RowCursor {
    const cursor = new RowCursor(this.#tree, (value) => meaning(this.item, value));
    cursor.setCurrent(super.value);
    return cursor;
  }

  #key(event: KeyEvent): boolean {
    const { lines, at, typed } = this.#cursor;
    const step = stepFor(
      event.key,
      Math.max(1, Math.floor(this.#viewport.height / this.#rowHeight)),
    );
    this.#follows = "at";
    if (step !== undefined) {
      const next = stepped(at, step, lines.length, (index) => lines[index].row.enabled);
      if (next !== at) this.#select(lines[next]);
      return next !== at || this.#isSearching;
    }
    if (isKey(event, "RET") || (isKey(event, "SPC") && typed === "")) this.press();
    else if (isKey(event, "DEL", "<backspace>")) this.#find([...typed].slice(0, -1).join(""));
    else if (event.text !== undefined) this.#find(typed + event.text);
    else if (!this.isTree || at < 0) return false;
    else if (isKey(event, "<right>", "C-f")) this.#goIn(lines[at], lines[at + 1]);
    else if (isKey(event, "<left>", "C-b")) this.#goOut(lines[at]);
    else return false;
    return true;
  }

  #goIn(line: Line, next: Line | undefined): void {
    if (line.key !== undefined && !line.isOpen) this.#flip(line);
    else if (next && next.depth > line.depth) this.#select(next);
  }

  #goOut(line: Line): void {
    if (line.isOpen && this.#cursor.typed === "") this.#flip(line);
    else if (line.parent) this.#select(line.parent);
  }

  #find(typed: string): void {
    if (typed === "") return this.#endSearch();
    this.#isSearching = true;
    this.#scroller.offset = 0;
    const first = this.#cursor.find(typed);
    if (first) this.#select(first);
  }

  /** Shows all the rows again, the one that was found among them. */
  #endSearch(): void {
    const { lines, at, typed } = this.#cursor;
    this.#isSearching = false;
    if (typed === "") return;
    if (at >= 0) this.#tree.reveal(lines[at]);
    this.#cursor.find("");
    this.#follows = "at";
  }

  #show(value: Data): void {
    const row = this.#cursor.lines[this.#cursor.at]?.row;
    this.#cursor.setCurrent(value);
    // A row that the user has just picked stays where it is.
    if (this.#isSearching || (row && meaning(this.item, value)(row))) return;
    this.#cursor.moveTo(undefined);
    this.#follows = "marked";
  }

  #select(line: Line): void {
    this.#cursor.moveTo(line);
    if (!this.isTree) this.#cursor.setCurrent(line.row.value);
  }

  #flip(line: Line): void {
    const wasFound = this.#cursor.typed !== "";
    this.#endSearch();
    this.#cursor.setOpen(line, wasFound || !line.isOpen);
  }

  /** A parent with a command of its own runs that, and only its arrow closes it. */
  #use(line: Line): void {
    if (line.key !== undefined && line.row.command === undefined) return this.#flip(line);
    this.#endSearch();
    if (line.key !== undefined) this.#cursor.setOpen(line, true);
    const { item } = this;
    const { value, command = "directory" in item && !acts(item) ? VISIT : undefined } = line.row;
    const own = command && { command, keys: undefined, handlers: undefined };
    this.context.activate({ ...item, ...own }, value, () => {
      if (!this.followsEmacs) this.#cursor.setCurrent(value);
      this.fault = undefined;
      this.repaint();
    });
  }

  /** Neither a form nor a bar can change its height, so there it is a box of so many lines. */
  get #isBoxed(): boolean {
    return this.arrangement.horizontal || !this.arrangement.hasGroups;
  }

  /** What it says in place of rows. */
  get #excuse(): string {
    if (this.#cursor.typed !== "") return "Nothing matches";
    if (!this.#tree.isRead) return "";
    return this.item.empty ?? (this.arrangement.hasGroups ? "Nothing here" : "");
  }

  get #rowHeight(): number {
    return this.look.text.height + this.look.px(5);
  }

  get #viewport(): Rect {
    return this.#isBoxed ? inset(this.body, this.look.px(3)) : this.body;
  }

  /** The top right corner holds the field for searching or, if rows overflow, a button for that. */
  get #searchArea(): Rect {
    const { x, y, width } = this.area;
    const height = this.#rowHeight;
    const overflows = this.#tree.lines.length * height > this.#viewport.height;
    if (!this.#isSearching && (!overflows || this.#isBoxed)) return EMPTY;
    const wanted = this.#isSearching
      ? Math.max(this.look.px(76), this.look.text.width(this.#cursor.typed) + 2 * height)
      : height;
    // It leaves the scroll bar free.
    const right = x + width - this.look.px(7);
    const left = Math.max(x, right - wanted);
    return rect(left, y, right - left, height);
  }

  get #fitted(): Scroller {
    const [scroller, height] = [this.#scroller, this.#rowHeight];
    // Until it has been given a place, it would lose its position.
    if (this.area.height === 0) return scroller;
    scroller.fit(this.#viewport, this.#cursor.lines.length * height);
    const index = this.#follows ? this.#cursor[this.#follows] : -1;
    const { offset } = scroller;
    if (index >= 0) scroller.reveal(index * height, height);
    if (scroller.offset > offset) {
      // It starts at a whole row and, where there is room, shows the next row too.
      const shown = Math.max(1, Math.floor(this.#viewport.height / height));
      const first = index + (shown > LINES.least ? 2 : 1) - shown;
      scroller.reveal(first * height, this.#viewport.height);
    }
    return scroller;
  }

  #inView(): number[] {
    const { offset } = this.#fitted;
    const first = Math.floor(offset / this.#rowHeight);
    const end = Math.min(
      this.#cursor.lines.length,
      Math.ceil((offset + this.#viewport.height) / this.#rowHeight),
    );
    return Array.from({ length: end - first }, (_, index) => first + index);
  }

  #columns(index: number): Columns {
    const line = this.#cursor.lines[index];
    return columnsOf(this.look, line, this.#rowArea(index), this.#tree.hasParents);
  }

  #rowArea(index: number): Rect {
    const { x, y, width } = this.#viewport;
    return rect(x, y + index * this.#rowHeight - this.#scroller.offset, width, this.#rowHeight);
  }

  #indexAt(point: Point): number {
    const viewport = this.#viewport;
    return contains(viewport, point)
      ? Math.floor((point.y - viewport.y + this.#fitted.offset) / this.#rowHeight)
      : -1;
  }
}
