// A buffer's tool bar as elisp/ebuttons-toolbar.el describes it: a title, and then its items.

import { type Data, isRecord, isTrue, textOf } from "../base/data.ts";
import { iconCodePoint } from "../config/icons.ts";
import { entryId, Ids } from "../config/ids.ts";
import type { Item, ItemOf } from "../config/item.ts";

export const TOOLBAR_ROWS = "(ebuttons-menus-tool-bar)";

const MOST_ITEMS = 100;
const PLAIN_ICON = "circle-dot";

/** Undefined if the buffer has no tool bar of its own. */
export function toolbarTitle(rows: readonly Data[]): string | undefined {
  return rows.length > 1 ? textOf(rows[0]) : undefined;
}

export function toolbarItems(
  toolbar: ItemOf<"toolbar">,
  rows: readonly Data[],
  isEnabled: boolean,
): Item[] {
  const ids = new Ids();
  const shown = rows.slice(1, MOST_ITEMS + 1).filter(isRecord)
    .filter(({ kind }) => kind !== "separator" || toolbar.layout !== "icons");
  return shown.map((row): Item => {
    const label = textOf(row.label);
    const id = ids.claim(entryId(toolbar.id, label || "separator"));
    const common = { id, label, madeFor: toolbar.id, heading: toolbar.id };
    if (row.kind === "separator") return { ...common, kind: "separator" };
    const icon = textOf(row.icon);
    const button = {
      ...common,
      icon: iconCodePoint(icon) === undefined ? PLAIN_ICON : icon,
      command: textOf(row.command),
      enabled: isEnabled && isTrue(row.enabled),
      help: textOf(row.help) || label,
    };
    // With Lisp as its value, a toggle does not flip until Emacs says so.
    return row.checked === undefined
      ? { ...button, kind: "button" }
      : { ...button, kind: "toggle", value: TOOLBAR_ROWS, initial: isTrue(row.checked) };
  });
}
