import { type DataRecord, sameData } from "../../base/data.ts";
import type { Item } from "../../config/item.ts";
import type { Remaps } from "../../config/keymap.ts";
import { pluginSources } from "../../config/files/plugin-files.ts";
import type { EventName, Events } from "../messages.ts";
import type { Platform } from "./platform.ts";
import { Plugin, type PluginListener } from "./plugin.ts";

export interface PluginStatus extends DataRecord {
  readonly name: string;
  readonly entry: string;
  readonly state: string;
  readonly buttons: number;
  readonly keys: number;
  readonly errors: readonly string[];
}

/** The plugins that the configuration names, in its order. */
export class PluginSet {
  #running = new Map<string, { plugin: Plugin; sources: unknown }>();

  constructor(private readonly platform: Platform, private readonly listener: PluginListener) {}

  get all(): Plugin[] {
    return [...this.#running.values()].map(({ plugin }) => plugin);
  }

  get items(): Item[] {
    return this.all.flatMap((plugin) => [...plugin.items.values()]);
  }

  get remaps(): Remaps {
    return Object.fromEntries(this.all.flatMap((plugin) => [...plugin.remaps]));
  }

  get statuses(): PluginStatus[] {
    return this.all.map(({ name, entry, state, items, remaps, errors }) => ({
      name,
      entry,
      state,
      buttons: items.size,
      keys: remaps.size,
      errors,
    }));
  }

  get(entry: string): Plugin | undefined {
    return this.#running.get(entry)?.plugin;
  }

  /** Starts those that are new, changed or failed, and unloads those no longer named. */
  use(entries: readonly string[]): void {
    const before = this.#running;
    this.#running = new Map(entries.map((entry) => {
      const sources = [...pluginSources(entry)];
      const old = before.get(entry);
      const isCurrent = old !== undefined && old.plugin.state !== "failed" &&
        sameData(old.sources, sources);
      return [
        entry,
        isCurrent ? old : { plugin: new Plugin(this.platform, entry, this.listener), sources },
      ];
    }));
    for (const [entry, { plugin }] of before) if (this.get(entry) !== plugin) plugin.unload();
  }

  emit<Name extends EventName>(event: Name, details: Events[Name]): void {
    for (const plugin of this.all) plugin.emit(event, details);
  }

  unloadAll(done: () => void): void {
    const plugins = this.all;
    let left = plugins.length + 1;
    const gone = (): void => --left === 0 ? done() : undefined;
    this.#running.clear();
    for (const plugin of plugins) plugin.unload(gone);
    gone();
  }
}
