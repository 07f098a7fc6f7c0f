import {
  type Data,
  type DataRecord,
  isRecord,
  isTrue,
  listOf,
  sameData,
  textOf,
} from "../base/data.ts";
import { type Item, menuItemsOf, withDescendants } from "../config/item.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { ControlHost, ItemState } from "./control.ts";
import type { Footer, Message } from "./footer.ts";
import type { Flow } from "./layout.ts";
import type { MenuEntry } from "./menu-level.ts";
import { Panel } from "./panel.ts";

const sourceOf = (field: unknown): string | undefined =>
  typeof field === "string" ? field : undefined;

/** The forms that Emacs is to keep evaluating for an item. A menu's are asked for when it opens. */
function watchOf(
  { id, kind, enabled, visible, modes, value, items }: Item,
  menus: string[],
): DataRecord | undefined {
  if (visible === false) return undefined;
  const forms = {
    enabled: sourceOf(enabled),
    visible: sourceOf(visible),
    modes,
    value: sourceOf(value),
    items: kind === "menu" ? undefined : sourceOf(items),
  };
  return Object.values(forms).some((form) => form !== undefined)
    ? { id, menus, ...forms }
    : undefined;
}

/** The panel's items, those in its menus too, kept in step with what Emacs says of them. */
export class PanelModel {
  readonly panel: Panel;
  /** Called when an item has come or gone, or has changed its size. */
  onReshape: () => void = () => {};
  /** Called when Emacs has been given new forms, with false once it has got through them. */
  onEvaluating: (evaluating: boolean) => void = () => {};

  #items = new Map<string, Item>();
  #parents = new Map<string, string>();
  #watches = new Map<string, DataRecord>();
  #setAside: Message[] = [];
  readonly #states = new Map<string, ItemState>();

  /** Without a link, nothing could ever show an item that depends on Emacs, so all are shown. */
  constructor(
    host: ControlHost,
    flow: Flow,
    private readonly footer: Footer,
    private readonly link?: EmacsLink,
  ) {
    this.panel = new Panel(host, flow);
    link?.on("connected", () => this.#sendWatches());
    link?.on("settled", () => this.onEvaluating(false));
    link?.on("state", ({ changes }) => {
      for (const change of listOf(changes).filter(isRecord)) {
        this.#update(textOf(change.id), stateOf(change));
      }
      this.onReshape();
    });
    link?.on("set-aside", ({ id, key, reason }) => {
      this.#setAside.push({
        text: `button "${textOf(id)}": ${textOf(key)} is set aside: ${textOf(reason)}`,
        isError: true,
      });
      footer.post("forms", this.#setAside);
    });
  }

  /** Those with an accelerator. */
  get accelerated(): Item[] {
    return [...this.#items.values()].filter(({ key }) => key !== undefined);
  }

  setItems(items: readonly Item[], flow: Flow, evaluateAfresh: boolean): void {
    const all = withDescendants(items);
    this.#items = new Map(all.map((item) => [item.id, item]));
    this.#parents = new Map(
      all.flatMap((menu) => menuItemsOf(menu).map(({ id }) => [id, menu.id] as const)),
    );
    const watches = new Map(all.flatMap((item) => {
      const watch = watchOf(item, this.#menusAround(item.id));
      return watch ? [[item.id, watch] as const] : [];
    }));
    const hasChanged = !sameData([...watches.values()], [...this.#watches.values()]);
    for (const id of this.#states.keys()) {
      if (!this.#items.has(id) || !sameData(watches.get(id), this.#watches.get(id))) {
        this.#states.delete(id);
      }
    }
    this.#watches = watches;
    this.panel.setItems(items, flow);
    for (const [id, state] of this.#states) this.panel.update(id, state);
    if (this.link === undefined) {
      for (const { id, visible, modes } of all) {
        if (visible !== false && modes === undefined) this.#update(id, { visible: true });
      }
    } else if (hasChanged || evaluateAfresh) this.#sendWatches();
  }

  /** An item that is declared inside a menu, by its id or else its label. */
  menuItem(id: string): Item | undefined {
    const nested = [...this.#parents.keys()].map((key) => this.#items.get(key)!).filter((
      { kind },
    ) => kind === "button" || kind === "toggle");
    return nested.find((item) => item.id === id) ?? nested.find((item) => item.label === id);
  }

  isShown(id: string): boolean {
    return [id, ...this.#menusAround(id)].every((one) => {
      const item = this.#items.get(one);
      return this.#states.get(one)?.visible ??
        ((item?.visible ?? true) === true && item?.modes === undefined);
    });
  }

  isEnabled(id: string): boolean {
    return [id, ...this.#menusAround(id)].every((one) =>
      this.#states.get(one)?.enabled ?? this.#items.get(one)?.enabled !== false
    );
  }

  entryFor(item: Item): MenuEntry {
    const state = this.#states.get(item.id);
    const value = state?.value !== undefined
      ? state.value
      : typeof item.value === "string"
      ? null
      : item.value ?? item.initial;
    const label = item.kind === "label" && value ? textOf(value) : item.label;
    const enabled = state?.enabled ?? item.enabled !== false;
    return {
      item: { ...item, label },
      enabled,
      checked: item.kind === "toggle" ? isTrue(value) : undefined,
      accelerator: item.key,
    };
  }

  /** For what Emacs has no say in: a menu's toggle, or a plugin's control. */
  setValue(id: string, value: Data): void {
    if (this.#parents.has(id)) this.#update(id, { value });
    else this.panel.update(id, { value });
  }

  /** Innermost first. An item may have been given the id of a menu that it is in. */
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

  #sendWatches(): void {
    if (!this.link?.connected) return;
    this.footer.post("forms", this.#setAside = []);
    this.link.send("watch", { items: [...this.#watches.values()] });
    this.onEvaluating(true);
  }
}

function stateOf({ enabled, visible, value, items }: DataRecord): ItemState {
  return {
    ...enabled !== undefined && { enabled: isTrue(enabled) },
    ...visible !== undefined && { visible: isTrue(visible) },
    ...value !== undefined && { value },
    ...items !== undefined && { items: listOf(items) },
  };
}
