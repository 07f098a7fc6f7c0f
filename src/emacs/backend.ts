import type { EventLoop } from "../posix/loop.ts";
import type { Exit } from "../posix/process.ts";
import type { FromEmacs } from "./messages.ts";

/** Our end of one connection from Lisp. */
export interface Wire {
  write(line: string): void;
  /** Bytes that Lisp has yet to take. */
  readonly queued: number;
  close(): void;
  /** A wire from a machine that is not trusted is asked about each message. */
  admits?(message: FromEmacs): boolean;
  /** The descriptor, if it is a socket on this machine. */
  readonly fd?: number;
}

export interface WireReceiver {
  line(text: string): void;
  closed(): void;
}

/** Lisp has greeted us. That of release 0.1.0 gives no version. */
export type AcceptWire = (wire: Wire, version: string | undefined) => WireReceiver;

/** Where the Lisp of an Emacs on this machine connects. */
export interface LinkSocket {
  expect(token: string, accept: AcceptWire): void;
  forget(token: string): void;
}

/** One more terminal, on which Lisp is to make a frame. `emacs` waits for the window to show it. */
export interface NewTerminal<Emacs> {
  readonly device: string;
  readonly token: string;
  readonly emacs: Emacs;
}

/** How an Emacs is reached. The window knows nothing else of where it runs. */
export interface Backend<Emacs = unknown> {
  /** Input for its terminal. */
  write(bytes: Uint8Array): void;
  /** A byte that must act at once, whatever input is in its way. */
  interrupt(byte: number): void;
  resize(columns: number, rows: number): void;
  /** Hands the listener the output that has arrived, without waiting for the loop. */
  drain(): void;
  /** Stops Emacs, lets it go on, or sends it the signal of `debug-on-event`. */
  signal(signal: "SIGSTOP" | "SIGCONT" | "SIGUSR2"): void;
  /** Whether the terminal is set to give whole lines, if that can be told. */
  readsLines?(): boolean;
  /** Has Emacs auto-save and end. One that does not is killed. */
  hangUp(): void;
  openTerminal(
    grid: { readonly columns: number; readonly rows: number },
    opened: (terminal: NewTerminal<Emacs>) => void,
  ): void;
  /** The window has gone, and Emacs goes on in others. The listener hears no more. */
  close(): void;
}

export interface BackendListener {
  /** The bytes are valid only during the call. */
  output(bytes: Uint8Array): void;
  readonly linked: AcceptWire;
  /** All of its output has been handed on by now. With a `failure`, it is Emacs that was not reached. */
  ended(exit: Exit, failure?: string): void;
}

/** An Emacs that has been started, and waits for the window that will listen to it. */
export type StartedEmacs = (
  loop: EventLoop,
  socket: LinkSocket,
  listener: BackendListener,
) => Backend<StartedEmacs>;
