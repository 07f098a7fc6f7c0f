import type { Item } from "../../config/item.ts";
import { EventLoop } from "../../posix/loop.ts";
import { reapChildren } from "../../posix/process.ts";
import { restartWithSignalsBlocked, SIGNALS, watchSignals } from "../../posix/signals.ts";
import { posixPlatform } from "./platform.ts";
import { PluginSet, type PluginStatus } from "./plugin-set.ts";

export interface Trial {
  readonly statuses: readonly PluginStatus[];
  readonly items: readonly Item[];
}

/** Loads plugins without a window or an Emacs. Their requests are never answered. */
export async function tryPlugins(entries: readonly string[]): Promise<Trial> {
  restartWithSignalsBlocked();
  const loop = new EventLoop();
  watchSignals(
    loop,
    (signal) => signal === "SIGCHLD" ? reapChildren() : Deno.exit(128 + SIGNALS[signal]),
  );
  const ignore = (): undefined => undefined;
  const plugins = new PluginSet(posixPlatform(loop), {
    changed: ignore,
    setValue: ignore,
    say: ignore,
    window: ignore,
    serve: ignore,
    present: ignore,
    ended: ignore,
  });
  plugins.use(entries);
  await loop.run({ isDone: () => plugins.all.every(({ state }) => state !== "loading") });
  const trial = { statuses: plugins.statuses, items: plugins.items };
  let isUnloaded = false;
  plugins.unloadAll(() => isUnloaded = true);
  await loop.run({ isDone: () => isUnloaded });
  return trial;
}
