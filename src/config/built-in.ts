import text from "../../ebuttons.toml" with { type: "text" };
import { type Layer, readLayer } from "./layer.ts";
import { ANY_WORDS, Validation } from "./problem.ts";
import { attemptToml } from "./toml.ts";

/** The default configuration: the ebuttons.toml at the top of the source tree. */
export const BUILT_IN_TEXT: string = text;

/** Its [[button]] tables, without the commented examples before them. */
export const BUILT_IN_BUTTONS = text.slice(text.indexOf("\n[[button]]") + 1);

let layer: Layer | undefined;

export function builtInLayer(): Layer {
  return layer ??= readLayer(attemptToml(text), new Validation("the default", ANY_WORDS));
}
