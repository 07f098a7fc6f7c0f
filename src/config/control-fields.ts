import type { Place } from "./problem.ts";
import { boolean, integer, number, positiveNumber, text } from "./value-types.ts";

/** Keys that mean the same in a `[[button]]` and in a form's field. */
export const CONTROL_FIELDS = {
  help: { type: text, doc: "The tooltip." },
  multiple: { type: boolean, doc: "Lets several options be chosen." },
  min: { type: number, doc: "The least value." },
  max: { type: number, doc: "The greatest value." },
  step: { type: positiveNumber, doc: "What the steppers add. Defaults to 1." },
  lines: {
    type: integer(1, 200),
    doc: "The height in lines. Defaults to 1, and to 6 for a list.",
  },
} as const;

export function checkLimits({ min, max }: { min?: number; max?: number }, place: Place): void {
  if (min !== undefined && max !== undefined && min > max) {
    place.at("min").fail(`${min} is above max, which is ${max}`);
  }
}
