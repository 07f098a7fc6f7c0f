import { type Data, type DataRecord, sameData } from "../../base/data.ts";
import type { Handlers, Item } from "../../config/item.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Footer } from "../../panel/footer.ts";
import { PluginSet } from "./plugin-set.ts";
import type { EventLoop } from "../../posix/loop.ts";
import type { PanelModel } from "../../panel/model.ts";
import type { PluginServices } from "./services.ts";

/** Connects the plugins to the panel, the footer and Emacs's events. */
export class PluginHost {
  readonly set: PluginSet;
  /** Their items or remaps have changed. */
  onChange: () => void = () => {};
  #context: DataRecord | undefined;

  constructor(
    loop: EventLoop,
    services: PluginServices,
    model: PanelModel,
    private readonly footer: Footer,
    link?: EmacsLink,
  ) {
    this.set = new PluginSet(loop, {
      changed: () => {
        this.#postFailures();
        this.onChange();
      },
      setValue: ({ id }, value) => loop.after(0, () => model.setValue(id, value)),
      say: (text, isError) => footer.say(text, isError),
      serve: (plugin, service, details, answer) => services.serve(plugin, service, details, answer),
      present: (event) => event === "buffer" || event === "mode" ? this.#context : undefined,
      ended: (plugin) => services.forget(plugin),
    });
    link?.on("saved", ({ type: _, ...details }) => this.set.emit("saved", details));
    link?.on("context", ({ type: _, ...details }) => {
      const before = this.#context;
      this.#context = details;
      if (!sameData({ ...before, mode: null }, { ...details, mode: null })) {
        this.set.emit("buffer", details);
      }
      if (before?.mode !== details.mode) this.set.emit("mode", details);
    });
  }

  use(entries: readonly string[]): void {
    this.set.use(entries);
    this.#postFailures();
  }

  call({ plugin, activate }: Handlers, label: string, value: Data | undefined): void {
    const target = this.set.get(plugin);
    if (target === undefined || activate === undefined || target.state === "failed") return;
    const work = {};
    this.footer.setRunning(work, label);
    target.call(activate, value, () => this.footer.setRunning(work, undefined));
  }

  menuItems(menu: Item, deliver: (items: Item[]) => void): void {
    this.set.get(menu.handlers!.plugin)?.menuItems(menu, menu.handlers!.items!, deliver);
  }

  #postFailures(): void {
    const failed = this.set.all.filter(({ state }) => state === "failed");
    const messages = failed.map(({ name, errors }) => ({
      text: `plugin ${name} is stopped: ${errors.at(-1)}`,
      isError: true,
    }));
    this.footer.post("plugins", messages);
  }
}
