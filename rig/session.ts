import { utf8 } from "../src/base/bytes.ts";
import { namesIn } from "../src/base/files.ts";
import { ask } from "../src/ctl/client.ts";
import type { Point, Rect } from "../src/graphics/geometry.ts";
import type { Listed } from "../src/panel/listing.ts";
import { SIGNALS } from "../src/posix/signals.ts";
import { getProperty } from "../src/x11/properties.ts";
import { BINARY, type Desk, type Program, ROOT, type RunOptions } from "./desk.ts";
import { catches } from "./processes.ts";
import { HEAVY_WORK_MS, until, within } from "./wait.ts";

export const AGENT = `${ROOT}/rig/agent.el`;
/** At this size its cells are 8 by 17 pixels. */
export const FONT = "DejaVu Sans Mono:pixelsize=13";

/** An Emacs that has loaded agent.el. */
export class Agent {
  constructor(readonly path: string) {}

  /** Evaluates Lisp in the selected window's buffer. nil comes back as null. */
  async eval<T = unknown>(source: string): Promise<T> {
    const connection = await Deno.connect({ transport: "unix", path: this.path });
    const patience = setTimeout(() => connection.close(), 12_000);
    try {
      await connection.writable.getWriter().write(utf8(`${source}\0`));
      const { value, error } = await new Response(connection.readable).json();
      if (error !== undefined) throw new Error(`${error} in ${source}`);
      return value;
    } finally {
      clearTimeout(patience);
    }
  }

  until(source: string, wanted: unknown = true): Promise<unknown> {
    return until(() => this.eval(source), wanted).catch((error) => {
      throw new Error(`${source}: ${error.message}`);
    });
  }
}

/** A running ebuttons, seen through its control socket and its window. */
export class Instance {
  #window: number | undefined;

  constructor(readonly desk: Desk, readonly program: Program) {}

  get socket(): string {
    const folder = `${this.desk.env.XDG_RUNTIME_DIR}/ebuttons`;
    return `${folder}/${
      namesIn(folder).find((name) => name.endsWith(`-${this.program.pid}.sock`))
    }`;
  }

  /** The request comes after all the keys and clicks that the robot has sent. */
  ctl(verb: string, ...operands: string[]): Promise<string> {
    this.desk.deliverInput();
    return ask(this.socket, { verb, operands });
  }

  /** Waits until no press is running, and fails at any message: waiting would let it expire. */
  async expectNoMessage(): Promise<void> {
    const [said] = await until(async () => {
      const messages = await this.ctl("messages");
      return /^Running [^\n]*…$/.test(messages) ? undefined : [messages];
    });
    if (said !== "") throw new Error(`wanted no message, found: ${said}`);
  }

  /** Waits until all that has happened so far is on the screen. */
  async painted(): Promise<void> {
    // It paints after the turn of its loop in which it answers, so the next answer proves it.
    await this.ctl("messages");
    await this.ctl("messages");
    this.desk.deliverInput();
  }

  /**
   * Deno finishes its own start some 60 turns of its loop later: it makes a pair of sockets and a
   * thread, and listens for SIGUSR1. That loop turns only for work such as a reload.
   */
  async wakeDeno(): Promise<void> {
    await within(HEAVY_WORK_MS, async () => {
      for (let turn = 0; turn < 10; turn++) await this.ctl("reload");
      return catches(this.program.pid, SIGNALS.SIGUSR1);
    });
  }

  async list(): Promise<Listed[]> {
    return JSON.parse(await this.ctl("list"));
  }

  /** Waits until an item with the id or label is shown. The menu bar's go by id alone. */
  item(name: string): Promise<Listed> {
    return until(async () =>
      (await this.list()).findLast(({ id, label, kind }) =>
        id === name || (label === name && kind !== "menubar")
      )
    ).catch((error) => {
      throw new Error(`no item "${name}": ${error.message}`);
    });
  }

  async click(name: string): Promise<void> {
    await until(async () => (await this.item(name)).enabled);
    this.desk.robot.click(await this.item(name));
  }

  /** The main window's id. */
  async window(): Promise<number> {
    const { display } = this.desk.robot;
    const isOurs = (id: number): boolean =>
      getProperty(display, id, display.atom("_NET_WM_PID"))?.words[0] === this.program.pid;
    return this.#window ??= await until(async () => {
      const tree = await this.desk.windowTree();
      const found = tree.matchAll(/(0x\w+) .*\("(?!form|popup_menu|tooltip)[^"]*" "ebuttons"\)/g);
      return Array.from(found, ([, id]) => Number(id)).find(isOurs);
    });
  }

  async bounds(): Promise<Rect> {
    const { stdout } = await this.desk.run(["xwininfo", "-id", String(await this.window())]);
    const field = (name: string): number =>
      Number(new RegExp(`${name}: +(-?\\d+)`).exec(stdout)?.[1]);
    return {
      x: field("Absolute upper-left X"),
      y: field("Absolute upper-left Y"),
      width: field("Width"),
      height: field("Height"),
    };
  }

  async properties(...names: string[]): Promise<string> {
    return (await this.desk.run(["xprop", "-id", String(await this.window()), ...names])).stdout;
  }
}

export interface EditorOptions extends RunOptions {
  readonly config?: string;
  readonly flags?: readonly string[];
  /** In place of -Q. */
  readonly emacsArguments?: readonly string[];
  readonly binary?: string;
}

/** The editor's window, with an agent in its Emacs. */
export class Editor extends Instance {
  constructor(desk: Desk, program: Program, readonly emacs: Agent) {
    super(desk, program);
  }

  static spawn(desk: Desk, options: EditorOptions = {}): Editor {
    const { config, flags = [], emacsArguments = ["-Q"], binary = BINARY } = options;
    if (config !== undefined) desk.configure(config);
    const agent = new Agent(desk.scratchPath("agent"));
    const command = [binary, "-fn", FONT, ...flags, "--", ...emacsArguments, "-l", AGENT];
    return new Editor(
      desk,
      desk.spawn(command, { ...options, env: { ...options.env, RIG_AGENT: agent.path } }),
      agent,
    );
  }

  /** Waits until it is ready for keys, in an empty buffer unless it was given a file. */
  static start(desk: Desk, options: EditorOptions = {}): Promise<Editor> {
    return Editor.spawn(desk, options).ready();
  }

  async ready(): Promise<Editor> {
    const { desk, emacs, program } = this;
    try {
      await within(HEAVY_WORK_MS, () => program.status !== undefined || emacs.eval("t"));
      await emacs.eval('(unless buffer-file-name (switch-to-buffer "work")) t');
    } catch (error) {
      throw new Error(`Emacs did not start: ${error}\n${program.stderr}`);
    }
    await this.#firstState();
    const window = await this.window();
    // A window manager may not have mapped the window yet, and until then it cannot have the focus.
    await until(() => (desk.robot.focus(window), desk.robot.focused()), window);
    const { x, y, width, height } = await this.bounds();
    desk.robot.move({ x: x + width / 2, y: y + height / 2 });
    return this;
  }

  /** Until Emacs has evaluated the panel's forms once, items may yet move or be disabled. */
  async #firstState(): Promise<void> {
    await this.painted();
    await this.emacs.eval("(rig-agent-note-updates)");
    await this.emacs.until("(rig-agent-updated-p)");
    await this.painted();
  }

  /** Where a cell's middle is on the screen, with the panel on the left. */
  async cell(column: number, row: number): Promise<Point> {
    const { x, y, width } = await this.bounds();
    const [columns, cell] = [await this.emacs.eval<number>("(frame-width)"), {
      width: 8,
      height: 17,
    }];
    const left = x + width - 3 - columns * cell.width;
    return { x: left + column * cell.width + 4, y: y + 3 + row * cell.height + 8 };
  }

  text(wanted: string | RegExp): Promise<unknown> {
    return this.emacs.until("(buffer-substring-no-properties (point-min) (point-max))", wanted);
  }
}
