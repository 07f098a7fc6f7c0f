import { fileUrl } from "../../base/paths.ts";
import { data } from "../../base/shape.ts";
import { rawArguments } from "../../posix/inherited.ts";
import { closeOnExec, restoreInherited } from "../../posix/process.ts";
import { dieWithParent } from "../../posix/signals.ts";
import { FROM_EBUTTONS_FD, TO_EBUTTONS_FD } from "../messages.ts";
import { createApi, type Parts } from "./api.ts";
import { Connection, type Incoming } from "./connection.ts";
import { Items } from "./items.ts";
import { Subscriptions } from "./subscriptions.ts";
import { Watches } from "./watches.ts";

/** An asynchronous default export counts as loaded after this long, even if it is still running. */
const SETTLE_MS = 300;

/** The process of one plugin. */
async function runGuest(path: string, parent: number): Promise<never> {
  dieWithParent(parent);
  restoreInherited();
  [FROM_EBUTTONS_FD, TO_EBUTTONS_FD].forEach(closeOnExec);
  const connection = new Connection();
  const parts = {
    connection,
    items: new Items(connection),
    subscriptions: new Subscriptions(connection),
    watches: new Watches(connection),
  };
  addEventListener("error", (event) => {
    event.preventDefault();
    connection.report(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    connection.report(event.reason);
  });
  const listening = connection.listen((message) =>
    receive(message, parts).catch((failure) => connection.report(failure))
  );
  try {
    const plugin = (await import(fileUrl(path))).default;
    if (typeof plugin !== "function") throw `${path}: it must export a function as its default`;
    const started = Promise.resolve(plugin(createApi(parts)));
    await Promise.race([started, new Promise((resume) => setTimeout(resume, SETTLE_MS))]);
    started.catch((failure) => connection.report(failure));
    connection.send({ type: "loaded" });
  } catch (failure) {
    connection.report(failure, true);
  }
  await listening;
  Deno.exit(0);
}

async function receive(message: Incoming, parts: Parts): Promise<void> {
  const { connection, items, subscriptions, watches } = parts;
  switch (message.type) {
    case "ping":
      return connection.send({ type: "pong" });
    case "call": {
      const result = await connection.guarded(
        () => items.call(message.handler, message.value),
        message.id,
      );
      const value = message.wantsValue ? data.check(result ?? null) : undefined;
      return connection.send({ type: "return", id: message.id, value });
    }
    case "event":
      return subscriptions.deliver(message.event, message.details, message.isReplay);
    case "changed":
      return watches.changed(message.watch);
    case "unload":
      await subscriptions.unload();
      return Deno.exit(0);
    default:
      return message satisfies never;
  }
}

const [, path, parent] = rawArguments();
await runGuest(path, Number(parent));
