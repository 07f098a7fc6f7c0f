import { type Data, type DataRecord, textOf } from "../../../base/data.ts";
import { asTable, type Edit, edited, editsFor } from "../../../config/editing/edit.ts";
import type { FormField } from "../../../config/form.ts";
import type { Item } from "../../../config/item.ts";
import { isKind } from "../../../config/kinds.ts";
import { toRow } from "../../../config/rows.ts";
import type { Control, ControlContext } from "../../../panel/control.ts";
import { createControl } from "../../../panel/controls/kinds.ts";
import type { FormView } from "../../../panel/form.ts";
import { ButtonRow } from "./button-row.ts";
import { ADDABLE, capitalized, type Draft, kindName, kindOf, type Subject } from "./item-fields.ts";

const EDITS = ["Edit…", "Move up", "Move down", "Remove"] as const;

export const ENTRY_FIELDS: readonly FormField[] = [
  { name: "entries", kind: "list", label: "Entries", lines: 6 },
  { name: "entry", kind: "choice", label: "", items: EDITS.map(toRow) },
  {
    name: "new-entry",
    kind: "choice",
    label: "Add an entry",
    items: ADDABLE.map((kind) => toRow({ label: `${capitalized(kindName(kind))}…`, value: kind })),
  },
];

function rowFor(entry: Data, index: number): DataRecord {
  const table = asTable(entry);
  const { label, icon, command, keys } = table;
  const kind = kindOf(table);
  const name = textOf(label ?? icon);
  return {
    label: name || (kind === "separator" ? "────────" : capitalized(kind)),
    value: index,
    icon,
    detail: textOf(command ?? keys) || (name && kind !== "button" ? kindName(kind) : undefined),
  };
}

/** A menu's entries in its form. Nothing is written until that form is saved. */
export class EntryList {
  /** What the user has done, in order. Replayed on the file, it keeps the entries' comments. */
  readonly edits: Edit[] = [];

  constructor(
    public entries: readonly Data[],
    private readonly view: () => FormView,
    private readonly openForm: (subject: Subject, save: (draft: Draft) => void) => void,
  ) {}

  createControl(item: Item, context: ControlContext, repaint: () => void): Control | undefined {
    const running = (run: (value: string) => void): ControlContext =>
      Object.assign(Object.create(context), {
        activate: (_item: Item, value?: Data) => run(textOf(value)),
      });
    if (item.id === "entries") return createControl(item, running(() => this.#edit()), repaint);
    if (item.kind !== "choice" || !ENTRY_FIELDS.some(({ name }) => name === item.id)) return;
    return new ButtonRow(item, running((value) => this.#run(value)), repaint);
  }

  show(selected: number): void {
    const value = selected < 0 ? null : selected;
    this.view().update("entries", { items: this.entries.map(rowFor), value });
    this.followSelection();
  }

  /** Disables the buttons that have nothing to work on. */
  followSelection(): void {
    const index = this.#selected;
    const blocked = { "Move up": index === 0, "Move down": index === this.entries.length - 1 };
    const isBlocked: Partial<Record<typeof EDITS[number], boolean>> = blocked;
    const items = EDITS.map((label) => ({ label, enabled: index >= 0 && !isBlocked[label] }));
    this.view().update("entry", { items });
  }

  get #selected(): number {
    const { value } = this.view().field("entries");
    return typeof value === "number" ? value : -1;
  }

  #run(name: string): void {
    const index = this.#selected;
    if (isKind(name)) {
      const slot = index < 0 ? undefined : { index, after: true };
      const place = index < 0 ? this.entries.length : index + 1;
      this.openForm(
        { kind: name },
        ({ table }) => this.#apply([{ type: "insert", table, slot }], place),
      );
    } else if (name === "Remove") {
      this.#apply([{ type: "remove", index }], Math.min(index, this.entries.length - 2));
    } else if (name === "Edit…") this.#edit();
    else {
      const after = name === "Move down";
      const next = index + (after ? 1 : -1);
      this.#apply([{ type: "move", index, slot: { index: next, after } }], next);
    }
  }

  #edit(): void {
    const index = this.#selected;
    const table = asTable(this.entries[index]);
    this.openForm(
      { kind: kindOf(table), table },
      (draft) => this.#apply(editsFor(index, draft), index),
    );
  }

  #apply(edits: readonly Edit[], selected: number): void {
    this.edits.push(...edits);
    this.entries = edits.reduce(edited, this.entries);
    this.show(selected);
  }
}
