import type { Color } from "./color.ts";
import type { Size } from "./geometry.ts";

export interface Image extends Size {
  /** 0xAARRGGBB, row by row. */
  readonly pixels: readonly number[];
}

export function withAlpha(color: Color, alpha: number): number {
  return (alpha << 24 | color) >>> 0;
}
