import { complain } from "../../base/errors.ts";
import type { Config } from "../merge.ts";
import { describeProblem, type Problem } from "../problem.ts";
import { loadConfig } from "./load-config.ts";
import type { Footer } from "../../panel/footer.ts";
import { FileWatcher } from "../../posix/file-watcher.ts";
import type { Startup } from "../../app/startup.ts";

/** The configuration in force. It follows its files, and a bad save changes nothing. */
export class ConfigStore {
  config: Config;
  onChange: () => void = () => {};
  readonly #watcher: FileWatcher;
  #reloading: Promise<unknown> = Promise.resolve();

  constructor(private readonly startup: Startup, private readonly footer: Footer) {
    const { loop, loaded } = startup;
    this.config = loaded.config;
    this.#watcher = new FileWatcher(loop, () => loop.hold(this.reload()));
    this.#watch(loaded.watched);
    this.#post(loaded.problems);
    for (const problem of loaded.problems) complain(`ebuttons: ${describeProblem(problem)}`);
  }

  /** Resolves with the errors, if there are any. Reloads run one after another. */
  reload(): Promise<Problem[]> {
    const done = this.#reloading.then(async () => {
      const { flags, display } = this.startup;
      const { config, problems, watched, isWhole } = await loadConfig(flags, display);
      this.#watch(watched);
      this.#post(problems);
      if (isWhole) {
        this.config = config;
        this.onChange();
      }
      return problems.filter(({ severity }) => severity === "error");
    });
    this.#reloading = done.catch(() => {});
    return done;
  }

  #watch(paths: readonly string[]): void {
    if (this.#watcher.watch(paths)) return;
    this.footer.say(
      "warning: the system has no file watches left; use `ebuttons ctl reload` after a change",
    );
  }

  #post(problems: readonly Problem[]): void {
    this.footer.post(
      "config",
      problems.map((problem) => ({
        text: describeProblem(problem),
        isError: problem.severity === "error",
      })),
    );
  }
}
