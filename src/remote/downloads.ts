// Brings the host's files to the Downloads folder. elisp/ebuttons-download.el is the other half.

import type { Data } from "../base/data.ts";
import { causeOf, UserError } from "../base/errors.ts";
import { attempt } from "../base/files.ts";
import { home } from "../base/paths.ts";
import { describeSize } from "../base/sizes.ts";
import type { EmacsLink, HeardOf } from "../emacs/link.ts";
import type { HostQuestion, Notices } from "../emacs/surroundings.ts";
import { Draft, prepareFolder, safeName } from "./downloads-folder.ts";
import { describeFiles, totalSize, Transfer } from "./transfer.ts";

/** The notice names every one. */
const MOST_FILES = 100;
/** It is sent back with each call. */
const LONGEST_SOURCE = 8000;

export type WantedFiles = HeardOf<"download">["files"];

const withTilde = (path: string): string =>
  path.startsWith(`${home()}/`) ? `~${path.slice(home().length)}` : path;

/** The files with the names that they get here. Throws if the host asks for too much, or nonsense. */
export function acceptable(files: WantedFiles): WantedFiles {
  if (files.length > MOST_FILES) throw new UserError(`At most ${MOST_FILES} files go at once`);
  if (
    files.length === 0 ||
    files.some(({ size, source }) => size < 0 || source.length > LONGEST_SOURCE)
  ) {
    throw new UserError("The request makes no sense");
  }
  return files.map((file) => ({ ...file, name: safeName(file.name) }));
}

export function downloadQuestion(host: string, files: WantedFiles, folder: string): HostQuestion {
  const size = describeSize(totalSize(files));
  const what = files.length === 1
    ? `this file (${size})`
    : `these ${files.length} files (${size} in all)`;
  return {
    title: "Download",
    text: `Save ${what} from ${host} in ${withTilde(folder)}?`,
    details: files.map(({ name, size }) =>
      files.length === 1 ? name : `${name} (${describeSize(size)})`
    ),
    buttons: ["Download"],
  };
}

function bytesIn(value: Data, count: number): Uint8Array {
  const bytes = typeof value === "string" ? attempt(() => Uint8Array.fromBase64(value)) : undefined;
  if (bytes?.length !== count) {
    throw new Error("the host sent something else than it had announced");
  }
  return bytes;
}

/** The files that the user has agreed to in one notice. */
export class Download {
  readonly transfer: Transfer;
  readonly #saved: { name: string }[] = [];
  readonly #failures: string[] = [];
  #draft: Draft | undefined;

  constructor(
    private readonly host: string,
    link: EmacsLink,
    private readonly footer: Notices,
    private readonly files: WantedFiles,
    private readonly folder: { readonly path: string; show(): void },
  ) {
    const label = `Downloading ${describeFiles(files)} from ${host}`;
    this.transfer = new Transfer(link, footer, label, totalSize(files), () => this.#ended());
    // If it cannot be made, that shows with the first file.
    attempt(() => prepareFolder(folder.path));
    this.#fetch(0);
  }

  #fetch(index: number): void {
    if (index === this.files.length) return this.transfer.end();
    const { name, size, source } = this.files[index];
    const goOn = (failure?: string): void => {
      if (failure !== undefined) {
        this.#failures.push(`${name} is not downloaded from ${this.host}: ${failure}`);
      }
      this.#draft?.discard();
      this.#fetch(index + 1);
    };
    const failureOf = (write: () => void): string | undefined => {
      try {
        write();
      } catch (error) {
        return `cannot write in ${this.folder.path}: ${causeOf(error)}`;
      }
    };
    const refusal = failureOf(() => this.#draft = new Draft(this.folder.path));
    if (refusal !== undefined) return goOn(refusal);
    const draft = this.#draft!;
    this.transfer.move(
      size,
      {
        name: "ebuttons-download-read",
        argumentsFor: (offset, count) => [source, offset, count],
        answered: (value, offset, count) => draft.write(offset, bytesIn(value, count)),
      },
      (failure) => goOn(failure ?? failureOf(() => this.#saved.push({ name: draft.keepAs(name) }))),
    );
  }

  #ended(): void {
    const { footer, folder } = this;
    this.#draft?.discard();
    const [failure, ...more] = this.#failures;
    if (this.#saved.length > 0) {
      footer.offer(
        `Saved ${describeFiles(this.#saved)} in ${withTilde(folder.path)}`,
        "Show",
        folder.show,
      );
    }
    if (failure === undefined) return;
    footer.say(
      more.length > 0 ? `${failure} (and ${more.length} more have failed)` : failure,
      true,
    );
  }
}
