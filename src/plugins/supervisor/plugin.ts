import { type Data, type DataRecord, listOf, withoutSymbols } from "../../base/data.ts";
import { messageOf } from "../../base/errors.ts";
import { basename, dirname } from "../../base/paths.ts";
import { within } from "../../base/shape.ts";
import { limitedSuggestions } from "../../base/suggest.ts";
import { Alarm } from "../../base/timers.ts";
import { pluginItemId } from "../../config/ids.ts";
import type { Item, ItemOf, MenuItem } from "../../config/item.ts";
import { readRemap, readRemappedKey, type Remap } from "../../config/keymap.ts";
import { MOST_BUTTONS } from "../../config/limits.ts";
import { describePath, type Place, Validation } from "../../config/problem.ts";
import { readItems, readMenuItems } from "../../config/read-items.ts";
import { type Row, rows } from "../../config/rows.ts";
import { keys } from "../../config/value-types.ts";
import { vocabularyIn } from "../../config/files/documents.ts";
import { pluginPath } from "../../config/files/plugin-files.ts";
import {
  type EventName,
  type Events,
  type FromPlugin,
  type Service,
  SERVICES,
} from "../messages.ts";
import { Calls } from "./calls.ts";
import type { Platform } from "./platform.ts";
import { type PluginMessage, PluginProcess } from "./plugin-process.ts";
import type { Request } from "./request.ts";
import type { ServedWindow } from "./served-window.ts";

const LOAD_WITHIN_MS = 4800;

/** An unloading plugin may undo its changes to Emacs, but start nothing that would outlast it. */
const WHILE_UNLOADING: readonly Service[] = ["call", "eval", "host"];

type Asked = Extract<FromPlugin, { type: "request" }>;

/** What plugins need from the rest of the program. */
export interface PluginListener {
  /** Its items, remaps or state have changed. */
  changed(plugin: Plugin): void;
  setValue(item: Item, value: Data): void;
  say(text: string, isError: boolean): void;
  /** The window that the user is in. Without one, requests are never answered. */
  window(): ServedWindow | undefined;
  serve<Name extends Service>(service: Name, request: Request<Name>): void;
  /** The present state to replay to a new subscriber, if the event has one. */
  present(event: EventName): Events[EventName] | undefined;
  /** The plugin has ended, so its forms, notices and jobs must be closed. */
  ended(plugin: Plugin): void;
}

/** One run of one plugin, and all that it has added. */
export class Plugin {
  readonly name: string;
  readonly path: string;
  state: "loading" | "running" | "failed" | "unloaded" = "loading";
  /** The latest errors; if it has failed, the last says why. */
  errors: string[] = [];
  readonly items = new Map<number, Item>();
  readonly remaps = new Map<string, Remap>();

  #process: PluginProcess | undefined;
  readonly #events = new Set<EventName>();
  readonly #calls: Calls;
  readonly #loadLimit: Alarm;
  /** Prefixes the numbers of undo steps, so that Emacs cannot confuse them with another run's. */
  readonly #run = Math.random().toString(36).slice(2);
  #openRequests = 0;
  readonly #suggest = limitedSuggestions();

  constructor(
    platform: Platform,
    readonly entry: string,
    private readonly listener: PluginListener,
  ) {
    this.path = pluginPath(entry);
    this.name = basename(entry);
    this.#calls = new Calls(() => platform.now());
    this.#loadLimit = new Alarm(
      platform,
      () => this.#process?.cutOff("it did not finish loading within 5 s"),
    );
    try {
      this.#process = new PluginProcess(platform, this.path, {
        greeted: () => this.state === "loading" && this.#loadLimit.set(LOAD_WITHIN_MS),
        message: (message) => this.#receive(message),
        refused: (text) => this.#error(text),
        printed: (line) => listener.say(`plugin ${this.name} printed: ${line}`, false),
        failed: (reason) => this.#fail(reason),
        isBusy: () => this.state === "loading" || !this.#calls.isEmpty || this.#openRequests > 0,
      });
    } catch (error) {
      platform.after(0, () => this.#fail(messageOf(error)));
    }
  }

  unload(onGone?: () => void): void {
    this.#clear("unloaded");
    if (this.#process) this.#process.unload(onGone);
    else onGone?.();
  }

  emit<Name extends EventName>(event: Name, details: Events[Name], isReplay = false): void {
    if (!this.#events.has(event)) return;
    this.#process?.send({ type: "event", event, details: { ...details }, isReplay });
  }

  usedIn(window: ServedWindow): void {
    this.#calls.usedIn(window);
  }

  folderChanged(watch: number): void {
    this.#process?.send({ type: "changed", watch });
  }

  /** `done` is also called if the plugin ends first. */
  call(
    window: ServedWindow,
    handler: number,
    value: Data | undefined,
    done: (value: Data) => void,
    wantsValue = false,
  ): void {
    this.#process?.send({
      type: "call",
      id: this.#calls.begin(window, done),
      handler,
      value: withoutSymbols(value ?? null),
      wantsValue,
    });
  }

  menuItems(
    window: ServedWindow,
    menu: ItemOf<"menu">,
    handler: number,
    deliver: (items: MenuItem[]) => void,
  ): void {
    const read = (tables: Data): MenuItem[] =>
      this.read(
        `the menu "${menu.label}"`,
        (place) => readMenuItems(listOf(tables), place, { menus: [menu], plugin: this.entry }),
      ) ?? [];
    this.call(window, handler, null, (tables) => deliver(read(tables)), true);
  }

  /** The window asks for these by itself, so the user is not thereby waiting for the plugin. */
  treeRows(
    window: ServedWindow,
    tree: string,
    handler: number,
    parent: Data,
    deliver: (rows: Row[]) => void,
  ): void {
    const read = (made: Data): void =>
      deliver(this.read(`the tree "${tree}"`, (place) => rows.read(made ?? [], place)) ?? []);
    const id = this.#calls.begin(window, read, false);
    this.#process?.send({
      type: "call",
      id,
      handler,
      value: withoutSymbols(parent),
      wantsValue: true,
    });
  }

  /** Validates something that the plugin sent. Reports what is wrong, and then returns nothing. */
  read<T>(where: string, read: (place: Place) => T): T | undefined {
    const validation = new Validation(where, vocabularyIn(dirname(this.path)), this.#suggest);
    const result = read(validation.root);
    for (const { path, message } of validation.problems.slice(0, 5)) {
      const key = describePath(path[0] === 0 ? path.slice(1) : path);
      this.#error([where, key, message].filter(Boolean).join(": "));
    }
    return validation.problems.length === 0 ? result : undefined;
  }

  #receive(message: PluginMessage): void {
    const isCleanUp = message.type === "request" && WHILE_UNLOADING.includes(message.service);
    if (this.state === "unloaded" && !isCleanUp) return;
    switch (message.type) {
      case "item":
        return this.#setItem(message.ref, message.table, message.at);
      case "value": {
        const item = this.items.get(message.ref);
        return item && this.listener.setValue(item, message.value ?? null);
      }
      case "remove":
        this.items.delete(message.ref);
        return this.listener.changed(this);
      case "remap":
        return this.#setRemap(message);
      case "subscribe": {
        this.#events.add(message.event);
        const details = this.listener.present(message.event);
        return details && this.emit(message.event, details, true);
      }
      case "request":
        return this.#serve(message.service, message);
      case "return":
        return this.#calls.end(message.id, message.value ?? null);
      case "message":
        return this.listener.say(`${this.name}: ${message.text}`, false);
      case "error":
        return message.fatal ? this.#process?.cutOff(message.text) : this.#error(message.text);
      case "loaded":
        this.#loadLimit.cancel();
        this.state = "running";
        return this.listener.changed(this);
    }
  }

  #setItem(ref: number, table: DataRecord, at: string): void {
    if (this.items.size >= MOST_BUTTONS) {
      return this.#process?.cutOff(`it flooded the panel with more than ${MOST_BUTTONS} buttons`);
    }
    const item = this.read(
      at,
      (place) => readItems([table], place, { menus: [], plugin: this.entry }),
    )?.[0];
    if (item === undefined) return;
    const id = table.id === undefined ? pluginItemId(item.id, ref, this.items) : item.id;
    this.items.set(ref, { ...item, id });
    this.listener.changed(this);
  }

  #setRemap({ key, to, handler, at }: Extract<FromPlugin, { type: "remap" }>): void {
    const remap = this.read(at, (place): Remap | undefined => {
      const spelling = keys.read(key, place.at(String(key)));
      if (spelling !== undefined) readRemappedKey(spelling, place.at(spelling));
      return handler === undefined
        ? readRemap(to, place.at(String(key)))
        : { handlers: { plugin: this.entry, activate: handler } };
    });
    if (remap === undefined) return;
    this.remaps.set(String(key), remap);
    this.listener.changed(this);
  }

  #serve<Name extends Service>(service: Name, { id, details, step, call }: Asked): void {
    const window = this.#calls.windowOf(call) ?? this.listener.window();
    if (window === undefined) return;
    this.#openRequests++;
    const reply = (outcome: { value?: Data; error?: string }): void => {
      this.#openRequests--;
      this.#process?.send({ type: "reply", id, ...outcome });
    };
    try {
      const shape = SERVICES[service].details;
      this.listener.serve(service, {
        plugin: this,
        window,
        isAwaited: this.#calls.isAwaited(window, call),
        step: step === undefined ? undefined : `${this.#run}.${step}`,
        details: within(`a malformed "${service}" request`, () => shape.check(details)),
        resolve: (value) => reply({ value }),
        reject: (error) => reply({ error }),
      });
    } catch (error) {
      reply({ error: messageOf(error) });
    }
  }

  #error(text: string): void {
    this.errors = [...this.errors.slice(-19), text];
    this.listener.say(`plugin ${this.name}: ${text}`, true);
  }

  #fail(reason: string): void {
    if (this.state === "unloaded") return;
    this.errors.push(reason);
    this.#clear("failed");
  }

  #clear(state: "failed" | "unloaded"): void {
    this.state = state;
    this.#loadLimit.cancel();
    this.items.clear();
    this.remaps.clear();
    this.#calls.endAll();
    this.listener.ended(this);
    this.listener.changed(this);
  }
}
