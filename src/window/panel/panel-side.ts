import { mendCache } from "../../base/assets.ts";
import { complain } from "../../base/errors.ts";
import type { Item } from "../../config/item.ts";
import { mergeButtons } from "../../config/merge.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import { EmacsLink } from "../../emacs/link.ts";
import type { Key } from "../../input/keys.ts";
import type { Keystroke } from "../../input/translate.ts";
import type { ControlContext } from "../../panel/control.ts";
import { Footer } from "../../panel/footer.ts";
import type { Flow } from "../../panel/layout.ts";
import type { Listed } from "../../panel/listing.ts";
import type { Look } from "../../panel/look.ts";
import { PanelModel } from "../../panel/model.ts";
import { isHorizontal } from "../../panel/window-layout.ts";
import { setHints } from "../../x11/window-hints.ts";
import type { XWindow } from "../../x11/window.ts";
import type { Action } from "../common/action.ts";
import { Actions, type Effects } from "./actions.ts";
import { Appearance } from "../common/appearance.ts";
import { FieldClipboard } from "../common/clipboard.ts";
import type { WindowContext } from "../common/context.ts";
import { Dialogs } from "../common/dialogs.ts";
import { Editing } from "./editing.ts";
import type { FarHost } from "../common/far-host.ts";
import { Menus } from "../common/menus.ts";
import { PanelInput } from "./panel-input.ts";
import { PanelMenus } from "./panel-menus.ts";
import { StateFollower } from "./state-follower.ts";
import { Tooltips } from "../common/tooltips.ts";
import { mainWindowHints } from "../common/window-identity.ts";

const WIDEST_PANEL = 220;

/** What the window does with what happens on its panel's side. */
export interface SideListener {
  /** A key has come to the window, or to one of its menus or forms. */
  key(stroke: Keystroke): void;
  type(keys: readonly Key[]): void;
  command(command: EmacsCommand, began?: () => void): void;
  /** The items, or the configuration, have changed. */
  rebuilt(): void;
  recolored(): void;
  toggled(isShown: boolean): void;
  /** The panel or the footer may now want another size. */
  contentChanged?(): void;
  /** A control has taken the keyboard, or given it up. */
  focusChanged?(): void;
  /** Emacs has been given new forms or, with false, has got through them. */
  evaluating?(isEvaluating: boolean): void;
  /** The items that follow those of the configuration and the plugins. */
  lastItems?(): Item[];
  /** What `ctl list` shows after the panel's items. */
  listed?(): Listed[];
  /** The machine that has Emacs's files, unless it is this one. */
  far?(): FarHost | undefined;
}

export interface SideOptions {
  readonly hasEditor: boolean;
  /** False when Emacs will never have our Lisp. */
  readonly hasLink: boolean;
}

/** All of a window that is not the terminal: the panel, its menus, forms and tips, and the footer. */
export class PanelSide {
  readonly link: EmacsLink | undefined;
  readonly footer: Footer;
  readonly appearance: Appearance;
  readonly model: PanelModel;
  readonly menus: Menus;
  readonly dialogs: Dialogs;
  readonly input: PanelInput;

  readonly #clipboard: FieldClipboard;
  readonly #tooltips: Tooltips;
  readonly #actions: Actions;
  readonly #follower: StateFollower | undefined;
  #isShown = true;
  #warned: readonly string[] = [];

  constructor(
    private readonly context: WindowContext,
    private readonly window: XWindow,
    private readonly options: SideOptions,
    private readonly listener: SideListener,
  ) {
    const { loop, timers, desktop, plugins } = context;
    const footer = this.footer = new Footer(timers, () => listener.contentChanged?.());
    const link = this.link = options.hasLink ? this.#newLink() : undefined;
    this.appearance = new Appearance(desktop.display, context.config(), options.hasEditor);
    this.#clipboard = new FieldClipboard(desktop.selections, footer);
    const controls = this.#controlContext();
    const look = (): Look => controls.look;
    const onKey = ({ stroke }: { stroke: Keystroke }): void => this.key(stroke);
    const model = this.model = new PanelModel(controls, this.#flow, options.hasLink, {
      onFocusChange: () => listener.focusChanged?.(),
    });
    this.#follower = link && new StateFollower(link, model, footer, {
      changed: () => listener.contentChanged?.(),
      evaluating: (isEvaluating) => listener.evaluating?.(isEvaluating),
    });
    const tooltips = this.#tooltips = new Tooltips(desktop, timers, look, link);
    const dialogs = this.dialogs = new Dialogs({
      desktop,
      parent: window,
      controls,
      tooltips,
      onKey,
    });
    const report = (text: string): void => footer.say(text, true);
    const menus = this.menus = new Menus({
      desktop,
      scheduler: timers,
      look,
      onKey,
      onPointer: (event) => this.input.pointerInMenu(event),
      report,
    });
    const panelMenus = new PanelMenus({
      menus,
      model,
      link,
      far: () => listener.far?.(),
      askPlugin: (menu, answer) => plugins.menuItems(menu, answer),
      run: (action) => this.run(action),
      report,
    });
    const { panel } = model;
    const editing = new Editing(loop, {
      store: context.store,
      panel,
      menus,
      dialogs,
      footer,
      link,
      pluginItems: () => plugins.items,
      host: () => listener.far?.()?.name,
    });
    this.input = new PanelInput({
      editing,
      window,
      panel,
      footer,
      menus,
      panelMenus,
      dialogs,
      tooltips,
      look,
    });
    this.#actions = new Actions(this.#effects(), model, menus, panelMenus, dialogs);
  }

  get isShown(): boolean {
    return this.#isShown;
  }

  run(action: Action): void {
    this.#actions.run(action);
  }

  /** Every key comes through here, so that none gets ahead of a paste. */
  key(stroke: Keystroke): void {
    this.#clipboard.afterPastes(() => this.listener.key(stroke));
  }

  /** Follows the configuration as it is now. */
  configure(): void {
    const { desktop: { display }, instance } = this.context;
    const config = this.context.config();
    this.#closePopups();
    this.appearance.configure(config);
    const warnings = this.appearance.warnings;
    const hints = mainWindowHints(config, instance, (text) => warnings.push(text));
    setHints(display, this.window.id, "normal", { ...hints, takesFocus: this.options.hasEditor });
    for (const text of warnings) {
      if (!this.#warned.includes(text)) complain(`ebuttons: ${text}`);
    }
    this.#warned = warnings;
    this.footer.post("warnings", warnings.map((text) => ({ text, isError: false })));
    this.dialogs.repaint();
    this.rebuild(true);
  }

  /** Gathers the items again. Unless it is `afresh`, Emacs is told only if their forms differ. */
  rebuild(afresh = false): void {
    const { context, listener } = this;
    const lists = [context.config().button, context.plugins.items, listener.lastItems?.()];
    if (this.model.setItems(mergeButtons(lists), this.#flow) || afresh) {
      this.#follower?.sendWatches();
    }
    listener.rebuilt();
  }

  paint(): void {
    const { panel } = this.model;
    const { canvas } = this.window;
    if (panel.needsPaint) panel.paint(canvas);
    if (this.footer.needsPaint) this.footer.paint(canvas, this.appearance.look);
    canvas.show();
    this.menus.paint();
    this.dialogs.paint();
    this.#tooltips.paint();
  }

  destroy(): void {
    this.#closePopups();
    this.dialogs.closeAll();
    this.appearance.destroy();
  }

  list(): Listed[] {
    const panel = this.#isShown ? this.model.panel.list(this.window.origin()) : [];
    const popups = [...this.menus.list(), ...this.dialogs.list(), ...this.#tooltips.list()];
    return [...panel, ...this.listener.listed?.() ?? [], ...popups];
  }

  get #flow(): Flow {
    const { look } = this.appearance;
    return {
      horizontal: isHorizontal(this.context.config().panel.side),
      spacing: look.spacing,
      padding: look.padding,
      widest: look.px(WIDEST_PANEL),
    };
  }

  #newLink(): EmacsLink {
    const { footer } = this;
    const link = new EmacsLink({
      refused: (text) => footer.say(text, true),
      mismatched: (text) => footer.post("link", [{ text, isError: true }]),
    });
    link.on("error", ({ text }) => footer.say(`Emacs: ${text}`, true));
    link.on("mend-cache", ({ id }) => {
      try {
        mendCache();
      } finally {
        link.send({ type: "answer", id });
      }
    });
    link.on("toggle", () => this.run({ type: "toggle-panel" }));
    link.on("focus-panel", () => this.run({ type: "focus-panel" }));
    link.on("theme", ({ foreground, background, accent }) => {
      if (!this.appearance.followEmacs({ foreground, background, accent })) return;
      this.dialogs.repaint();
      this.listener.recolored();
    });
    this.context.plugins.follow(link);
    return link;
  }

  #controlContext(): ControlContext {
    const { appearance } = this;
    return {
      get look() {
        return appearance.look;
      },
      activate: (item, value, accepted) => this.run({ type: "item", item, value, accepted }),
      openMenu: (control, byKeyboard) => this.input.openMenu(control, byKeyboard),
      copy: (name, text) => this.#clipboard.copy(name, text),
      paste: (name, receive) => this.#clipboard.paste(name, receive),
      warn: (text) => this.footer.say(text, true),
    };
  }

  #effects(): Effects {
    const { context, listener } = this;
    return {
      type: (keys) => listener.type(keys),
      command: (command, began) => listener.command(command, began),
      callPlugin: (handlers, label, value) => context.plugins.call(handlers, label, value),
      togglePanel: () => this.#show(!this.#isShown),
      focusPanel: () => {
        if (this.dialogs.enterTop()) return;
        this.#show(true);
        this.model.panel.enter(1);
      },
      quit: () => context.closed(0),
    };
  }

  #show(isShown: boolean): void {
    if (isShown === this.#isShown) return;
    this.#isShown = isShown;
    this.#closePopups();
    this.model.panel.focus(undefined);
    this.listener.toggled(isShown);
  }

  #closePopups(): void {
    this.menus.close();
    this.#tooltips.hide();
  }
}
