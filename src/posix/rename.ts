import { bindLibrary } from "./ffi.ts";
import { cString, errno, SystemError } from "./libc.ts";

const FUNCTIONS = {
  link: { parameters: ["buffer", "buffer"], result: "i32" },
  renameat2: { parameters: ["i32", "buffer", "i32", "buffer", "u32"], result: "i32" },
} as const;
const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
const EEXIST = 17;
const EINVAL = 22;

/** Bound at their first use, which spares every start. */
let bound: Deno.DynamicLibrary<typeof FUNCTIONS>["symbols"] | undefined;

/** Returns false if something has the new name. Looking and renaming are one step. */
export function renameUnlessTaken(from: string, to: string): boolean {
  const { link, renameat2 } = bound ??= bindLibrary("libc.so.6", FUNCTIONS);
  const [source, target] = [cString(from), cString(to)];
  if (renameat2(AT_FDCWD, source, AT_FDCWD, target, RENAME_NOREPLACE) === 0) return true;
  // NFS cannot rename in that way. It has hard links, which FAT has not.
  if (errno() === EINVAL && link(source, target) === 0) {
    Deno.removeSync(from);
    return true;
  }
  if (errno() === EEXIST) return false;
  throw new Error(new SystemError("rename").reason);
}
