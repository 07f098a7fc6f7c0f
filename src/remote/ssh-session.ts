import { fromLatin1, fromUtf8, latin1 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { rawBytes } from "../base/raw-text.ts";
import { Alarm } from "../base/timers.ts";
import { Channel, readSome, stopBlocking } from "../posix/channel.ts";
import { inherited } from "../posix/inherited.ts";
import { SystemError } from "../posix/libc.ts";
import type { EventLoop, Watch } from "../posix/loop.ts";
import { Child, closeDescriptor, pipe, spawn } from "../posix/process.ts";
import { openPty, Pty, type PtyEnds } from "../posix/pty.ts";
import type { Carrier } from "./line.ts";
import { openingScript, randomName, type Request, unpackingScript } from "./script.ts";

/** So much is kept of what the login and ssh print. */
const KEPT_TEXT = 4096;
const READ_BYTES = 1 << 16;
const MOST_LAST_READS = 64;

/** An ssh that is running, and that no one listens to yet. */
export interface StartedSsh {
  readonly pid: number;
  readonly terminal: PtyEnds;
  readonly descriptors: readonly [input: number, output: number, errors: number];
}

/** ssh puts its questions to its controlling terminal, which is one of ours. */
export function startSsh(command: readonly string[]): StartedSsh {
  const terminal = openPty(80, 24);
  const [input, output, errors] = [pipe(), pipe(), pipe()];
  const theirs = [input.reader, output.writer, errors.writer];
  const descriptors = [input.writer, output.reader, errors.reader] as const;
  try {
    const pid = spawn(command, {
      environment: inherited().environment,
      descriptors: [...theirs, terminal.path],
      unblocked: ["SIGINT", "SIGTERM"],
    });
    descriptors.forEach(stopBlocking);
    return { pid, terminal, descriptors };
  } catch (error) {
    [...descriptors, terminal.master, terminal.slave].forEach(closeDescriptor);
    throw error instanceof SystemError ? new UserError(`cannot run ${error.message}`) : error;
  } finally {
    theirs.forEach(closeDescriptor);
  }
}

export interface SessionListener {
  /** ssh has printed on its terminal, where it asks questions, or else on standard error. */
  printed(text: string, isOnTerminal: boolean): void;
  /** The host has answered the request: see host/session.sh. Packets follow only "joined". */
  answered(word: string, rest: string): void;
  /** The bytes are valid only during the call. */
  received(bytes: Uint8Array): void;
  /** `printed` is the end of what ssh or, failing that, the login has printed. */
  ended(status: number, printed: string): void;
}

/** One run of ssh: takes a request to the host, and then carries packets. */
export class SshSession implements Carrier {
  readonly #marker = randomName();
  readonly #input: Channel;
  readonly #errors: Channel;
  readonly #terminal: Pty;
  readonly #child: Child;
  readonly #output: number;
  readonly #buffer = new Uint8Array(READ_BYTES);
  readonly #rest: Alarm;
  #watch: Watch | undefined;
  #stage: "opening" | "unpacking" | "answered" | "closed" = "opening";
  #greeting = "";
  #complaints = "";

  constructor(
    private readonly loop: EventLoop,
    { pid, terminal, descriptors: [input, output, errors] }: StartedSsh,
    request: Request,
    private readonly listener: SessionListener,
  ) {
    this.#output = output;
    this.#input = new Channel(loop, input);
    this.#errors = new Channel(loop, errors, { data: (bytes) => this.#complained(bytes) });
    this.#terminal = new Pty(loop, terminal, (bytes) => listener.printed(fromUtf8(bytes), true));
    this.#child = new Child(pid, ({ status }) => this.#exited(status));
    this.#rest = new Alarm(loop, () => this.#listen());
    this.#listen();
    this.write(rawBytes(openingScript(this.#marker, request)));
  }

  get queued(): number {
    return this.#input.queued;
  }

  write(bytes: Uint8Array): void {
    this.#input.write(bytes);
  }

  /** Types on ssh's terminal. */
  type(bytes: Uint8Array): void {
    this.#terminal.channel.write(bytes);
  }

  /** Reads nothing from the host for a while. */
  pause(milliseconds: number): void {
    this.#stopListening();
    if (this.#stage !== "closed") this.#rest.set(milliseconds);
  }

  /** ssh ends once the host has had all that was written. */
  finish(): void {
    this.#input.end();
  }

  /** Ends it now. The listener hears no more. */
  close(): void {
    if (this.#stage === "closed") return;
    this.#stage = "closed";
    this.#child.kill("SIGTERM");
    this.#rest.cancel();
    this.#stopListening();
    closeDescriptor(this.#output);
    for (const channel of [this.#input, this.#errors, this.#terminal.channel]) channel.close();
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
    const [line, word, rest] = match;
    const after = text.slice(match.index + line.length);
    if (word === "need" && this.#stage === "opening") {
      this.#stage = "unpacking";
      this.write(rawBytes(unpackingScript()));
      return this.#greeted(after);
    }
    this.#stage = "answered";
    this.listener.answered(word, fromUtf8(latin1(rest)));
    if (this.#stage === "answered" && after !== "") this.listener.received(latin1(after));
  }

  #complained(bytes: Uint8Array): void {
    const text = fromUtf8(bytes);
    this.#complaints = (this.#complaints + text).slice(-KEPT_TEXT);
    if (this.#stage !== "answered") this.listener.printed(text, false);
  }

  #exited(status: number): void {
    for (let reads = 0; reads < MOST_LAST_READS && this.#read();) reads++;
    if (this.#stage === "closed") return;
    this.#errors.drain();
    this.close();
    const printed = this.#complaints.trim() || fromUtf8(latin1(this.#greeting));
    this.listener.ended(status, printed);
  }
}
