import type { Handler } from "ebuttons";
import type { Connection } from "./connection.ts";

/** The folders that Emacs watches for a plugin. */
export class Watches {
  readonly #handlers = new Map<number, Handler>();
  #last = 0;

  constructor(private readonly connection: Connection) {}

  /** Resolves with a function that ends the watch. */
  async add(folder: string, handler: Handler): Promise<() => void> {
    if (typeof handler !== "function") {
      throw new TypeError("eb.watch takes a folder and a function");
    }
    const watch = ++this.#last;
    this.#handlers.set(watch, handler);
    await this.connection.request("watch", { watch, folder }).catch((failure) => {
      this.#handlers.delete(watch);
      throw failure;
    });
    return () => {
      if (this.#handlers.delete(watch)) this.connection.request("unwatch", { watch });
    };
  }

  changed(watch: number): void {
    const handler = this.#handlers.get(watch);
    if (handler) this.connection.guarded(handler);
  }
}
