import { type Data, textOf } from "../base/data.ts";
import type { Row } from "../config/rows.ts";

/** The key of the top level. That of any other is the key of the line that it is under. */
export const TOP = "";

// Levels that say "open" and are read when they open could otherwise go on without end.
const DEEPEST = 40;
const MOST_LEVELS_READ = 200;

/** A row in its place. */
export interface Line {
  readonly row: Row;
  readonly depth: number;
  readonly parent: Line | undefined;
  /** Only a parent has one. It stays the same when the rows are made afresh. */
  readonly key: string | undefined;
  readonly isOpen: boolean;
}

/** The rows of a list or a tree, which of their levels are open, and the lines that this makes. */
export class RowTree {
  /** The top level, and those that were read when they opened. */
  readonly #levels = new Map<string, readonly Row[]>();
  /** Where the user, or a revealed row, has overruled a row's own `open`. */
  #opened = new Map<string, boolean>();
  #shown: { lines: Line[]; wanted: Map<string, Data>; hasParents: boolean } | undefined;

  /** In a list, no row is a parent. */
  constructor(private readonly nests: boolean) {}

  /** The lines of the open levels. The same array is returned until something changes. */
  get lines(): readonly Line[] {
    return this.#layOut().lines;
  }

  /** The open levels that have to be read, each with the value of its parent. */
  get wanted(): ReadonlyMap<string, Data> {
    return this.#layOut().wanted;
  }

  get hasParents(): boolean {
    return this.#layOut().hasParents;
  }

  get isRead(): boolean {
    return this.#levels.has(TOP);
  }

  supply(key: string, rows: readonly Row[]): void {
    this.#levels.set(key, rows);
    this.#shown = undefined;
  }

  /** Opens what the other has open, and shows what it has read until that is read again. */
  takeOver(other: RowTree, keepsLevels: boolean): void {
    this.#opened = other.#opened;
    if (keepsLevels) { for (const [key, rows] of other.#levels) this.#levels.set(key, rows); }
    this.#shown = undefined;
  }

  setOpen({ key, row }: Line, isOpen: boolean): void {
    if (key === undefined || isOpen === (this.#opened.get(key) ?? row.open === true)) return;
    this.#opened.set(key, isOpen);
    this.#shown = undefined;
  }

  /** Opens the levels above the line. */
  reveal({ parent }: Line): void {
    for (let above = parent; above; above = above.parent) this.setOpen(above, true);
  }

  /** The lines that pass the test, also in closed levels as far as those have been read. */
  search(test: (row: Row) => boolean): Line[] {
    const found: Line[] = [];
    this.#walk(undefined, (line) => {
      if (test(line.row)) found.push(line);
      return true;
    });
    return found;
  }

  /** Those lines as a tree of their own, each under its parents. */
  filtered(test: (row: Row) => boolean): Line[] {
    const lines = new Set<Line>();
    const add = (line: Line): void => {
      if (line.parent && !lines.has(line.parent)) add(line.parent);
      lines.add(line);
    };
    this.search(test).forEach(add);
    return [...lines].map((line, index, all) => ({
      ...line,
      isOpen: all[index + 1]?.parent === line,
    }));
  }

  #layOut(): { lines: Line[]; wanted: Map<string, Data>; hasParents: boolean } {
    if (this.#shown) return this.#shown;
    const lines: Line[] = [];
    const wanted = new Map<string, Data>([[TOP, null]]);
    this.#walk(undefined, (line) => {
      lines.push(line);
      if (line.isOpen && line.row.items === true && wanted.size <= MOST_LEVELS_READ) {
        wanted.set(line.key!, line.row.value);
      }
      return line.isOpen;
    });
    // Nothing keeps a closed level up to date.
    for (const key of this.#levels.keys()) if (!wanted.has(key)) this.#levels.delete(key);
    return this.#shown = { lines, wanted, hasParents: lines.some(({ key }) => key !== undefined) };
  }

  /** Visits the rows under a line in order. `visit` says whether to go under a row too. */
  #walk(parent: Line | undefined, visit: (line: Line) => boolean): void {
    const [level, depth] = parent ? [parent.key!, parent.depth + 1] : [TOP, 0];
    const given = parent?.row.items;
    const namesakes = new Map<string, number>();
    for (const row of typeof given === "object" ? given : this.#levels.get(level) ?? []) {
      let key: string | undefined;
      if (this.nests && row.items !== undefined && depth < DEEPEST) {
        // A label is the steadier name, since a value may be a position that each edit moves.
        const name = row.items === true ? textOf(row.value) : row.label;
        namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
        key = `${level}\0${name}\0${namesakes.get(name)}`;
      }
      const isOpen = key !== undefined && (this.#opened.get(key) ?? row.open === true);
      const line = { row, depth, parent, key, isOpen };
      if (visit(line) && key !== undefined) this.#walk(line, visit);
    }
  }
}

/** Where the line's row is among lines that were made afresh, or -1. */
export function placeOf(lines: readonly Line[], { row, parent, key }: Line): number {
  if (key !== undefined) return lines.findIndex((line) => line.key === key);
  const isNamesake = (line: Line): boolean =>
    line.row.label === row.label && line.parent?.key === parent?.key;
  const value = textOf(row.value);
  const same = lines.findIndex((line) => isNamesake(line) && textOf(line.row.value) === value);
  return same >= 0 ? same : lines.findIndex(isNamesake);
}
