import type { Data } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { ActingItem, Handlers } from "../../config/item.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import type { Key } from "../../input/keys.ts";
import { loadForm } from "../../config/files/form-files.ts";
import type { Control } from "../../panel/control.ts";
import { type Action, QUIT_ID } from "../common/action.ts";
import { choiceOf } from "../../panel/menu-entries.ts";
import type { PanelModel } from "../../panel/model.ts";
import type { Dialogs } from "../common/dialogs.ts";
import type { Menus } from "../common/menus.ts";
import type { PanelMenus } from "./panel-menus.ts";

/** What differs between the editor's window and a panel on its own. */
export interface Effects {
  type(keys: readonly Key[]): void;
  command(command: EmacsCommand, began?: () => void): void;
  callPlugin(handlers: Handlers, label: string, value: Data | undefined): void;
  togglePanel(): void;
  focusPanel(): void;
  quit(): void;
}

/** The one place where actions are run. What cannot be done is thrown as a UserError. */
export class Actions {
  constructor(
    private readonly effects: Effects,
    private readonly model: PanelModel,
    private readonly menus: Menus,
    private readonly panelMenus: PanelMenus,
    private readonly dialogs: Dialogs,
  ) {}

  run(action: Action): void {
    switch (action.type) {
      case "keys":
        return this.effects.type(action.keys);
      case "emacs":
        return this.effects.command(action.command, action.began);
      case "handler":
        return this.effects.callPlugin(action.handlers, action.label, action.value);
      case "item":
        return this.#confirm(action.item, () => {
          action.accepted?.();
          this.#fillIn(action.item, action.value ?? action.item.argument);
        });
      case "press":
        return this.#press(action.id, action.otherwise);
      case "set": {
        const control = this.#usable(action.id, this.#control(action.id));
        control.enter(action.text);
        return control.repaint();
      }
      case "toggle-panel":
        return this.effects.togglePanel();
      case "focus-panel":
        return this.effects.focusPanel();
      case "quit":
        return this.effects.quit();
    }
  }

  #confirm({ confirm, label }: ActingItem, proceed: () => void): void {
    if (!confirm) return proceed();
    this.dialogs.notice(confirm === true ? `${label}?` : confirm, ["Yes", "No"], (answer) => {
      if (answer === "Yes") proceed();
    });
  }

  #fillIn(item: ActingItem, value: Data | undefined): void {
    if (item.kind !== "button" || item.form === undefined) return this.#perform(item, value);
    const form = typeof item.form === "string" ? loadForm(item.form) : item.form;
    const dialog = this.dialogs.open(form, ({ values, cancelled }) => {
      this.dialogs.close(dialog);
      if (!cancelled) this.#perform(item, values);
    });
  }

  #perform({ id, label, command, keys, handlers }: ActingItem, value: Data | undefined): void {
    if (id === QUIT_ID) return this.run({ type: "quit" });
    if (handlers?.activate !== undefined) {
      this.run({ type: "handler", handlers, label: label || id, value });
    }
    if ((command ?? keys) !== undefined) {
      this.run({ type: "emacs", command: { label: label || id, item: id, command, keys, value } });
    }
  }

  #press(id: string, otherwise: readonly Key[] | undefined): void {
    if (otherwise && !this.model.isShown(id)) return this.run({ type: "keys", keys: otherwise });
    if (this.menus.activate(id)) return;
    const control = this.#control(id);
    const nested = control ? undefined : this.model.menuItem(id);
    if (nested === undefined) return this.#usable(id, control).press();
    if (!this.model.isShown(nested.id) || !this.model.isEnabled(nested.id)) {
      throw new UserError(`"${id}" is disabled`);
    }
    this.panelMenus.choose(choiceOf(nested, this.model.stateOf(nested.id)));
  }

  /** In the topmost form, else in the panel by id, else by label. */
  #control(id: string): Control | undefined {
    const { panel } = this.model;
    return this.dialogs.top?.view.control(id) ?? panel.control(id) ??
      panel.controls.find(({ label, visible }) => visible && label === id);
  }

  #usable(id: string, control: Control | undefined): Control {
    if (control?.usable) return control;
    if (control) {
      throw new UserError(`"${id}" is ${control.visible ? "disabled" : "not shown now"}`);
    }
    const ids = this.model.panel.controls.map(({ item }) => item.id);
    throw new UserError(
      `no item has the id "${id}"${didYouMean(id, ids) || "; `ebuttons ctl list` shows them"}`,
    );
  }
}
