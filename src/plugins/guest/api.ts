import type { Ebuttons, EmacsCalls, Form, FormDefinition, Handler, Value } from "ebuttons";
import { textOf } from "../../base/data.ts";
import { data, optional } from "../../base/shape.ts";
import type { Connection } from "./connection.ts";
import { placeIn } from "./failure.ts";
import type { Items } from "./items.ts";
import { formHandlers, unknownKeys } from "./mistakes.ts";
import type { Subscriptions } from "./subscriptions.ts";
import type { Watches } from "./watches.ts";

// A plugin's types are not checked when it runs, so whatever must be text is made into text here.

const IDLE_MS = 100;

/** The type of what Lisp yields is the plugin's own claim, which nothing can check. */
const asClaimed = <T>(answer: Promise<Value>): Promise<T> => answer as Promise<T>;

export interface Parts {
  readonly connection: Connection;
  readonly items: Items;
  readonly subscriptions: Subscriptions;
  readonly watches: Watches;
}

export function createApi({ connection, items, subscriptions, watches }: Parts): Ebuttons {
  let lastForm = 0;
  return {
    emacs: {
      ...callsIn(connection),
      inBuffer(name) {
        if (typeof name !== "string") throw new TypeError("inBuffer takes the name of a buffer");
        return callsIn(connection, name);
      },
      host: () => connection.request("host", {}),
      run: (command, value) => void connection.request("run", { command: textOf(command), value }),
      symbol: (name) => ({ symbol: name }),
    },
    exec: (argv, options) =>
      connection.request("exec", { argv, options: optional(data).check(options) }),
    watch: (folder, handler) => watches.add(folder, handler),
    button: (item) => items.add(item),
    remap(key, to) {
      const target = typeof to === "function" ? { handler: items.keep(() => to()) } : { to };
      connection.send({ type: "remap", key, ...target, at: placeIn(new Error().stack ?? "") });
    },
    on: (name, handler) => subscriptions.on(name, handler),
    onUnload: (handler) => subscriptions.onUnload(handler),
    message: (text) => connection.send({ type: "message", text: String(text) }),
    notice: (text, buttons = ["OK"]) =>
      connection.request("notice", { text: textOf(text), buttons }),
    form: (definition) => openForm(connection, ++lastForm, definition),
    readKey(options = {}) {
      connection.warn(unknownKeys(options, ["onIdle"]));
      return idling(connection, connection.request("read-key", {}), options.onIdle);
    },
    bell: () => void connection.request("bell", {}),
  };
}

function callsIn(connection: Connection, buffer?: string): EmacsCalls {
  return {
    call: (name, ...values) =>
      asClaimed(connection.request("call", { name: textOf(name), arguments: values, buffer })),
    eval: (source) => asClaimed(connection.request("eval", { source: textOf(source), buffer })),
  };
}

function idling<T>(connection: Connection, answer: Promise<T>, onIdle?: Handler): Promise<T> {
  const timer = onIdle && setInterval(() => connection.guarded(onIdle), IDLE_MS);
  return answer.finally(() => clearInterval(timer));
}

function openForm(connection: Connection, form: number, given: FormDefinition | string): Form {
  connection.warn(formHandlers(given));
  const definition = optional(data).check(given);
  const opened = connection.request("form-open", { form, definition });
  let isUsed = false;
  // A failure to open rejects the form's first use. If there is none yet, report it here.
  opened.catch((failure) => isUsed || connection.report(failure));
  const use = async <T>(answer: Promise<T>): Promise<T> => {
    isUsed = true;
    return (await Promise.all([opened, answer]))[1];
  };
  const at = (field?: string, index?: number) => ({ form, field: textOf(field), index });
  return {
    async run(options = {}) {
      connection.warn(unknownKeys(options, ["field", "index", "bell", "keys", "onIdle"]));
      const { field, index, bell, keys, onIdle } = options;
      const details = { ...at(field, index), bell: Boolean(bell), keys };
      const result = await idling(connection, use(connection.request("form-run", details)), onIdle);
      const values = Object.entries(result.values).map(([name, value]) => [name, value ?? null]);
      return { ...result, values: Object.fromEntries(values) };
    },
    get: (field, index) => use(connection.request("form-get", at(field, index))),
    async set(field, value, index) {
      await use(connection.request("form-set", { ...at(field, index), value }));
    },
    async focus(field, index) {
      await use(connection.request("form-focus", at(field, index)));
    },
    async markWrong(field, why = "", index) {
      const reason = why === null ? undefined : textOf(why);
      await use(connection.request("form-mark", { ...at(field, index), reason }));
    },
    close: () => void connection.request("form-close", { form }),
  };
}
