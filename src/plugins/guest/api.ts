import type { Ebuttons, Form, FormDefinition, FormResult, Handler, Waiting } from "ebuttons";
import type { Data, DataRecord } from "../../base/data.ts";
import type { Connection } from "./connection.ts";
import { placeIn } from "./failure.ts";
import type { Items } from "./items.ts";

const EVENTS = ["buffer", "mode", "saved", "focus", "numlock"];
const IDLE_MS = 100;

export interface Subscriptions {
  readonly events: Set<
    { readonly name: string; readonly handler: Handler<[DataRecord]>; isNew: boolean }
  >;
  readonly unload: Handler[];
}

export function createApi(
  connection: Connection,
  items: Items,
  subscriptions: Subscriptions,
): Ebuttons {
  const ask = <T>(service: string, details?: DataRecord): Promise<T> =>
    connection.request(service, details) as Promise<T>;
  const wait = <T>(answer: Promise<T>, { onIdle }: Waiting): Promise<T> => {
    const timer = onIdle && setInterval(() => connection.guarded(onIdle), IDLE_MS);
    return answer.finally(() => clearInterval(timer));
  };
  let lastForm = 0;
  const openForm = (definition: FormDefinition | string): Form => {
    const form = ++lastForm;
    const opened = ask("form-open", { form, definition: definition as Data });
    // If it did not open, its first use says why.
    opened.catch((failure) => used || connection.report(failure));
    let used = false;
    const use = async <T>(service: string, details: DataRecord): Promise<T> => {
      used = true;
      return (await Promise.all([opened, ask<T>(service, { form, ...details })]))[1];
    };
    return {
      run: ({ onIdle, ...options } = {}) => wait(use<FormResult>("form-run", options), { onIdle }),
      get: (field, index) => use("form-get", { field, index }),
      set: (field, value, index) => use("form-set", { field, value, index }),
      focus: (field, index) => use("form-focus", { field, index }),
      markWrong: (field, reason = "", index) => use("form-mark", { field, reason, index }),
      close: () => void ask("form-close", { form }),
    };
  };
  return {
    emacs: {
      call: (name, ...values) => ask("call", { name, arguments: values }),
      eval: (source) => ask("eval", { source }),
      run: (command, value) => void ask("run", { command, value }),
      symbol: (name) => ({ symbol: name }),
    },
    button: (item) => items.add(item),
    remap(key, to) {
      const target = typeof to === "function" ? { handler: items.keep(() => to()) } : { to };
      connection.send({ type: "remap", key, ...target, at: placeIn(new Error().stack ?? "") });
    },
    on(name, handler) {
      if (!EVENTS.includes(name)) {
        throw new TypeError(`there is no event "${name}"; there are ${EVENTS.join(", ")}`);
      }
      const subscription = { name, handler: handler as Handler<[unknown]>, isNew: true };
      subscriptions.events.add(subscription);
      connection.send({ type: "subscribe", event: name });
      return () => void subscriptions.events.delete(subscription);
    },
    onUnload: (handler) => void subscriptions.unload.push(handler),
    message: (text) => connection.send({ type: "message", text: String(text) }),
    notice: (text, buttons = ["OK"]) => ask("notice", { text, buttons }),
    form: openForm,
    readKey: (options = {}) => wait(ask("read-key"), options),
    bell: () => void ask("bell"),
  };
}
