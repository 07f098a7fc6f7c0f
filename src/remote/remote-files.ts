// The host's files, as menus and drops need them. elisp/ebuttons-remote-files.el is the other half.

import type { Data } from "../base/data.ts";
import { causeOf, messageOf } from "../base/errors.ts";
import { basename } from "../base/paths.ts";
import { flag, list, optional, record, text } from "../base/shape.ts";
import type { FolderListing } from "../config/rows.ts";
import type { EmacsLink, Outcome } from "../emacs/link.ts";
import type { Notices } from "../emacs/surroundings.ts";

const LARGEST_DROP_MB = 100;
/** Keys wait behind one piece at most. */
const PIECE_BYTES = 1 << 17;
const MOST_FILES = 2000;
const NO_LINK = 'that needs our Lisp, which protocol = "xterm" goes without';

const LISTING = record({
  files: list(record({ name: text, path: text, isFolder: flag, canOpen: flag })),
  remark: optional(text),
});

export class RemoteFiles {
  /** The drops that wait for the one that is being copied, so that they keep their order. */
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly host: string,
    private readonly link: EmacsLink | undefined,
    private readonly footer: Notices,
  ) {}

  readFolder(path: string, answer: (listing: FolderListing) => void): void {
    this.#call("ebuttons-remote-files-list", [path], (outcome) => answer(listingIn(outcome)));
  }

  /** `copied` gets the name of the copy. If there is none, the user is told why. */
  copyOver(path: string, copied: (remotePath: string) => void): void {
    this.#waiting.push(() => {
      const stopWork = this.footer.startWork(`the copy of ${basename(path)}`);
      this.#copy(path, (outcome) => {
        stopWork();
        this.#waiting.shift();
        this.#waiting[0]?.();
        if ("error" in outcome) {
          return this.footer.say(`${path} is not copied to ${this.host}: ${outcome.error}`, true);
        }
        this.footer.say(`Copied to ${this.host}:${outcome.value}`);
        copied(`${outcome.value}`);
      });
    });
    if (this.#waiting.length === 1) this.#waiting[0]();
  }

  #copy(path: string, done: (outcome: Outcome) => void): void {
    let bytes: Uint8Array;
    try {
      bytes = readDropped(path);
    } catch (error) {
      return done({ error: causeOf(error) });
    }
    const sendFrom = (at: number, target: Data): void => {
      const next = at + PIECE_BYTES;
      this.#call(
        "ebuttons-remote-files-append",
        [target, bytes.subarray(at, next).toBase64()],
        (sent) => {
          if ("error" in sent) done(sent);
          else if (next < bytes.length) sendFrom(next, target);
          else done({ value: target });
        },
      );
    };
    this.#call("ebuttons-remote-files-place-for", [basename(path)], (place) => {
      if ("error" in place) done(place);
      else sendFrom(0, place.value);
    });
  }

  #call(name: string, values: readonly Data[], done: (outcome: Outcome) => void): void {
    if (this.link) this.link.request({ type: "call", name, arguments: values }, done);
    else done({ error: NO_LINK });
  }
}

function readDropped(path: string): Uint8Array {
  const { isFile, isDirectory, size } = Deno.statSync(path);
  if (!isFile) throw new Error(isDirectory ? "it is a folder" : "it is not an ordinary file");
  if (size > LARGEST_DROP_MB << 20) throw new Error(`it has over ${LARGEST_DROP_MB} MB`);
  return Deno.readFileSync(path);
}

function listingIn(outcome: Outcome): FolderListing {
  if ("error" in outcome) return { files: [], remark: outcome.error };
  try {
    const { files, remark } = LISTING.check(outcome.value);
    return { files: files.slice(0, MOST_FILES), remark };
  } catch (error) {
    return { files: [], remark: messageOf(error) };
  }
}
