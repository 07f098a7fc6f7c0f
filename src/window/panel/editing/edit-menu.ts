// The entries of the panel's right-click menu.

import { entryId } from "../../../config/ids.ts";
import type { Kind } from "../../../config/kinds.ts";
import { type Menu, type MenuEntry, note } from "../../../panel/menu-tree.ts";
import { ADDABLE, kindName } from "./item-fields.ts";

const MENU_ID = "ebuttons-edit";
const ICONS = { button: "plus", toggle: "toggle-left", menu: "list-plus", separator: "heading" };

export type Work = () => void | Promise<void>;

/** What the menu can do. An entry without work is disabled. */
export interface Offers {
  /** Missing if the click was on no item. */
  readonly item?: {
    readonly edit?: Work;
    readonly back?: Work;
    readonly forth?: Work;
    readonly remove?: Work;
    readonly horizontal: boolean;
  };
  /** Why some entries are disabled. */
  readonly remark?: string;
  readonly add?: (kind: Kind) => void;
  readonly undo?: { readonly name: string; readonly work?: Work };
  readonly plugins: Work;
  readonly hide: Work;
}

function entry(label: string, icon: string, work: Work | undefined): MenuEntry<Work> {
  const face = { id: entryId(MENU_ID, label), label, icon, enabled: work !== undefined };
  return { ...face, kind: "button", choice: work ?? (() => {}) };
}

export function editMenu({ item, remark, add, undo, plugins, hide }: Offers): Menu<Work> {
  const [back, forth] = item?.horizontal ? ["left", "right"] : ["up", "down"];
  const groups = [
    remark === undefined ? [] : [{ ...note(MENU_ID, remark), icon: "info" }],
    [
      ...item === undefined ? [] : [
        entry("Edit…", "pencil", item.edit),
        entry("Move up", `arrow-${back}`, item.back),
        entry("Move down", `arrow-${forth}`, item.forth),
        entry("Remove", "trash-2", item.remove),
      ],
      ...undo === undefined ? [] : [entry(`Undo ${undo.name}`, "undo-2", undo.work)],
    ],
    ADDABLE.map((kind) => entry(`Add ${kindName(kind)}…`, ICONS[kind], add && (() => add(kind)))),
    [entry("Plugins…", "puzzle", plugins), entry("Hide panel", "panel-left-close", hide)],
  ];
  const line: MenuEntry<Work> = {
    id: entryId(MENU_ID, "separator"),
    kind: "separator",
    label: "",
    enabled: true,
  };
  const entries = groups.flatMap((group) => group.length > 0 ? [line, ...group] : []).slice(1);
  return { id: MENU_ID, entries };
}
