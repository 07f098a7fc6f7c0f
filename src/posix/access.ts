import { cString, libc } from "./libc.ts";

const W_OK = 2;

/** Opening the file would tell too, but whoever watches it would take that for a save. */
export function mayWrite(path: string): boolean {
  return libc.access(cString(path), W_OK) === 0;
}
