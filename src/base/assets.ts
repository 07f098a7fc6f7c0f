import { copyFolder, exists, namesIn, remove } from "./files.ts";
import { cacheHome } from "./paths.ts";

let folder: string | undefined;

/** The path of a file that the build put beside the program, in a place that Emacs can read. */
export function asset(name: string): string {
  folder ??= locate();
  return `${folder}/${name}`;
}

function locate(): string {
  const beside = decodeURIComponent(new URL("assets", Deno.mainModule).pathname);
  if (!Deno.build.standalone) return beside;
  // A compiled executable's files exist only for itself, so other programs get a copy.
  const name = `assets-${Deno.readTextFileSync(`${beside}/id`)}`;
  const parent = `${cacheHome()}/ebuttons`;
  try {
    return copyOnce(beside, parent, name);
  } catch {
    const scratch = Deno.makeTempDirSync({ prefix: "ebuttons-" });
    addEventListener("unload", () => remove(scratch));
    return copyOnce(beside, scratch, name);
  }
}

function copyOnce(source: string, parent: string, name: string): string {
  const target = `${parent}/${name}`;
  if (exists(`${target}/complete`)) return target;
  copyFolder(source, target);
  Deno.writeTextFileSync(`${target}/complete`, "");
  const monthAgo = Date.now() - 30 * 24 * 3600_000;
  for (const other of namesIn(parent).filter((entry) => entry.startsWith("assets-"))) {
    const made = Deno.statSync(`${parent}/${other}`).mtime?.getTime() ?? 0;
    if (made < monthAgo) remove(`${parent}/${other}`);
  }
  return target;
}
