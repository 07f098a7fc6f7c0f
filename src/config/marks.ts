// An item's `badge` and `color`. Each is either fixed, or Lisp that Emacs keeps evaluating.

import { type Data, isRecord } from "../base/data.ts";
import {
  color,
  either,
  isString,
  lisp,
  number,
  table,
  text,
  type ValueType,
} from "./value-types.ts";

/** Colours that are named for their meaning, and follow the theme. */
export const COLOR_ROLES = ["accent", "success", "warning", "error", "muted"] as const;

type Badge = string | number | { readonly text?: string };

interface Marked {
  readonly badge?: Badge;
  readonly color?: string;
}

const isForm = (raw: unknown): raw is string => isString(raw) && /^\s*\(/.test(raw);

const fixedText = table({ text: { type: text, doc: "Shown as it is." } });

export const badge: ValueType<Badge> = {
  ...either(isString, lisp, either(isRecord, fixedText, number)),
  name: 'Lisp, a number, or { text = "…" }',
};

export const itemColor: ValueType<string> = {
  name: "a colour, or Lisp in parentheses",
  schema: { type: "string" },
  read: (raw, place) =>
    COLOR_ROLES.find((role) => role === raw) ?? (isForm(raw) ? lisp : color).read(raw, place),
};

/** The Lisp that yields each of them, if it is not fixed. */
export function markForms({ badge, color }: Marked): { badge?: string; color?: string } {
  return { badge: isString(badge) ? badge : undefined, color: isForm(color) ? color : undefined };
}

/** What each is without Emacs's word. */
export function fixedMarks({ badge = "", color }: Marked): { badge: Data; color: Data } {
  return {
    badge: isString(badge) ? null : typeof badge === "number" ? badge : badge.text ?? null,
    color: isForm(color) ? null : color ?? null,
  };
}
