// The host's files, as menus, drops and downloads need them.

import { causeOf, messageOf } from "../base/errors.ts";
import { flag, list, optional, record, text } from "../base/shape.ts";
import type { FolderListing } from "../config/rows.ts";
import type { BackendParts, DropPlace } from "../emacs/backend.ts";
import type { EmacsLink, Outcome } from "../emacs/link.ts";
import { openOnDesktop } from "../posix/opener.ts";
import { downloadsFolder } from "./downloads-folder.ts";
import { acceptable, Download, downloadQuestion, type WantedFiles } from "./downloads.ts";
import type { Transfer } from "./transfer.ts";
import { droppedFile, notCopied, Upload } from "./uploads.ts";

const MOST_FILES = 2000;
const NO_LINK = 'that needs our Lisp, which protocol = "xterm" goes without';

const LISTING = record({
  files: list(record({ name: text, path: text, isFolder: flag, canOpen: flag })),
  remark: optional(text),
});

export class RemoteFiles {
  #transfers: Transfer[] = [];

  constructor(private readonly host: string, private readonly parts: BackendParts) {
    const { link } = parts;
    link?.on("download", ({ files }) => this.#offerDownload(link, files));
  }

  readFolder(path: string, answer: (listing: FolderListing) => void): void {
    const { link } = this.parts;
    if (!link) return answer({ files: [], remark: NO_LINK });
    const request = {
      type: "call",
      name: "ebuttons-remote-files-list",
      arguments: [path],
    } as const;
    link.request(request, (outcome) => answer(listingIn(outcome)));
  }

  copyOver(paths: readonly string[], place: DropPlace): void {
    const { host, parts, parts: { link, footer } } = this;
    if (!link) return footer.say(notCopied(paths.join(", "), host, NO_LINK), true);
    const files = paths.flatMap((path) => {
      try {
        return [droppedFile(path)];
      } catch (error) {
        footer.say(notCopied(path, host, causeOf(error)), true);
        return [];
      }
    });
    if (files.length > 0) this.#add(new Upload(host, link, parts, files, place).transfer);
  }

  /** The window is going. */
  close(): void {
    for (const transfer of this.#transfers) transfer.end();
  }

  #offerDownload(link: EmacsLink, wanted: WantedFiles): void {
    const { host, parts: { footer, ask } } = this;
    const path = downloadsFolder();
    const failed = (reason: string): void => footer.say(`Cannot show ${path}: ${reason}`, true);
    const folder = { path, show: () => openOnDesktop(path, failed) };
    try {
      const files = acceptable(wanted);
      ask(downloadQuestion(host, files, path), (label) => {
        if (label) this.#add(new Download(host, link, footer, files, folder).transfer);
      });
    } catch (error) {
      footer.say(`Nothing is downloaded from ${host}. ${messageOf(error)}`, true);
    }
  }

  #add(transfer: Transfer): void {
    this.#transfers = [...this.#transfers, transfer].filter(({ hasEnded }) => !hasEnded);
  }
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
