// Copies dropped files to the host. elisp/ebuttons-remote-files.el is the other half.

import type { Data } from "../base/data.ts";
import { causeOf } from "../base/errors.ts";
import { basename } from "../base/paths.ts";
import type { BackendParts, DropPlace } from "../emacs/backend.ts";
import type { EmacsLink } from "../emacs/link.ts";
import { describeFiles, totalSize, Transfer } from "./transfer.ts";

interface DroppedFile {
  readonly path: string;
  readonly name: string;
  readonly size: number;
  readonly mode: number;
}

/** Numbers the copies, so that a piece which arrives late cannot reach another file. */
let lastCopy = 0;

export const notCopied = (path: string, host: string, reason: string): string =>
  `${path} is not copied to ${host}: ${reason}`;

/** Throws if it cannot be copied. */
export function droppedFile(path: string): DroppedFile {
  const { isFile, isDirectory, size, mode } = Deno.statSync(path);
  if (!isFile) throw new Error(isDirectory ? "it is a folder" : "it is not an ordinary file");
  return { path, name: basename(path), size, mode: (mode ?? 0o666) & 0o777 };
}

function readPiece(source: Deno.FsFile, offset: number, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  source.seekSync(offset, Deno.SeekMode.Start);
  for (let filled = 0; filled < count;) {
    const read = source.readSync(bytes.subarray(filled));
    if (!read) throw new Error("it has shrunk meanwhile");
    filled += read;
  }
  return bytes;
}

/** The files of one drop, which are copied in their order. */
export class Upload {
  readonly transfer: Transfer;
  /** The host's name for the folder of the dired buffer that they were dropped on, if any. */
  #folder: Data = null;
  #current: { readonly id: number; readonly source: Deno.FsFile } | undefined;

  constructor(
    private readonly host: string,
    private readonly link: EmacsLink,
    private readonly parts: Pick<BackendParts, "footer" | "ask">,
    private readonly files: readonly DroppedFile[],
    private readonly place: DropPlace,
  ) {
    const label = `Copying ${describeFiles(files)} to ${host}`;
    this.transfer = new Transfer(link, parts.footer, label, totalSize(files), () => this.#letGo());
    if (!place.cell) this.#copyFrom(0);
    else this.#findFolder(place.cell);
  }

  #findFolder({ column, row }: NonNullable<DropPlace["cell"]>): void {
    this.transfer.call("ebuttons-remote-files-folder-at", [column, row], (outcome) => {
      if ("error" in outcome) {
        this.parts.footer.say(notCopied(describeFiles(this.files), this.host, outcome.error), true);
        return this.transfer.end();
      }
      this.#folder = outcome.value;
      this.#copyFrom(0);
    });
  }

  #copyFrom(first: number): void {
    const { files, host, parts: { footer } } = this;
    for (let index = first; index < files.length; index++) {
      const file = files[index];
      const refuse = (reason: string): void => footer.say(notCopied(file.path, host, reason), true);
      try {
        this.#current = { source: Deno.openSync(file.path), id: ++lastCopy };
      } catch (error) {
        refuse(causeOf(error));
        continue;
      }
      return this.#copy(file, this.#current, (failure) => {
        if (failure !== undefined) refuse(failure);
        this.#letGo();
        this.#copyFrom(index + 1);
      });
    }
    this.transfer.end();
  }

  #copy(
    { name, size, mode }: DroppedFile,
    { id, source }: { readonly id: number; readonly source: Deno.FsFile },
    done: (failure?: string) => void,
  ): void {
    const { transfer } = this;
    const pieces = {
      name: "ebuttons-remote-files-write",
      argumentsFor: (
        offset: number,
        count: number,
      ) => [id, offset, readPiece(source, offset, count).toBase64()],
    };
    const send = (replaces: boolean): void =>
      transfer.move(size, pieces, (failure) => {
        if (failure !== undefined) return done(failure);
        transfer.call("ebuttons-remote-files-finish", [id, mode, replaces], (copy) => {
          if ("error" in copy) return done(copy.error);
          this.parts.footer.say(`Copied to ${this.host}:${copy.value}`);
          done();
          if (this.#folder === null) this.place.use(`${copy.value}`);
        });
      });
    transfer.call("ebuttons-remote-files-begin", [id, name, this.#folder], (isTaken) => {
      if ("error" in isTaken) done(isTaken.error);
      else if (isTaken.value === null || this.#folder === null) send(false);
      else this.#askToReplace(name, send, done);
    });
  }

  #askToReplace(
    name: string,
    send: (replaces: boolean) => void,
    skip: (failure?: string) => void,
  ): void {
    const question = {
      title: "Copy",
      text: `That folder on ${this.host} already has a file of this name:`,
      details: [name],
      buttons: ["Keep both", "Replace"],
    };
    try {
      this.parts.ask(question, (label) => {
        if (this.transfer.hasEnded) return;
        if (label === undefined) skip();
        else send(label === "Replace");
      });
    } catch {
      // Another notice is open, and keeping both loses nothing.
      send(false);
    }
  }

  /** The host removes whatever it has of an unfinished copy. */
  #letGo(): void {
    if (!this.#current) return;
    const { id, source } = this.#current;
    this.#current = undefined;
    source.close();
    this.link.request(
      { type: "call", name: "ebuttons-remote-files-forget", arguments: [id] },
      () => {},
    );
  }
}
