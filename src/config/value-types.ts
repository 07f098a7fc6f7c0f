import { type Data, type DataRecord, isRecord } from "../base/data.ts";
import { opaqueSpelling, parseNumericColor } from "../graphics/color.ts";
import { KeySpellingError, MOST_KEYS, parseKeys } from "../input/kbd.ts";
import { unknownKeyAdvice } from "../input/key-names.ts";
import { lispSyntaxFault } from "./lisp-syntax.ts";
import { elided, type Place } from "./problem.ts";

/** A kind of value: how to check it, what to call it, and its JSON Schema. */
export interface ValueType<T> {
  readonly name: string;
  readonly schema: DataRecord;
  /** Reports what is wrong to the place, and then returns nothing. */
  read(raw: unknown, place: Place): T | undefined;
}

export interface Field<T> {
  readonly type: ValueType<T>;
  readonly doc: string;
}

export type Fields = Readonly<Record<string, Field<unknown>>>;

export type Table<F extends Fields> = {
  -readonly [K in keyof F]?: F[K] extends Field<infer T> ? T : never;
};

export function show(raw: unknown): string {
  if (Array.isArray(raw)) return "a list";
  if (raw instanceof Date) return "a date";
  if (isRecord(raw)) return "a table";
  return elided(typeof raw === "string" ? JSON.stringify(raw) : String(raw));
}

export function wrongType(raw: unknown, wanted: string, place: Place, advice = ""): undefined {
  return place.fail(`expected ${wanted}, found ${show(raw)}${advice}`);
}

/** A string that passes a check, which returns what is wrong with it. */
export function checkedText(
  name: string,
  fault: (text: string, place: Place) => string | undefined,
): ValueType<string> {
  return {
    name,
    schema: { type: "string" },
    read(raw, place) {
      if (typeof raw !== "string") {
        return wrongType(raw, name, place, typeof raw === "object" ? "" : "; put it in quotes");
      }
      const cause = raw.includes("\0") ? "it holds a NUL character" : fault(raw, place);
      return cause === undefined ? raw : place.fail(cause);
    },
  };
}

export const text = checkedText("a string", () => undefined);

export const word = checkedText("a string", (raw) => raw.trim() === "" ? "it is empty" : undefined);

export const filePath: ValueType<string> = {
  ...word,
  name: "a path",
  read(raw, place) {
    const path = word.read(raw, place);
    return path && place.validation.vocabulary.resolvePath(path);
  },
};

export const boolean: ValueType<boolean> = {
  name: "true or false",
  schema: { type: "boolean" },
  read(raw, place) {
    if (typeof raw === "boolean") return raw;
    const advice = /^(true|false)$/i.test(String(raw)) ? "; remove the quotes" : "";
    return wrongType(raw, "true or false", place, advice);
  },
};

function numeric(
  name: string,
  schema: DataRecord,
  fits: (raw: number) => boolean,
): ValueType<number> {
  return {
    name,
    schema,
    read(raw, place) {
      if (typeof raw === "number" && fits(raw)) return raw;
      const isQuoted = typeof raw === "string" && raw !== "" && fits(Number(raw));
      return wrongType(raw, name, place, isQuoted ? "; remove the quotes" : "");
    },
  };
}

export const number = numeric("a number", { type: "number" }, Number.isFinite);

export const positiveNumber = numeric(
  "a number above 0",
  { type: "number", exclusiveMinimum: 0 },
  (raw) => Number.isFinite(raw) && raw > 0,
);

export function integer(minimum: number, maximum: number): ValueType<number> {
  return numeric(
    `a whole number from ${minimum} to ${maximum}`,
    { type: "integer", minimum, maximum },
    (raw) => Number.isInteger(raw) && raw >= minimum && raw <= maximum,
  );
}

export function oneOf<const W extends string>(...words: W[]): ValueType<W> {
  const name = `one of ${words.map((choice) => `"${choice}"`).join(", ")}`;
  return {
    name,
    schema: { enum: words },
    read(raw, place) {
      if (typeof raw !== "string") return wrongType(raw, name, place);
      return words.find((choice) => choice === raw.trim().toLowerCase()) ??
        wrongType(raw, name, place, place.validation.suggest(raw, words));
    },
  };
}

const opaqueColor = checkedText(
  "a colour",
  (raw, place) =>
    parseNumericColor(raw) !== undefined || place.validation.vocabulary.isColorName(raw)
      ? undefined
      : `${show(raw)} is not a colour; use "#rrggbb" or an X colour name such as "navy"`,
);

export const color: ValueType<string> = {
  ...opaqueColor,
  read: (raw, place) => opaqueColor.read(isString(raw) ? opaqueSpelling(raw) : raw, place),
};

export const geometry = checkedText(
  "a geometry",
  (raw) =>
    raw !== "" && /^=?(\d{1,5})?([xX]\d{1,5})?([+-][+-]?\d{1,5}){0,2}$/.test(raw)
      ? undefined
      : `${show(raw)} is not a geometry; write WIDTHxHEIGHT+X+Y, as in "100x40+0+0"`,
);

export const lisp = checkedText(
  "Lisp",
  (raw) => raw.trim() === "" ? "it is empty" : lispSyntaxFault(raw),
);

export const command = checkedText("a command's name or Lisp", (raw) => {
  const source = raw.trim();
  if (source === "") return "it is empty";
  const isNameOrForm = /^[(;]/.test(source) || !/[\s()"']/.test(source);
  return lispSyntaxFault(source) ??
    (isNameOrForm ? undefined : `${show(raw)} is neither a command's name nor Lisp in parentheses`);
});

/** The most that `parseKeys` makes of one spelling. */

export const keys = checkedText("keys", (raw, place) => {
  try {
    // Past the limit the source is refused anyway.
    if (!place.grow(0)) return undefined;
    const parsed = parseKeys(raw);
    place.grow(parsed.length);
    if (parsed.length === 0) return "it names no key";
    return new Set(parsed).values().map(unknownKeyAdvice).find(Boolean);
  } catch (error) {
    if (!(error instanceof KeySpellingError)) throw error;
    // The parser may have made a whole spelling's worth of keys before it gave up.
    if (raw.includes("*")) place.grow(MOST_KEYS);
    return error.message;
  }
});

/** Whatever TOML or JSON can hold, except a date. */
export const anyData: ValueType<Data> = {
  name: "a value",
  schema: {},
  read: (raw, place) =>
    raw instanceof Date ? wrongType(raw, "a string or a number", place) : raw as Data,
};

export function listOfType<T>(
  element: ValueType<T>,
  name: string,
  most = Infinity,
): ValueType<T[]> {
  return {
    name,
    schema: { type: "array", items: element.schema },
    read(raw, place) {
      if (!Array.isArray(raw)) return wrongType(raw, name, place, "; put it in [brackets]");
      if (raw.length > most) return place.fail(`there are more than ${most}, which is the limit`);
      return raw.flatMap((item, index) => element.read(item, place.at(index)) ?? []);
    },
  };
}

/** The first type if the value passes the test, and otherwise the second. */
export function either<A, B>(
  isFirst: (raw: unknown) => boolean,
  first: ValueType<A>,
  second: ValueType<B>,
): ValueType<A | B> {
  return {
    name: `${first.name}, or ${second.name}`,
    schema: { anyOf: [first.schema, second.schema] },
    read: (raw, place) => (isFirst(raw) ? first : second).read(raw, place),
  };
}

export const isString = (raw: unknown): raw is string => typeof raw === "string";

/** In TOML, a key at the end of a file belongs to whatever table came last. */
export const MISPLACED_PLUGINS =
  "it has become part of the table before it; move it above the first table";

/** `adviseOn` may know better than a near spelling what was meant by an unknown key. */
export function table<F extends Fields>(
  fields: F,
  adviseOn: (key: string) => string | undefined = () => undefined,
): ValueType<Table<F>> {
  return {
    name: "a table",
    get schema() {
      const described = Object.entries(fields).map((
        [key, { type, doc }],
      ) => [key, { ...type.schema, description: doc }]);
      return {
        type: "object",
        additionalProperties: false,
        properties: Object.fromEntries(described),
      };
    },
    read(raw, place) {
      if (!isRecord(raw)) return wrongType(raw, "a table", place);
      const result: Record<string, unknown> = {};
      for (const [key, value] of Object.entries(raw)) {
        if (value === undefined) continue;
        if (Object.hasOwn(fields, key)) {
          const read = fields[key].type.read(value, place.at(key));
          if (read !== undefined) result[key] = read;
        } else if (key === "plugins") place.at(key).fail(MISPLACED_PLUGINS);
        else {
          const known = Object.keys(fields);
          const advice = adviseOn(key) ??
            (place.validation.suggest(key, known) || `; the keys here are ${known.join(", ")}`);
          place.at(key).fail(`unknown key${advice}`);
        }
      }
      return result as Table<F>;
    },
  };
}
