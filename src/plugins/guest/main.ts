import type { Data } from "../../base/data.ts";
import { fileUrl } from "../../base/paths.ts";
import { dieWithParent } from "../../posix/signals.ts";
import type { ToPlugin } from "../messages.ts";
import { createApi, type Subscriptions } from "./api.ts";
import { Connection } from "./connection.ts";
import { Items } from "./items.ts";

/** An asynchronous default export may go on for as long as it likes; by then it counts as loaded. */
const SETTLE_MS = 300;

/** The process of one plugin. */
export async function runGuest(path: string, parent: number): Promise<never> {
  dieWithParent(parent);
  const connection = new Connection();
  const items = new Items(connection);
  const subscriptions: Subscriptions = { events: new Set(), unload: [] };
  addEventListener("error", (event) => {
    event.preventDefault();
    connection.report(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    connection.report(event.reason);
  });
  const listening = connection.listen((message) =>
    receive(message, connection, items, subscriptions)
  );
  try {
    const plugin = (await import(fileUrl(path))).default;
    if (typeof plugin !== "function") throw `${path}: it must export a function as its default`;
    const started = Promise.resolve(plugin(createApi(connection, items, subscriptions)));
    await Promise.race([started, new Promise((resume) => setTimeout(resume, SETTLE_MS))]);
    started.catch((failure) => connection.report(failure));
    connection.send({ type: "loaded" });
  } catch (failure) {
    connection.report(failure, true);
  }
  await listening;
  Deno.exit(0);
}

async function receive(
  message: ToPlugin,
  connection: Connection,
  items: Items,
  subscriptions: Subscriptions,
): Promise<void> {
  if (message.type === "ping") connection.send({ type: "pong" });
  else if (message.type === "call") {
    const result = await connection.guarded(() =>
      items.call(message.handler, message.value ?? null)
    );
    connection.send({
      type: "return",
      id: message.id,
      value: message.wantsValue ? result as Data : undefined,
    });
  } else if (message.type === "event") {
    for (const subscription of [...subscriptions.events]) {
      if (subscription.name !== message.event || (message.isReplay && !subscription.isNew)) {
        continue;
      }
      subscription.isNew = false;
      connection.guarded(() => subscription.handler(message.details));
    }
  } else if (message.type === "unload") {
    for (const handler of subscriptions.unload) await connection.guarded(handler);
    Deno.exit(0);
  }
}
