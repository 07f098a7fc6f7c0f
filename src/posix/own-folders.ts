import { inherited } from "./inherited.ts";
import { cString, libc, O_CLOEXEC } from "./libc.ts";

const O_PATH = 0o10000000;
/** The variables in which this program looks for folders. */
const FOLDER_VARIABLES = /^(HOME|PATH|TMPDIR|XDG_\w+)$/;

function otherName(folder: string): string {
  if (folder.isWellFormed()) return folder;
  const fd = libc.open(cString(folder), O_PATH | O_CLOEXEC);
  return fd < 0 ? folder.toWellFormed() : `/proc/${Deno.pid}/fd/${fd}`;
}

/** Deno cannot open a path that is not UTF-8, so such folders are reached through /proc/PID/fd. */
export function renameUnspellableFolders(): void {
  for (const [name, value] of Object.entries(inherited().environment)) {
    if (!value.isWellFormed() && FOLDER_VARIABLES.test(name)) {
      Deno.env.set(name, value.split(":").map(otherName).join(":"));
    }
  }
}
