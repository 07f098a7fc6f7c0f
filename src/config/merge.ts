import { limitedSuggestions } from "../base/suggest.ts";
import { mergedId } from "./ids.ts";
import { type Item, withDescendants } from "./item.ts";
import type { Remaps } from "./keymap.ts";
import type { Layer } from "./layer.ts";
import type { Problem } from "./problem.ts";
import { mergeSettings, type PartialSettings, type Settings } from "./settings.ts";

export interface Layers {
  readonly builtIn: Layer;
  readonly resources?: Layer;
  readonly user?: Layer;
  readonly project?: Layer;
  readonly flags?: Layer;
}

export interface Config extends Settings {
  readonly plugins: readonly string[];
  readonly keymap: Remaps;
  readonly button: readonly Item[];
  /** Strongest first. The window's size can be given in several ways, and the strongest way wins. */
  readonly windowLayers: readonly NonNullable<PartialSettings["window"]>[];
  /** Strongest first. Colours from two layers get a stricter check of their contrast. */
  readonly panelLayers: readonly NonNullable<PartialSettings["panel"]>[];
}

/** Buttons add up; a repeated id takes the place of the earlier button. */
export function mergeButtons(lists: readonly (readonly Item[] | undefined)[]): Item[] {
  const byId = new Map<string, Item>();
  for (const item of lists.flatMap((list) => list ?? [])) {
    const id = mergedId(item, byId);
    byId.set(id, id === item.id ? item : { ...item, id });
  }
  return [...byId.values()];
}

/** The layers whose buttons are in the panel, in their order. */
export function buttonSources({ resources, user }: Layers): (keyof Layers)[] {
  const hasOwnButtons = Boolean(resources?.button?.length || user?.button?.length);
  return [...hasOwnButtons ? [] : ["builtIn" as const], "resources", "user", "project"];
}

export function mergeLayers(layers: Layers): Config {
  const { builtIn, resources = {}, user = {}, project = {}, flags = {} } = layers;
  const all = [builtIn, resources, user, project, flags];
  return {
    ...mergeSettings(all),
    plugins: [...new Set(all.flatMap((layer) => layer.plugins ?? []))],
    keymap: Object.assign({}, ...all.map((layer) => layer.keymap)),
    button: mergeButtons(buttonSources(layers).map((source) => layers[source]?.button)),
    windowLayers: all.map((layer) => layer.window ?? {}).reverse(),
    panelLayers: all.map((layer) => layer.panel ?? {}).reverse(),
  };
}

/** The `press` entries of a file's keymap that name none of the buttons. */
export function danglingPresses(file: string, keymap: Remaps, buttons: readonly Item[]): Problem[] {
  const ids = new Set(withDescendants(buttons).map(({ id }) => id));
  const suggest = limitedSuggestions();
  return Object.entries(keymap).filter(([, { press }]) => press !== undefined && !ids.has(press))
    .map(([key, { press }]) => ({
      severity: "error",
      file,
      path: ["keymap", key, "press"],
      message: `no button has the id "${press}"${suggest(press!, ids) || "; give one that id"}`,
    }));
}
