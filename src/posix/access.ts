import { cString, libc } from "./libc.ts";

const W_OK = 2;

/** Uses access(2), since opening the file for writing would look like a save to its watchers. */
export function mayWrite(path: string): boolean {
  return libc.access(cString(path), W_OK) === 0;
}
