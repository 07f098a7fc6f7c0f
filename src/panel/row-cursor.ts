import { type Data, textOf } from "../base/data.ts";
import type { Row } from "../config/rows.ts";
import { type Line, placeOf, type RowTree } from "./row-tree.ts";

/** The lines that a list or a tree shows, the current one among them, and the keyboard's. */
export class RowCursor {
  #current: Data = null;
  /** Whether levels are opened to show the current row. Closing a level by hand ends that. */
  #reveals = false;
  #at: Line | undefined;
  #typed = "";
  /** The last search, which moving among its rows need not repeat. */
  #found: { basis: readonly Line[]; typed: string; lines: readonly Line[] } | undefined;
  /** The rest follows from the above and from these lines of the tree. */
  #basis: readonly Line[] | undefined;
  #view = { lines: [] as readonly Line[], marked: -1, at: -1 };

  constructor(
    private readonly tree: RowTree,
    private readonly meaning: (value: Data) => (row: Row) => boolean,
  ) {}

  get lines(): readonly Line[] {
    return this.#upToDate().lines;
  }

  /** The index of the current row, or -1. */
  get marked(): number {
    return this.#upToDate().marked;
  }

  /** The index of the row that the keyboard is on, or -1. It starts on the current one. */
  get at(): number {
    return this.#upToDate().at;
  }

  get current(): Data {
    return this.#current;
  }

  get typed(): string {
    return this.#typed;
  }

  get words(): string[] {
    return this.#typed.toLowerCase().split(" ").filter(Boolean);
  }

  setCurrent(value: Data): void {
    [this.#current, this.#reveals, this.#basis] = [value, true, undefined];
  }

  moveTo(line: Line | undefined): void {
    [this.#at, this.#basis] = [line, undefined];
  }

  setOpen(line: Line, isOpen: boolean): void {
    if (!isOpen) this.#reveals = false;
    this.tree.setOpen(line, isOpen);
  }

  /** Leaves only the rows that have each of the words, and returns the first that can be used. */
  find(typed: string): Line | undefined {
    [this.#typed, this.#basis] = [typed, undefined];
    const isFound = this.#hasWords();
    return typed === "" ? undefined : this.lines.find(({ row }) => row.enabled && isFound(row));
  }

  takeOver(other: RowCursor): void {
    [this.#current, this.#reveals] = [other.#current, other.#reveals];
    [this.#at, this.#typed, this.#basis] = [other.#at, other.#typed, undefined];
  }

  #hasWords(): (row: Row) => boolean {
    const { words } = this;
    return ({ label, detail = "" }) => {
      const text = `${label} ${detail}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
  }

  #filtered(): readonly Line[] {
    const { tree, typed } = this;
    if (this.#found?.basis !== tree.lines || this.#found.typed !== typed) {
      this.#found = { basis: tree.lines, typed, lines: tree.filtered(this.#hasWords()) };
    }
    return this.#found.lines;
  }

  #upToDate(): { lines: readonly Line[]; marked: number; at: number } {
    const { tree } = this;
    if (this.#basis === tree.lines) return this.#view;
    const means = this.#current === null ? (): boolean => false : this.meaning(this.#current);
    if (this.#reveals && this.#current !== null && tree.hasParents) this.#reveal(means);
    this.#basis = tree.lines;
    const lines = this.#typed === "" ? tree.lines : this.#filtered();
    const at = this.#at ? placeOf(lines, this.#at) : -1;
    // Several rows may have one value.
    const marked = at >= 0 && means(lines[at].row) ? at : lines.findIndex(({ row }) => means(row));
    return this.#view = { lines, marked, at: at >= 0 ? at : marked };
  }

  /** A row that has not been read yet is looked for under the row whose value is its folder. */
  #reveal(means: (row: Row) => boolean): void {
    const { tree } = this;
    if (tree.lines.some(({ row }) => means(row))) return;
    const path = textOf(this.#current);
    const isAbove = ({ items, value }: Row): boolean =>
      items === true && typeof value === "string" && path.startsWith(value.replace(/\/?$/, "/"));
    const found = tree.search((row) => means(row) || isAbove(row));
    const own = found.find(({ row }) => means(row));
    for (const line of own ? [own] : found) {
      tree.reveal(line);
      if (line !== own) tree.setOpen(line, true);
    }
  }
}
