import { AsyncLocalStorage } from "node:async_hooks";
import { utf8 } from "../../base/bytes.ts";
import { type Data, parseJson } from "../../base/data.ts";
import { messageOf } from "../../base/errors.ts";
import { LineSplitter } from "../../base/lines.ts";
import { checkMessage, within } from "../../base/shape.ts";
import {
  type DetailsOf,
  FROM_EBUTTONS_FD,
  type FromPlugin,
  pluginVersion,
  type ResultOf,
  type Service,
  SERVICES,
  TO_EBUTTONS_FD,
  TO_PLUGIN,
  type ToPlugin,
} from "../messages.ts";
import { describeFailure, placeIn } from "./failure.ts";

export type Incoming = Exclude<ToPlugin, { type: "reply" }>;

/** One run of one of the plugin's handlers. */
interface Step {
  readonly number: number;
  readonly call?: number;
  /** The handler has finished. Requests from timers that it set no longer belong to it. */
  isOver: boolean;
}

/** A plugin's end of the pipes. */
export class Connection {
  readonly #output = Deno.openSync(`/proc/self/fd/${TO_EBUTTONS_FD}`, { write: true });
  readonly #requests = new Map<number, (reply: { value?: Data; error?: string }) => void>();
  readonly #step = new AsyncLocalStorage<Step>();
  readonly #warned = new Set<string>();
  #lastRequest = 0;
  #lastStep = 0;

  constructor() {
    this.send({ type: "hello", version: pluginVersion() });
  }

  /** Writes at once, so that a message gets out even if the plugin never yields again. */
  send(message: FromPlugin): void {
    let bytes: Uint8Array = utf8(`${JSON.stringify(message)}\n`);
    while (bytes.length > 0) bytes = bytes.subarray(this.#output.writeSync(bytes));
  }

  report(failure: unknown, fatal = false): void {
    this.send({ type: "error", text: describeFailure(failure), fatal });
  }

  /** Reports harmless mistakes in the plugin's current API call, each only once. */
  warn(mistakes: readonly string[]): void {
    for (const mistake of mistakes) {
      const text = [placeIn(new Error().stack ?? ""), mistake].filter(Boolean).join(": ");
      if (!this.#warned.has(text)) this.send({ type: "error", text, fatal: false });
      this.#warned.add(text);
    }
  }

  /** Runs a plugin's function, and reports rather than passes on what it throws. */
  async guarded(run: () => unknown, call?: number): Promise<unknown> {
    const step = { number: ++this.#lastStep, call, isOver: false };
    try {
      return await this.#step.run(step, run);
    } catch (failure) {
      this.report(failure);
    } finally {
      step.isOver = true;
    }
  }

  async request<Name extends Service>(
    service: Name,
    details: DetailsOf<Name>,
  ): Promise<ResultOf<Name>> {
    // Made now, so that its stack shows the plugin's call.
    const failure = new Error();
    void failure.stack;
    const step = this.#step.getStore();
    const origin = step?.isOver === false ? { step: step.number, call: step.call } : {};
    const result = await new Promise<Data>((resolve, reject) => {
      this.send({ type: "request", id: ++this.#lastRequest, service, details, ...origin });
      this.#requests.set(this.#lastRequest, ({ value = null, error }) => {
        if (error === undefined) resolve(value);
        else reject(Object.assign(failure, { message: error }));
      });
    });
    return within(
      `ebuttons sent a malformed "${service}" reply`,
      () => SERVICES[service].result.check(result),
    );
  }

  /** Hands on each message except replies, until ebuttons closes the pipe. */
  async listen(receive: (message: Incoming) => void): Promise<void> {
    const lines = new LineSplitter(Infinity, (line) => {
      let message: ToPlugin;
      try {
        message = checkMessage(TO_PLUGIN, parseJson(line));
      } catch (error) {
        return this.report(`ebuttons sent ${messageOf(error)}`);
      }
      if (message.type !== "reply") return receive(message);
      this.#requests.get(message.id)?.(message);
      this.#requests.delete(message.id);
    });
    for await (const chunk of Deno.openSync(`/proc/self/fd/${FROM_EBUTTONS_FD}`).readable) {
      lines.push(chunk);
    }
  }
}
