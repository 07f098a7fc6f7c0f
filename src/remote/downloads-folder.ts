// The user's Downloads folder, and how a file from a host that is not trusted gets into it.

import { utf8 } from "../base/bytes.ts";
import { attempt, exists, namesIn, remove } from "../base/files.ts";
import { basename, configHome, home, resolve } from "../base/paths.ts";
import { newToken } from "../base/token.ts";
import { renameUnlessTaken } from "../posix/rename.ts";

/** Linux allows 255, and a number may have to be added. */
const LONGEST_NAME_BYTES = 240;
const EXTENSION = /(?<=.)(\.tar)?\.[^.\s]{1,10}$/u;
const DRAFT = /^\.ebuttons-(\d+)-\w+\.part$/;

/** As user-dirs.dirs(5) gives it. There, the home folder stands for none. */
export function downloadsFolder(): string {
  const settings = attempt(() => Deno.readTextFileSync(`${configHome()}/user-dirs.dirs`)) ?? "";
  const lines = settings.matchAll(/^\s*XDG_DOWNLOAD_DIR\s*=\s*"(\$HOME)?(\/(?:[^"\\]|\\.)*|)"/gm);
  const [, inHome, path = ""] = [...lines].at(-1) ?? [];
  const folder = resolve("/", (inHome || !path ? home() : "") + path.replace(/\\(.)/g, "$1"));
  return folder === resolve("/", home()) ? resolve(folder, "Downloads") : folder;
}

function split(name: string): [stem: string, extension: string] {
  const extension = EXTENSION.exec(name)?.[0] ?? "";
  return [name.slice(0, name.length - extension.length), extension];
}

/** What the host's name becomes: not a path, not hidden, not like an option, and not too long. */
export function safeName(wanted: string): string {
  const name = basename(wanted).toWellFormed()
    .replace(/^[-.\s]|[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "_");
  const [stem, extension] = split(name || "_");
  const kept = [...stem.slice(0, 2 * LONGEST_NAME_BYTES)];
  while (utf8(kept.join("") + extension).length > LONGEST_NAME_BYTES) kept.pop();
  return kept.join("") + extension;
}

/** A file that is being written. It has a hidden name until it is whole. */
export class Draft {
  readonly #path: string;
  readonly #file: Deno.FsFile;
  #isOpen = true;

  constructor(private readonly folder: string) {
    this.#path = `${folder}/.ebuttons-${Deno.pid}-${newToken()}.part`;
    this.#file = Deno.openSync(this.#path, { write: true, createNew: true });
    addEventListener("unload", this.discard);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.#file.seekSync(offset, Deno.SeekMode.Start);
    for (let at = 0; at < bytes.length;) at += this.#file.writeSync(bytes.subarray(at));
  }

  /** Gives it the name or, if that is taken, one like "notes (2).txt". Returns which. */
  keepAs(name: string): string {
    this.#close();
    const [stem, extension] = split(name);
    for (let number = 1;; number++) {
      const free = number === 1 ? name : `${stem} (${number})${extension}`;
      if (renameUnlessTaken(this.#path, `${this.folder}/${free}`)) return free;
    }
  }

  /** Removes it, unless it has been kept. */
  readonly discard = (): void => {
    removeEventListener("unload", this.discard);
    this.#close();
    remove(this.#path);
  };

  #close(): void {
    if (this.#isOpen) this.#file.close();
    this.#isOpen = false;
  }
}

/** Makes the folder, and removes the drafts that a killed window has left in it. */
export function prepareFolder(folder: string): void {
  Deno.mkdirSync(folder, { recursive: true });
  for (const name of namesIn(folder)) {
    const pid = DRAFT.exec(name)?.[1];
    if (pid && !exists(`/proc/${pid}`)) attempt(() => Deno.removeSync(`${folder}/${name}`));
  }
}
