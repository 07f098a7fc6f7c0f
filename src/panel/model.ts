import { type Data, listOf, sameData } from "../base/data.ts";
import {
  type ActingItem,
  canAct,
  type Item,
  type ItemOf,
  menuItemsOf,
  startsVisible,
  valueAt,
  withDescendants,
} from "../config/item.ts";
import { markForms } from "../config/marks.ts";
import type { ControlContext, ItemState } from "./control.ts";
import { withGroupsClosed, withHeadings, withToolbarSteady, withTreesFolded } from "./groups.ts";
import type { Flow } from "./layout.ts";
import { Panel, type PanelRules } from "./panel.ts";
import { TOOLBAR_ROWS, toolbarItems, toolbarTitle } from "./toolbar-items.ts";

/** The forms that Emacs is to keep evaluating for one item. */
export type Watch = {
  readonly id: string;
  /** The ids of the menus that it is in, innermost first. */
  readonly menus: readonly string[];
  readonly modes?: readonly string[];
} & { readonly [Key in keyof ItemState]?: string };

/** What has changed for one item. Rows that could not be made are null. */
export type Change = Omit<ItemState, "items"> & { readonly id: string; readonly items?: Data };

/** The forms of each kind, beyond `badge` and `color`, that no press depends on. */
const SHOWING: { readonly [Kind in Item["kind"]]?: readonly (keyof ItemState)[] } = {
  label: ["value"],
  list: ["items", "value"],
};

const sourceOf = (field: unknown): string | undefined =>
  typeof field === "string" ? field : undefined;

/** The Lisp to watch for an item's rows. A menu and a tree are asked when a level opens. */
function rowsSource(item: Item): string | undefined {
  if (item.kind === "toolbar") return TOOLBAR_ROWS;
  return item.kind === "list" || item.kind === "choice" ? sourceOf(item.items) : undefined;
}

function watchOf(item: Item, menus: string[]): Watch | undefined {
  const { id, enabled, visible, modes } = item;
  if (visible === false) return undefined;
  const forms = {
    enabled: sourceOf(enabled),
    visible: sourceOf(visible),
    modes,
    value: item.kind === "tree" ? undefined : sourceOf(valueAt(item, "value")),
    items: rowsSource(item),
    ...markForms(item),
  };
  return Object.values(forms).some((form) => form !== undefined)
    ? { id, menus, ...forms }
    : undefined;
}

/** The panel's items, those in its menus too, kept in step with what Emacs says of them. */
export class PanelModel {
  readonly panel: Panel;

  #topItems: readonly Item[] = [];
  #items = new Map<string, Item>();
  #parents = new Map<string, string>();
  #watches = new Map<string, Watch>();
  readonly #states = new Map<string, ItemState>();

  /** Without Emacs, nothing could ever show an item that depends on it, so all are shown. */
  constructor(
    context: ControlContext,
    flow: Flow,
    private readonly followsEmacs: boolean,
    rules?: PanelRules,
  ) {
    this.panel = new Panel(context, flow, { ...rules, offersMore: true });
  }

  get watches(): Watch[] {
    return [...this.#watches.values()];
  }

  /**
   * The forms that only show something, of the items in a folded group or a hidden panel. Keys and
   * `ctl` still use those items, so what a press depends on is not among them.
   */
  unseenForms(isPanelShown: boolean): { id: string; keys: string[] }[] {
    return this.watches.flatMap((watch) => {
      const { id } = watch;
      const control = this.panel.control(id);
      if (control === undefined || (isPanelShown && !control.isFoldedAway)) return [];
      const keys = ["badge" as const, "color" as const, ...SHOWING[control.item.kind] ?? []]
        .filter((key) => watch[key] !== undefined);
      return keys.length > 0 ? [{ id, keys }] : [];
    });
  }

  /** The items that have an accelerator. */
  get accelerated(): ActingItem[] {
    return [...this.#items.values()].filter(canAct).filter(({ key }) => key !== undefined);
  }

  /** Returns whether the watches have changed. */
  setItems(items: readonly Item[], flow: Flow): boolean {
    const all = withDescendants(items);
    this.#items = new Map(all.map((item) => [item.id, item]));
    this.#parents = new Map(
      all.flatMap((menu) => menuItemsOf(menu).map(({ id }) => [id, menu.id] as const)),
    );
    const watches = new Map(all.flatMap((item) => {
      const watch = watchOf(item, this.#menusAround(item.id));
      return watch ? [[item.id, watch] as const] : [];
    }));
    const hasChanged = !sameData([...watches.values()], this.watches);
    for (const id of this.#states.keys()) {
      if (!this.#items.has(id) || !sameData(watches.get(id), this.#watches.get(id))) {
        this.#states.delete(id);
      }
    }
    this.#watches = watches;
    const grouped = withHeadings(flow.horizontal ? withTreesFolded(items) : items);
    this.#topItems = withToolbarSteady(grouped, flow.hasFixedEnd === true);
    if (!this.followsEmacs) {
      for (const { id, visible, modes } of all) {
        if (visible !== false && modes === undefined) this.#update(id, { visible: true });
      }
    }
    this.panel.setItems(this.#laidOut(), flow);
    for (const [id, state] of this.#states) this.panel.update(id, state);
    return hasChanged;
  }

  apply(changes: readonly Change[]): void {
    for (const { id, items, ...state } of changes) {
      this.#update(id, items === undefined ? state : { ...state, items: listOf(items) });
    }
    const regroups = ({ id, visible }: Change): boolean =>
      visible !== undefined || this.#items.get(id)?.kind === "toolbar";
    if (changes.some(regroups)) this.panel.setItems(this.#laidOut());
  }

  /** An item that is declared inside a menu, by its id or else its label. */
  menuItem(id: string): ItemOf<"button" | "toggle"> | undefined {
    const nested = [...this.#parents.keys()].map((key) => this.#items.get(key)!)
      .filter((item) => item.kind === "button" || item.kind === "toggle");
    return nested.find((item) => item.id === id) ?? nested.find((item) => item.label === id);
  }

  isShown(id: string): boolean {
    return [id, ...this.#menusAround(id)].every((one) => {
      const item = this.#items.get(one);
      return this.#states.get(one)?.visible ??
        (item === undefined || startsVisible(item));
    });
  }

  isEnabled(id: string): boolean {
    return [id, ...this.#menusAround(id)].every((one) =>
      this.#states.get(one)?.enabled ?? this.#items.get(one)?.enabled !== false
    );
  }

  /** What Emacs or a plugin has said of an item. */
  stateOf(id: string): ItemState {
    return this.#states.get(id) ?? {};
  }

  /** Sets a value that Lisp does not supply, as for a menu's toggle or a plugin's control. */
  setValue(id: string, value: Data): void {
    if (this.#parents.has(id)) this.#update(id, { value });
    else this.panel.update(id, { value });
  }

  /** The panel's own items, with the buttons of tool bars and the lines that end groups. */
  #laidOut(): Item[] {
    const rowsOf = ({ id }: Item): readonly Data[] => this.stateOf(id).items ?? [];
    const isShown = (item: Item): boolean =>
      this.isShown(item.id) &&
      (item.kind !== "toolbar" || toolbarTitle(rowsOf(item)) !== undefined);
    const items = this.#topItems.flatMap((item) =>
      item.kind === "toolbar" && isShown(item)
        ? [item, ...toolbarItems(item, rowsOf(item), this.isEnabled(item.id))]
        : [item]
    );
    return withGroupsClosed(items, isShown);
  }

  /** The menus round an item, innermost first. Repeated ids can make a cycle, which ends it. */
  #menusAround(id: string): string[] {
    const menus: string[] = [];
    for (
      let menu = this.#parents.get(id);
      menu !== undefined && !menus.includes(menu);
      menu = this.#parents.get(menu)
    ) menus.push(menu);
    return menus;
  }

  #update(id: string, state: ItemState): void {
    if (!this.#items.has(id)) return;
    this.#states.set(id, { ...this.#states.get(id), ...state });
    this.panel.update(id, state);
  }
}
