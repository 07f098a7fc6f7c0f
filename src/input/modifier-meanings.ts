import { ALT, CONTROL, HYPER, META, SUPER } from "./keys.ts";

const MODIFIERS = { ctrl: CONTROL, alt: ALT, meta: META, super: SUPER, hyper: HYPER } as const;

export type ModifierName = keyof typeof MODIFIERS;

/** What each modifier key stands for, as `x-super-keysym` and its like have it. */
export type ModifierMeanings = { readonly [Name in ModifierName]?: ModifierName };

export function meantModifiers(held: number, meanings: ModifierMeanings): number {
  let meant = held;
  for (const name in meanings) meant &= ~MODIFIERS[name as ModifierName];
  for (const name in meanings) {
    const key = name as ModifierName;
    if (held & MODIFIERS[key]) meant |= MODIFIERS[meanings[key]!];
  }
  return meant;
}
