import { fromUtf8, utf8 } from "../src/base/bytes.ts";
import { attempt, exists, remove, writeWhole } from "../src/base/files.ts";
import type { Rect } from "../src/graphics/geometry.ts";
import { processesWith } from "./processes.ts";
import { HEAVY_WORK_MS, until, within } from "./wait.ts";
import { Robot } from "./x11/robot.ts";

export const ROOT = decodeURIComponent(new URL("..", import.meta.url).pathname).replace(/\/$/, "");
export const BINARY = Deno.env.get("EBUTTONS") ?? `${ROOT}/dist/ebuttons`;

export interface Finished {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  /** An entry that is null is taken out. */
  readonly env?: Readonly<Record<string, string | null>>;
  readonly cwd?: string;
  readonly input?: string | Uint8Array;
}

/** A program that was started on a desk. Its output goes to files, which outlive it. */
export class Program {
  status: number | undefined;
  readonly pid: number;
  readonly ended: Promise<unknown>;

  constructor(private readonly child: Deno.ChildProcess, private readonly logs: string) {
    this.pid = child.pid;
    this.ended = child.status.then(({ code }) => this.status = code);
  }

  get stdout(): string {
    return fromUtf8(attempt(() => Deno.readFileSync(`${this.logs}.out`)) ?? utf8(""));
  }

  get stderr(): string {
    return fromUtf8(attempt(() => Deno.readFileSync(`${this.logs}.err`)) ?? utf8(""));
  }

  async write(input: string | Uint8Array): Promise<void> {
    const writer = this.child.stdin.getWriter();
    await writer.write(typeof input === "string" ? utf8(input) : input);
    writer.releaseLock();
  }

  async endInput(): Promise<void> {
    await this.child.stdin.close().catch(() => {});
  }

  async finished(): Promise<Finished> {
    await within(HEAVY_WORK_MS, () => this.status !== undefined);
    return { status: this.status!, stdout: this.stdout, stderr: this.stderr };
  }
}

/** An empty home folder and, if asked for, an X server of its own. It ends all that ran on it. */
export class Desk {
  readonly home: string;
  readonly env: Record<string, string>;
  robot!: Robot;
  #server: Deno.ChildProcess | undefined;
  readonly #scratch = Deno.makeTempDirSync({ prefix: "desk" });
  readonly #programs: Program[] = [];

  constructor(homeName = "home") {
    this.home = `${this.#scratch}/${homeName}`;
    for (const folder of [this.home, `${this.#scratch}/run`, `${this.#scratch}/tmp`]) {
      Deno.mkdirSync(folder, { mode: 0o700 });
    }
    this.env = {
      PATH: Deno.env.get("PATH")!,
      HOME: this.home,
      LANG: "C.UTF-8",
      XDG_RUNTIME_DIR: `${this.#scratch}/run`,
      TMPDIR: `${this.#scratch}/tmp`,
      // Shared between desks, so that the binary unpacks only once.
      XDG_CACHE_HOME: `${ROOT}/build/cache`,
      EMACS_INHIBIT_AUTOMATIC_NATIVE_COMPILATION: "1",
      RIG_DESK: this.#scratch,
    };
  }

  static async withDisplay(size = "1280x900", homeName?: string): Promise<Desk> {
    const desk = new Desk(homeName);
    const args = [
      "-displayfd",
      "1",
      "-screen",
      "0",
      `${size}x24`,
      "-dpi",
      "96",
      "-nolisten",
      "tcp",
      // That leaves the abstract socket, which needs no file in /tmp.
      "-nolisten",
      "unix",
      "-noreset",
    ];
    desk.#server = new Deno.Command("Xvfb", { args, stdout: "piped", stderr: "null" }).spawn();
    let number = "";
    for await (const chunk of desk.#server.stdout.values({ preventCancel: true })) {
      if ((number += fromUtf8(chunk)).endsWith("\n")) break;
    }
    desk.env.DISPLAY = `:${number.trim()}`;
    desk.robot = new Robot(desk.env.DISPLAY);
    return desk;
  }

  /** Returns once the X server has passed on all that the robot did. */
  deliverInput(): void {
    if (this.#server !== undefined) this.robot.sync();
  }

  /** A new path outside the home folder. */
  scratchPath(name: string): string {
    return `${this.#scratch}/${name}${this.#programs.length}`;
  }

  write(name: string, content: string | Uint8Array, mode?: number): string {
    writeWhole(`${this.home}/${name}`, content, mode);
    return `${this.home}/${name}`;
  }

  read(name: string): string {
    return Deno.readTextFileSync(`${this.home}/${name}`);
  }

  has(name: string): boolean {
    return exists(`${this.home}/${name}`);
  }

  configure(toml: string): string {
    return this.write(".config/ebuttons/ebuttons.toml", toml);
  }

  spawn(command: readonly string[], { env = {}, cwd = this.home }: RunOptions = {}): Program {
    const logs = this.scratchPath("log");
    const variables = Object.entries({ ...this.env, ...env }).filter((
      entry,
    ): entry is [string, string] => entry[1] !== null);
    const child = new Deno.Command("/bin/sh", {
      args: ["-c", 'exec "$@" >"$0.out" 2>"$0.err"', logs, ...command],
      cwd,
      clearEnv: true,
      env: Object.fromEntries(variables),
      stdin: "piped",
    }).spawn();
    this.#programs.push(new Program(child, logs));
    return this.#programs.at(-1)!;
  }

  async run(command: readonly string[], options: RunOptions = {}): Promise<Finished> {
    const program = this.spawn(command, options);
    if (options.input !== undefined) await program.write(options.input);
    await program.endInput();
    return await program.finished();
  }

  ebuttons(args: readonly string[], options?: RunOptions): Promise<Finished> {
    return this.run([BINARY, ...args], options);
  }

  /** xwininfo gives up if a window goes while it is listing them. */
  windowTree(): Promise<string> {
    return until(async () => {
      const { status, stdout } = await this.run(["xwininfo", "-root", "-tree"]);
      return status === 0 ? stdout : undefined;
    });
  }

  async screenshot(
    path: string,
    { x, y, width, height }: Rect = this.robot.display.bounds,
  ): Promise<void> {
    const crop = ["-crop", `${width}x${height}+${x}+${y}`, "+repage"];
    const { status, stderr } = await this.run([
      "import",
      "-silent",
      "-window",
      "root",
      ...crop,
      "-strip",
      path,
    ]);
    if (status !== 0) throw new Error(stderr);
  }

  get processes(): number[] {
    return processesWith(`RIG_DESK=${this.#scratch}`);
  }

  async endPrograms(): Promise<void> {
    const killAll = (): number =>
      this.processes.map((pid) => attempt(() => Deno.kill(pid, "SIGKILL"))).length;
    await until(() =>
      killAll() === 0 && this.#programs.every(({ status }) => status !== undefined)
    );
    await Promise.all(this.#programs.map((program) => program.endInput()));
  }

  async stopServer(): Promise<void> {
    const server = this.#server;
    this.#server = undefined;
    if (server === undefined) return;
    this.robot.display.close();
    server.kill();
    await server.status;
    await server.stdout.cancel();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.endPrograms();
    await this.stopServer();
    // A process that is in the middle of exec shows no environment, and may have been missed.
    await until(async () => {
      await this.endPrograms();
      remove(this.#scratch);
      return !exists(this.#scratch);
    });
  }
}
