import { exists } from "../../base/files.ts";
import { LineSplitter } from "../../base/lines.ts";
import type { Scheduler } from "../../base/timers.ts";
import { Channel, stopBlocking } from "../../posix/channel.ts";
import type { EventLoop } from "../../posix/loop.ts";
import { Child, closeDescriptor, pipe, spawnOurselves } from "../../posix/process.ts";
import { signalName } from "../../posix/signals.ts";
import { GUEST_COMMAND } from "../guest-command.ts";

const LONGEST_MESSAGE = 32 << 20;
const LONGEST_PRINTED_LINE = 1 << 16;

/** The process in which a plugin runs. */
export interface Guest {
  write(line: string): void;
  kill(): void;
}

export interface GuestListener {
  message(line: string): void;
  printed(line: string): void;
  /** A line has outgrown its limit. */
  overflowed(): void;
  /** `how` completes the sentence "It …". */
  exited(how: string): void;
}

/** All that the supervisor needs of the operating system. */
export interface Platform extends Scheduler {
  now(): number;
  start(path: string, listener: GuestListener): Guest;
}

export function posixPlatform(loop: EventLoop): Platform {
  return {
    after: (milliseconds, run) => loop.after(milliseconds, run),
    now: () => performance.now(),
    start: (path, listener) => startGuest(loop, path, listener),
  };
}

function startGuest(loop: EventLoop, path: string, listener: GuestListener): Guest {
  if (!exists(path)) throw new Error(`there is no file ${path}`);
  const [down, up, printed] = [pipe(), pipe(), pipe()];
  let pid: number;
  try {
    pid = spawnOurselves(
      [GUEST_COMMAND, path, String(Deno.pid)],
      ["/dev/null", printed.writer, printed.writer, down.reader, up.writer],
    );
  } catch (error) {
    [down.writer, up.reader, printed.reader].forEach(closeDescriptor);
    throw error;
  } finally {
    [down.reader, up.writer, printed.writer].forEach(closeDescriptor);
  }
  [down.writer, up.reader, printed.reader].forEach(stopBlocking);
  const readLines = (fd: number, limit: number, receive: (line: string) => void): Channel => {
    const lines = new LineSplitter(limit, receive);
    return new Channel(loop, fd, { data: (bytes) => lines.push(bytes) || listener.overflowed() });
  };
  const input = new Channel(loop, down.writer);
  const outputs = [
    readLines(up.reader, LONGEST_MESSAGE, (line) => listener.message(line)),
    readLines(printed.reader, LONGEST_PRINTED_LINE, (line) => listener.printed(line)),
  ];
  const child = new Child(pid, ({ status, signal }) => {
    for (const output of outputs) output.drain();
    for (const channel of [input, ...outputs]) channel.close();
    listener.exited(signal ? `was ended by ${signalName(signal)}` : `exited with status ${status}`);
  });
  return { write: (line) => input.write(`${line}\n`), kill: () => child.kill("SIGKILL") };
}
