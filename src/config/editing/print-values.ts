// Values as a person would write them, each on one line unless it is Lisp of several.

import { type Data, type DataRecord, isRecord } from "../../base/data.ts";

export interface Style {
  readonly onlyAscii: boolean;
  /** A string goes in single quotes where it can. */
  readonly literal?: boolean;
}

function printString(text: string, { onlyAscii, literal }: Style): string {
  const needsEscapes = (onlyAscii ? /[^\n\t -~]/ : /[^\n\t -~\u00a0-\uffff]/).test(text);
  if (!needsEscapes && text.includes("\n") && !/'''|'$/.test(text)) return `'''\n${text}'''`;
  if (!needsEscapes && (literal || /["\\]/.test(text)) && !/['\n]/.test(text)) return `'${text}'`;
  return JSON.stringify(text).replace(onlyAscii ? /[^ -~]/gu : /[\u007f-\u009f]/g, (char) => {
    const digits = char.codePointAt(0)!.toString(16);
    return digits.length > 4 ? `\\U${digits.padStart(8, "0")}` : `\\u${digits.padStart(4, "0")}`;
  });
}

export function printValue(value: Data | undefined, style: Style): string {
  if (typeof value === "string") return printString(value, style);
  if (Array.isArray(value)) return `[${value.map((one) => printValue(one, style)).join(", ")}]`;
  return isRecord(value) ? `{ ${printPairs(value, style).join(", ")} }` : String(value);
}

export function printPairs(
  table: Readonly<Record<string, Data | undefined>>,
  style: Style,
): string[] {
  return Object.entries(table).map(([key, value]) =>
    `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = ${printValue(value, style)}`
  );
}

/** The lines of a table's body. A menu's entries get one each. */
export function printBody(table: DataRecord, style: Style): string[] {
  const { items, ...rest } = table;
  if (!Array.isArray(items) || items.length === 0) return printPairs(table, style);
  const entries = items.map((entry) => `  ${printValue(entry, style)},`);
  return [...printPairs(rest, style), "items = [", ...entries, "]"];
}
