import { type DataRecord, sameData } from "../../../base/data.ts";
import { messageOf, UserError } from "../../../base/errors.ts";
import { attempt } from "../../../base/files.ts";
import { basename } from "../../../base/paths.ts";
import { abbreviated, ChangedMeanwhile } from "../../../config/files/edited-file.ts";
import { ConfigEditor, type Located, nameOf } from "../../../config/files/editor.ts";
import { loadIconTags } from "../../../config/files/icon-tags.ts";
import type { Item } from "../../../config/item.ts";
import type { Kind } from "../../../config/kinds.ts";
import type { FromEmacs } from "../../../emacs/messages.ts";
import type { Control } from "../../../panel/control.ts";
import { type ItemDrop, ownerId } from "../../../panel/item-drag.ts";
import type { MenuPlace } from "../../../panel/menu-stack.ts";
import { MORE_ID } from "../../../panel/overflow.ts";
import type { EventLoop } from "../../../posix/loop.ts";
import { QUIT_ID } from "../../common/action.ts";
import type { Dialog } from "../../common/dialogs.ts";
import { consentForm } from "./consent.ts";
import { editMenu, type Work } from "./edit-menu.ts";
import { faultIn, kindName, kindOf, stateForm, type Subject } from "./item-fields.ts";
import { ItemForm, type Save } from "./item-form.ts";
import type { EditingParts } from "./parts.ts";
import { PluginsForm } from "./plugins-form.ts";

/** The panel's right-click menu, and all else by which the user changes the panel. */
export class PanelEditor {
  readonly #files: ConfigEditor;
  #question: Dialog | undefined;
  #plugins: PluginsForm | undefined;

  constructor(private readonly loop: EventLoop, private readonly parts: EditingParts) {
    this.#files = new ConfigEditor(parts.store);
  }

  openMenu(control: Control | undefined, place: MenuPlace): void {
    const { store, menus, hide } = this.parts;
    const item = control && control.item.id !== MORE_ID ? this.#item(ownerId(control)) : undefined;
    const located = item && attempt(() => this.#locate(item));
    const isEditable = located?.file.isWritable ?? false;
    const mayAdd = store.isWhole && this.#files.userFile().isWritable;
    const { undoable } = this.#files;
    const menu = editMenu({
      item: item && {
        horizontal: control!.arrangement.horizontal,
        ...isEditable && {
          edit: () => this.#edit(item),
          back: this.#step(item, -1),
          forth: this.#step(item, 1),
          remove: this.#files.isPressed(item) ? undefined : () => this.#remove(item),
        },
      },
      remark: this.#obstacle(item, located),
      add: mayAdd ? (kind) => this.#add(kind, item) : undefined,
      undo: undoable &&
        { name: undoable, work: this.#files.mayUndo ? () => this.#undo() : undefined },
      plugins: () => {
        this.#plugins?.close();
        this.#plugins = new PluginsForm(this.loop, this.parts, this.#files);
      },
      hide,
    });
    menus.open(menu, place, { closed: (work) => work && this.#run(work) });
  }

  /** The configuration, or a plugin's state, has changed. */
  refresh(): void {
    this.#plugins?.refresh();
  }

  drop({ id, onto, after }: ItemDrop): Promise<void> {
    return this.#files.move(this.#locate(this.#item(id)), this.#locate(this.#item(onto)), after);
  }

  /** For `ebuttons-add-button`, which is waiting to hear whether all is well. */
  async addForEmacs(request: Extract<FromEmacs, { type: "add-button" }>): Promise<void> {
    const { id, label, command, modes, help } = request;
    const { host } = this.parts;
    const value = stateForm(request.state);
    const action = value ? { kind: "toggle", label, command, value } : { label, command };
    const table = { ...action, ...modes?.length && { modes }, ...help && !host && { help } };
    try {
      const fault = faultIn(table);
      if (fault) throw new UserError(`${fault.key ?? "the button"}: ${fault.message}`);
      if (host === undefined) await this.#addToUsers(table);
      else this.#ask(host, table);
      this.parts.link?.send({ type: "answer", id });
    } catch (error) {
      this.parts.link?.send({ type: "answer", id, error: messageOf(error) });
    }
  }

  /** The question leaves the keyboard alone, so that a host cannot have typing answer it. */
  #ask(host: string, table: DataRecord): void {
    if (this.#question) throw new UserError("The window is still asking about another button");
    const { dialogs } = this.parts;
    const question = this.#question = dialogs.open(consentForm(host, table), ({ response }) => {
      dialogs.close(question);
      this.#question = undefined;
      if (response === "Yes") this.#run(() => this.#addToUsers(table));
    }, false);
  }

  async #addToUsers(table: DataRecord, file = this.#files.userFile(), near?: Item): Promise<void> {
    const before = this.#items;
    await this.#files.add(file, table, before, near);
    const { panel, footer } = this.parts;
    const added = panel.controls.find(({ item }) =>
      !before.some(({ id }) => id === item.id) && item.madeFor === undefined
    );
    if (added) panel.reveal(added);
    footer.say(`Added the ${kindName(kindOf(table))} to ${abbreviated(file.path)}`);
  }

  #add(kind: Kind, near: Item | undefined): void {
    let file = this.#files.userFile();
    file.require();
    this.#openForm({ kind }, {
      save: ({ table }) => this.#addToUsers(table, file, near),
      catchUp: () => file = this.#files.userFile(),
    });
  }

  #edit(item: Item): void {
    let located = this.#locate(item);
    located.file.require();
    this.#openForm({ kind: item.kind, table: located.file.tables[located.index] }, {
      save: ({ changes, entryEdits }) => this.#files.change(located, changes, entryEdits),
      catchUp: () => {
        const now = this.#locate(item);
        if (!this.#files.isUnchanged(located, now)) {
          throw new UserError(
            `Nothing is saved: ${nameOf(item)} has changed meanwhile. Cancel, and edit it again.`,
          );
        }
        located = now;
      },
    });
  }

  /** If the file changes while the form is open, the user is told, and may then save after all. */
  #openForm(subject: Subject, { save, catchUp }: { save: Save; catchUp(): unknown }): void {
    const { dialogs, link, store } = this.parts;
    const parts = { dialogs, link, loop: this.loop, isRemote: this.parts.host !== undefined };
    new ItemForm(parts, subject, loadIconTags(), async (draft) => {
      try {
        await save(draft);
      } catch (error) {
        if (!(error instanceof ChangedMeanwhile)) throw error;
        await store.reload();
        catchUp();
        throw new UserError(`${error.message}. OK saves into it as it is now.`);
      }
    });
  }

  async #remove(item: Item): Promise<void> {
    const located = this.#locate(item);
    await this.#files.remove(located);
    const isDefault = located.file.source === "user" &&
      this.#items.some(({ id }) => this.parts.store.originOf(id)?.source === "builtIn");
    const remark = isDefault ? " With no buttons of your own, the default ones are back." : "";
    this.parts.footer.say(`Removed ${nameOf(item)}. A right click offers to undo that.${remark}`);
  }

  async #undo(): Promise<void> {
    const name = this.#files.undoable;
    await this.#files.undo();
    this.parts.footer.say(`The ${name} is undone`);
  }

  /** The move past the next item that can be seen, if the file allows it. */
  #step(moved: Item, direction: 1 | -1): Work | undefined {
    const { id } = moved;
    const shown = this.parts.panel.controls.filter(({ visible, isFoldedAway, item }) =>
      visible && !isFoldedAway && item.madeFor === undefined && item.id !== QUIT_ID
    );
    const next = shown[shown.findIndex(({ item }) => item.id === id) + direction];
    return next && attempt(() => {
      this.#files.requireMovable(this.#locate(moved), this.#locate(next.item));
      return () => this.drop({ id, onto: next.item.id, after: direction > 0 });
    });
  }

  /** In a few words, what keeps the item from being changed. */
  #obstacle(item: Item | undefined, located: Located | undefined): string | undefined {
    const { store } = this.parts;
    if (!store.isWhole) return "The configuration has a mistake";
    if (item && !located) {
      if (item.id === QUIT_ID) return "The panel's own button";
      if (!this.#isPlugins(item)) return "From the X resources";
      return item.handlers ? `From the plugin ${basename(item.handlers.plugin)}` : "From a plugin";
    }
    const file = located?.file ?? this.#files.userFile();
    if (!file.isWritable) return `${basename(file.path)} cannot be written`;
    return item && this.#files.isPressed(item) ? "A key in [keymap] presses it" : undefined;
  }

  #isPlugins(item: Item): boolean {
    const { store, plugins } = this.parts;
    const isLike = (other: Item): boolean => sameData(other, item);
    return store.originOf(item.id) === undefined ||
      (plugins.items.some(isLike) && !store.config.button.some(isLike));
  }

  get #items(): Item[] {
    return this.parts.panel.controls.map(({ item }) => item);
  }

  #item(id: string): Item {
    const item = this.parts.panel.control(id)?.item;
    if (item === undefined) throw new UserError(`"${id}" is no longer in the panel`);
    return item;
  }

  #locate(item: Item): Located {
    if (item.id === QUIT_ID) {
      throw new UserError(`${nameOf(item)} is the panel's own; [panel] quit_label names it`);
    }
    if (this.#isPlugins(item)) {
      throw new UserError(`${nameOf(item)} comes from a plugin; change it there`);
    }
    return this.#files.locate(item);
  }

  #run(work: Work): void {
    this.loop.hold(Promise.resolve(work()));
  }
}
