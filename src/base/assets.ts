import { UserError } from "./errors.ts";
import { attempt, copyFolder, exists, namesIn, remove } from "./files.ts";
import { cacheHome, dirname } from "./paths.ts";
import { PROGRAM } from "./program.ts";

const START_MS = 400;

const BESIDE = `${PROGRAM}/assets`;

let copy: string | undefined;

/** The path of a file that the build put beside the program, in a place that Emacs can read. */
export function asset(name: string): string {
  if (Deno.build.standalone) return `${copiedAssets()}/${name}`;
  const path = `${BESIDE}/${name}`;
  const info = attempt(() => Deno.statSync(path));
  // If mending fails, whoever wanted the file will say that it is missing.
  if (info?.isDirectory) attempt(mendCacheAfterStart);
  else if (!info?.size) attempt(mendCache);
  return path;
}

/** Skips the check during start-up, since the launcher has just made it. */
function mendCacheAfterStart(): void {
  if (performance.now() > START_MS) mendCache();
}

/** Has the launcher put back any of the program's files that have gone from the cache. */
export function mendCache(): void {
  const launcher = Deno.env.get("EBUTTONS_LAUNCHER");
  if (launcher === undefined) return;
  const isThere = (file: string): boolean =>
    (attempt(() => Deno.statSync(`${PROGRAM}/${file}`).size) ?? 0) > 0;
  const files = Deno.env.get("EBUTTONS_FILES")!.split(" ");
  if (files.every(isThere)) return;
  const args = ["-p", launcher, dirname(PROGRAM)];
  attempt(() => new Deno.Command("/bin/bash", { args, cwd: "/" }).outputSync());
  if (files.every(isThere)) return;
  throw new UserError(
    `files have gone from ${PROGRAM} and cannot be put back; save your work and start ebuttons again`,
  );
}

/** A compiled executable's files exist only for itself, so other programs get a copy. */
function copiedAssets(): string {
  if (copy !== undefined && isCopyOf(BESIDE, copy)) return copy;
  const name = `assets-${Deno.readTextFileSync(`${BESIDE}/id`)}`;
  try {
    return copy = copyOnce(`${cacheHome()}/ebuttons`, name);
  } catch {
    const scratch = Deno.makeTempDirSync({ prefix: "ebuttons-" });
    addEventListener("unload", () => remove(scratch));
    return copy = copyOnce(scratch, name);
  }
}

function isCopyOf(source: string, target: string): boolean {
  return Array.from(Deno.readDirSync(source)).every(({ name, isDirectory }) =>
    isDirectory ? isCopyOf(`${source}/${name}`, `${target}/${name}`) : exists(`${target}/${name}`)
  );
}

function copyOnce(parent: string, name: string): string {
  const target = `${parent}/${name}`;
  if (isCopyOf(BESIDE, target)) return target;
  copyFolder(BESIDE, target);
  const monthAgo = Date.now() - 30 * 24 * 3600_000;
  for (const other of namesIn(parent).filter((entry) => entry.startsWith("assets-"))) {
    const made = Deno.statSync(`${parent}/${other}`).mtime?.getTime() ?? 0;
    if (made < monthAgo) remove(`${parent}/${other}`);
  }
  return target;
}
