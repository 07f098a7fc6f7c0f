import { attempt } from "../base/files.ts";
import { cString, libc, SystemError } from "./libc.ts";

/** The offset of the name in struct dirent. */
export const DIRENT_NAME = 19;

/** Up to `most` names that do not start with a dot. Deno would read all, however many there are. */
export function visibleNames(folder: string, most: number): string[] {
  const stream = libc.opendir(cString(folder));
  if (stream === null) throw new SystemError(folder);
  const names: string[] = [];
  for (
    let entry = libc.readdir(stream);
    entry !== null && names.length < most;
    entry = libc.readdir(stream)
  ) {
    const name = attempt(() => Deno.UnsafePointerView.getCString(entry, DIRENT_NAME));
    if (name !== undefined && !name.startsWith(".")) names.push(name);
  }
  libc.closedir(stream);
  return names;
}
