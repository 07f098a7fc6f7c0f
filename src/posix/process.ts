import { mendCache } from "../base/assets.ts";
import { concat, fromUtf8 } from "../base/bytes.ts";
import { readSome } from "./channel.ts";
import { type Environment, environmentForOurselves, inherited, ownCommand } from "./inherited.ts";
import {
  cEnvironment,
  checked,
  cString,
  cStringArray,
  libc,
  O_CLOEXEC,
  O_RDWR,
  SystemError,
} from "./libc.ts";
import {
  ignoreInheritedSignals,
  interruptibly,
  restoreInheritedSignals,
  type Signal,
  signalBits,
  SIGNALS,
  signalSet,
} from "./signals.ts";

const SETSIGDEF = 0x04;
const SETSIGMASK = 0x08;
const SETSID = 0x80;
const WNOHANG = 1;
export const RLIMIT_NOFILE = 7;
const F_SETFD = 2;
const FD_CLOEXEC = 1;
const F_DUPFD_CLOEXEC = 1030;

export interface Exit {
  /** As a shell reports it: 128 plus the number of a fatal signal. */
  readonly status: number;
  readonly signal?: number;
}

export interface SpawnOptions {
  readonly environment: Environment;
  /** The child's descriptors from 0 up: a path to open, or one of ours. */
  readonly descriptors: readonly (string | number)[];
  /** Changes to the user's signal mask. */
  readonly blocked?: readonly Signal[];
  readonly unblocked?: readonly Signal[];
}

const running = new Set<Child>();

/** Sets the soft limit, and returns what it was. */
function limitDescriptors(most: bigint): bigint {
  const limits = new BigUint64Array(2);
  libc.getrlimit(RLIMIT_NOFILE, limits);
  const [before, hard] = limits;
  if (most !== before) libc.setrlimit(RLIMIT_NOFILE, BigUint64Array.of(most, hard));
  return before;
}

/** The launcher leaves its file open for us, and a shell cannot mark that to be closed on exec. */
function keepLauncherToOurselves(): void {
  const [, pid, fd] = /(\d+)\/fd\/(\d+)$/.exec(Deno.env.get("EBUTTONS_LAUNCHER") ?? "") ?? [];
  if (Number(pid) === Deno.pid) closeOnExec(Number(fd));
}

/** Puts back the user's environment, limits and signals, for the programs that a plugin runs. */
export function restoreInherited(): void {
  const { environment, descriptors } = inherited();
  libc.clearenv();
  for (const [name, value] of Object.entries(environment)) {
    libc.setenv(cString(name), cString(value), 1);
  }
  limitDescriptors(descriptors);
  restoreInheritedSignals();
}

/**
 * Starts a process in a session of its own, so that a terminal it opens becomes its controlling one.
 * It gets the limits and signals that the user gave us. Returns its number, for `Child`.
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
  const { blocked = [], unblocked = [] } = options;
  const mask = inherited().blocked & ~signalBits(unblocked) | signalBits(blocked);
  libc.posix_spawnattr_setsigmask(attributes, signalSet(mask));
  libc.posix_spawnattr_setsigdefault(attributes, signalSet(ignoreInheritedSignals()));
  keepLauncherToOurselves();
  const pid = new Int32Array(1);
  const ownLimit = limitDescriptors(inherited().descriptors);
  const failure = libc.posix_spawnp(
    pid,
    cString(command[0]),
    actions,
    attributes,
    cStringArray(command),
    cEnvironment(options.environment),
  );
  limitDescriptors(ownLimit);
  libc.posix_spawn_file_actions_destroy(actions);
  if (failure !== 0) throw new SystemError(command[0], failure);
  return pid[0];
}

/** Starts another process of this program, which is to call `restoreInherited`. */
export function spawnOurselves(
  words: readonly string[],
  descriptors: SpawnOptions["descriptors"],
): number {
  mendCache();
  return spawn([...ownCommand(), ...words], {
    environment: { ...environmentForOurselves(), NO_COLOR: "1" },
    descriptors,
    // Deno would open a TCP port for its inspector on this signal.
    blocked: ["SIGUSR1"],
  });
}

/** A child process, whose exit is reported even if it came before this object was made. */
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

  /** Signals one process, if it is in the child's session. */
  killMember(pid: number | undefined, signal: Signal): void {
    if (pid && this.running && libc.getsid(pid) === this.pid) libc.kill(pid, SIGNALS[signal]);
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

/** Runs a program and waits for it. Deno.Command would pass our blocked signals on to it. */
export function runToEnd(
  command: readonly string[],
  environment = inherited().environment,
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

export function closeOnExec(fd: number): void {
  libc.fcntl(fd, F_SETFD, FD_CLOEXEC);
}

export function closeDescriptor(fd: number): void {
  libc.close(fd);
}
