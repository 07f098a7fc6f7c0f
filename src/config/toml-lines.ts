import { type AST, parseTOML } from "toml-eslint-parser";
import type { Path } from "./problem.ts";

// smol-toml gives no positions. This parser does, and is loaded only for an error or an edit.

export type { AST };

/** The pairs and tables of the top level; nothing if the two parsers disagree about the text. */
export function parsePositions(text: string): (AST.TOMLKeyValue | AST.TOMLTable)[] | undefined {
  try {
    return parseTOML(text, { tomlVersion: "1.1" }).body[0].body;
  } catch {
    return undefined;
  }
}

export function keyNames({ key }: AST.TOMLKeyValue): string[] {
  return key.keys.map((part) => part.type === "TOMLBare" ? part.name : part.value);
}

/** With more values and comments than about this, finding their lines would take seconds. */
const MOST_VALUES = 50_000;

/** The line on which a key is first written, and the same for the keys within it. */
interface Lines {
  readonly line?: number;
  readonly inner: Map<Path[number], Lines>;
}

/** Finds the line of a key, or of the nearest table round it. */
export function lineFinder(text: string): (path: Path) => number | undefined {
  const root: Lines = { inner: new Map() };
  const note = (outer: Lines, path: Path, { loc }: AST.TOMLNode): Lines =>
    path.reduce(({ inner }, step) => {
      if (!inner.has(step)) inner.set(step, { line: loc.start.line, inner: new Map() });
      return inner.get(step)!;
    }, outer);
  const visit = (node: AST.TOMLKeyValue | AST.TOMLTable | AST.TOMLContentNode, at: Lines): void => {
    if (node.type === "TOMLKeyValue") visit(node.value, note(at, keyNames(node), node));
    else if (node.type === "TOMLArray") {
      node.elements.forEach((element, index) => visit(element, note(at, [index], element)));
    } else if (node.type !== "TOMLValue") {
      const table = node.type === "TOMLTable" ? note(root, node.resolvedKey, node) : at;
      for (const pair of node.body) visit(pair, table);
    }
  };
  const values = text.match(/[=,[#]/g)?.length ?? 0;
  if (values <= MOST_VALUES) parsePositions(text)?.forEach((node) => visit(node, root));
  const find = (at: Lines, [step, ...rest]: Path): number | undefined => {
    const inner = at.inner.get(step);
    return inner ? find(inner, rest) : at.line;
  };
  return (path) => find(root, path);
}
