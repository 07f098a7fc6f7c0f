/** What can travel between ebuttons, Emacs and plugins. A Lisp symbol is `{ symbol: NAME }`. */
export type Data = null | boolean | number | string | readonly Data[] | DataRecord;

export interface DataRecord {
  readonly [key: string]: Data | undefined;
}

export function isRecord(value: unknown): value is DataRecord {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date);
}

export function listOf(value: Data | undefined): readonly Data[] {
  return Array.isArray(value) ? value : [];
}

function symbolName(value: Data | undefined): string | undefined {
  return isRecord(value) && typeof value.symbol === "string" && Object.keys(value).length === 1
    ? value.symbol
    : undefined;
}

/** The value as a person would read it; nil is the empty string. */
export function textOf(value: Data | undefined): string {
  if (value === null || value === undefined || value === false) return "";
  return symbolName(value) ?? (typeof value === "object" ? JSON.stringify(value) : String(value));
}

/** Lisp's truth, in which 0 and "" count as true. */
export function isTrue(value: Data | undefined): boolean {
  return value !== null && value !== undefined && value !== false;
}

/** Replaces each symbol by its name, for readers that know only JSON. */
export function withoutSymbols(value: Data): Data {
  if (Array.isArray(value)) return value.map(withoutSymbols);
  if (!isRecord(value)) return value;
  return symbolName(value) ??
    Object.fromEntries(Object.entries(value).map(([key, v]) => [key, withoutSymbols(v ?? null)]));
}

export function sameData(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** Undefined if the text is not JSON. */
export function parseJson(text: string): Data | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
