// Every id that ebuttons makes up. People's keymaps and scripts name items by these.

import type { Kind } from "./kinds.ts";

const numbered = (id: string, number: number): string => `${id}#${number}`;

/** The id of a menu's entry. */
export function entryId(menuId: string, name: string): string {
  return `${menuId}/${name}`;
}

/** The id of an item that has no `id` key. */
export function defaultId(
  { kind, label, icon }: { kind: Kind; label: string; icon?: string },
  menuId?: string,
): string {
  const name = label || icon || kind;
  return menuId === undefined ? name : entryId(menuId, name);
}

/** The ids of one source or one menu. A repeat gets a number: `Save`, `Save#2`. */
export class Ids {
  readonly #counts = new Map<string, number>();

  claim(id: string): string {
    const count = (this.#counts.get(id) ?? 0) + 1;
    this.#counts.set(id, count);
    return count === 1 ? id : numbered(id, count);
  }
}

/** An item's id once the sources are merged. A plain separator never replaces another. */
export function mergedId(
  { kind, id }: { kind: Kind; id: string },
  taken: ReadonlyMap<string, unknown>,
): string {
  if (kind !== "separator" || !/^separator(#|$)/.test(id)) return id;
  return [id, `${id}+`].find((one) => !taken.has(one)) ?? `${id}+${taken.size}`;
}

/**
 * The id of a plugin's item that has no `id` key; `items` are the plugin's, by reference number.
 * The item keeps its id when its label changes, and never replaces another with the same label.
 */
export function pluginItemId(
  id: string,
  ref: number,
  items: ReadonlyMap<number, { readonly id: string }>,
): string {
  const isTaken = (): boolean => items.values().some((other) => other.id === id);
  return items.get(ref)?.id ?? (isTaken() ? numbered(id, ref) : id);
}

/** A form field's id: its name, with `[index]` if it repeats, or else its kind and position. */
export function fieldId(
  { name, kind, repeat }: { name: string; kind: Kind; repeat?: number },
  position: number,
  index: number,
): string {
  if (name === "") return numbered(kind, position + 1);
  return repeat ? `${name}[${index}]` : name;
}
