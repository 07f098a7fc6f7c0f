import { type Data, type DataRecord, isRecord } from "./data.ts";
import { digestOfText } from "./digest.ts";

// Messages from another process are declared with these. One declaration gives the static type, the
// check on arrival, and the description from which Lisp checks its side.

export interface Shape<T> {
  /** As Lisp reads it: see `ebuttons-link--fits-p`. */
  readonly description: string;
  /** Whether a record may leave it out. */
  readonly isOptional?: boolean;
  /** Returns the value as its type has it, or throws a Mismatch. */
  check(value: unknown): T;
}

export type Fields = Readonly<Record<string, Shape<unknown>>>;
export type TypeOf<S> = S extends Shape<infer T> ? T : never;

type OptionalKeys<F> = { [K in keyof F]: undefined extends TypeOf<F[K]> ? K : never }[keyof F];

export type RecordOf<F> =
  & { readonly [K in Exclude<keyof F, OptionalKeys<F>>]: TypeOf<F[K]> }
  & { readonly [K in OptionalKeys<F>]?: TypeOf<F[K]> };

/** The union of the messages that a table of types and their fields declares. */
export type MessageOf<Table> = {
  [Type in keyof Table]: { readonly type: Type } & RecordOf<Table[Type]>;
}[keyof Table];

export class Mismatch extends Error {}

function mismatch(wanted: string, found: unknown): never {
  const shown = found === undefined ? "nothing" : JSON.stringify(found).slice(0, 60);
  throw new Mismatch(`wanted ${wanted}, found ${shown}`);
}

/** Runs the check, and puts `place` before the message of any Mismatch that it throws. */
export function within<T>(place: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof Mismatch ? new Mismatch(`${place}: ${error.message}`) : error;
  }
}

export const text: Shape<string> = {
  description: "text",
  check: (value) => typeof value === "string" ? value : mismatch("text", value),
};

export const integer: Shape<number> = {
  description: "integer",
  check: (value) => Number.isSafeInteger(value) ? value as number : mismatch("an integer", value),
};

/** Lisp's nil is false. */
export const flag: Shape<boolean> = {
  description: "flag",
  check: (value) =>
    typeof value === "boolean" || value === null
      ? value === true
      : mismatch("true or false", value),
};

/** Anything that can be sent. */
export const data: Shape<Data> = {
  description: "data",
  check: (value) => value === undefined ? mismatch("a value", value) : value as Data,
};

/** A record whose fields are checked later, or not at all. */
export const anyRecord: Shape<DataRecord> = {
  description: "(record)",
  check: (value) => isRecord(value) ? value : mismatch("a record", value),
};

export function nullable<T>(shape: Shape<T>): Shape<T | null> {
  return {
    description: `(optional ${shape.description})`,
    check: (value) => value === null ? null : shape.check(value),
  };
}

/** A field that may be left out. Null counts as left out, except for `data` and `flag`. */
export function optional<T>(shape: Shape<T>): Shape<T | undefined> {
  const takesNull = shape === data || shape === flag;
  return {
    description: `(optional ${shape.description})`,
    isOptional: true,
    check: (value) =>
      value === undefined || (value === null && !takesNull) ? undefined : shape.check(value),
  };
}

export function oneOf<const Words extends readonly string[]>(
  ...words: Words
): Shape<Words[number]> {
  return {
    description: `(one-of ${words.map((word) => `"${word}"`).join(" ")})`,
    check: (value) =>
      words.find((word) => word === value) ?? mismatch(`one of ${words.join(", ")}`, value),
  };
}

export function keyOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Shape<Key> {
  return oneOf(...Object.keys(table) as Key[]);
}

export const integerOrText: Shape<number | string> = {
  description: "(either integer text)",
  check: (value) => typeof value === "number" ? integer.check(value) : text.check(value),
};

export function list<T>(element: Shape<T>): Shape<readonly T[]> {
  return {
    description: `(list ${element.description})`,
    check: (value) =>
      Array.isArray(value) ? value.map((one) => element.check(one)) : mismatch("a list", value),
  };
}

export function record<F extends Fields>(fields: F): Shape<RecordOf<F>> {
  const described = Object.entries(fields).map(([key, shape]) => ` :${key} ${shape.description}`);
  return {
    description: `(record${described.join("")})`,
    check: (value) => checkFields(fields, value, {}) as RecordOf<F>,
  };
}

function checkFields(fields: Fields, value: unknown, into: Record<string, unknown>): unknown {
  if (!isRecord(value)) return mismatch("a record", value);
  for (const key in value) {
    if (!Object.hasOwn(fields, key) && !Object.hasOwn(into, key)) {
      throw new Mismatch(`there is no field "${key.slice(0, 60)}"`);
    }
  }
  for (const key in fields) {
    const checked = within(key, () => fields[key].check(value[key]));
    if (checked !== undefined) into[key] = checked;
  }
  return into;
}

/** A short word that changes with any of the tables, for the version in a greeting. */
export function digestOf(...tables: Readonly<Record<string, Fields>>[]): string {
  const entries = tables.flatMap((table) => Object.entries(table));
  return digestOfText(entries.map(([type, fields]) => type + record(fields).description).join(""));
}

/** The text of a Mismatch completes the sentence "It sent …". */
export function checkMessage<Table extends Readonly<Record<string, Fields>>>(
  table: Table,
  value: unknown,
): MessageOf<Table> {
  const type = isRecord(value) ? value.type : undefined;
  if (typeof type !== "string") throw new Mismatch("a message without a type");
  if (!Object.hasOwn(table, type)) throw new Mismatch(`an unknown message, "${type.slice(0, 60)}"`);
  const checked = within(
    `a malformed "${type}" message`,
    () => checkFields(table[type], value, { type }),
  );
  return checked as MessageOf<Table>;
}
