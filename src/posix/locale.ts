import { cString, libc } from "./libc.ts";

const LC_CTYPE = 0;

/** Sets the C library's character locale, which Xlib's input methods follow; "" is the user's. */
export function setCharacterLocale(name: string): string | undefined {
  const chosen = libc.setlocale(LC_CTYPE, cString(name));
  return chosen === null ? undefined : Deno.UnsafePointerView.getCString(chosen);
}
