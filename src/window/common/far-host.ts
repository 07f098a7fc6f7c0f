// What the window and an Emacs on another machine need of each other, beyond any backend's needs.
// The code is in src/remote, which is loaded only for --ssh.

import type { FolderListing } from "../../config/rows.ts";
import type { Backend, BackendListener } from "../../emacs/backend.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Key } from "../../input/keys.ts";
import type { Footer } from "../../panel/footer.ts";
import type { EventLoop } from "../../posix/loop.ts";
import type { Desktop } from "../../x11/desktop.ts";

export interface FarHost extends Backend<FarEmacs> {
  /** As the user gave it. */
  readonly name: string;
  /** False until the connection is made, and while it is lost. */
  readonly isHere: boolean;
  /**
   * All input for Emacs goes through this. It may be held until Emacs has started, and a key may
   * be taken for ssh's question. False means that it is refused, which the user is shown.
   */
  offer(deliver: () => void, key?: Key): boolean;
  readFolder(path: string, answer: (listing: FolderListing) => void): void;
  /** Copies a file of this machine to the host, or tells the user why not. */
  copyOver(path: string, copied: (remotePath: string) => void): void;
  /** Ends the connection as if Emacs had ended, and leaves Emacs running. */
  leave(): void;
}

export interface FarParts {
  readonly loop: EventLoop;
  readonly listener: BackendListener;
  readonly link?: EmacsLink;
  readonly footer: Footer;
  readonly desktop: Desktop;
  flash(): void;
}

/** A connection that has been started, and waits for its window. */
export interface FarEmacs {
  join(parts: FarParts): FarHost;
}
