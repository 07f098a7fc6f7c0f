import { isRecord } from "../../base/data.ts";
import {
  integer,
  listOfType,
  table,
  text,
  type ValueType,
  word,
  wrongType,
} from "../../config/value-types.ts";

const DAY_MS = 86_400_000;

const words = listOfType(text, 'a list of words, such as ["git", "status"]');

export const execArguments: ValueType<string[]> = {
  ...words,
  read(raw, place) {
    const argv = words.read(raw, place);
    return argv === undefined || argv[0] ? argv : place.fail("the first word must name a program");
  },
};

/** Yields each variable as NAME=VALUE. */
const variables: ValueType<string[]> = {
  name: "a table of strings",
  schema: { type: "object" },
  read(raw, place) {
    if (!isRecord(raw)) return wrongType(raw, variables.name, place);
    return Object.entries(raw).flatMap(([name, given]) => {
      const value = /^[a-z_]\w*$/i.test(name)
        ? text.read(given, place.at(name))
        : place.at(name).fail("a variable's name is made of letters, digits and _");
      return value === undefined ? [] : [`${name}=${value}`];
    });
  },
};

export const execOptions = table({
  buffer: { type: word, doc: "The buffer whose folder it runs in." },
  directory: { type: word, doc: "The folder to run in." },
  env: { type: variables, doc: "More environment variables." },
  timeout: { type: integer(1, DAY_MS), doc: "Milliseconds after which it is stopped." },
}, (key) => key === "cwd" ? '; did you mean "directory"?' : undefined);
