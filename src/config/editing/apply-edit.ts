// Makes an edit in a file's text, touching nothing that it does not have to.

import { type Data, type DataRecord, isRecord, listOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { attemptToml } from "../toml.ts";
import { type AST, keyNames, parsePositions } from "../toml-lines.ts";
import { ButtonTables } from "./button-tables.ts";
import { insertion, removal, rotation } from "./comma-lists.ts";
import { type Edit, edited } from "./edit.ts";
import { printPairs, printValue } from "./print-values.ts";
import type { SourceText, Splice } from "./source-text.ts";

const isNamed = (pair: AST.TOMLKeyValue, name: string): boolean =>
  keyNames(pair).length === 1 && keyNames(pair)[0] === name;

export function buttonTablesOf(text: string): DataRecord[] {
  return listOf(attemptToml(text)?.button).filter(isRecord);
}

/** Parses the result, and refuses it if anything but the edit has changed in meaning. */
export function applyEdit(source: SourceText, edit: Edit): SourceText {
  const result = withLastLineEnded(source, (ended) => {
    if (edit.type !== "change") return rearranged(ended, edit);
    return Object.entries(edit.changes).reduce(
      (text, [key, value]) => text.spliced(...keySplices(text, edit.index, key, value)),
      ended,
    );
  });
  const wanted = { ...attemptToml(source.text), button: edited(buttonTablesOf(source.text), edit) };
  if (canonical({ button: [], ...attemptToml(result.text) }) !== canonical(wanted)) {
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
    const empty = layoutOf(ended).pair;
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
function withLastLineEnded(
  source: SourceText,
  change: (ended: SourceText) => SourceText,
): SourceText {
  const { length } = source.text;
  if (length === 0 || source.text.endsWith("\n")) return change(source);
  const result = change(source.spliced({ from: length, to: length, pieces: ["\n"] }));
  const end = result.text.length;
  return result.text.endsWith("\n") ? result.spliced({ from: end - 1, to: end }) : result;
}

/** The buttons are [[button]] tables, or else the elements of `button = [...]`. */
function layoutOf(
  source: SourceText,
): { tables: ButtonTables; pair?: AST.TOMLKeyValue; elements: AST.TOMLContentNode[] } {
  const top = parsePositions(source.text);
  if (top === undefined) {
    throw new UserError("the panel cannot find its way in it; change it by hand");
  }
  const pair = top.filter((node) => node.type === "TOMLKeyValue").find((one) =>
    isNamed(one, "button")
  );
  const elements = pair?.value.type === "TOMLArray" ? pair.value.elements : [];
  return { tables: new ButtonTables(source, top), pair, elements };
}

function rearranged(source: SourceText, edit: Exclude<Edit, { type: "change" }>): SourceText {
  const { tables, pair, elements } = layoutOf(source);
  if (edit.type === "remove") {
    return source.spliced(
      ...pair ? removal(source, elements, edit.index) : tables.removal(edit.index),
    );
  }
  if (edit.type === "move") {
    const { index, slot } = edit;
    if (slot.index === index) return source;
    return source.spliced(
      ...pair ? rotation(source, elements, index, slot) : tables.move(index, slot),
    );
  }
  const style = { onlyAscii: source.isLegacy };
  const pairs = printPairs(edit.table, style);
  const count = elements.length + tables.tables.length;
  if (count === 0) return withFirstButtons(source, ["[[button]]", ...pairs, ""].join("\n"));
  const { slot = { index: count - 1, after: true } } = edit;
  const splices = pair
    ? insertion(source, elements, slot, printValue(edit.table, style))
    : tables.insertion(slot, pairs);
  return source.spliced(...splices);
}

function keySplices(
  source: SourceText,
  index: number,
  key: string,
  value: Data | undefined,
): Splice[] {
  const { tables, elements } = layoutOf(source);
  const table = tables.tables[index] ?? elements[index];
  const pairs = "body" in table ? table.body : [];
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
