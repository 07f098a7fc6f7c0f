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

/** Finds the line of a key, or of the nearest table round it. */
export function lineFinder(text: string): (path: Path) => number | undefined {
  const lines = new Map<string, number>();
  const note = (path: Path, line: number): void => {
    for (let length = path.length; length > 0; length--) {
      const name = JSON.stringify(path.slice(0, length));
      if (!lines.has(name)) lines.set(name, line);
    }
  };
  const visit = (
    node: AST.TOMLKeyValue | AST.TOMLTable | AST.TOMLContentNode,
    path: Path,
  ): void => {
    if (node.type === "TOMLTable") path = node.resolvedKey;
    if (node.type === "TOMLKeyValue") path = [...path, ...keyNames(node)];
    note(path, node.loc.start.line);
    if (node.type === "TOMLKeyValue") visit(node.value, path);
    else if (node.type === "TOMLArray") {
      node.elements.forEach((item, i) => visit(item, [...path, i]));
    } else if (node.type !== "TOMLValue") node.body.forEach((pair) => visit(pair, path));
  };
  parsePositions(text)?.forEach((node) => visit(node, []));
  const find = (path: Path): number | undefined =>
    path.length === 0 ? undefined : lines.get(JSON.stringify(path)) ?? find(path.slice(0, -1));
  return find;
}
