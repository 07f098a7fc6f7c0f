// Splices for the elements of an array, or the pairs of an inline table.

import { reordered, type Slot } from "./edit.ts";
import type { SourceText, Span, Splice } from "./source-text.ts";

interface Node {
  readonly range: readonly [number, number];
}

const spanOf = ({ range: [from, to] }: Node): Span => ({ from, to });
const adding = (at: number, text: string): Splice => ({ from: at, to: at, pieces: [text] });

/** The comma that follows the node, with the spaces after it. */
function commaAfter({ text }: SourceText, { range: [, end] }: Node): Span | undefined {
  const pattern = /((?:\s|#[^\n]*\n)*),[ \t]*/y;
  pattern.lastIndex = end;
  const found = pattern.exec(text);
  return found ? { from: end + found[1].length, to: end + found[0].length } : undefined;
}

/** The node's whole lines, if they hold nothing else but its comma and a comment. */
function ownLines(source: SourceText, node: Node): (Span & { comment: Span }) | undefined {
  const [start, end] = node.range;
  const [from, to] = [source.lineStart(start), source.lineEnd(end)];
  const rest = /^(?:[ \t]*,)?([ \t]*(?:#[^\n]*)?)\n$/.exec(source.text.slice(end, to));
  const isCommaLater = (commaAfter(source, node)?.from ?? 0) >= to;
  if (rest === null || isCommaLater || source.text.slice(from, start).trim() !== "") return;
  return { from, to, comment: { from: to - 1 - rest[1].length, to: to - 1 } };
}

export function insertion(
  source: SourceText,
  nodes: readonly Node[],
  { index, after }: Slot,
  text: string,
): Splice[] {
  const [start, end] = nodes[index].range;
  const lines = ownLines(source, nodes[index]);
  if (lines === undefined) return [after ? adding(end, `, ${text}`) : adding(start, `${text}, `)];
  const line = source.indentAt(start) + text;
  if (!after) return [adding(lines.from, `${line},\n`)];
  return commaAfter(source, nodes[index])
    ? [adding(lines.to, `${line},\n`)]
    : [adding(end, ","), adding(lines.to, `${line}\n`)];
}

export function removal(source: SourceText, nodes: readonly Node[], index: number): Splice[] {
  const node = spanOf(nodes[index]);
  const lines = ownLines(source, nodes[index]);
  const comma = commaAfter(source, nodes[index]);
  const before = index > 0 ? commaAfter(source, nodes[index - 1]) : undefined;
  // Remove the comma before the node if they share a line, or if none follows the node.
  if (lines === undefined && before?.to === node.from) return [before, node];
  if (comma) return lines ? [lines] : [node, comma];
  return [lines ?? node, ...before ? [{ from: before.from, to: before.from + 1 }] : []];
}

/** The commas stay where they are. Comments go with their elements if each has its own lines. */
export function rotation(
  source: SourceText,
  nodes: readonly Node[],
  index: number,
  slot: Slot,
): Splice[] {
  const moves = reordered(nodes, index, slot).map((node, place) => [nodes[place], node])
    .filter(([old, node]) => old !== node);
  const hasLines = moves.every(([old]) => ownLines(source, old));
  return moves.flatMap(([old, node]): Splice[] => {
    const element = { ...spanOf(old), pieces: [spanOf(node)] };
    if (!hasLines) return [element];
    const [there, comment] = [old, node].map((one) => ownLines(source, one)!.comment);
    return [element, { ...there, pieces: [comment] }];
  });
}
