import type { Handler, Item, ItemHandle, MenuItem, Value } from "ebuttons";
import { type Data, type DataRecord, isRecord } from "../../base/data.ts";
import { hasOwnKey, isKind } from "../../config/kinds.ts";
import { anyRecord } from "../../base/shape.ts";
import type { Connection } from "./connection.ts";
import { placeIn } from "./failure.ts";
import { strayHandlers } from "./mistakes.ts";

type Loose = Record<string, unknown>;

/** Turns a plugin's items into plain tables, keeping their functions here under numbers. */
export class Items {
  readonly #handlers = new Map<number, Handler<[Data]>>();
  #last = 0;

  constructor(private readonly connection: Connection) {}

  /** Each number is noted in `owned`, so that its owner can forget it. */
  keep(handler: Handler<[Data]>, owned: number[] = []): number {
    this.#handlers.set(++this.#last, handler);
    owned.push(this.#last);
    return this.#last;
  }

  call(handler: number, value: Data): unknown {
    return this.#handlers.get(handler)?.(value);
  }

  add(item: Item): ItemHandle {
    if (!isRecord(item)) {
      throw new TypeError(
        'eb.button takes a table, such as { label: "Top", command: "beginning-of-buffer" }',
      );
    }
    const ref = ++this.#last;
    let current: Loose | undefined = { ...item };
    let owned: number[] = [];
    let stale: number[] = [];
    let table: DataRecord;
    const send = (): void =>
      this.connection.send({ type: "item", ref, table, at: placeIn(new Error().stack ?? "") });
    const remake = (): void => {
      // Keep the previous version's handlers, since a press on it may be on its way.
      this.#forget(stale);
      [stale, owned] = [owned, []];
      table = this.#table(current!, owned, (value) => current && (current.initial = value));
    };
    remake();
    send();
    return {
      update: (changes) => {
        if (current === undefined) return;
        current = { ...current, ...changes };
        // With the same handlers, the window can keep the control and all that the user did in it.
        const keys = Object.keys(changes);
        const isMarks = keys.length > 0 && keys.every((key) => key === "badge" || key === "color");
        if (isMarks) table = anyRecord.check({ ...table, ...changes });
        else remake();
        send();
      },
      set: (value: Value) => {
        if (current === undefined) return;
        current.initial = value;
        this.connection.send({ type: "value", ref, value });
      },
      remove: () => {
        current = undefined;
        this.#forget([...stale, ...owned]);
        this.connection.send({ type: "remove", ref });
      },
    };
  }

  #forget(numbers: readonly number[]): void {
    for (const number of numbers) this.#handlers.delete(number);
  }

  #table(item: Loose, owned: number[], remember?: (value: Data) => void): DataRecord {
    const { onPress, onChange, ...table } = item;
    const strays = strayHandlers(item);
    this.connection.warn(strays);
    // Without a stand-in, the item would be refused for having no action, hiding the misspelling.
    const standIn = strays.length > 0 && typeof (item.command ?? item.keys) !== "string" &&
        (item.kind ?? "button") === "button" && item.items === undefined
      ? () => this.connection.report(strays[0])
      : undefined;
    const handler = onChange ?? onPress ?? standIn;
    if (handler !== undefined && typeof handler !== "function") {
      throw new TypeError("onPress and onChange must be functions; Lisp goes in command");
    }
    const holdsValue = isKind(item.kind) && hasOwnKey(item.kind, "initial");
    const activate = handler === undefined ? undefined : this.keep((value) => {
      if (holdsValue) remember?.(value);
      return handler(value);
    }, owned);
    const entries = (list: MenuItem[], numbers: number[]): Data[] =>
      list.map((entry) => typeof entry === "string" ? entry : this.#table({ ...entry }, numbers));
    const { items } = table;
    let made: number[] = [];
    const maker = typeof items !== "function" ? undefined : this.keep(async (parent) => {
      if (item.kind === "tree") return await items(parent);
      const list = await items();
      this.#forget(made);
      return entries(list, made = []);
    }, owned);
    const isMenu = (item.kind ?? "menu") === "menu";
    const plain = maker
      ? undefined
      : isMenu && Array.isArray(items)
      ? entries(items, owned)
      : items;
    return anyRecord.check({ ...table, items: plain, handlers: { activate, items: maker } });
  }
}
