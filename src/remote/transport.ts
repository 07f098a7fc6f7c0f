// A transport is a command that runs `sh` on the host, on pipes. All else is the same for every one.

import { joinWords } from "../base/shell-words.ts";
import type { Launch } from "../emacs/launch.ts";
import type { EventLoop } from "../posix/loop.ts";

export interface Transport {
  /** A short name for titles and notices. It comes from the user, never from the host. */
  readonly host: string;
  /** The option of ebuttons that leads there, and its operand. */
  readonly option: readonly [string, string];
  /** Whether each run may make a place of its own, such as a sandbox or a job, that ends with it. */
  readonly mayOwnEmacs: boolean;
  /** Throws if its program is missing. */
  prepare(occasion?: Occasion): Run;
  /** Says why a run has ended before the host answered. A refusal is not tried again unasked. */
  explain(ending: Ending): { readonly reason: string; readonly isRefusal: boolean };
}

/** Given for a run whose terminal a window shows. */
export interface Occasion {
  /** Starts the lines in which the command may report its stages there: see attempt.ts. */
  readonly marker: string;
  /** Given unless this is the window's first run: a folder here that only the user can enter. */
  readonly retryFolder?: string;
}

/** What a run has shown of itself so far. */
export interface Progress {
  /** The words of the lines that had the marker. */
  readonly notes: ReadonlySet<string>;
  /** The end of all else that it has printed. */
  readonly printed: string;
}

export interface Run extends Launch {
  /** Whether its process group has processes that must outlive it. */
  sharesGroup?(progress: Progress): boolean;
  /** Whether its server on the host is to be ended once another run has replaced it. */
  blocksNext?(progress: Progress): boolean;
  /** It now carries the line. What this returns is called when it no longer does. */
  joined?(loop: EventLoop, progress: Progress, remark: (text: string) => void): () => void;
}

export interface Ending {
  readonly status: number;
  readonly printed: string;
  /** Whether the user has typed on its terminal. */
  readonly wasAnswered?: boolean;
}

/** The command line that leads to the same host, with these words too. */
export const commandLine = ({ option }: Transport, ...words: readonly string[]): string =>
  joinWords(["ebuttons", ...option, ...words]);
