import { joinWords } from "../src/base/shell-words.ts";
import { exists, remove, writeWhole } from "../src/base/files.ts";
import { BINARY, type Desk, type RunOptions } from "./desk.ts";
import { childrenOf } from "./processes.ts";
import { AGENT, Agent, Editor, FONT } from "./session.ts";
import { HEAVY_WORK_MS, until, within } from "./wait.ts";

const NOBODY = "65534";

/**
 * Runs a program as another user, and leaves the environment as it is. Only root can become one, so
 * anyone else gets that user's number in a namespace, and keeps their own rights to files.
 */
export const AS_NOBODY = Deno.uid() === 0
  ? ["setpriv", "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups"]
  : ["unshare", `--map-user=${NOBODY}`, `--map-group=${NOBODY}`];

/** A place for --via to lead to: a home folder and a /tmp that any user may write in. */
export class Box {
  readonly folder = Deno.makeTempDirSync({ dir: "/tmp", prefix: "box" });
  readonly home = `${this.folder}/home`;
  readonly tmp = `${this.folder}/tmp`;
  /** In the Emacs that started last. */
  readonly emacs = new Agent(`${this.folder}/agent`);
  /** Words that give a program these folders. */
  readonly inside = ["env", "-u", "XDG_CACHE_HOME", `HOME=${this.home}`, `TMPDIR=${this.tmp}`];

  constructor(private readonly desk: Desk) {
    for (const path of [this.folder, this.home, this.tmp]) {
      Deno.mkdirSync(path, { recursive: true });
      Deno.chmodSync(path, 0o777);
    }
    const { folder, emacs: { path } } = this;
    Deno.copyFileSync(AGENT, `${folder}/agent.el`);
    writeWhole(
      `${folder}/start.el`,
      `(setenv "RIG_AGENT" "${path}") (delete-file "${path}") (load "${folder}/agent.el" nil t)`,
    );
  }

  /** Words for bubblewrap, with new numbers for processes and nothing else that can be written. */
  sandbox(...options: string[]): string[] {
    const { folder, home } = this;
    const mounts = ["--ro-bind", "/", "/", "--dev", "/dev", "--proc", "/proc"];
    const own = ["--bind", folder, folder, "--chdir", home];
    return ["bwrap", "--unshare-pid", ...mounts, ...own, ...options, ...this.inside];
  }

  spawn(via: readonly string[], words: readonly string[] = [], options?: RunOptions): Editor {
    const agent = ["-l", `${this.folder}/start.el`];
    const command = [BINARY, "-fn", FONT, "--via", joinWords(via), ...agent, ...words];
    return new Editor(this.desk, this.desk.spawn(command, options), this.emacs);
  }

  async start(...request: Parameters<Box["spawn"]>): Promise<Editor> {
    const editor = this.spawn(...request);
    await within(HEAVY_WORK_MS, async () => /^ \S+[-*%]{2}[-@]/m.test(await editor.ctl("screen")));
    return await editor.ready();
  }

  /** The process of the window's command, which is its only child. */
  commandOf(editor: Editor): number {
    return childrenOf(editor.program.pid)[0];
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await until(async () => {
      await this.desk.endPrograms();
      remove(this.folder);
      return !exists(this.folder);
    });
  }
}
