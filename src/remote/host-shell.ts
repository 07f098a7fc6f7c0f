import { fromLatin1, fromUtf8, latin1 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { rawBytes } from "../base/raw-text.ts";
import { Alarm } from "../base/timers.ts";
import { Channel, readSome, stopBlocking } from "../posix/channel.ts";
import { SystemError } from "../posix/libc.ts";
import type { EventLoop, Watch } from "../posix/loop.ts";
import { Child, closeDescriptor, pipe, spawn } from "../posix/process.ts";
import { openPty, Pty, type PtyEnds } from "../posix/pty.ts";
import type { Carrier } from "./line.ts";
import { randomName, unpackingScript } from "./script.ts";
import { MOST_SESSIONS } from "./sessions.ts";
import type { Progress, Run, Transport } from "./transport.ts";

/** So much is kept of what the command and the login print. */
const KEPT_TEXT = 4096;
const READ_BYTES = 1 << 16;
const MOST_LAST_READS = 64;
/** The host's lines with these words only report progress. Any other is its answer. */
const PROGRESS = ["reached", "need", "note", "sandbox", "session", "choose"];

/** A transport's command that is running, and that no one listens to yet. */
export interface StartedShell {
  readonly run: Run;
  /** Starts each line that our scripts print, here and on the host. */
  readonly marker: string;
  readonly pid: number;
  readonly terminal: PtyEnds;
  readonly input: number;
  readonly output: number;
}

/** Its standard error is our terminal too, or ssh would not show a security key's "touch". */
export function startShell(transport: Transport, retryFolder?: string): StartedShell {
  const marker = randomName();
  const run = transport.prepare({ marker, retryFolder });
  const terminal = openPty(80, 24);
  const [input, output] = [pipe(), pipe()];
  const [ours, theirs] = [[input.writer, output.reader], [input.reader, output.writer]];
  try {
    const pid = spawn(run.command, {
      environment: run.environment,
      descriptors: [...theirs, terminal.path],
      unblocked: ["SIGINT", "SIGTERM", "SIGHUP"],
    });
    ours.forEach(stopBlocking);
    return { run, marker, pid, terminal, input: input.writer, output: output.reader };
  } catch (error) {
    [...ours, terminal.master, terminal.slave].forEach(closeDescriptor);
    throw error instanceof SystemError ? new UserError(`cannot run ${error.message}`) : error;
  } finally {
    theirs.forEach(closeDescriptor);
  }
}

export interface ShellListener {
  /** The command, or the login on the host, has printed this on the terminal. */
  printed(text: string): void;
  /** One of our scripts reports progress: see `Occasion` and host/bootstrap.sh. */
  noted(word: string, rest: string): void;
  /** The host has answered the request: see host/session.sh. Packets follow only "joined". */
  answered(word: string, rest: string): void;
  /** The bytes are valid only during the call. */
  received(bytes: Uint8Array): void;
  ended(status: number): void;
}

/** One run of a transport's command: takes a script to the host, and then carries packets. */
export class HostShell implements Carrier, Progress {
  /** The words of all the notes so far. */
  readonly notes = new Set<string>();
  /** The host's descriptions of the sessions that wait. */
  readonly sessions: string[] = [];
  readonly run: Run;
  readonly #marker: string;
  readonly #input: Channel;
  readonly #terminal: Pty;
  readonly #child: Child;
  readonly #output: number;
  readonly #buffer = new Uint8Array(READ_BYTES);
  readonly #rest: Alarm;
  #watch: Watch | undefined;
  #stage: "opening" | "answered" | "closed" = "opening";
  #greeting = "";
  #complaints = "";

  constructor(
    private readonly loop: EventLoop,
    { run, marker, pid, terminal, input, output }: StartedShell,
    script: string,
    private readonly listener: ShellListener,
  ) {
    [this.run, this.#marker, this.#output] = [run, marker, output];
    this.#input = new Channel(loop, input);
    this.#terminal = new Pty(loop, terminal, (bytes) => this.#shown(fromUtf8(bytes)));
    this.#child = new Child(pid, ({ status }) => this.#exited(status));
    this.#rest = new Alarm(loop, () => this.#listen());
    this.#listen();
    this.write(rawBytes(script));
  }

  get queued(): number {
    return this.#input.queued;
  }

  /** The end of what the command or, failing that, the login has printed. */
  get printed(): string {
    return this.#complaints.trim() || fromUtf8(latin1(this.#greeting)).trim();
  }

  write(bytes: Uint8Array): void {
    this.#input.write(bytes);
  }

  /** Types on the command's terminal. */
  type(bytes: Uint8Array): void {
    this.#terminal.channel.write(bytes);
  }

  /** Reads nothing from the host for a while, or until this is called again. */
  pause(milliseconds?: number): void {
    this.#stopListening();
    if (milliseconds === undefined) this.#rest.cancel();
    else if (this.#stage !== "closed") this.#rest.set(milliseconds);
  }

  /** The command ends once the host has had all that was written. */
  finish(): void {
    this.#input.end();
  }

  /** Ends it now. The listener hears no more. */
  close(): void {
    if (this.#stage === "closed") return;
    this.#stage = "closed";
    if (this.run.sharesGroup?.(this)) this.#child.killMember(this.#child.pid, "SIGTERM");
    else this.#child.kill("SIGTERM");
    this.#rest.cancel();
    this.#stopListening();
    closeDescriptor(this.#output);
    for (const channel of [this.#input, this.#terminal.channel]) channel.close();
  }

  #listen(): void {
    this.#watch = this.loop.watch(this.#output, () => this.#read());
  }

  #stopListening(): void {
    this.#watch?.cancel();
    this.#watch = undefined;
  }

  /** One read to a turn of the loop, so that no flood keeps the window from its other work. */
  #read(): boolean {
    if (this.#stage === "closed") return false;
    const count = readSome(this.#output, this.#buffer);
    if (count === 0) this.#stopListening();
    if (count <= 0) return false;
    const bytes = this.#buffer.subarray(0, count);
    if (this.#stage === "answered") this.listener.received(bytes);
    else this.#greeted(fromLatin1(bytes));
    return true;
  }

  /** Skips whatever the login prints, up to a line with our marker. */
  #greeted(chunk: string): void {
    const text = this.#greeting + chunk;
    const match = new RegExp(`\n${this.#marker} (\\w+) ?([^\n]*)\n`).exec(text);
    this.#greeting = match ? "" : text.slice(-KEPT_TEXT);
    if (match === null) return;
    // What the command printed before this line counts first.
    this.#terminal.channel.drain();
    const [word, rest] = [match[1], fromUtf8(latin1(match[2]))];
    const after = text.slice(match.index + match[0].length);
    if (PROGRESS.includes(word)) {
      if (word === "need" && !this.notes.has(word)) this.write(rawBytes(unpackingScript()));
      if (word === "session" && this.sessions.length < MOST_SESSIONS) this.sessions.push(rest);
      this.#note(word, rest);
      return this.#greeted(after);
    }
    this.#stage = "answered";
    this.listener.answered(word, rest);
    if (this.#stage === "answered" && after !== "") this.listener.received(latin1(after));
  }

  #shown(text: string): void {
    // The odd parts are notes, and the even ones are the text between them.
    text.split(new RegExp(`${this.#marker} ([\\w-]+)\r*\n`)).forEach((part, index) => {
      if (this.#stage !== "opening" || part === "") return;
      if (index % 2 === 1) return this.#note(part, "");
      this.#complaints = (this.#complaints + part).slice(-KEPT_TEXT);
      this.listener.printed(part);
    });
  }

  #note(word: string, rest: string): void {
    // A host may repeat itself, and must not win more time or memory by that.
    if (this.notes.has(word) || this.notes.size > 20) return;
    this.notes.add(word);
    this.listener.noted(word, rest);
  }

  #exited(status: number): void {
    for (let reads = 0; reads < MOST_LAST_READS && this.#read();) reads++;
    if (this.#stage === "closed") return;
    this.#terminal.channel.drain();
    this.close();
    this.listener.ended(status);
  }
}
