import type { Ebuttons, Emacs } from "ebuttons";
import { isRecord } from "../../base/data.ts";
import { didYouMean } from "../../base/suggest.ts";

// The supervisor reads a plugin's tables as it reads a config's. These are the mistakes that it cannot see,
// since they concern functions or options that never leave this process.

const HANDLER_KEYS = ["onPress", "onChange", "items"];
const LIKE_A_HANDLER = /^(on.*|action|callback|click|handler|press|run)$/i;

/** The API's members, as records so that the type checker reports any that is missing. */
const MEMBERS: { eb: Record<keyof Ebuttons, 1>; emacs: Record<keyof Emacs, 1> } = {
  eb: {
    emacs: 1,
    exec: 1,
    watch: 1,
    button: 1,
    remap: 1,
    on: 1,
    onUnload: 1,
    message: 1,
    notice: 1,
    form: 1,
    readKey: 1,
    bell: 1,
  },
  emacs: { call: 1, eval: 1, run: 1, symbol: 1, inBuffer: 1, host: 1 },
};

const IMPORTS = 'a plugin can import its own files, as "./name.ts", and "node:" modules';

/** Adds to one of Deno's errors, or rewords it, if it is a common slip. */
export function withLikelyFix(cause: string): string {
  const module = /^(?:Import|Relative import path) "([^"]*)" not /.exec(cause)?.[1];
  if (module === "ebuttons") {
    return '"ebuttons" has only types; write import type { Ebuttons } from "ebuttons"';
  }
  if (module !== undefined) return `cannot import "${module}"; ${IMPORTS}`;
  if (cause === "require is not defined") return `${cause}; use import, by which ${IMPORTS}`;
  const [, owner, name] = /\b(eb|emacs)\.(\w+) is not a function/.exec(cause) ?? [];
  if (name === undefined) return cause.replace(" or run with --sloppy-imports", "");
  if (owner === "eb" && name in MEMBERS.emacs) return `${cause}; did you mean "emacs.${name}"?`;
  const known = Object.keys(owner === "eb" ? MEMBERS.eb : MEMBERS.emacs);
  return cause + (didYouMean(name, known) || `; there are ${known.join(", ")}`);
}

export function unknownKeys(given: object, known: readonly string[]): string[] {
  return Object.keys(given).filter((key) => !known.includes(key)).map((key) =>
    `${key}: unknown key${didYouMean(key, known) || `; the keys here are ${known.join(", ")}`}`
  );
}

/** What is wrong with each function in an item that would never be called. */
export function strayHandlers(item: object): string[] {
  return keysOfFunctions(item).filter((key) => !HANDLER_KEYS.includes(key)).map((key) => {
    const near = didYouMean(key, HANDLER_KEYS) ||
      (LIKE_A_HANDLER.test(key) ? '; did you mean "onPress" or "onChange"?' : "");
    if (near) return `${key}: unknown key${near}`;
    const advice = key === "command" ? "rename it onPress" : "change it later with update()";
    return `${key}: only onPress, onChange and items can be functions; ${advice}`;
  });
}

export function formHandlers(definition: unknown): string[] {
  if (!isRecord(definition)) return [];
  const fields = Array.isArray(definition.fields) ? definition.fields.filter(isRecord) : [];
  return [definition, ...fields].flatMap(keysOfFunctions).map((key) =>
    `${key}: a form takes no functions; await its run() for the values`
  );
}

function keysOfFunctions(table: object): string[] {
  return Object.entries(table).filter(([, value]) => typeof value === "function").map(([key]) =>
    key
  );
}
