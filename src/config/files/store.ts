import { FileWatcher } from "../../posix/file-watcher.ts";
import type { EventLoop } from "../../posix/loop.ts";
import type { Config } from "../merge.ts";
import { type Origin, originsOf } from "../origins.ts";
import type { Problem } from "../problem.ts";
import type { Loaded, Sources } from "./load-config.ts";

export interface StoreListener {
  changed(): void;
  /** All that is wrong with the files as they are now. */
  problems(problems: readonly Problem[]): void;
}

/** The configuration in force. It follows its files, and a bad save changes nothing. */
export class ConfigStore {
  #inForce: Loaded;
  #isWhole = true;
  #origins: Map<string, Origin> | undefined;
  #problems: readonly Problem[] = [];
  readonly #watcher: FileWatcher;
  #reloading: Promise<unknown> = Promise.resolve();

  constructor(
    loop: EventLoop,
    first: Loaded,
    private readonly load: () => Promise<Loaded>,
    private readonly listener: StoreListener,
  ) {
    this.#inForce = first;
    this.#watcher = new FileWatcher(loop, () => loop.hold(this.reload()));
    this.#follow(first);
  }

  get config(): Config {
    return this.#inForce.config;
  }

  get sources(): Sources {
    return this.#inForce.sources;
  }

  /** False while a file is broken, and so the configuration is not what the files say. */
  get isWhole(): boolean {
    return this.#isWhole;
  }

  /** Undefined for an item that comes from no file or resource, such as a plugin's. */
  originOf(id: string): Origin | undefined {
    return (this.#origins ??= originsOf(this.sources.layers)).get(id);
  }

  get problems(): readonly Problem[] {
    return this.#problems;
  }

  /** Resolves with the errors, if there are any. Reloads run one after another. */
  reload(): Promise<Problem[]> {
    const done = this.#reloading.then(async () => {
      const loaded = await this.load();
      this.#follow(loaded);
      if (loaded.isWhole) {
        [this.#inForce, this.#origins] = [loaded, undefined];
        this.listener.changed();
      }
      return loaded.problems.filter(({ severity }) => severity === "error");
    });
    this.#reloading = done.catch(() => {});
    return done;
  }

  /** Reloads after a write of our own, and keeps the watcher from reloading again for it. */
  async written(): Promise<void> {
    this.#watcher.forgetChanges();
    await this.reload();
  }

  #follow({ watched, problems, isWhole }: Loaded): void {
    this.#isWhole = isWhole;
    const unwatched = this.#watcher.watch(watched).map(({ path, reason }): Problem => ({
      severity: "warning",
      file: path,
      path: [],
      message: `cannot watch it: ${reason}; use \`ebuttons ctl reload\` after a change`,
    }));
    this.#problems = [...problems, ...unwatched];
    this.listener.problems(this.#problems);
  }
}
