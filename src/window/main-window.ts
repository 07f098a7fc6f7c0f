import { textOf } from "../base/data.ts";
import { complain, messageOf, UserError } from "../base/errors.ts";
import { attempt } from "../base/files.ts";
import { Alarm } from "../base/timers.ts";
import type { Item } from "../config/item.ts";
import { type Config, mergeButtons } from "../config/merge.ts";
import { liveSockets } from "../ctl/socket-folder.ts";
import { EmacsLink } from "../emacs/link.ts";
import { type EmacsCommand, LinkedCommands } from "../emacs/commands.ts";
import { type Point, rect } from "../graphics/geometry.ts";
import type { Dropped, WindowEvent } from "../input/events.ts";
import type { Key } from "../input/keys.ts";
import type { Keystroke } from "../input/translate.ts";
import { userConfigPath } from "../config/files/load-config.ts";
import type { ControlHost } from "../panel/control.ts";
import { Footer } from "../panel/footer.ts";
import type { Flow } from "../panel/layout.ts";
import type { Listed } from "../panel/listing.ts";
import { isHorizontal } from "../panel/window-layout.ts";
import { reapChildren } from "../posix/process.ts";
import { type Signal, watchSignals } from "../posix/signals.ts";
import { Desktop } from "../x11/desktop.ts";
import { acceptDrops } from "../x11/drop-target.ts";
import { setHints } from "../x11/window-hints.ts";
import { XWindow } from "../x11/window.ts";
import type { Action } from "./action.ts";
import { Actions } from "./actions.ts";
import { Appearance } from "./appearance.ts";
import { PanelModel } from "../panel/model.ts";
import { FieldClipboard } from "./clipboard.ts";
import { answerCtl } from "../ctl/answers.ts";
import { Dialogs } from "./dialogs.ts";
import { ConfigStore } from "../config/files/store.ts";
import { Menus } from "./menus.ts";
import { PanelInput } from "./panel-input.ts";
import { PluginServices } from "../plugins/host/services.ts";
import { PluginHost } from "../plugins/host/host.ts";
import type { Startup } from "../app/startup.ts";
import { Tooltips } from "./tooltips.ts";
import { windowColors } from "./window-colors.ts";
import { mainWindowHints } from "./window-identity.ts";

/** Plugins start when Emacs has, or after this long, so that they never compete with it. */
const PLUGINS_AT_THE_LATEST_MS = 1000;
const WIDEST_PANEL = 220;

/** Wires the parts that the editor's window and the panel on its own have in common. */
export abstract class MainWindow {
  protected readonly desktop: Desktop;
  protected readonly window: XWindow;
  protected readonly footer: Footer;
  protected readonly live: ConfigStore;
  protected readonly appearance: Appearance;
  /** Missing when Emacs will never have our Lisp. */
  protected readonly link: EmacsLink | undefined;
  protected readonly commands: LinkedCommands | undefined;
  protected readonly model: PanelModel;
  protected readonly dialogs: Dialogs;
  protected readonly plugins: PluginHost;
  protected readonly panelInput: PanelInput;
  protected panelShown = true;

  readonly #onKey: (event: { stroke: Keystroke }) => void;
  readonly #menus: Menus;
  readonly #tooltips: Tooltips;
  readonly #actions: Actions;
  readonly #itemsChanged: Alarm;
  #pluginsStarted = false;
  #warned: readonly string[] = [];

  constructor(
    protected readonly startup: Startup,
    private readonly hasEditor: boolean,
    hasLink: boolean,
  ) {
    const { loop, display } = startup;
    const desktop = this.desktop = new Desktop(display, loop);
    const footer = this.footer = new Footer(loop);
    const link = this.link = hasLink ? new EmacsLink() : undefined;
    const window = this.window = new XWindow(desktop, rect(0, 0, 1, 1));
    this.live = new ConfigStore(startup, footer);
    const appearance = this.appearance = new Appearance(display, this.config, hasEditor);
    const run = (action: Action): void => this.run(action);
    const clipboard = new FieldClipboard(desktop.selections, footer);
    const onKey = this.#onKey = ({ stroke }): void =>
      clipboard.afterPastes(() => this.keyPressed(stroke));
    const host: ControlHost = {
      get look() {
        return appearance.look;
      },
      activate: (item, value, accepted) => run({ type: "item", item, value, accepted }),
      openMenu: (control, byKeyboard) => this.panelInput.openMenu(control, byKeyboard),
      copy: (name, text) => clipboard.copy(name, text),
      paste: (name, receive) => clipboard.paste(name, receive),
    };
    const model = this.model = new PanelModel(host, this.#flow, footer, link);
    const tooltips = this.#tooltips = new Tooltips(desktop, loop, () => host.look, link);
    const dialogs = this.dialogs = new Dialogs({ desktop, parent: window, host, tooltips, onKey });
    const services = new PluginServices({
      dialogs,
      link,
      run,
      bell: () => this.bell(),
      holdKeyboard: (held) => this.holdKeyboard(held),
    });
    const plugins = this.plugins = new PluginHost(loop, services, model, footer, link);
    const menus = this.#menus = new Menus({
      desktop,
      scheduler: loop,
      model,
      link,
      run,
      onKey,
      pluginItems: (menu, deliver) => plugins.menuItems(menu, deliver),
      report: (text) => footer.say(text, true),
    });
    this.panelInput = new PanelInput({
      window,
      panel: model.panel,
      footer,
      menus,
      dialogs,
      tooltips,
      services,
      look: () => host.look,
    });
    this.commands = link && new LinkedCommands(link);
    this.#itemsChanged = new Alarm(loop, () => this.#rebuild(false));
    this.#actions = new Actions(
      {
        type: (keys) => this.type(keys),
        command: (command, began) => this.command(command, began),
        callPlugin: (handlers, label, value) => plugins.call(handlers, label, value),
        togglePanel: () => this.#showPanel(!this.panelShown),
        focusPanel: () => {
          this.#showPanel(true);
          model.panel.enter(1);
        },
        quit: () => this.exit(0),
      },
      model,
      menus,
      dialogs,
    );
  }

  /** Fits the parts to the window's present size. */
  protected abstract layOut(): void;
  /** Gives the window its first size and place. */
  protected abstract placeWindow(): void;
  /** The panel's items, or the configuration, have changed. */
  protected abstract reshaped(): void;
  protected abstract panelToggled(): void;
  protected abstract handle(event: WindowEvent): void;
  protected abstract keyPressed(stroke: Keystroke): void;
  protected abstract type(keys: readonly Key[]): void;
  protected abstract command(command: EmacsCommand, began?: () => void): void;
  protected abstract signalled(signal: Signal): void;
  protected abstract screenText(): string;

  protected get config(): Config {
    return this.live.config;
  }

  open(): void {
    this.#listen();
    this.#configure();
    this.placeWindow();
    this.window.show();
    this.startup.loop.after(PLUGINS_AT_THE_LATEST_MS, () => {
      this.#startPlugins();
      attempt(() => liveSockets(undefined));
    });
  }

  protected run(action: Action): void {
    this.#actions.run(action);
  }

  protected paint(): void {
    const { panel } = this.model;
    const { canvas } = this.window;
    if (panel.needsPaint) panel.paint(canvas);
    if (this.footer.needsPaint) this.footer.paint(canvas, this.appearance.look);
    canvas.show();
    this.#menus.paint();
    this.dialogs.paint();
    this.#tooltips.paint();
  }

  /** The items that follow those of the configuration and the plugins. */
  protected lastItems(): Item[] {
    return [];
  }

  protected bell(): void {
    if (this.config.window.bell !== "none") this.startup.display.bell();
  }

  protected holdKeyboard(_held: boolean): void {}

  protected acceptsDropAt(at: Point | undefined): boolean {
    return this.panelInput.dragOver(at);
  }

  protected dropped(at: Point, dropped: Dropped): void {
    this.panelInput.drop(at, dropped);
  }

  protected numLockChanged(on: boolean): void {
    this.plugins.set.emit("numlock", { on });
  }

  protected exit(status: number): void {
    this.window.hide();
    this.plugins.set.unloadAll(() => Deno.exit(status));
  }

  get #flow(): Flow {
    const { look } = this.appearance;
    return {
      horizontal: isHorizontal(this.config.panel.side),
      spacing: look.spacing,
      padding: look.padding,
      widest: look.px(WIDEST_PANEL),
    };
  }

  #listen(): void {
    const { loop, display, server, flags } = this.startup;
    const { window, footer, link } = this;
    loop.onError = (error) => {
      footer.say(
        error instanceof UserError ? error.message : `internal error: ${messageOf(error)}`,
        true,
      );
      if (Deno.env.has("EBUTTONS_DEBUG")) complain(Deno.inspect(error));
    };
    loop.watch(display.fd, () => display.dispatch());
    loop.beforeSleep = () => {
      try {
        this.paint();
      } finally {
        // Xlib may have read events while it was sending, and poll cannot see those.
        if (display.flush()) loop.after(0, () => display.dispatch());
      }
    };
    display.listen({
      protocolError: (description) => footer.say(`X error: ${description}`, true),
      lost: () => {
        complain("ebuttons: the X server has gone");
        Deno.exit(1);
      },
    });
    watchSignals(loop, (signal) => {
      if (signal === "SIGCHLD") reapChildren();
      else if (signal === "SIGUSR1") this.run({ type: "toggle-panel" });
      else this.signalled(signal);
    });
    window.onEvent = (event) => {
      if (event.type === "key") this.#onKey(event);
      else if (event.type === "resize") this.layOut();
      else this.handle(event);
    };
    acceptDrops(this.desktop, window, {
      hover: (at) => this.acceptsDropAt(at),
      drop: (at, dropped) => this.dropped(at, dropped),
      failed: (reason) => footer.say(reason, true),
    });
    this.desktop.keyboard.onNumLock = (on) => this.numLockChanged(on);
    this.live.onChange = () => this.#configure();
    this.plugins.onChange = () => this.#itemsChanged.pending || this.#itemsChanged.set(0);
    server.onRequest = (request) =>
      answerCtl({
        run: (action) => this.run(action),
        list: () => this.#list(),
        screen: () => this.screenText(),
        messages: () => footer.lines,
        plugins: () => ({ config: userConfigPath(flags), plugins: this.plugins.set.statuses }),
        live: this.live,
      }, request);
    if (link) this.#listenToEmacs(link);
  }

  #listenToEmacs(link: EmacsLink): void {
    const color = (value: unknown): number | undefined =>
      typeof value === "number" ? value : undefined;
    this.startup.server.onEmacs = (channel) => link.attach(channel);
    this.commands!.onRunningChange = (label) => this.footer.setRunning(link, label);
    link.on("settled", () => this.#startPlugins());
    link.on("error", ({ text }) => this.footer.say(`Emacs: ${textOf(text)}`, true));
    link.on("toggle", () => this.run({ type: "toggle-panel" }));
    link.on("focus-panel", () => this.run({ type: "focus-panel" }));
    link.on("theme", ({ foreground, background, accent }) => {
      if (
        !this.appearance.followEmacs({
          foreground: color(foreground),
          background: color(background),
          accent: color(accent),
        })
      ) return;
      this.dialogs.repaint();
      this.layOut();
    });
  }

  #configure(): void {
    const { display, flags } = this.startup;
    const { config, desktop, appearance } = this;
    const { window: settings } = config;
    this.#menus.close();
    this.#tooltips.hide();
    appearance.configure(config);
    const warnings = appearance.warnings;
    const hints = mainWindowHints(config, flags.name ?? "ebuttons", (text) => warnings.push(text));
    setHints(display, this.window.id, "normal", { ...hints, takesFocus: this.hasEditor });
    for (const text of warnings) {
      if (!this.#warned.includes(text)) complain(`ebuttons: ${text}`);
    }
    this.footer.post(
      "warnings",
      (this.#warned = warnings).map((text) => ({ text, isError: false })),
    );
    desktop.multiClick = {
      milliseconds: settings.multi_click_time,
      pixels: settings.multi_click_space,
    };
    desktop.selections.timeoutMs = settings.selection_timeout * 1000;
    const { foreground, background } = windowColors(config, display);
    desktop.colorPointers(foreground, background);
    if (settings.synchronous) display.synchronize();
    if (this.#pluginsStarted) this.plugins.use(config.plugins);
    this.dialogs.repaint();
    this.#rebuild(true);
  }

  #startPlugins(): void {
    if (!this.#pluginsStarted) this.plugins.use(this.config.plugins);
    this.#pluginsStarted = true;
  }

  #rebuild(evaluateAfresh: boolean): void {
    this.model.setItems(
      mergeButtons([this.config.button, this.plugins.set.items, this.lastItems()]),
      this.#flow,
      evaluateAfresh,
    );
    this.reshaped();
  }

  #showPanel(shown: boolean): void {
    if (shown === this.panelShown) return;
    this.panelShown = shown;
    this.#menus.close();
    this.#tooltips.hide();
    this.model.panel.focus(undefined);
    this.panelToggled();
  }

  #list(): Listed[] {
    const panel = this.panelShown ? this.model.panel.list(this.window.origin()) : [];
    return [...panel, ...this.#menus.list(), ...this.dialogs.list(), ...this.#tooltips.list()];
  }
}
