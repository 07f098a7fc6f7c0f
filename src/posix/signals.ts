import { fromUtf8 } from "../base/bytes.ts";
import { readSome } from "./channel.ts";
import { checked, cString, cStringArray, libc, O_CLOEXEC, O_NONBLOCK } from "./libc.ts";
import type { EventLoop } from "./loop.ts";

export const SIGNALS = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGILL: 4,
  SIGABRT: 6,
  SIGBUS: 7,
  SIGFPE: 8,
  SIGKILL: 9,
  SIGUSR1: 10,
  SIGSEGV: 11,
  SIGPIPE: 13,
  SIGTERM: 15,
  SIGCHLD: 17,
  SIGCONT: 18,
  SIGWINCH: 28,
} as const;

export type Signal = keyof typeof SIGNALS;

/** The launcher blocks the same ones: see scripts/launcher.sh. */
const HANDLED: readonly Signal[] = ["SIGHUP", "SIGINT", "SIGTERM", "SIGUSR1", "SIGCHLD"];
const SIG_BLOCK = 0;
const SIG_UNBLOCK = 1;
const SIGINFO_BYTES = 128;

export function signalName(number: number): string {
  return Object.entries(SIGNALS).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

export function signalSet(signals: readonly Signal[]): Uint32Array<ArrayBuffer> {
  const set = new Uint32Array(32);
  for (const signal of signals) set[0] |= 1 << (SIGNALS[signal] - 1);
  return set;
}

/** The words that started this process, without the user's arguments. */
export function ownCommand(): string[] {
  const words = fromUtf8(Deno.readFileSync("/proc/self/cmdline")).split("\0").slice(1, -1);
  return [Deno.execPath(), ...words.slice(0, words.length - Deno.args.length)];
}

/**
 * Signals are read from a descriptor, which needs them blocked in every thread; that also keeps
 * Deno from opening its inspector's TCP port on SIGUSR1. Threads inherit the mask and Deno's exist
 * already, so a process that was started without it blocks them and starts over.
 */
export function restartWithSignalsBlocked(): void {
  const wanted = signalSet(HANDLED);
  const before = signalSet([]);
  libc.sigprocmask(SIG_BLOCK, wanted, before);
  if ((before[0] & wanted[0]) === wanted[0]) return;
  const command = [...ownCommand(), ...Deno.args];
  checked(libc.execv(cString(command[0]), cStringArray(command)), "restarting");
}

/** For commands without an event loop, which a signal should simply end. */
export function obeyEndingSignals(): void {
  libc.sigprocmask(SIG_UNBLOCK, signalSet(["SIGHUP", "SIGINT", "SIGTERM"]), null);
}

/** Lets a signal end the program during a wait that the event loop has no part in. */
export function interruptibly<T>(wait: () => T): T {
  const before = signalSet([]);
  libc.sigprocmask(SIG_BLOCK, null, before);
  obeyEndingSignals();
  try {
    return wait();
  } finally {
    libc.sigprocmask(SIG_BLOCK, before, null);
  }
}

export function watchSignals(loop: EventLoop, onSignal: (signal: Signal) => void): void {
  const fd = checked(libc.signalfd(-1, signalSet(HANDLED), O_NONBLOCK | O_CLOEXEC), "signalfd");
  const info = new Uint8Array(SIGINFO_BYTES);
  loop.watch(fd, () => {
    while (readSome(fd, info) > 0) onSignal(signalName(info[0]) as Signal);
  });
}

/** Has the kernel kill this process when its parent ends, even if it is spinning by then. */
export function dieWithParent(parent: number): void {
  const PR_SET_PDEATHSIG = 1;
  libc.prctl(PR_SET_PDEATHSIG, BigInt(SIGNALS.SIGKILL), 0n, 0n, 0n);
  if (Deno.ppid !== parent) Deno.exit(1);
}
