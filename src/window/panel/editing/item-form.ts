import {
  type Data,
  type DataRecord,
  isRecord,
  isTrue,
  listOf,
  sameData,
  textOf,
} from "../../../base/data.ts";
import { messageOf } from "../../../base/errors.ts";
import { didYouMean } from "../../../base/suggest.ts";
import { changed } from "../../../config/editing/edit.ts";
import type { IconTags } from "../../../config/icons.ts";
import { commandName } from "../../../config/item.ts";
import { toRow } from "../../../config/rows.ts";
import type { EmacsLink } from "../../../emacs/link.ts";
import type { FormView, LiveForm } from "../../../panel/form.ts";
import type { EventLoop } from "../../../posix/loop.ts";
import type { Dialog, Dialogs } from "../../common/dialogs.ts";
import { ENTRY_FIELDS, EntryList } from "./entry-list.ts";
import { IconGrid } from "./icon-grid.ts";
import { searchIcons } from "./icon-search.ts";
import {
  changesTo,
  type Draft,
  type Fault,
  faultIn,
  fieldsFor,
  isSearch,
  kindName,
  labelFor,
  modeRows,
  stateForm,
  type Subject,
} from "./item-fields.ts";

export interface FormParts {
  readonly dialogs: Dialogs;
  readonly link?: EmacsLink;
  readonly loop: EventLoop;
  /** Emacs is on a host, which is not trusted. */
  readonly isRemote: boolean;
}

/** The form stays open, with the message, if this fails. */
export type Save = (draft: Draft) => Promise<void>;

const BECOMES_TOGGLE = "This is a minor mode, so it becomes a toggle that shows whether it is on.";

/** What `ebuttons-add-complete` says of some text. */
interface Completion {
  readonly text: string;
  readonly isCommand: boolean;
  readonly help: string;
  /** For a minor mode, the Lisp that says whether it is on. */
  readonly state?: string;
  readonly rows: readonly Data[];
}

/** Any other row could stand for Lisp that its label says nothing of. */
const isName = (row: Data): boolean =>
  typeof row === "string" && commandName({ command: row }) === row;

/** The form for one item. It completes commands, searches icons, and shows mistakes. */
export class ItemForm {
  readonly #dialog: Dialog;
  readonly #table: DataRecord;
  readonly #first: DataRecord;
  readonly #entries: EntryList | undefined;
  /** The form of one of its entries. */
  #inner: ItemForm | undefined;
  #seen: DataRecord;
  #mode: string | undefined;
  #completion: Completion | undefined;
  /** What was filled in for the user, and so may be filled in anew. */
  readonly #suggested = new Map<string, string>();
  /** The command about which the user has been warned. */
  #doubted: string | undefined;
  #state: "open" | "asking" | "saving" | "closed" = "open";

  constructor(
    private readonly parts: FormParts,
    private readonly subject: Subject,
    private readonly tags: IconTags,
    private readonly save: Save,
  ) {
    const { kind } = subject;
    const { items, directory, command, value } = this.#table = subject.table ??
      (kind === "button" ? {} : { kind });
    if (kind === "menu" && typeof items !== "string" && directory === undefined) {
      this.#entries = new EntryList(
        listOf(items),
        () => this.#view,
        (entry, save) => this.#openEntry(entry, save),
      );
    }
    // A state that names the command is to follow it when another is chosen.
    if (command && textOf(value).includes(textOf(command))) {
      this.#suggested.set("value", textOf(value));
    }
    const form: LiveForm = {
      title: `${subject.table ? "Edit" : "Add"} ${kindName(kind)}`,
      fields: fieldsFor(subject, this.#entries && ENTRY_FIELDS),
      buttons: ["OK", "Cancel"],
      keys: ["RET", "ESC"],
      changed: () => this.#follow(),
      createControl: (item, context, repaint) =>
        item.id === "icons" && item.kind === "list"
          ? new IconGrid(item, context, repaint)
          : this.#entries?.createControl(item, context, repaint),
    };
    this.#dialog = parts.dialogs.open(
      form,
      ({ cancelled }) => cancelled ? this.#close() : this.#submit(),
    );
    this.#entries?.show(-1);
    this.#first = this.#seen = this.#view.values;
    this.#showIcons("");
    this.#complete(true);
  }

  get #view(): FormView {
    return this.#dialog.view;
  }

  #text(name: string): string {
    return textOf(this.#view.values[name]).trim();
  }

  #openEntry(entry: Subject, save: (draft: Draft) => void): void {
    const { command, keys } = this.#draft().table;
    const menu = { acts: (command ?? keys) !== undefined || this.subject.menu?.acts === true };
    this.#inner = new ItemForm(
      this.parts,
      { ...entry, menu },
      this.tags,
      (draft) => Promise.resolve(save(draft)),
    );
  }

  /** A choice from a list goes into the field above it, and typing there fills the list. */
  #follow(): void {
    const [before, now] = [this.#seen, this.#view.values];
    const differs = (name: string): boolean => !sameData(before[name], now[name]);
    if (sameData(before, now) || this.#state === "closed") return;
    if (this.#state === "asking") this.#state = "open";
    if (differs("commands") && now.commands !== null) this.#pick(textOf(now.commands));
    else if (differs("command")) this.#complete(true);
    if (differs("icons") && now.icons !== null) this.#view.set("icon", 0, now.icons!);
    else if (differs("icon")) this.#showIcons(this.#text("icon"));
    if (differs("entries")) this.#entries?.followSelection();
    this.#showSoFar();
  }

  /** What is only missing so far, or is being searched for, is no mistake until OK is pressed. */
  #showSoFar(): void {
    const fault = faultIn(this.#draft().table, this.subject.menu);
    const isSought = fault?.key === "icon" ||
      (fault?.key === "command" && isSearch(this.#text("command")));
    const isTyped = fault?.key !== undefined && !isSought && this.#text(fault.key) !== "";
    this.#show(isTyped ? fault : undefined);
  }

  #pick(command: string): void {
    this.#view.set("command", 0, command);
    this.#suggest("label", labelFor(commandName({ command }) ?? "macro"));
    if (this.#text("icon") === "") this.#showIcons("");
    this.#complete(false);
  }

  #suggest(name: string, text: string): void {
    if (!(name in this.#first)) return;
    if (![this.#suggested.get(name), ""].includes(this.#text(name))) return;
    this.#suggested.set(name, text);
    this.#view.set(name, 0, text);
  }

  #showIcons(query: string): void {
    if (!("icons" in this.#first)) return;
    const icon = this.#text("icon");
    const found = searchIcons(query, this.#text("command") || this.#text("label"), this.tags);
    const items = query === "" && icon !== "" ? [...new Set([icon, ...found])] : found;
    this.#view.update("icons", { items, value: icon });
    this.#seen = this.#view.values;
  }

  /** Asks Emacs about the command. After a choice from the list, the list stays as it is. */
  #complete(isTyped: boolean): void {
    const text = this.#text("command");
    const request = { type: "call", name: "ebuttons-add-complete", arguments: [text] } as const;
    if (!this.parts.link?.connected) return;
    this.parts.link.request(request, (outcome) => {
      if (this.#state === "closed" || text !== this.#text("command")) return;
      // If Emacs cannot say, the command is given the benefit of the doubt.
      const answer = "value" in outcome && isRecord(outcome.value)
        ? outcome.value
        : { known: true };
      const rows = listOf(answer.rows).filter((row) => !this.parts.isRemote || isName(row));
      const state = stateForm(answer.state);
      this.#completion = {
        text,
        isCommand: isTrue(answer.known),
        help: textOf(answer.help),
        state,
        rows,
      };
      const isAsItWas = text === textOf(this.#table.command);
      this.#suggest("value", isAsItWas ? textOf(this.#table.value) : state ?? "");
      this.#mode ??= textOf(answer.mode) || undefined;
      this.#view.update("modes", {
        items: modeRows(this.#table, this.#mode).map((row) => ({ ...row })),
      });
      if (!isTyped) this.#suggest("help", this.#completion.help);
      else if ("commands" in this.#first) {
        this.#view.update("commands", { items: rows, value: null });
      }
      this.#seen = this.#view.values;
      if (this.#state === "asking") this.#submit();
      else if (this.#modeState !== undefined) this.#showSoFar();
    });
  }

  /** Set if a plain button has just been given a minor mode. */
  get #modeState(): string | undefined {
    const command = this.#text("command");
    const isPlain = this.subject.kind === "button" && this.#table.form === undefined &&
      !this.#view.values.auto_repeat && command !== textOf(this.#table.command);
    return isPlain && this.#completion?.text === command ? this.#completion.state : undefined;
  }

  #draft(): Draft {
    const value = this.#modeState;
    const typed = changesTo(this.#table, this.#first, this.#view.values, this.#mode);
    const changes = value ? { kind: "toggle", ...typed, value, auto_repeat: undefined } : typed;
    const entries = this.#entries;
    const table = changed(this.#table, { ...changes, ...entries && { items: entries.entries } });
    const name = commandName({ command: textOf(table.command) });
    const needsLabel = !this.subject.table && name && (table.label ?? table.icon) === undefined;
    return {
      table: needsLabel ? changed({ kind: table.kind, label: labelFor(name) }, table) : table,
      changes,
      entryEdits: entries?.edits ?? [],
    };
  }

  #submit(): void {
    if (this.#state === "saving") return;
    const wasAsking = this.#state === "asking";
    this.#state = "open";
    const draft = this.#draft();
    const { table, changes, entryEdits } = draft;
    const fault = faultIn(table, this.subject.menu) ??
      this.#doubt(textOf(changes.command), wasAsking);
    this.#show(fault);
    if (fault?.key !== undefined && fault.key in this.#first) this.#view.focus(fault.key, 0);
    if (fault) return;
    const isUnchanged = Object.keys(changes).length + entryEdits.length === 0;
    if (this.subject.table && isUnchanged) return this.#close();
    this.#state = "saving";
    const refused = (error: unknown): void => {
      if (this.#state === "saving") this.#state = "open";
      this.#show({ message: messageOf(error) });
    };
    this.parts.loop.hold(this.save(draft).then(() => this.#close(), refused));
  }

  /** A command may belong to a package that is not loaded yet, so a second OK overrules this. */
  #doubt(command: string, wasAsking: boolean): Fault | undefined {
    const name = commandName({ command });
    if (name === undefined || name === this.#doubted || !this.parts.link?.connected) return;
    if (this.#completion?.text !== command) {
      if (wasAsking) return;
      this.#state = "asking";
      return { message: "Emacs is being asked about the command. OK saves without waiting." };
    }
    if (this.#completion.isCommand) return;
    this.#doubted = name;
    const advice = didYouMean(name, this.#completion.rows.map((row) => toRow(row).label)) || ".";
    return {
      key: "command",
      message: `Emacs has no command "${name}"${advice} OK again keeps it.`,
    };
  }

  #show(fault: Fault | undefined): void {
    const view = this.#view;
    for (const name of Object.keys(this.#first)) {
      view.mark(name, 0, name === fault?.key ? "" : undefined);
    }
    const caption = view.form.fields.find(({ name }) => name === fault?.key)?.label ?? fault?.key;
    const remark = this.#modeState === undefined ? "" : BECOMES_TOGGLE;
    view.set("message", 0, [caption, fault?.message].filter(Boolean).join(": ") || remark);
    view.mark("message", 0, fault?.message);
    this.#seen = view.values;
  }

  #close(): void {
    this.#state = "closed";
    if (this.#inner) this.#inner.#close();
    this.parts.dialogs.close(this.#dialog);
  }
}
