import type { Handler } from "ebuttons";
import type { Data } from "../../base/data.ts";
import { within } from "../../base/shape.ts";
import { didYouMean } from "../../base/suggest.ts";
import { type EventName, EVENTS, type Events } from "../messages.ts";
import type { Connection } from "./connection.ts";

interface Subscription<Name extends EventName> {
  readonly handler: Handler<[Events[Name]]>;
  /** It has had no event yet. Only such a subscription gets the replay of the present state. */
  isNew: boolean;
}

/** The handlers that a plugin has for events and for its own end. */
export class Subscriptions {
  readonly #events: { readonly [Name in EventName]: Set<Subscription<Name>> } = {
    buffer: new Set(),
    mode: new Set(),
    saved: new Set(),
    focus: new Set(),
    numlock: new Set(),
  };
  readonly #unload: Handler[] = [];

  constructor(private readonly connection: Connection) {}

  /** Returns a function that ends the subscription. */
  on<Name extends EventName>(event: Name, handler: Handler<[Events[Name]]>): () => void {
    if (!Object.hasOwn(EVENTS, event)) {
      const names = Object.keys(EVENTS).join(", ");
      const advice = didYouMean(String(event), Object.keys(EVENTS)) || `; there are ${names}`;
      throw new TypeError(`there is no event "${event}"${advice}`);
    }
    const subscription = { handler, isNew: true };
    this.#events[event].add(subscription);
    this.connection.send({ type: "subscribe", event });
    return () => void this.#events[event].delete(subscription);
  }

  onUnload(handler: Handler): void {
    this.#unload.push(handler);
  }

  deliver<Name extends EventName>(event: Name, unchecked: Data, isReplay: boolean): void {
    const details = within(
      `ebuttons sent a malformed "${event}" event`,
      () => EVENTS[event].check(unchecked),
    );
    for (const subscription of [...this.#events[event]]) {
      if (isReplay && !subscription.isNew) continue;
      subscription.isNew = false;
      this.connection.guarded(() => subscription.handler(details));
    }
  }

  async unload(): Promise<void> {
    for (const handler of this.#unload) await this.connection.guarded(handler);
  }
}
