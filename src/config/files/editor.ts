import { type DataRecord, sameData, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { attempt } from "../../base/files.ts";
import { applyEdit } from "../editing/apply-edit.ts";
import { type Changes, type Edit, editsFor } from "../editing/edit.ts";
import { additionTo } from "../editing/placement.ts";
import { withoutPlugin, withPlugin } from "../editing/plugin-list.ts";
import type { SourceText } from "../editing/source-text.ts";
import { Ids } from "../ids.ts";
import { type Item, withDescendants } from "../item.ts";
import { describeProblem } from "../problem.ts";
import { abbreviated, EditedFile } from "./edited-file.ts";
import { isAlwaysOffered, mentionsOf, type PluginOffer } from "./plugin-offers.ts";
import type { ConfigStore } from "./store.ts";

const MOST_UNDONE = 20;

/** An item, and where it was written at the time. */
export interface Located {
  readonly item: Item;
  readonly file: EditedFile;
  readonly index: number;
  readonly replaces: boolean;
}

export type EditName = "addition" | "edit" | "move" | "removal";

interface Step {
  readonly name: EditName;
  readonly source: EditedFile["source"];
  readonly before: SourceText;
  readonly after: string;
  /** What was removed, for putting it back into a file that has changed since. */
  readonly removed?: { readonly table: DataRecord; readonly index: number };
}

export const nameOf = ({ label, id }: Item): string => `"${label || id}"`;

/** Makes the user's edits in the files that the items came from. Refusals are UserErrors. */
export class ConfigEditor {
  readonly #steps: Step[] = [];

  constructor(private readonly store: ConfigStore) {}

  /** The edit that `undo` would take back. */
  get undoable(): EditName | undefined {
    return this.#steps.at(-1)?.name;
  }

  get mayUndo(): boolean {
    const step = this.#steps.at(-1);
    if (step === undefined || !attempt(() => this.#file(step.source).isWritable)) return false;
    return step.removed !== undefined || this.store.sources[step.source]?.text === step.after;
  }

  /** Where new buttons go. */
  userFile(): EditedFile {
    return this.#file("user");
  }

  locate(item: Item): Located {
    const origin = this.store.originOf(item.id);
    if (origin === undefined) throw new UserError(`${nameOf(item)} is not from any file`);
    const { source, index, replaces } = origin;
    if (source === "resources") {
      throw new UserError(`${nameOf(item)} comes from the X resources; change it there`);
    }
    return { item, file: this.#file(source === "project" ? source : "user"), index, replaces };
  }

  /** `others` are all the panel's items, whose ids the new one must not take. */
  add(file: EditedFile, table: DataRecord, others: readonly Item[], near?: Item): Promise<void> {
    const taken = new Set(withDescendants(others).map(({ id }) => id));
    const [ids, natural] = [new Ids(), textOf(table.label) || textOf(table.icon)];
    let id = ids.claim(natural);
    while (taken.has(id)) id = ids.claim(natural).replace(/#(\d+)$/, "-$1");
    const index = file.items.findIndex((item) => item.id === near?.id);
    const named = id === natural ? table : { id, ...table };
    return this.#apply("addition", file, additionTo(file.items, named, index));
  }

  /** A new label changes a default id, so the old id is written out if anything relies on it. */
  change(
    { item, file, index, replaces }: Located,
    changes: Changes,
    entryEdits: readonly Edit[],
  ): Promise<void> {
    const isReplacedByNewLabel = this.store.originOf(textOf(changes.label)) !== undefined;
    const keepsId = (this.isPressed(item) || replaces || isReplacedByNewLabel) &&
      !("id" in file.tables[index]);
    const all = keepsId && ("label" in changes || "icon" in changes)
      ? { ...changes, id: item.id }
      : changes;
    return this.#apply("edit", file, editsFor(index, { changes: all, entryEdits }));
  }

  /** Whether `[keymap]` presses the item or one of its entries. */
  isPressed({ id }: Item): boolean {
    return Object.values(this.store.config.keymap).some(({ press }) =>
      press === id || press?.startsWith(`${id}/`)
    );
  }

  async switchPlugin({ entry, home }: PluginOffer, isOn: boolean): Promise<void> {
    const { sources, config } = this.store;
    if (config.plugins.includes(entry) === isOn) return;
    if (isOn) {
      return void await this.#write(
        this.#file(home.source),
        (now) => withPlugin(now, home.name),
        false,
      );
    }
    const isNoted = !isAlwaysOffered(sources, entry);
    for (const { source, name } of mentionsOf(sources, entry)) {
      await this.#write(this.#file(source), (now) => withoutPlugin(now, name, isNoted), false);
    }
  }

  remove({ file, index }: Located): Promise<void> {
    const removed = { table: file.tables[index], index };
    return this.#apply("removal", file, [{ type: "remove", index }], removed);
  }

  move(moved: Located, neighbour: Located, after: boolean): Promise<void> {
    this.requireMovable(moved, neighbour);
    const slot = { index: neighbour.index, after };
    return this.#apply("move", moved.file, [{ type: "move", index: moved.index, slot }]);
  }

  requireMovable(moved: Located, neighbour: Located): void {
    const { item, file } = moved;
    const fixed = [moved, neighbour].find(({ replaces }) => replaces);
    if (fixed) {
      throw new UserError(`${nameOf(fixed.item)} has the id, and so the place, of an earlier item`);
    }
    if (neighbour.file.path !== file.path) {
      const other = `${nameOf(neighbour.item)}, which is in ${abbreviated(neighbour.file.path)}`;
      throw new UserError(`${nameOf(item)} stays in its own file, and cannot go past ${other}`);
    }
  }

  async undo(): Promise<void> {
    const step = this.#steps.at(-1);
    if (step === undefined) return;
    const { source, before, after, removed } = step;
    await this.#write(this.#file(source), (now) => {
      if (this.store.sources[source]?.text === after) return before;
      if (removed) return applyEdit(now, this.#restoration(source, removed));
      this.#steps.pop();
      throw new UserError("it has changed since, so the edit cannot be undone");
    });
    this.#steps.pop();
  }

  /** Whether the item is written now as it was when it was located. */
  isUnchanged(then: Located, now: Located): boolean {
    return sameData(then.file.tables[then.index], now.file.tables[now.index]);
  }

  #restoration(source: Step["source"], { table, index }: NonNullable<Step["removed"]>): Edit {
    const isLast = index >= this.#file(source).items.length;
    return { type: "insert", table, slot: isLast ? undefined : { index, after: false } };
  }

  /** Refuses while any file has errors, since the panel then shows an older configuration. */
  #file(source: EditedFile["source"]): EditedFile {
    const { sources, isWhole, problems } = this.store;
    if (!isWhole) {
      const error = problems.findLast(({ severity }) => severity === "error")!;
      throw new UserError(`Nothing is changed until this is mended: ${describeProblem(error)}`);
    }
    if (sources[source] === undefined) {
      throw new UserError("The project's file is no longer in use");
    }
    return new EditedFile(sources, source);
  }

  async #apply(
    name: EditName,
    file: EditedFile,
    edits: readonly Edit[],
    removed?: Step["removed"],
  ): Promise<void> {
    const [before, after] = await this.#write(file, (now) => edits.reduce(applyEdit, now));
    this.#steps.push({ name, source: file.source, before, after: after.text, removed });
    this.#steps.splice(0, this.#steps.length - MOST_UNDONE);
  }

  async #write(
    file: EditedFile,
    change: (now: SourceText) => SourceText,
    isForButtons = true,
  ): Promise<[before: SourceText, after: SourceText]> {
    try {
      const before = file.read(isForButtons);
      const after = change(before);
      await file.write(after);
      await this.store.written();
      return [before, after];
    } catch (error) {
      throw file.refusal(error);
    }
  }
}
