import type { Geometry, Offset } from "../graphics/placement.ts";
import type { Config } from "./merge.ts";

/** A geometry with a smaller height counts cells, as in Emacs. No screen has so many rows. */
const CELLS_BELOW = 200;

export interface Length {
  readonly amount: number;
  readonly unit: "cells" | "pixels";
}

export interface WantedSize {
  readonly width?: Length;
  readonly height?: Length;
  readonly offset?: Offset;
}

/** Takes each of width, height and position from the strongest layer that gives it. */
export function wantedSize(
  layers: Config["windowLayers"],
  hasCells: boolean,
  parseGeometry: (text: string) => Geometry,
): WantedSize {
  const sized = (from: Geometry, unit: Length["unit"]): WantedSize => ({
    width: from.width ? { amount: from.width, unit } : undefined,
    height: from.height ? { amount: from.height, unit } : undefined,
    offset: from.offset,
  });
  const wishes = layers.flatMap((layer) => {
    const { x, y } = layer;
    const either = parseGeometry(layer.geometry ?? "");
    const offset = (x ?? y) === undefined
      ? undefined
      : { x: x ?? 0, y: y ?? 0, fromRight: false, fromBottom: false };
    const inCells = hasCells && (either.height ?? either.width ?? 0) < CELLS_BELOW;
    return [
      sized(parseGeometry(layer.pixel_geometry ?? ""), "pixels"),
      sized(either, inCells ? "cells" : "pixels"),
      sized({ width: layer.pixel_width, height: layer.pixel_height, offset }, "pixels"),
      hasCells ? sized({ width: layer.columns, height: layer.rows }, "cells") : {},
    ];
  });
  return {
    width: wishes.find((wish) => wish.width)?.width,
    height: wishes.find((wish) => wish.height)?.height,
    offset: wishes.find((wish) => wish.offset)?.offset,
  };
}
