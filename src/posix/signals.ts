import { readSome } from "./channel.ts";
import { environmentForOurselves, inherited, ownCommand, rawArguments } from "./inherited.ts";
import {
  cEnvironment,
  checked,
  cString,
  cStringArray,
  libc,
  O_CLOEXEC,
  O_NONBLOCK,
} from "./libc.ts";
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
  SIGUSR2: 12,
  SIGPIPE: 13,
  SIGTERM: 15,
  SIGCHLD: 17,
  SIGCONT: 18,
  SIGSTOP: 19,
  SIGWINCH: 28,
  SIGIO: 29,
} as const;

export type Signal = keyof typeof SIGNALS;

/** The launcher blocks the same ones: see scripts/launcher.sh. */
const HANDLED: readonly Signal[] = ["SIGHUP", "SIGINT", "SIGTERM", "SIGUSR1", "SIGCHLD"];
const SIG_BLOCK = 0;
const SIG_UNBLOCK = 1;
const SIG_SETMASK = 2;
const SIG_DFL = 0n;
const SIG_IGN = 1n;
export const SIGACTION_BYTES = 152;
const SIGINFO_BYTES = 128;

export function signalName(number: number): string {
  return Object.entries(SIGNALS).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

export function signalBits(signals: readonly Signal[]): bigint {
  return signals.reduce((bits, signal) => bits | 1n << BigInt(SIGNALS[signal] - 1), 0n);
}

/** A `sigset_t`. */
export function signalSet(bits: bigint): BigUint64Array<ArrayBuffer> {
  const set = new BigUint64Array(new ArrayBuffer(128));
  set[0] = bits;
  return set;
}

/** Does nothing if the handler is set already, since setting it can discard a pending signal. */
function setHandler(signal: number, handler: bigint): void {
  const action = new BigUint64Array(new ArrayBuffer(SIGACTION_BYTES));
  libc.sigaction(signal, null, action);
  if (action[0] === handler) return;
  action[0] = handler;
  libc.sigaction(signal, action, null);
}

/**
 * A child inherits which signals are ignored, so this process must ignore them first. Returns those
 * that a child is to have at their defaults.
 *
 * SIGCHLD is never ignored, or we could not learn how a child ended. SIGQUIT is left as it is: the
 * launcher cannot record the user's choice, since bash ignores that signal while it runs.
 */
export function ignoreInheritedSignals(): bigint {
  const ignored = inherited().ignored & ~signalBits(["SIGCHLD", "SIGQUIT"]);
  for (let signal = 1; ignored >> BigInt(signal - 1) > 0n; signal++) {
    if (ignored >> BigInt(signal - 1) & 1n) setHandler(signal, SIG_IGN);
  }
  setHandler(SIGNALS.SIGCHLD, SIG_DFL);
  return ~(ignored | signalBits(["SIGQUIT"]));
}

/** For a plugin's process, whose main thread hands its signals on to the programs that it runs. */
export function restoreInheritedSignals(): void {
  // Deno installs its handlers only once: now, rather than later and over ours.
  Deno.addSignalListener("SIGUSR1", () => {});
  // Deno's handler would open the inspector's TCP port, so use getpid as one that does nothing.
  // SIG_IGN would be inherited by children.
  const { getpid } = Deno.dlopen("libc.so.6", { getpid: { type: "pointer" } }).symbols;
  setHandler(SIGNALS.SIGUSR1, Deno.UnsafePointer.value(getpid));
  ignoreInheritedSignals();
  libc.sigprocmask(SIG_SETMASK, signalSet(inherited().blocked), null);
}

/** SIGHUP or SIGTERM, on which Emacs auto-saves and exits: whichever the user has not disabled. */
export function endingSignal(): Signal {
  const { blocked, ignored } = inherited();
  const isInForce = (signal: Signal): boolean =>
    ((blocked | ignored) & signalBits([signal])) === 0n;
  return !isInForce("SIGHUP") && isInForce("SIGTERM") ? "SIGTERM" : "SIGHUP";
}

function blockedNow(): bigint {
  const set = signalSet(0n);
  libc.sigprocmask(SIG_BLOCK, null, set);
  return set[0];
}

/**
 * Signals are read from a descriptor, which needs them blocked in every thread; that also keeps
 * Deno from opening its inspector's TCP port on SIGUSR1. Threads inherit the mask and Deno's exist
 * already, so a process that was started without it blocks them and starts over.
 */
export function restartWithSignalsBlocked(): void {
  const wanted = signalBits(HANDLED);
  if ((blockedNow() & wanted) === wanted) return;
  const environment = cEnvironment(environmentForOurselves());
  const command = [...ownCommand(), ...rawArguments()];
  libc.sigprocmask(SIG_BLOCK, signalSet(wanted), null);
  checked(libc.execve(cString(command[0]), cStringArray(command), environment), "restarting");
}

/** For commands without an event loop, which a signal should simply end. */
export function obeyEndingSignals(): void {
  libc.sigprocmask(SIG_UNBLOCK, signalSet(signalBits(["SIGHUP", "SIGINT", "SIGTERM"])), null);
}

/** Lets a signal end the program during a wait that the event loop has no part in. */
export function interruptibly<T>(wait: () => T): T {
  const before = signalSet(blockedNow());
  obeyEndingSignals();
  try {
    return wait();
  } finally {
    libc.sigprocmask(SIG_BLOCK, before, null);
  }
}

export function watchSignals(loop: EventLoop, onSignal: (signal: Signal) => void): void {
  const handled = signalSet(signalBits(HANDLED));
  const fd = checked(libc.signalfd(-1, handled, O_NONBLOCK | O_CLOEXEC), "signalfd");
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
