import { mergedId } from "./ids.ts";
import { buttonSources, type Layers } from "./merge.ts";

/** Where an item of the panel is written. */
export interface Origin {
  readonly source: keyof Layers;
  /** Among that source's buttons. */
  readonly index: number;
  /** It has the id of an earlier source's item, and so stands where that one would. */
  readonly replaces: boolean;
}

/** The origin of each item, by its id. */
export function originsOf(layers: Layers): Map<string, Origin> {
  const origins = new Map<string, Origin>();
  for (const source of buttonSources(layers)) {
    layers[source]?.button?.forEach((item, index) => {
      const id = mergedId(item, origins);
      origins.set(id, { source, index, replaces: origins.has(id) });
    });
  }
  return origins;
}
