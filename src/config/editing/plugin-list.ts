// Switches a plugin on or off in a file's text, touching nothing but its `plugins`.

import { isRecord, listOf, parseJson, textOf } from "../../base/data.ts";
import { attemptToml } from "../toml.ts";
import type { AST } from "../toml-lines.ts";
import { isNamed, requireMeaning, topOf, withLastLineEnded } from "./apply-edit.ts";
import { insertion, removal } from "./comma-lists.ts";
import { printValue } from "./print-values.ts";
import type { SourceText, Splice } from "./source-text.ts";

/** A comment keeps the path of a plugin that could not be found again without it. */
const OFF = "# Switched off: ";
const OFF_LINE = new RegExp(`^[ \\t]*${OFF}(".*")[ \\t]*(?:\\n|$)`, "gm");

/** The file's `plugins`, as they are spelt there. */
export function writtenPlugins(text: string): string[] {
  return listOf(attemptToml(text)?.plugins).map(textOf);
}

export function switchedOffPlugins(text: string): string[] {
  return [...text.matchAll(OFF_LINE)].map(([, name]) => textOf(parseJson(name))).filter(Boolean);
}

export function withPlugin(source: SourceText, name: string): SourceText {
  return checked(source, [...writtenPlugins(source.text), name], (ended) => {
    const notes = [...ended.text.matchAll(OFF_LINE)].filter(([, one]) => parseJson(one) === name)
      .map(({ 0: line, index }) => ({ from: index, to: index + line.length }));
    const bare = ended.spliced(...notes);
    return bare.spliced(...addition(bare, printValue(name, { onlyAscii: bare.isLegacy })));
  });
}

export function withoutPlugin(source: SourceText, name: string, isNoted: boolean): SourceText {
  const names = writtenPlugins(source.text);
  const index = names.indexOf(name);
  return checked(source, names.toSpliced(index, 1), (ended) => {
    const { pair, elements } = listIn(ended)!;
    const at = ended.lineStart(pair.range[0]);
    const spelt = JSON.stringify(name).replace(
      ended.isLegacy ? /[^ -~]/g : /[\u007f-\u009f]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const note = { from: at, to: at, pieces: [`${OFF}${spelt}\n`] };
    return ended.spliced(...isNoted ? [note] : [], ...removal(ended, elements, index));
  });
}

function checked(
  source: SourceText,
  plugins: string[],
  change: (ended: SourceText) => SourceText,
): SourceText {
  const result = withLastLineEnded(source, change);
  const before = attemptToml(source.text);
  return requireMeaning(result, { ...isRecord(before) && before, plugins });
}

function listIn(
  source: SourceText,
): { pair: AST.TOMLKeyValue; elements: AST.TOMLContentNode[] } | undefined {
  const pair = topOf(source).filter((node) => node.type === "TOMLKeyValue")
    .find((one) => isNamed(one, "plugins"));
  return pair && { pair, elements: pair.value.type === "TOMLArray" ? pair.value.elements : [] };
}

function addition(source: SourceText, value: string): Splice[] {
  const list = listIn(source);
  if (list === undefined) return [newList(source, `plugins = [${value}]\n`)];
  const { pair, elements } = list;
  if (elements.length > 0) {
    return insertion(source, elements, { index: elements.length - 1, after: true }, value);
  }
  const at = pair.value.range[0] + 1;
  return [{ from: at, to: at, pieces: [value] }];
}

/** Under the commented example, or else after the comments that open the file. */
function newList(source: SourceText, line: string): Splice {
  const [first] = topOf(source);
  const head = source.text.slice(0, first ? source.lineStart(first.range[0]) : undefined);
  const example = /^#\s*plugins\s*=.*\n/m.exec(head);
  // Comments that touch the first table or key are about that.
  const opening = first ? /^(?:[^]*\n\n|#:schema.*\n|)/.exec(head)![0] : head;
  const at = example ? example.index + example[0].length : opening.length;
  const gap = !example && first ? "\n" : "";
  return { from: at, to: at, pieces: [line + gap] };
}
