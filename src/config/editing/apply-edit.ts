// Makes an edit in a file's text, touching nothing that it does not have to.

import { type Data, type DataRecord, isRecord, listOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import type { Path } from "../problem.ts";
import { attemptToml } from "../toml.ts";
import { type AST, keyNames, parsePositions } from "../toml-lines.ts";
import { ButtonTables } from "./button-tables.ts";
import { insertion, removal, rotation } from "./comma-lists.ts";
import { changedEntry, type Edit, edited } from "./edit.ts";
import { printBody, printPairs, printValue } from "./print-values.ts";
import type { SourceText, Splice } from "./source-text.ts";

export const isNamed = (pair: AST.TOMLKeyValue, name: string): boolean =>
  keyNames(pair).length === 1 && keyNames(pair)[0] === name;

export function buttonTablesOf(text: string): DataRecord[] {
  return listOf(attemptToml(text)?.button).filter(isRecord);
}

/** Parses the result, and refuses it if anything but the edit has changed in meaning. */
export function applyEdit(source: SourceText, edit: Edit): SourceText {
  const result = withLastLineEnded(source, (ended) => {
    const { within = [] } = edit;
    if (edit.type !== "change") return rearranged(ended, edit);
    const element = layoutOf(ended, within).elements[edit.index];
    if (element?.type === "TOMLValue") {
      const [from, to] = element.range;
      const entry = changedEntry(String(element.value), edit.changes);
      return ended.spliced({
        from,
        to,
        pieces: [printValue(entry, { onlyAscii: ended.isLegacy })],
      });
    }
    // Keys are set before any is removed, so that an inline table is never left empty.
    const changes = Object.entries(edit.changes)
      .sort(([, a], [, b]) => Number(a === undefined) - Number(b === undefined));
    return changes.reduce(
      (text, [key, value]) => text.spliced(...keySplices(text, within, edit.index, key, value)),
      ended,
    );
  });
  const button = edited(buttonTablesOf(source.text), edit);
  return requireMeaning(result, { ...attemptToml(source.text), button });
}

/** Returns the text if it parses to what is wanted. */
export function requireMeaning(result: SourceText, wanted: DataRecord): SourceText {
  const found = attemptToml(result.text);
  if (!found || canonical({ button: [], ...found }) !== canonical({ button: [], ...wanted })) {
    throw new UserError("it is laid out in a way that the panel cannot edit; change it by hand");
  }
  return result;
}

/** Adds text that holds [[button]] tables to a file that has no buttons. */
export function withFirstButtons(source: SourceText, tables: string): SourceText {
  return withLastLineEnded(source, (ended) => {
    const { text } = ended;
    const gap = text === "" || text.endsWith("\n\n") ? "" : "\n";
    const addition = { from: text.length, to: text.length, pieces: [gap + tables] };
    const empty = layoutOf(ended, []).pair;
    return ended.spliced(addition, ...empty ? [pairRemoval(ended, empty)] : []);
  });
}

function canonical(data: Data): string {
  const sorted = (_key: string, value: unknown): unknown =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1))
      : value;
  return JSON.stringify(data, sorted);
}

/** Splices work on whole lines, so a missing final newline is added for them and then removed. */
export function withLastLineEnded(
  source: SourceText,
  change: (ended: SourceText) => SourceText,
): SourceText {
  const { length } = source.text;
  if (length === 0 || source.text.endsWith("\n")) return change(source);
  const result = change(source.spliced({ from: length, to: length, pieces: ["\n"] }));
  const end = result.text.length;
  return result.text.endsWith("\n") ? result.spliced({ from: end - 1, to: end }) : result;
}

export function topOf(source: SourceText): (AST.TOMLKeyValue | AST.TOMLTable)[] {
  const top = parsePositions(source.text);
  if (top === undefined) {
    throw new UserError("the panel cannot find its way in it; change it by hand");
  }
  return top;
}

/** A list of buttons or entries is written as [[tables]], or else as the elements of a pair. */
interface Layout {
  readonly tables: ButtonTables;
  readonly pair?: AST.TOMLKeyValue;
  readonly elements: AST.TOMLContentNode[];
}

const pairsIn = (node: AST.TOMLTable | AST.TOMLContentNode): AST.TOMLKeyValue[] =>
  "body" in node ? node.body : [];

function layoutOf(source: SourceText, within: readonly number[]): Layout {
  const top = topOf(source);
  const listAt = (path: Path, pairs: readonly AST.TOMLKeyValue[]): Layout => {
    const pair = pairs.find((one) => isNamed(one, String(path.at(-1))));
    const elements = pair?.value.type === "TOMLArray" ? pair.value.elements : [];
    return { tables: new ButtonTables(source, top, path), pair, elements };
  };
  let path: Path = ["button"];
  return within.reduce(
    ({ tables, elements }, index) =>
      listAt(path = [...path, index, "items"], pairsIn(tables.tables[index] ?? elements[index])),
    listAt(path, top.filter((node) => node.type === "TOMLKeyValue")),
  );
}

function rearranged(source: SourceText, edit: Exclude<Edit, { type: "change" }>): SourceText {
  const { within = [] } = edit;
  const { tables, pair, elements } = layoutOf(source, within);
  if (edit.type === "remove") {
    if (pair) return source.spliced(...removal(source, elements, edit.index));
    const rest = source.spliced(...tables.removal(edit.index));
    // Without any [[button.items]], only this says that it is a menu.
    return within.length > 0 && tables.tables.length === 1
      ? rest.spliced(...keySplices(rest, within.slice(0, -1), within.at(-1)!, "items", []))
      : rest;
  }
  if (edit.type === "move") {
    const { index, slot } = edit;
    if (slot.index === index) return source;
    return source.spliced(
      ...pair ? rotation(source, elements, index, slot) : tables.move(index, slot),
    );
  }
  const style = { onlyAscii: source.isLegacy };
  const lines = printBody(edit.table, style);
  const count = elements.length + tables.tables.length;
  if (count === 0 && pair && within.length > 0) {
    return source.spliced(firstElement(source, pair, printValue(edit.table, style)));
  }
  if (count === 0) return withFirstButtons(source, ["[[button]]", ...lines, ""].join("\n"));
  const { slot = { index: count - 1, after: true } } = edit;
  const splices = pair
    ? insertion(source, elements, slot, printValue(edit.table, style))
    : tables.insertion(slot, lines);
  return source.spliced(...splices);
}

/** Puts an element in an empty array, on a line of its own. */
function firstElement(
  source: SourceText,
  { range, value }: AST.TOMLKeyValue,
  text: string,
): Splice {
  const indent = source.indentAt(range[0]);
  const bracket = value.range[1] - 1;
  const lineStart = source.lineStart(bracket);
  return lineStart > value.range[0]
    ? { from: lineStart, to: lineStart, pieces: [`${indent}  ${text},\n`] }
    : { from: value.range[0] + 1, to: bracket, pieces: [`\n${indent}  ${text},\n${indent}`] };
}

function keySplices(
  source: SourceText,
  within: readonly number[],
  index: number,
  key: string,
  value: Data | undefined,
): Splice[] {
  const { tables, elements } = layoutOf(source, within);
  const table = tables.tables[index] ?? elements[index];
  const pairs = pairsIn(table);
  const place = pairs.findIndex((pair) => isNamed(pair, key));
  const isInline = table.type !== "TOMLTable";
  const onlyAscii = source.isLegacy;
  if (value === undefined) {
    if (place < 0) return [];
    return isInline ? removal(source, pairs, place) : [pairRemoval(source, pairs[place])];
  }
  if (place >= 0) {
    const [from, to] = pairs[place].value.range;
    const literal = source.text[from] === "'";
    return [{ from, to, pieces: [printValue(value, { onlyAscii, literal })] }];
  }
  const [pair] = printPairs({ [key]: value }, { onlyAscii });
  if (isInline) return insertion(source, pairs, { index: pairs.length - 1, after: true }, pair);
  const [start, end] = (pairs.at(-1) ?? table).range;
  const at = source.lineEnd(end);
  return [{ from: at, to: at, pieces: [`${source.indentAt(start)}${pair}\n`] }];
}

/** Removes a `key = value` that has its own lines. A comment after it stays. */
function pairRemoval(source: SourceText, { range: [start, end] }: AST.TOMLKeyValue): Splice {
  const lineEnd = source.lineEnd(end);
  const comment = source.text.slice(end, lineEnd).indexOf("#");
  return comment < 0
    ? { from: source.lineStart(start), to: lineEnd }
    : { from: start, to: end + comment };
}
