import { type Data, sameData } from "../../base/data.ts";
import { Alarm } from "../../base/timers.ts";
import type { Handlers, Item, ItemOf, MenuItem } from "../../config/item.ts";
import type { Remaps } from "../../config/keymap.ts";
import type { Row } from "../../config/rows.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { FromEmacs } from "../../emacs/messages.ts";
import type { Message } from "../../panel/footer-cell.ts";
import type { EventName, Events } from "../messages.ts";
import type { Platform } from "./platform.ts";
import { PluginSet, type PluginStatus } from "./plugin-set.ts";
import type { ServedWindow } from "./served-window.ts";
import { PluginServices } from "./services.ts";

/** Plugins start when Emacs has, or after this long, so that they never compete with it. */
const START_AT_THE_LATEST_MS = 1000;

export interface SupervisorListener {
  /** The window that the user is in. */
  window(): ServedWindow;
  /** The plugins' items or remaps have changed. */
  changed(): void;
  setValue(id: string, value: Data): void;
  say(text: string, isError: boolean): void;
  /** One message for each plugin that has failed, with the reason. */
  failures(messages: readonly Message[]): void;
}

/** Runs the plugins, and connects them to the windows and their Emacs. */
export class PluginSupervisor {
  readonly #set: PluginSet;
  readonly #services: PluginServices;
  readonly #closed = new WeakSet<ServedWindow>();
  #entries: readonly string[] = [];
  #hasStarted = false;
  /** The buffer that each Emacs is editing, and the one that plugins were last told of. */
  readonly #buffers = new WeakMap<EmacsLink, Events["buffer"]>();
  #announced: Events["buffer"] | undefined;

  constructor(platform: Platform, private readonly listener: SupervisorListener) {
    const services = this.#services = new PluginServices(platform);
    const changed = new Alarm(platform, () => listener.changed());
    this.#set = new PluginSet(platform, {
      changed: () => {
        this.#postFailures();
        if (!changed.pending) changed.set(0);
      },
      setValue: ({ id }, value) => platform.after(0, () => listener.setValue(id, value)),
      say: (text, isError) => listener.say(text, isError),
      window: () => listener.window(),
      serve: (service, request) => {
        // The last window stays current while plugins clean up.
        const isGone = this.#closed.has(request.window) && request.window !== listener.window();
        if (isGone) request.reject("the window has closed");
        else services.serve(service, request);
      },
      present: (event) => event === "buffer" || event === "mode" ? this.#announced : undefined,
      ended: (plugin) => services.pluginEnded(plugin),
    });
    platform.after(START_AT_THE_LATEST_MS, () => this.#start());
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

  /** Names the plugins that are to run. */
  use(entries: readonly string[]): void {
    this.#entries = entries;
    if (!this.#hasStarted) return;
    this.#set.use(entries);
    this.#postFailures();
  }

  follow(link: EmacsLink): void {
    this.#services.follow(link);
    link.on("settled", () => this.#start());
    link.on("saved", (message) => this.emit("saved", bufferOf(message)));
    link.on("context", (message) => {
      this.#buffers.set(link, bufferOf(message));
      this.followCurrentWindow();
    });
  }

  /** Tells plugins of the buffer in the window that the user is in, if that is news. */
  followCurrentWindow(): void {
    const { link } = this.listener.window();
    const [before, now] = [this.#announced, link && this.#buffers.get(link)];
    if (now === undefined) return;
    this.#announced = now;
    if (!sameData({ ...before, mode: null }, { ...now, mode: null })) this.emit("buffer", now);
    if (before?.mode !== now.mode) this.emit("mode", now);
  }

  windowClosed(window: ServedWindow): void {
    this.#closed.add(window);
    this.#services.windowClosed(window);
  }

  emit<Name extends EventName>(event: Name, details: Events[Name]): void {
    this.#set.emit(event, details);
  }

  call(
    { plugin, activate }: Handlers,
    label: string,
    value: Data | undefined,
    done?: () => void,
  ): void {
    const target = this.#set.get(plugin);
    if (target === undefined || activate === undefined || target.state === "failed") return;
    const window = this.listener.window();
    const endWork = window.startWork(label);
    target.call(window, activate, value, () => {
      endWork();
      done?.();
    });
  }

  menuItems(menu: ItemOf<"menu">, deliver: (items: MenuItem[]) => void): void {
    const { handlers } = menu;
    if (handlers?.items === undefined) return;
    this.#set.get(handlers.plugin)?.menuItems(
      this.listener.window(),
      menu,
      handlers.items,
      deliver,
    );
  }

  treeRows(tree: ItemOf<"tree">, parent: Data, deliver: (rows: Row[]) => void): void {
    const { handlers, id } = tree;
    if (handlers?.items === undefined) return;
    this.#set.get(handlers.plugin)?.treeRows(
      this.listener.window(),
      id,
      handlers.items,
      parent,
      deliver,
    );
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

function bufferOf(message: Extract<FromEmacs, { type: "context" | "saved" }>): Events["buffer"] {
  const { buffer, file = null, directory = null, mode } = message;
  return { buffer, file, directory, mode };
}
