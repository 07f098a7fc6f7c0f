// Replaces the content of a user's file, keeping its owner, permissions and symbolic links.

import { causeOf, UserError } from "../../base/errors.ts";
import { attempt, remove } from "../../base/files.ts";
import { basename, dirname } from "../../base/paths.ts";
import { newToken } from "../../base/token.ts";
import { mayWrite } from "../../posix/access.ts";

const MOST_LINKS = 40;

/** The file that a symbolic link leads to, even if there is none there yet. */
function target(path: string): string {
  for (let links = 0; links < MOST_LINKS; links++) {
    const link = attempt(() => Deno.readLinkSync(path));
    if (link === undefined) return path;
    path = link.startsWith("/") ? link : `${dirname(path)}/${link}`;
  }
  throw new UserError("its symbolic links go round in a circle");
}

/** Throws a UserError with the cause. A file that does not exist can be written. */
export function requireWritable(path: string): void {
  const info = attempt(() => Deno.statSync(target(path)));
  if (info === undefined) return;
  if (!info.isFile) throw new UserError("it is not an ordinary file");
  // Renaming would succeed whatever the file's own permissions say, and root may open anything.
  if (!mayWrite(path) || (info.mode! & 0o222) === 0) throw new UserError("it is read-only");
  if (info.nlink! > 1) throw new UserError("it has other hard links, which saving would break");
}

/** Writes a draft, syncs it and renames it over the file, so that a crash loses nothing. */
export function rewrite(path: string, bytes: Uint8Array): void {
  const file = target(path);
  const old = attempt(() => Deno.statSync(file));
  const draft = `${dirname(file)}/.${basename(file)}.${newToken()}`;
  try {
    Deno.mkdirSync(dirname(file), { recursive: true });
    using handle = Deno.openSync(draft, {
      write: true,
      createNew: true,
      mode: old ? 0o600 : 0o666,
    });
    for (let done = 0; done < bytes.length;) done += handle.writeSync(bytes.subarray(done));
    if (old) {
      const { uid, gid } = handle.statSync();
      if (uid !== old.uid || gid !== old.gid) Deno.chownSync(draft, old.uid, old.gid);
      Deno.chmodSync(draft, old.mode! & 0o7777);
    }
    handle.syncSync();
    Deno.renameSync(draft, file);
  } catch (error) {
    remove(draft);
    throw new UserError(`cannot write it: ${causeOf(error)}`);
  }
}
