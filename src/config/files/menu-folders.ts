import { attempt } from "../../base/files.ts";
import { join } from "../../base/paths.ts";
import { visibleNames } from "../../posix/folder.ts";
import { SystemError } from "../../posix/libc.ts";
import type { FolderListing } from "../rows.ts";

const MOST_FILES = 2000;
/** A folder is not read beyond this many names. */
const MOST_NAMES = 20_000;

/** The files are in alphabetical order. */
export function readMenuFolder(folder: string): FolderListing {
  let names: string[];
  try {
    names = visibleNames(folder, MOST_NAMES);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    return { files: [], remark: error.reason };
  }
  names.sort((a, b) => a.toLowerCase() < b.toLowerCase() ? -1 : 1);
  const files = names.slice(0, MOST_FILES).map((name) => {
    const path = join(folder, name);
    const info = attempt(() => Deno.statSync(path));
    const isFolder = info?.isDirectory === true;
    const canOpen = isFolder ? hasFiles(path) : info?.isFile === true && isReadable(path);
    return { name, path, isFolder, canOpen };
  });
  const more = names.length - MOST_FILES;
  if (more <= 0) return { files };
  return { files, remark: `${more}${names.length === MOST_NAMES ? " or" : ""} more` };
}

const hasFiles = (folder: string): boolean => attempt(() => visibleNames(folder, 1).length) === 1;

const isReadable = (file: string): boolean =>
  attempt(() => (Deno.openSync(file).close(), true)) === true;
