import { attempt, namesIn } from "../src/base/files.ts";

const read = (path: string): string => attempt(() => Deno.readTextFileSync(path)) ?? "";

/** False for a process that has ended, even if no one has reaped it. */
export function isAlive(pid: number): boolean {
  return /\) [^Z]/.test(read(`/proc/${pid}/stat`));
}

/** Whether the process has a handler for the signal. */
export function catches(pid: number, signal: number): boolean {
  const [, mask = "0"] = /^SigCgt:\s+(\w+)/m.exec(read(`/proc/${pid}/status`)) ?? [];
  return (BigInt(`0x${mask}`) >> BigInt(signal - 1) & 1n) === 1n;
}

/** The lines of the kernel's tables of TCP sockets that belong to the process. */
export function tcpSocketsOf(pid: number): string[] {
  const inodes = namesIn(`/proc/${pid}/fd`).map((fd) =>
    /^socket:\[(\d+)/.exec(attempt(() => Deno.readLinkSync(`/proc/${pid}/fd/${fd}`)) ?? "")?.[1]
  );
  if (inodes.length === 0) throw new Error(`there is no process ${pid}`);
  const lines = (read("/proc/net/tcp") + read("/proc/net/tcp6")).trim().split("\n");
  return lines.filter((line) => inodes.includes(line.trim().split(/\s+/)[9]));
}

export function childrenOf(pid: number): number[] {
  return namesIn(`/proc/${pid}/task`).flatMap((thread) =>
    read(`/proc/${pid}/task/${thread}/children`).split(" ").filter(Boolean).map(Number)
  );
}

export function withDescendants(pid: number): number[] {
  return [pid, ...childrenOf(pid).flatMap(withDescendants)];
}

/** Every process that has the entry in its environment, wherever its parent has gone. */
export function processesWith(entry: string): number[] {
  return namesIn("/proc").map(Number).filter((pid) =>
    pid > 0 && read(`/proc/${pid}/environ`).split("\0").includes(entry) && isAlive(pid)
  );
}

function sum(texts: readonly string[], pattern: RegExp): number {
  return texts.flatMap((text) => [...text.matchAll(pattern)]).reduce(
    (total, [, number]) => total + Number(number),
    0,
  );
}

/** Proportional set size: a page that is shared counts in part. */
export function megabytes(pids: readonly number[]): number {
  return sum(pids.map((pid) => read(`/proc/${pid}/smaps_rollup`)), /^Pss:\s+(\d+)/gm) / 1024;
}

/** Memory that no file backs, which does not vary with what else is running. */
export function privateMegabytes(pid: number): number {
  return sum([read(`/proc/${pid}/status`)], /^RssAnon:\s+(\d+)/gm) / 1024;
}

function switchesByThread(pids: readonly number[]): Map<string, number> {
  return new Map(
    pids.flatMap((pid) =>
      namesIn(`/proc/${pid}/task`).map((thread) =>
        [
          thread,
          sum([read(`/proc/${pid}/task/${thread}/status`)], /ctxt_switches:\s+(\d+)/g),
        ] as const
      )
    ),
  );
}

/** Returns a function that counts from now. A thread that ends meanwhile counts once. */
export function countWakeUps(pids: readonly number[]): () => number {
  const before = switchesByThread(pids);
  return () => {
    const after = switchesByThread(pids);
    const ended = [...before.keys()].filter((thread) => !after.has(thread)).length;
    return [...after].reduce(
      (total, [thread, count]) => total + count - (before.get(thread) ?? 0),
      ended,
    );
  };
}
