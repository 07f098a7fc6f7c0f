import { FileWatcher } from "../../posix/file-watcher.ts";
import type { EventLoop } from "../../posix/loop.ts";
import type { Config } from "../merge.ts";
import type { Problem } from "../problem.ts";
import type { Loaded } from "./load-config.ts";

export interface StoreListener {
  changed(): void;
  /** All that is wrong with the files as they are now. */
  problems(problems: readonly Problem[]): void;
}

/** The configuration in force. It follows its files, and a bad save changes nothing. */
export class ConfigStore {
  #config: Config;
  #problems: readonly Problem[] = [];
  readonly #watcher: FileWatcher;
  #reloading: Promise<unknown> = Promise.resolve();

  constructor(
    loop: EventLoop,
    first: Loaded,
    private readonly load: () => Promise<Loaded>,
    private readonly listener: StoreListener,
  ) {
    this.#config = first.config;
    this.#watcher = new FileWatcher(loop, () => loop.hold(this.reload()));
    this.#follow(first);
  }

  get config(): Config {
    return this.#config;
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
        this.#config = loaded.config;
        this.listener.changed();
      }
      return loaded.problems.filter(({ severity }) => severity === "error");
    });
    this.#reloading = done.catch(() => {});
    return done;
  }

  #follow({ watched, problems }: Loaded): void {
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
