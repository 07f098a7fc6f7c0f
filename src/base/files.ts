import { utf8 } from "./bytes.ts";
import { causeOf, UserError } from "./errors.ts";
import { dirname } from "./paths.ts";

/** For file operations whose failure only means that there is nothing there. */
export function attempt<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

export function exists(path: string): boolean {
  return attempt(() => Deno.statSync(path)) !== undefined;
}

export function remove(path: string): void {
  attempt(() => Deno.removeSync(path, { recursive: true }));
}

export function namesIn(folder: string): string[] {
  return attempt(() => Array.from(Deno.readDirSync(folder), (entry) => entry.name).sort()) ?? [];
}

/** Replaces the file in one step, so that no reader ever sees half of it. */
export function writeWhole(path: string, content: string | Uint8Array, mode = 0o644): void {
  const draft = `${path}.${Deno.pid}.part`;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(draft, typeof content === "string" ? utf8(content) : content, { mode });
    Deno.renameSync(draft, path);
  } catch (error) {
    remove(draft);
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export function copyFolder(from: string, to: string): void {
  for (const entry of Deno.readDirSync(from)) {
    const [source, target] = [`${from}/${entry.name}`, `${to}/${entry.name}`];
    if (entry.isDirectory) copyFolder(source, target);
    else writeWhole(target, Deno.readFileSync(source));
  }
}

/** Where the shell would find the program. */
export function findProgram(name: string): string | undefined {
  const candidates = name.includes("/")
    ? [name]
    : (Deno.env.get("PATH") ?? "/usr/bin:/bin").split(":").map((dir) => `${dir || "."}/${name}`);
  return candidates.find((path) => {
    const info = attempt(() => Deno.statSync(path));
    return info?.isFile && ((info.mode ?? 0) & 0o111) !== 0;
  });
}
