import { type Data, type DataRecord, sameData } from "../../base/data.ts";
import { Alarm } from "../../base/timers.ts";
import type { Handlers, Item, ItemOf, MenuItem } from "../../config/item.ts";
import type { Remaps } from "../../config/keymap.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Message } from "../../panel/footer.ts";
import type { EventLoop } from "../../posix/loop.ts";
import { PluginSet, type PluginStatus } from "./plugin-set.ts";
import { PluginServices, type ServedWindow } from "./services.ts";

/** Plugins start when Emacs has, or after this long, so that they never compete with it. */
const START_AT_THE_LATEST_MS = 1000;

export interface HostListener {
  window(): ServedWindow;
  /** Their items or remaps have changed. */
  changed(): void;
  setValue(id: string, value: Data): void;
  say(text: string, isError: boolean): void;
  /** Why each plugin that is stopped is so. */
  failures(messages: readonly Message[]): void;
  /** A handler has been called. The result is called when that has returned. */
  running(label: string): () => void;
}

/** The plugins of the process, as its windows and their Emacs meet them. */
export class PluginHost {
  readonly #set: PluginSet;
  readonly #services: PluginServices;
  #entries: readonly string[] = [];
  #hasStarted = false;
  #context: DataRecord | undefined;

  constructor(loop: EventLoop, private readonly listener: HostListener) {
    const services = this.#services = new PluginServices(() => listener.window());
    const changed = new Alarm(loop, () => listener.changed());
    this.#set = new PluginSet(loop, {
      changed: () => {
        this.#postFailures();
        if (!changed.pending) changed.set(0);
      },
      setValue: ({ id }, value) => loop.after(0, () => listener.setValue(id, value)),
      say: (text, isError) => listener.say(text, isError),
      serve: (plugin, service, details, answer) => services.serve(plugin, service, details, answer),
      present: (event) => event === "buffer" || event === "mode" ? this.#context : undefined,
      ended: (plugin) => services.forget(plugin),
    });
    loop.after(START_AT_THE_LATEST_MS, () => this.#start());
  }

  get items(): Item[] {
    return this.#set.items;
  }

  get remaps(): Remaps {
    return this.#set.remaps;
  }

  get statuses(): PluginStatus[] {
    return this.#set.statuses;
  }

  get wantsKey(): boolean {
    return this.#services.wantsKey;
  }

  giveKey(spelling: string): void {
    this.#services.giveKey(spelling);
  }

  /** Names the plugins that are to run. */
  use(entries: readonly string[]): void {
    this.#entries = entries;
    if (!this.#hasStarted) return;
    this.#set.use(entries);
    this.#postFailures();
  }

  follow(link: EmacsLink): void {
    link.on("settled", () => this.#start());
    link.on("saved", (message) => this.emit("saved", bufferOf(message)));
    link.on("context", (message) => {
      const [before, now] = [this.#context, bufferOf(message)];
      this.#context = now;
      if (!sameData({ ...before, mode: null }, { ...now, mode: null })) this.emit("buffer", now);
      if (before?.mode !== now.mode) this.emit("mode", now);
    });
  }

  emit(event: string, details: DataRecord): void {
    this.#set.emit(event, details);
  }

  call({ plugin, activate }: Handlers, label: string, value: Data | undefined): void {
    const target = this.#set.get(plugin);
    if (target === undefined || activate === undefined || target.state === "failed") return;
    target.call(activate, value, this.listener.running(label));
  }

  menuItems(menu: ItemOf<"menu">, deliver: (items: MenuItem[]) => void): void {
    this.#set.get(menu.handlers!.plugin)?.menuItems(menu, menu.handlers!.items!, deliver);
  }

  unloadAll(done: () => void): void {
    this.#entries = [];
    this.#set.unloadAll(done);
  }

  #start(): void {
    if (this.#hasStarted) return;
    this.#hasStarted = true;
    this.use(this.#entries);
  }

  #postFailures(): void {
    const failed = this.#set.all.filter(({ state }) => state === "failed");
    this.listener.failures(failed.map(({ name, errors }) => ({
      text: `plugin ${name} is stopped: ${errors.at(-1)}`,
      isError: true,
    })));
  }
}

function bufferOf({ buffer, file = null, directory = null, mode }: DataRecord): DataRecord {
  return { buffer, file, directory, mode };
}
