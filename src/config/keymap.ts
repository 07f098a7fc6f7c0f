import { isRecord } from "../base/data.ts";
import { parseKeys } from "../input/kbd.ts";
import type { Handlers } from "./item.ts";
import type { Place } from "./problem.ts";
import {
  command,
  isString,
  keys,
  MISPLACED_PLUGINS,
  type Table,
  table,
  type ValueType,
  word,
  wrongType,
} from "./value-types.ts";

export const REMAP_KEYS = {
  keys: { type: keys, doc: "Keys to send instead. A plain string means the same." },
  command: { type: command, doc: "A command to run, as a button would." },
  press: { type: word, doc: "The id of a button to press." },
} as const;

export type Remap = Table<typeof REMAP_KEYS> & { readonly handlers?: Handlers };

export type Remaps = Readonly<Record<string, Remap>>;

const remapTable = table(REMAP_KEYS);

/** Checks the key that is being remapped. */
export function readRemappedKey(spelling: string, place: Place): boolean {
  if (keys.read(spelling, place) === undefined || !place.grow(0)) return false;
  // To `kbd` these are several typed characters, which is seldom what was meant.
  const slip = /^(f\d{1,2}|(ctrl|control|alt|meta|shift|super)[-+].+)$/i.exec(spelling);
  if (slip === null || parseKeys(spelling).length === 1) return true;
  const advice = slip[2]
    ? "modifiers are spelt C-, M-, S- and s-"
    : `write "<${spelling.toLowerCase()}>"`;
  place.fail(`this names ${spelling.length} separate characters; ${advice}`);
  return false;
}

export function readRemap(raw: unknown, place: Place): Remap | undefined {
  if (isString(raw)) return keys.read(raw, place) === undefined ? undefined : { keys: raw };
  if (!isRecord(raw)) return wrongType(raw, "keys, or a table with command or press", place);
  if (Object.keys(raw).length !== 1) {
    return place.fail("give exactly one of keys, command and press");
  }
  const remap = remapTable.read(raw, place);
  return remap && Object.keys(remap).length === 1 ? remap : undefined;
}

export const keymap: ValueType<Remaps> = {
  name: "a table",
  schema: { type: "object", additionalProperties: { anyOf: [keys.schema, remapTable.schema] } },
  read(raw, place) {
    if (!isRecord(raw)) return wrongType(raw, "a table", place);
    return Object.fromEntries(
      Object.entries(raw).flatMap(([spelling, target]) => {
        if (spelling === "plugins") return place.at(spelling).fail(MISPLACED_PLUGINS) ?? [];
        const isKey = readRemappedKey(spelling, place.at(spelling));
        const remap = readRemap(target, place.at(spelling));
        return isKey && remap ? [[spelling, remap]] : [];
      }),
    );
  },
};
