// Every id that ebuttons makes up. People's keymaps and scripts name items by these.

import type { Kind } from "./kinds.ts";

const numbered = (id: string, number: number): string => `${id}#${number}`;

/** Of something in a menu. */
export function entryId(menuId: string, name: string): string {
  return `${menuId}/${name}`;
}

/** Of an item that was given none. */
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

/** Among the items of all sources. A plain separator has no name, so it never replaces another. */
export function mergedId(
  { kind, id }: { kind: Kind; id: string },
  isTaken: (id: string) => boolean,
): string {
  if (kind !== "separator" || !/^separator(#|$)/.test(id)) return id;
  let unused = id;
  while (isTaken(unused)) unused += "+";
  return unused;
}

/**
 * Of a plugin's item that was given none, among those that the plugin has by their numbers.
 * It keeps its id when its label changes, and does not replace one that only looks alike.
 */
export function pluginItemId(
  id: string,
  ref: number,
  items: ReadonlyMap<number, { readonly id: string }>,
): string {
  const isTaken = (): boolean => [...items.values()].some((other) => other.id === id);
  return items.get(ref)?.id ?? (isTaken() ? numbered(id, ref) : id);
}

/** Of a form's field: its name, with `[index]` if it repeats, or else its kind and position. */
export function fieldId(
  { name, kind, repeat }: { name: string; kind: Kind; repeat?: number },
  position: number,
  index: number,
): string {
  if (name === "") return numbered(kind, position + 1);
  return repeat ? `${name}[${index}]` : name;
}
