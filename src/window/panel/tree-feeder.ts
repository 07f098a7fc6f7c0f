import { type Data, listOf, textOf } from "../../base/data.ts";
import { readMenuFolder } from "../../config/files/menu-folders.ts";
import { folderSource, type ItemOf } from "../../config/item.ts";
import { type Row, toRow } from "../../config/rows.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { ToEmacs } from "../../emacs/messages.ts";
import { List } from "../../panel/controls/list.ts";
import { folderRows } from "../../panel/folder-rows.ts";
import type { Panel } from "../../panel/panel.ts";
import { TOP } from "../../panel/row-tree.ts";

type Asked = Extract<ToEmacs, { type: "levels" }>["levels"][number];
type Question = Omit<Asked, "number" | "id">;

/** Stands among the keys of a tree's levels for its current value, which is read as they are. */
const VALUE = "value";

export interface FeederParts {
  readonly panel: Panel;
  readonly link?: EmacsLink;
  /** Whether Emacs is on another machine. */
  readonly isFar: boolean;
  askPlugin(tree: ItemOf<"tree">, parent: Data, answer: (rows: readonly Row[]) => void): void;
  /** A tree has other rows, and perhaps another height. */
  changed(): void;
}

/** One level of one tree, for as long as it is open and in view. */
interface Reading {
  /** What Emacs is to keep evaluating for it, if it comes from there. */
  readonly asked?: Asked;
}

/** Has the open levels of the trees in view read, by Emacs or by a plugin, and no others. */
export class TreeFeeder {
  #readings = new Map<List, Map<string, Reading>>();
  #receivers = new Map<number, (value: Data) => void>();
  #last = 0;
  #isShown = true;
  /** Lisp is sent only after the init file has run, since it may need what that defines. */
  #hasStarted = false;

  constructor(private readonly parts: FeederParts) {
    parts.link?.on("disconnected", () => this.#hasStarted = false);
    parts.link?.on("level", ({ number, value = null }) => this.#receivers.get(number)?.(value));
  }

  /** Emacs has been given the panel's forms afresh, and has forgotten the levels. */
  restart(): void {
    this.#hasStarted = true;
    for (const readings of this.#readings.values()) {
      for (const [key, { asked }] of readings) if (asked) readings.delete(key);
    }
    this.#receivers.clear();
    this.follow(this.#isShown);
  }

  /** Starts and ends readings to suit what is in view now. */
  follow(isShown: boolean): void {
    const { panel, link } = this.parts;
    const [before, last] = [this.#readings, this.#last];
    this.#isShown = isShown;
    this.#readings = new Map();
    const levels: Asked[] = [];
    for (const tree of isShown ? panel.controls : []) {
      if (!(tree instanceof List) || tree.item.kind !== "tree" || !panel.isInView(tree)) continue;
      const readings = new Map<string, Reading>();
      this.#readings.set(tree, readings);
      for (const [key, parent] of [...tree.wanted, [VALUE, null] as const]) {
        const reading = before.get(tree)?.get(key) ?? this.#start(tree, tree.item, key, parent);
        readings.set(key, reading);
        if (reading.asked) levels.push(reading.asked);
      }
    }
    if (this.#last === last && levels.length === this.#receivers.size) return;
    this.#receivers = new Map(levels.map(({ number }) => [number, this.#receivers.get(number)!]));
    if (this.#hasStarted) link?.send({ type: "levels", levels });
  }

  #start(tree: List, item: ItemOf<"tree">, key: string, parent: Data): Reading {
    const { panel, link, askPlugin, changed } = this.parts;
    const supply = (rows: readonly Row[]): void => {
      tree.supply(key, rows);
      panel.update(item.id, {});
      changed();
    };
    if (key !== VALUE && item.handlers?.items !== undefined) {
      const reading = {};
      askPlugin(item, parent, (rows) => {
        if (this.#readings.get(tree)?.get(key) === reading) supply(rows);
      });
      return reading;
    }
    const question = key === VALUE ? valueQuestion(item) : this.#levelQuestion(item, key, parent);
    if (question === undefined) return {};
    if (link === undefined) {
      const isPath = question.kind === "folder" && question.source === undefined;
      if (key !== VALUE) supply(isPath ? folderRows(listingHere(textOf(question.parent))) : []);
      return {};
    }
    this.#receivers.set(++this.#last, (value) => {
      if (question.kind === "folder") return supply(folderRows(value));
      if (question.kind === "rows") return supply(listOf(value).map(toRow));
      panel.update(item.id, { value });
      changed();
    });
    return { asked: { ...question, number: this.#last, id: item.id } };
  }

  #levelQuestion(item: ItemOf<"tree">, key: string, parent: Data): Question | undefined {
    const { items, directory, writtenDirectory } = item;
    if (typeof items === "string") return { kind: "rows", source: items, parent };
    if (directory === undefined) return undefined;
    if (key !== TOP) return { kind: "folder", parent };
    const source = folderSource(item);
    if (source !== undefined) return { kind: "folder", source };
    // On a host, `~` is another folder.
    return { kind: "folder", parent: this.parts.isFar ? writtenDirectory : directory };
  }
}

/** A folder's tree marks the buffer's file, unless it says otherwise. */
function valueQuestion({ value, directory }: ItemOf<"tree">): Question | undefined {
  const source = typeof value === "string" ? value : undefined;
  if (directory === undefined) return source === undefined ? undefined : { kind: "value", source };
  return { kind: "file", source: source ?? "buffer-file-name" };
}

/** For a window whose Emacs will never have our Lisp. */
function listingHere(folder: string): Data {
  const { files, remark } = readMenuFolder(folder);
  return { folder, remark, names: files.map(({ name, isFolder }) => isFolder ? `${name}/` : name) };
}
