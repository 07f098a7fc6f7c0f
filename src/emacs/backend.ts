import type { FolderListing } from "../config/rows.ts";
import type { Key } from "../input/keys.ts";
import type { EventLoop } from "../posix/loop.ts";
import type { Exit } from "../posix/process.ts";
import type { AcceptWire, EmacsLink } from "./link.ts";
import type { Choice, Desktop, HostQuestion, Notices } from "./surroundings.ts";

/** Where the Lisp of an Emacs on this machine connects. */
export interface LinkSocket {
  expect(token: string, accept: AcceptWire): void;
  forget(token: string): void;
}

/** One more terminal, on which Lisp is to make a frame. `emacs` waits for the window to show it. */
export interface NewTerminal {
  readonly device: string;
  readonly token: string;
  readonly emacs: StartedEmacs;
}

/** Where files were dropped. */
export interface DropPlace {
  /** Missing for the panel. If dired shows a folder at this cell, the copies go there. */
  readonly cell?: { readonly column: number; readonly row: number };
  /** Gets the name of each copy that has not gone to dired. */
  use(remotePath: string): void;
}

/** The other machine, when Emacs and its files are on one. */
export interface RemoteHost {
  /** As the user gave it, or made from the user's command. */
  readonly name: string;
  /** That name and the session's, for the title. */
  readonly label: string;
  /** Tells the user what becomes of Emacs if it is left, and how to take it up again. */
  readonly ifLeft: string;
  /** Whether there has been a connection to Emacs. */
  readonly wasReached: boolean;
  /** Has the host keep Emacs's title for a list of sessions. */
  noteTitle(title: string): void;
  readFolder(path: string, answer: (listing: FolderListing) => void): void;
  /** Copies files of this machine to the host, or tells the user why not. */
  copyOver(paths: readonly string[], place: DropPlace): void;
  /** Ends the connection as if Emacs had ended, and leaves Emacs running. */
  leave(): void;
}

/** How an Emacs is reached. The window knows nothing else of where it runs. */
export interface Backend {
  readonly remote?: RemoteHost;
  /** False until the connection to a host is made, and while it is lost. */
  readonly isHere: boolean;
  /**
   * All of the user's input for Emacs goes through this. It may be held until Emacs has started,
   * and a key may answer a question of the login's. False means that it is refused, which the user sees.
   */
  offer(deliver: () => void, key?: Key): boolean;
  /** Input for its terminal. */
  write(bytes: Uint8Array): void;
  /** A byte that must act at once, whatever input is in its way. */
  interrupt(byte: number): void;
  resize(columns: number, rows: number): void;
  /** Hands the listener the output that has arrived, without waiting for the loop. */
  drain(): void;
  /** Stops Emacs, lets it go on, or sends it the signal of `debug-on-event`. */
  signal(signal: "SIGSTOP" | "SIGCONT" | "SIGUSR2"): void;
  /** Whether the terminal is set to give whole lines, as for another program's prompt. */
  readsLines(): boolean;
  /** Has Emacs auto-save and end. One that does not is killed. */
  hangUp(): void;
  openTerminal(
    grid: { readonly columns: number; readonly rows: number },
    opened: (terminal: NewTerminal) => void,
  ): void;
  /** The window has gone, and Emacs goes on in others. The listener hears no more. */
  close(): void;
}

export interface BackendListener {
  /** The bytes are valid only during the call. */
  output(bytes: Uint8Array): void;
  readonly linked: AcceptWire;
  /** An Emacs that is taken up has one more frame, which needs a window. */
  frameKept(grid: { readonly columns: number; readonly rows: number }, emacs: StartedEmacs): void;
  /** All of its output has been handed on by now. With a `failure`, it is Emacs that was not reached. */
  ended(exit: Exit, failure?: string): void;
}

/** What a backend gets of the window that it serves. */
export interface BackendParts {
  readonly loop: EventLoop;
  readonly socket: LinkSocket;
  readonly listener: BackendListener;
  /** Missing if Emacs will never have our Lisp. */
  readonly link?: EmacsLink;
  readonly footer: Notices;
  readonly desktop: Desktop;
  flash(): void;
  /**
   * Shows a notice that leaves the keyboard with Emacs. `answer` gets the button's label, or nothing
   * for `Cancel`. Throws a `UserError` while another is open, or if the details are too long to show.
   */
  ask(question: HostQuestion, answer: (label?: string) => void): void;
  /** Shows a list that takes the keyboard. `answer` gets no button for `Cancel`. */
  choose(choice: Choice, answer: (button: string | undefined, row: number) => void): void;
  /** Whether Emacs has yet to finish with some input, if input goes as events. */
  isActing(): boolean | undefined;
}

/** An Emacs that has been started, and waits for the window that will listen to it. */
export type StartedEmacs = (parts: BackendParts) => Backend;
