// Splices for buttons that are written as [[button]] tables, and for entries as [[button.items]].

import type { Path } from "../problem.ts";
import type { AST } from "../toml-lines.ts";
import type { Slot } from "./edit.ts";
import type { SourceText, Span, Splice } from "./source-text.ts";

/** Consecutive tables of one button. `commented` adds the comments right above and below. */
interface Run extends Span {
  readonly commented: Span;
}

type TopNode = AST.TOMLKeyValue | AST.TOMLTable;

export class ButtonTables {
  readonly tables: AST.TOMLTable[] = [];
  /** The runs of each button: several if another table separates it from its form or items. */
  readonly #runs: Run[][] = [];

  /** `path` leads to the list, as in `["button", 2, "items"]`. */
  constructor(
    private readonly source: SourceText,
    top: readonly TopNode[],
    private readonly path: Path,
  ) {
    const ownerOf = (node: TopNode | undefined): unknown =>
      node?.type === "TOMLTable" && path.every((step, at) => node.resolvedKey[at] === step) &&
      node.resolvedKey[path.length];
    for (let first = 0, last = 0; first < top.length; first = ++last) {
      const [node, owner] = [top[first], ownerOf(top[first])];
      if (typeof owner !== "number" || node.type !== "TOMLTable") continue;
      while (ownerOf(top[last + 1]) === owner) last++;
      this.tables[owner] ??= node;
      (this.#runs[owner] ??= []).push(this.#run(top[first - 1], node, top[last], top[last + 1]));
    }
  }

  /** The new table is indented, and set apart, as its neighbour is. */
  insertion(slot: Slot, pairs: readonly string[]): Splice[] {
    const { source } = this;
    const model = this.tables[slot.index];
    const indent = source.indentAt((model.body[0] ?? model).range[0]);
    const lines = pairs.map((pair) => `${indent}${pair}\n`).join("");
    // Copy the neighbours' use of blank lines. The first may start the file, so see the second too.
    const isSpaced = [slot.index, Math.max(1, slot.index)].map((index) => this.#runs[index])
      .some((runs) => runs === undefined || this.#blankBefore(runs[0].commented));
    const name = this.path.filter((step) => typeof step === "string").join(".");
    const table = `${source.indentAt(model.range[0])}[[${name}]]\n${lines}`;
    return [this.#put(slot, [table], isSpaced)];
  }

  /** The comments round it stay, since they may be about more than this button. */
  removal(index: number): Splice[] {
    return this.#runs[index].map((run) => {
      const hasComments = run.commented.from < run.from || run.commented.to > run.to;
      return hasComments ? run : this.#withBlank(run);
    });
  }

  /** The comments right above and below the button move with it. */
  move(index: number, slot: Slot): Splice[] {
    const spans = this.#runs[index].map(({ commented }) => commented);
    const cuts = spans.map((span) => this.#withBlank(span));
    return [...cuts, this.#put(slot, spans, cuts[0] !== spans[0])];
  }

  #put({ index, after }: Slot, pieces: readonly (string | Span)[], isSpaced: boolean): Splice {
    const runs = this.#runs[index];
    const at = after ? runs.at(-1)!.commented.to : runs[0].commented.from;
    const gap = isSpaced ? "\n" : "";
    return { from: at, to: at, pieces: after ? [gap, ...pieces] : [...pieces, gap] };
  }

  #blankBefore({ from }: Span): Span | undefined {
    const start = from > 0 ? this.source.lineStart(from - 1) : from;
    return start < from && this.source.text.slice(start, from).trim() === ""
      ? { from: start, to: from }
      : undefined;
  }

  /** The span with the blank line before it, or for the first button the one after it. */
  #withBlank(span: Span): Span {
    const before = this.#blankBefore(span);
    if (before) return { from: before.from, to: span.to };
    const end = this.source.lineEnd(span.to);
    const isFirst = span.from <= this.#runs[0][0].from;
    return isFirst && end > span.to && this.source.text.slice(span.to, end).trim() === ""
      ? { from: span.from, to: end }
      : span;
  }

  #run(previous: TopNode | undefined, first: TopNode, last: TopNode, next?: TopNode): Run {
    const { source } = this;
    const isComment = (start: number): boolean => source.text[start + indentOf(start)] === "#";
    const indentOf = (start: number): number =>
      /^[ \t]*/.exec(source.text.slice(start, source.lineEnd(start)))![0].length;
    const [from, to] = [source.lineStart(first.range[0]), source.lineEnd(last.range[1])];
    const limit = previous ? source.lineEnd(previous.range[1]) : 0;
    let [above, below] = [from, to];
    while (above > limit && isComment(source.lineStart(above - 1))) {
      above = source.lineStart(above - 1);
    }
    while (isComment(below)) below = source.lineEnd(below);
    // Comments at the very top are the file's, and those that touch the next table are that one's.
    const touchesNext = next !== undefined && below === source.lineStart(next.range[0]);
    return { from, to, commented: { from: above || from, to: touchesNext ? to : below } };
  }
}
