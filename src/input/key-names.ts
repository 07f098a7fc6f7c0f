import { didYouMean } from "../base/suggest.ts";
import { type Key, splitModifiers } from "./keys.ts";
import { FUNCTION_KEY_NAMES } from "./keysyms.ts";

const KNOWN = [...FUNCTION_KEY_NAMES.values(), "deletechar", "insertchar", "kp-numlock"];

/** Names from other programs, and what Emacs calls the key. */
const ELSEWHERE: Readonly<Record<string, string>> = {
  enter: "<return>",
  esc: "<escape>",
  space: "SPC",
  del: "<delete>",
  ins: "<insert>",
  pageup: "<prior>",
  pagedown: "<next>",
  pgup: "<prior>",
  pgdn: "<next>",
};

/**
 * `kbd` takes any name in angle brackets, and keymaps and X add names of their own, so only those
 * that are plainly a slip are refused.
 */
export function unknownKeyAdvice(key: Key): string | undefined {
  if (typeof key === "number") return undefined;
  const { base } = splitModifiers(key);
  if (KNOWN.includes(base) || /^(XF86|Sun)|mouse-|wheel-/.test(base)) return undefined;
  const word = base.toLowerCase().replace(/[-_ ]/g, "");
  if (Object.hasOwn(ELSEWHERE, word)) return `Emacs has no key <${base}>; write ${ELSEWHERE[word]}`;
  if (/^f\d+$/.test(base)) return `there is no key <${base}>; function keys end at <f35>`;
  const near = didYouMean(base, KNOWN);
  return near === "" ? undefined : `there is no key <${base}>${near}`;
}
