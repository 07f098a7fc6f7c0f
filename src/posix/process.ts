import { concat, fromUtf8 } from "../base/bytes.ts";
import { readSome } from "./channel.ts";
import { checked, cString, cStringArray, libc, O_CLOEXEC, O_RDWR, SystemError } from "./libc.ts";
import { interruptibly, type Signal, SIGNALS, signalSet } from "./signals.ts";

const SETSIGDEF = 0x04;
const SETSIGMASK = 0x08;
const SETSID = 0x80;
const WNOHANG = 1;
const F_DUPFD_CLOEXEC = 1030;

export interface Exit {
  /** As a shell reports it: 128 plus the number of a fatal signal. */
  readonly status: number;
  readonly signal?: number;
}

export interface SpawnOptions {
  readonly environment: Readonly<Record<string, string>>;
  /** The child's descriptors from 0 up: a path to open, or one of ours. */
  readonly descriptors: readonly (string | number)[];
  readonly blocked?: readonly Signal[];
}

const running = new Set<Child>();

/**
 * Starts a process in a session of its own, so that a terminal it opens becomes its controlling one.
 * Returns its number, for `Child`.
 */
export function spawn(command: readonly string[], options: SpawnOptions): number {
  const actions = new BigUint64Array(new ArrayBuffer(80));
  const attributes = new BigUint64Array(new ArrayBuffer(336));
  libc.posix_spawn_file_actions_init(actions);
  options.descriptors.forEach((source, fd) => {
    if (typeof source === "number") libc.posix_spawn_file_actions_adddup2(actions, source, fd);
    else libc.posix_spawn_file_actions_addopen(actions, fd, cString(source), O_RDWR, 0);
  });
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setflags(attributes, SETSID | SETSIGMASK | SETSIGDEF);
  libc.posix_spawnattr_setsigmask(attributes, signalSet(options.blocked ?? []));
  // Under nohup or in a background job these are ignored, and Emacs needs them.
  const restored = signalSet(["SIGHUP", "SIGINT", "SIGQUIT", "SIGPIPE", "SIGTERM"]);
  libc.posix_spawnattr_setsigdefault(attributes, restored);
  const pid = new Int32Array(1);
  const failure = libc.posix_spawnp(
    pid,
    cString(command[0]),
    actions,
    attributes,
    cStringArray(command),
    cStringArray(Object.entries(options.environment).map(([name, value]) => `${name}=${value}`)),
  );
  libc.posix_spawn_file_actions_destroy(actions);
  if (failure !== 0) throw new SystemError(command[0], failure);
  return pid[0];
}

/** A process of ours, from now until its end. One that has ended already is still reported. */
export class Child {
  constructor(readonly pid: number, readonly exited: (exit: Exit) => void) {
    running.add(this);
  }

  get running(): boolean {
    return running.has(this);
  }

  /** Signals the child and what it started in its process group. */
  kill(signal: Signal): void {
    if (this.running) libc.kill(-this.pid, SIGNALS[signal]);
  }
}

function reap(child: Child, flags: number): void {
  const word = new Int32Array(1);
  if (libc.waitpid(child.pid, word, flags) !== child.pid) return;
  running.delete(child);
  const signal = word[0] & 0x7f;
  child.exited(signal === 0 ? { status: word[0] >> 8 } : { status: 128 + signal, signal });
}

/** To be called on SIGCHLD. */
export function reapChildren(): void {
  for (const child of running) reap(child, WNOHANG);
}

export interface Ran {
  readonly succeeded: boolean;
  readonly output: string;
}

/** Deno.Command would hand our blocked signals on, and a daemon must not inherit those. */
export function runToEnd(
  command: readonly string[],
  environment: SpawnOptions["environment"],
): Ran {
  const { reader, writer } = pipe();
  const pid = spawn(command, { environment, descriptors: ["/dev/null", writer, writer] });
  closeDescriptor(writer);
  let succeeded = false;
  const child = new Child(pid, ({ status }) => succeeded = status === 0);
  const chunks: Uint8Array[] = [];
  interruptibly(() => {
    const chunk = new Uint8Array(4096);
    for (let count = -1; count !== 0; count = readSome(reader, chunk)) {
      if (count > 0) chunks.push(chunk.slice(0, count));
    }
    reap(child, 0);
  });
  closeDescriptor(reader);
  return { succeeded, output: fromUtf8(concat(chunks)).trim() };
}

/** Both ends lie above the descriptors that a child is given, so that none overwrites another. */
export function pipe(): { reader: number; writer: number } {
  const ends = new Int32Array(2);
  checked(libc.pipe2(ends, O_CLOEXEC), "pipe");
  const [reader, writer] = Array.from(ends, (fd) => libc.fcntl(fd, F_DUPFD_CLOEXEC, 10));
  ends.forEach(closeDescriptor);
  return { reader, writer };
}

export function closeDescriptor(fd: number): void {
  libc.close(fd);
}
