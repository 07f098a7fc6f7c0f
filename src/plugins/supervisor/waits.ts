import type { Asker } from "./request.ts";
import type { ServedWindow } from "./served-window.ts";

/** Something that a plugin has going on in a window. */
export interface Wait {
  readonly plugin: Asker;
  readonly window: ServedWindow;
  /** Ends it early. */
  stop(): void;
  /** Answers the plugin, if the window has closed first. */
  lost(): void;
}

/** The waits in progress. Each is stopped when its plugin ends or its window closes. */
export class Waits {
  readonly #all = new Set<Wait>();

  /** The result is to be called when the wait has ended by itself. */
  add(wait: Wait): () => void {
    this.#all.add(wait);
    return () => void this.#all.delete(wait);
  }

  pluginEnded(plugin: Asker): void {
    this.#stop((wait) => wait.plugin === plugin);
  }

  windowClosed(window: ServedWindow): void {
    for (const wait of this.#stop((one) => one.window === window)) wait.lost();
  }

  #stop(isMeant: (wait: Wait) => boolean): Wait[] {
    const meant = [...this.#all].filter(isMeant);
    for (const wait of meant) {
      this.#all.delete(wait);
      wait.stop();
    }
    return meant;
  }
}
