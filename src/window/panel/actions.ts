import type { Data } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { ActingItem } from "../../config/item.ts";
import type { Key } from "../../input/keys.ts";
import { loadForm } from "../../config/files/form-files.ts";
import type { Control } from "../../panel/control.ts";
import { type Action, QUIT_ID } from "../common/action.ts";
import { choiceOf } from "../../panel/menu-entries.ts";
import type { PanelModel } from "../../panel/model.ts";
import type { WindowContext } from "../common/context.ts";
import type { Dialogs } from "../common/dialogs.ts";
import type { Menus } from "../common/menus.ts";
import type { PanelMenus } from "./panel-menus.ts";
import type { SideListener } from "./side-listener.ts";

/** What actions work on. */
interface Side {
  readonly model: PanelModel;
  readonly menus: Menus;
  readonly dialogs: Dialogs;
  readonly isShown: boolean;
  show(isShown: boolean): void;
}

/** The one place where actions are run. What cannot be done is thrown as a UserError. */
export class Actions {
  constructor(
    private readonly context: WindowContext,
    private readonly listener: SideListener,
    private readonly side: Side,
    private readonly panelMenus: PanelMenus,
  ) {}

  run(action: Action): void {
    // These come from a script or an accelerator, whatever the user last did with the mouse.
    if (action.type === "press" || action.type === "set") this.context.desktop.usesMouse = false;
    switch (action.type) {
      case "keys":
        return this.listener.type(action.keys);
      case "emacs": {
        const clicked = this.context.desktop.usesMouse;
        return this.listener.command({ ...action.command, clicked }, action.began);
      }
      case "handler":
        return this.context.plugins.call(action.handlers, action.label, action.value, action.done);
      case "item":
        return this.#confirm(action.item, () => {
          action.accepted?.();
          this.#fillIn(action.item, action.value ?? action.item.argument, action.done);
        });
      case "press":
        return this.#press(action.id, action.otherwise);
      case "set": {
        const control = this.#usable(action.id, this.#control(action.id));
        control.enter(action.text);
        return control.repaint();
      }
      case "toggle-panel":
        return this.side.show(!this.side.isShown);
      case "focus-panel":
        if (this.side.dialogs.enterTop()) return;
        this.side.show(true);
        return void this.side.model.panel.enter(1);
      case "quit":
        return this.context.closed(0);
    }
  }

  #confirm({ confirm, label }: ActingItem, proceed: () => void): void {
    if (!confirm) return proceed();
    this.side.dialogs.notice(confirm === true ? `${label}?` : confirm, ["Yes", "No"], (answer) => {
      if (answer === "Yes") proceed();
    });
  }

  #fillIn(item: ActingItem, value: Data | undefined, done?: () => void): void {
    if (item.kind !== "button" || item.form === undefined) return this.#perform(item, value, done);
    const form = typeof item.form === "string" ? loadForm(item.form) : item.form;
    const dialog = this.side.dialogs.open(form, ({ values, cancelled }) => {
      this.side.dialogs.close(dialog);
      if (!cancelled) this.#perform(item, values);
    });
  }

  #perform(
    { id, label, command, keys, handlers }: ActingItem,
    value: Data | undefined,
    finished?: () => void,
  ): void {
    if (id === QUIT_ID) return this.run({ type: "quit" });
    const hasCommand = (command ?? keys) !== undefined;
    let running = Number(hasCommand) + Number(handlers?.activate !== undefined);
    const done = (): void => {
      if (--running === 0) finished?.();
    };
    if (handlers?.activate !== undefined) {
      this.run({ type: "handler", handlers, label: label || id, value, done });
    }
    if (hasCommand) {
      this.run({
        type: "emacs",
        command: { label: label || id, item: id, command, keys, value, done },
      });
    }
  }

  #press(id: string, otherwise: readonly Key[] | undefined): void {
    if (otherwise && !this.side.model.isShown(id)) {
      return this.run({ type: "keys", keys: otherwise });
    }
    if (this.side.menus.activate(id)) return;
    const control = this.#control(id);
    const nested = control ? undefined : this.side.model.menuItem(id);
    if (nested === undefined) return this.#usable(id, control).press();
    if (!this.side.model.isShown(nested.id) || !this.side.model.isEnabled(nested.id)) {
      throw new UserError(`"${id}" is disabled`);
    }
    this.panelMenus.choose(choiceOf(nested, this.side.model.stateOf(nested.id)));
  }

  /** In the topmost form, else in the panel by id, else by label. */
  #control(id: string): Control | undefined {
    const { panel } = this.side.model;
    return this.side.dialogs.top?.view.control(id) ?? panel.control(id) ??
      panel.controls.find(({ label, visible }) => visible && label === id);
  }

  #usable(id: string, control: Control | undefined): Control {
    if (control?.usable) return control;
    if (control) {
      throw new UserError(`"${id}" is ${control.visible ? "disabled" : "not shown now"}`);
    }
    const ids = this.side.model.panel.controls.map(({ item }) => item.id);
    throw new UserError(
      `no item has the id "${id}"${didYouMean(id, ids) || "; `ebuttons ctl list` shows them"}`,
    );
  }
}
