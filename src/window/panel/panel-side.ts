import { complain } from "../../base/errors.ts";
import { mergeButtons } from "../../config/merge.ts";
import type { RemoteHost } from "../../emacs/backend.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Keystroke } from "../../input/translate.ts";
import type { ControlContext } from "../../panel/control.ts";
import type { Footer } from "../../panel/footer.ts";
import type { Flow } from "../../panel/layout.ts";
import type { Listed } from "../../panel/listing.ts";
import type { Look } from "../../panel/look.ts";
import { PanelModel } from "../../panel/model.ts";
import { PanelTab } from "../../panel/panel-tab.ts";
import { isHorizontal } from "../../panel/window-layout.ts";
import { setHints } from "../../x11/window-hints.ts";
import type { XWindow } from "../../x11/window.ts";
import type { Action } from "../common/action.ts";
import { Actions } from "./actions.ts";
import { Appearance } from "../common/appearance.ts";
import { FieldClipboard } from "../common/clipboard.ts";
import type { WindowContext } from "../common/context.ts";
import { Dialogs } from "../common/dialogs.ts";
import { AutoRepeat } from "./auto-repeat.ts";
import { Editing } from "./editing.ts";
import { Menus } from "../common/menus.ts";
import { PanelInput } from "./panel-input.ts";
import { PanelMenus } from "./panel-menus.ts";
import { PanelRoom } from "./panel-room.ts";
import type { SideListener } from "./side-listener.ts";
import { StateFollower } from "./state-follower.ts";
import { Tooltips } from "../common/tooltips.ts";
import { TreeFeeder } from "./tree-feeder.ts";
import { mainWindowHints } from "../common/window-identity.ts";

const WIDEST_PANEL = 224;

/** What the window has made before its panel's side. */
export interface SideParts {
  readonly window: XWindow;
  readonly hasEditor: boolean;
  readonly footer: Footer;
  /** Missing if Emacs will never have our Lisp. */
  readonly link?: EmacsLink;
  readonly remote?: RemoteHost;
}

/** All of a window that is not the terminal: the panel, its menus, forms and tips, and the footer. */
export class PanelSide {
  readonly link: EmacsLink | undefined;
  readonly footer: Footer;
  readonly appearance: Appearance;
  readonly model: PanelModel;
  readonly room: PanelRoom;
  readonly tab: PanelTab;
  readonly menus: Menus;
  readonly dialogs: Dialogs;
  readonly input: PanelInput;
  readonly clipboard: FieldClipboard;

  readonly #tooltips: Tooltips;
  readonly #autoRepeat: AutoRepeat;
  readonly #editing: Editing;
  readonly #actions: Actions;
  readonly #trees: TreeFeeder;
  readonly #follower: StateFollower | undefined;
  #isShown = true;
  #hasTab = false;
  #warned: readonly string[] = [];

  constructor(
    private readonly context: WindowContext,
    private readonly parts: SideParts,
    private readonly listener: SideListener,
  ) {
    const { loop, timers, desktop, plugins } = context;
    const { window, footer, link, remote } = parts;
    [this.footer, this.link] = [footer, link];
    if (link) this.#listenTo(link);
    this.appearance = new Appearance(desktop.display, context.config(), parts.hasEditor);
    this.clipboard = new FieldClipboard(desktop.selections, footer);
    const controls = this.#controlContext();
    const look = (): Look => controls.look;
    const onKey = ({ stroke }: { stroke: Keystroke }): void => listener.key(stroke);
    const room = this.room = new PanelRoom(context, parts.hasEditor, look, controls.warn);
    const model = this.model = new PanelModel(controls, this.#flow, link !== undefined, {
      isFolded: (heading) => room.isFolded(heading),
      onFocusChange: () => listener.focusChanged?.(),
    });
    this.#trees = new TreeFeeder({
      panel: model.panel,
      link,
      isFar: remote !== undefined,
      askPlugin: (tree, parent, answer) => plugins.treeRows(tree, parent, answer),
      changed: () => listener.contentChanged?.(),
    });
    this.#follower = link && new StateFollower(link, model, footer, {
      changed: () => listener.contentChanged?.(),
      restarted: () => this.#trees.restart(),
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
      remote,
      askPlugin: (menu, answer) => plugins.menuItems(menu, answer),
      run: (action) => this.run(action),
      report,
    });
    const { panel } = model;
    const editing = this.#editing = new Editing(loop, {
      store: context.store,
      panel,
      menus,
      dialogs,
      footer,
      link,
      plugins,
      hide: () => this.show(false, true),
      host: remote?.name,
    });
    const autoRepeat = this.#autoRepeat = new AutoRepeat(
      timers,
      panel,
      (item, done) => this.run({ type: "item", item, done }),
    );
    const tab = this.tab = new PanelTab(look, () => this.show(true));
    this.input = new PanelInput({
      tab,
      autoRepeat,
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
    this.#actions = new Actions(context, listener, this, panelMenus);
  }

  get isShown(): boolean {
    return this.#isShown;
  }

  /** Whether the hidden panel has left its tab. */
  get hasTab(): boolean {
    return this.#hasTab;
  }

  run(action: Action): void {
    this.#actions.run(action);
  }

  show(isShown: boolean, leavesTab = false): void {
    if (isShown === this.#isShown) return;
    [this.#isShown, this.#hasTab] = [isShown, leavesTab];
    this.#closePopups();
    this.model.panel.focus(undefined);
    this.listener.toggled(isShown);
    this.#followView();
  }

  /** Follows the configuration as it is now. */
  configure(): void {
    const { desktop: { display }, instance } = this.context;
    const config = this.context.config();
    this.#closePopups();
    this.appearance.configure(config);
    const warnings = this.appearance.warnings;
    const hints = mainWindowHints(config, instance, (text) => warnings.push(text));
    setHints(display, this.parts.window.id, "normal", {
      ...hints,
      takesFocus: this.parts.hasEditor,
    });
    for (const text of warnings) {
      if (!this.#warned.includes(text)) complain(`ebuttons: ${text}`);
    }
    this.#warned = warnings;
    this.footer.post("warnings", warnings.map((text) => ({ text, isError: false })));
    this.dialogs.repaint();
    this.model.panel.settle();
    this.rebuild(true);
  }

  /** Gathers the items again. Unless it is `afresh`, Emacs is told only if their forms differ. */
  rebuild(afresh = false): void {
    const { context, listener } = this;
    const lists = [context.config().button, context.plugins.items, listener.lastItems?.()];
    if (this.model.setItems(mergeButtons(lists), this.#flow) || afresh) {
      this.#follower?.sendWatches();
    }
    this.#editing.refresh();
    listener.rebuilt();
  }

  paint(): void {
    const { panel } = this.model;
    const { canvas } = this.parts.window;
    if (panel.needsPaint) {
      this.#followView();
      panel.paint(canvas);
    }
    if (this.tab.needsPaint) this.tab.paint(canvas);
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
    const panel = (this.#isShown ? this.model.panel : this.tab).list(this.parts.window.origin());
    const popups = [...this.menus.list(), ...this.dialogs.list(), ...this.#tooltips.list()];
    const footer = this.footer.list(this.parts.window.origin());
    return [...panel, ...this.listener.listed?.() ?? [], ...footer, ...popups];
  }

  get #flow(): Flow {
    const { look } = this.appearance;
    const horizontal = isHorizontal(this.context.config().panel.side);
    return {
      horizontal,
      hasFixedEnd: this.parts.hasEditor && !horizontal,
      spacing: look.spacing,
      padding: look.padding,
      widest: look.px(WIDEST_PANEL),
    };
  }

  #listenTo(link: EmacsLink): void {
    link.on("toggle", () => this.run({ type: "toggle-panel" }));
    link.on("focus-panel", () => this.run({ type: "focus-panel" }));
    link.on("theme", ({ foreground, background, accent }) => {
      if (!this.appearance.followEmacs({ foreground, background, accent })) return;
      this.dialogs.repaint();
      this.listener.recolored();
    });
    this.context.plugins.follow(link);
  }

  #controlContext(): ControlContext {
    const { appearance } = this;
    return {
      get look() {
        return appearance.look;
      },
      activate: (item, value, accepted) => this.run({ type: "item", item, value, accepted }),
      openMenu: (control, byKeyboard) => this.input.openMenu(control, byKeyboard),
      fold: (heading, isFolded) => {
        this.room.fold(heading, isFolded);
        this.model.panel.refold(heading.id);
      },
      copy: (name, text) => this.clipboard.copy(name, text),
      paste: (name, receive) => this.clipboard.paste(name, receive),
      warn: (text) => this.footer.say(text, true),
    };
  }

  /** Only what can be seen is kept up to date. */
  #followView(): void {
    this.#trees.follow(this.#isShown);
    this.#follower?.followView(this.#isShown);
  }

  #closePopups(): void {
    this.#autoRepeat.stop();
    this.menus.close();
    this.#tooltips.hide();
  }
}
