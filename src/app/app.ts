import { complain, messageOf, UserError } from "../base/errors.ts";
import { attempt } from "../base/files.ts";
import { keepCompiledCode } from "../base/program.ts";
import { TimerGroup } from "../base/timers.ts";
import { loadConfig, userConfigPath } from "../config/files/load-config.ts";
import { ConfigStore } from "../config/files/store.ts";
import { describeProblem } from "../config/problem.ts";
import { answerCtl, type Controlled } from "../ctl/answers.ts";
import { CtlServer } from "../ctl/server.ts";
import { liveSockets } from "../ctl/socket-folder.ts";
import { problemMessage } from "../panel/footer.ts";
import { PluginSupervisor } from "../plugins/supervisor/supervisor.ts";
import { posixPlatform } from "../plugins/supervisor/platform.ts";
import { EventLoop } from "../posix/loop.ts";
import { reapChildren } from "../posix/process.ts";
import { type Signal, watchSignals } from "../posix/signals.ts";
import type { WindowContext } from "../window/common/context.ts";
import { configureDesktop } from "../window/common/desktop-settings.ts";
import { type TopWindow, WindowList } from "../window/panel/window-list.ts";
import { Desktop } from "../x11/desktop.ts";
import { servedWindow } from "./served-window.ts";
import type { Startup } from "./startup.ts";

/** By then the first picture is up, and housekeeping delays nothing that the user waits for. */
const TIDY_AFTER_MS = 300;

/** The process: its loop, signals, socket, configuration and plugins, and its windows. */
export class App {
  readonly #loop = new EventLoop();
  readonly #windows = new WindowList();
  readonly #desktop: Desktop;
  readonly #store: ConfigStore;
  readonly #plugins: PluginSupervisor;
  readonly #server: CtlServer;

  constructor(private readonly startup: Startup) {
    const { flags, display, loaded, socket } = startup;
    const [loop, windows] = [this.#loop, this.#windows];
    this.#desktop = new Desktop(display, loop, {
      numLockChanged: (on) => {
        windows.current.numLockChanged?.(on);
        this.#plugins.emit("numlock", { on });
      },
      resourcesChanged: () => loop.hold(this.#store.reload()),
    });
    this.#store = new ConfigStore(loop, loaded, () => loadConfig(flags, display), {
      changed: () => this.#configure(),
      problems: (problems) => windows.post("config", problems.map(problemMessage)),
    });
    this.#plugins = new PluginSupervisor(posixPlatform(loop), {
      window: () => servedWindow(windows.current),
      changed: () => windows.all.forEach(({ side }) => side.rebuild()),
      setValue: (id, value) => windows.all.forEach(({ side }) => side.model.setValue(id, value)),
      say: (text, isError) => windows.say(text, isError),
      failures: (messages) => windows.post("plugins", messages),
    });
    const controlled = this.#controlled();
    this.#server = new CtlServer(loop, socket.fd, (request) => answerCtl(controlled, request));
    for (const problem of this.#store.problems) complain(`ebuttons: ${describeProblem(problem)}`);
    this.#configure();
  }

  open(make: (context: WindowContext) => TopWindow): void {
    const isOpen = (): boolean => this.#windows.all.includes(window);
    const timers = new TimerGroup(this.#loop);
    const window: TopWindow = make({
      loop: this.#loop,
      timers,
      desktop: this.#desktop,
      socket: this.#server,
      plugins: this.#plugins,
      instance: this.startup.flags.name ?? "ebuttons",
      store: this.#store,
      config: () => this.#store.config,
      focused: () => {
        this.#windows.makeCurrent(window);
        this.#plugins.followCurrentWindow();
      },
      closed: (status) => isOpen() && this.#close(window, timers, status),
    });
    this.#windows.add(window);
    window.side.configure();
    window.show();
    if (this.#windows.all.length === 1) this.#keepCodeOnceReady(window);
  }

  /** The process ends from within, when its last window has closed. */
  run(): Promise<void> {
    const [loop, desktop, { display }] = [this.#loop, this.#desktop, this.startup];
    // What Emacs said before a key was typed has to count for that key.
    loop.watch(display.fd, () => desktop.dispatch(), true);
    display.listen({
      protocolError: (description) => this.#windows.say(`X error: ${description}`, true),
      lost: () => {
        complain("ebuttons: the X server has gone");
        Deno.exit(1);
      },
    });
    watchSignals(loop, (signal) => this.#signalled(signal));
    loop.after(TIDY_AFTER_MS, () => {
      keepCompiledCode("window");
      attempt(() => liveSockets(undefined));
    });
    display.flush();
    return loop.run({ beforeSleep: () => this.#paint(), failed: (error) => this.#failed(error) });
  }

  /** Most of what a window needs has been compiled once its Emacs has first waited for input. */
  #keepCodeOnceReady({ side: { link } }: TopWindow): void {
    let isDue = true;
    link?.on("ready", () => {
      if (isDue) this.#loop.after(TIDY_AFTER_MS, () => keepCompiledCode("emacs"));
      isDue = false;
    });
  }

  #configure(): void {
    const { config } = this.#store;
    configureDesktop(this.#desktop, config);
    this.#plugins.use(config.plugins);
    for (const { side } of this.#windows.all) side.configure();
  }

  #paint(): void {
    try {
      for (const window of this.#windows.all) window.paint();
      this.#desktop.inputMethod.followCarets();
    } finally {
      // Xlib may have read events while it was sending, and poll cannot see those.
      if (this.startup.display.flush()) this.#loop.after(0, () => this.#desktop.dispatch());
    }
  }

  #signalled(signal: Signal): void {
    if (signal === "SIGCHLD") reapChildren();
    else if (signal === "SIGUSR1") this.#windows.current.side.run({ type: "toggle-panel" });
    else for (const window of this.#windows.all) window.signalled(signal);
  }

  #failed(error: unknown): void {
    const text = error instanceof UserError ? error.message : `internal error: ${messageOf(error)}`;
    this.#windows.say(text, true);
    if (Deno.env.has("EBUTTONS_DEBUG")) complain(Deno.inspect(error));
  }

  /** The last window stays in the list, for plugins to use while they clean up. */
  #close(window: TopWindow, timers: TimerGroup, status: number): void {
    window.hide();
    this.#plugins.windowClosed(servedWindow(window));
    if (this.#windows.all.length === 1) return this.#plugins.unloadAll(() => this.#exit(status));
    this.#windows.remove(window);
    timers.end();
    window.destroy?.();
    this.#plugins.followCurrentWindow();
  }

  #exit(status: number): void {
    // What Emacs copied with its last command may be waiting to be read in this turn of the loop.
    this.#loop.after(0, () => this.#desktop.selections.handOver(() => Deno.exit(status)));
  }

  #controlled(): Controlled {
    const windows = this.#windows;
    const config = userConfigPath(this.startup.flags);
    return {
      run: (action) => windows.current.side.run(action),
      list: () => windows.current.side.list(),
      screen: () => windows.current.screenText(),
      guesses: () => windows.current.guesses?.(),
      messages: () => windows.current.side.footer.lines,
      plugins: () => ({ config, plugins: this.#plugins.statuses }),
      reload: () => this.#store.reload(),
    };
  }
}
