// TCP on this machine's loopback. No other address can be named here.

import { EAGAIN, EINTR, errno, libc, O_CLOEXEC, O_NONBLOCK, SystemError } from "./libc.ts";
import type { EventLoop, Watch } from "./loop.ts";

const AF_INET = 2;
const AF_INET6 = 10;
const SOCK_STREAM = 1;
const SOL_SOCKET = 1;
const SO_REUSEADDR = 2;
const SO_LINGER = 13;
const IPPROTO_TCP = 6;
const TCP_NODELAY = 1;
const SHUT_WR = 1;
const EADDRINUSE = 98;
const MOST_TRIES = 20;

const mustWait = (): boolean => errno() === EAGAIN || errno() === EINTR;

function setOption(fd: number, level: number, name: number, ...values: number[]): void {
  libc.setsockopt(fd, level, name, Int32Array.from(values), 4 * values.length);
}

function listenOn(family: number, port: number): number | SystemError {
  const address = new Uint8Array(family === AF_INET ? 16 : 28);
  address.set([family, 0, port >> 8, port]);
  if (family === AF_INET) address.set([127, 0, 0, 1], 4);
  else address[23] = 1;
  const fd = libc.socket(family, SOCK_STREAM | O_NONBLOCK | O_CLOEXEC, 0);
  if (fd < 0) return new SystemError("cannot open a port");
  // Otherwise a port that was closed a moment ago would count as taken.
  setOption(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  if (libc.bind(fd, address, address.length) === 0 && libc.listen(fd, 128) === 0) return fd;
  const failure = new SystemError("cannot open a port");
  libc.close(fd);
  return failure;
}

function portOf(fd: number): number {
  const address = new Uint8Array(16);
  libc.getsockname(fd, address, Int32Array.of(address.length));
  return address[2] << 8 | address[3];
}

/**
 * Listens on the wanted port, or else on any. `localhost` may mean 127.0.0.1 or ::1, so a port
 * counts as free only if it is free on both. A machine without IPv6 has only the first.
 */
function claim(wanted: number, tries = MOST_TRIES): { port: number; fds: number[] } {
  const first = listenOn(AF_INET, wanted);
  if (typeof first !== "number") {
    if (wanted === 0) throw first;
    return claim(0);
  }
  const port = portOf(first);
  const second = listenOn(AF_INET6, port);
  if (typeof second === "number") return { port, fds: [first, second] };
  if (second.code !== EADDRINUSE) return { port, fds: [first] };
  libc.close(first);
  if (tries === 0) throw second;
  return claim(0, tries - 1);
}

/** A port of the loopback. While it does not accept, connections wait in the kernel. */
export class LoopbackPort {
  readonly number: number;
  readonly #fds: readonly number[];
  #watches: Watch[] = [];

  constructor(
    private readonly loop: EventLoop,
    wanted: number,
    private readonly accepted: (fd: number) => void,
  ) {
    ({ port: this.number, fds: this.#fds } = claim(wanted));
  }

  setAccepting(isAccepting: boolean): void {
    for (const watch of this.#watches) watch.cancel();
    this.#watches = (isAccepting ? this.#fds : []).map((fd) =>
      this.loop.watch(fd, () => {
        const client = libc.accept4(fd, null, null, O_NONBLOCK | O_CLOEXEC);
        if (client >= 0) this.accepted(client);
      })
    );
  }

  close(): void {
    this.setAccepting(false);
    for (const fd of this.#fds) libc.close(fd);
  }
}

/** An accepted connection, which keeps nothing: its owner reads and writes when it is ready. */
export class Stream {
  #watch: Watch | undefined;

  constructor(
    private readonly loop: EventLoop,
    private readonly fd: number,
    private readonly ready: () => void,
  ) {
    setOption(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  }

  want(reading: boolean, writing: boolean): void {
    if (reading || writing) {
      this.#watch ??= this.loop.watch(this.fd, this.ready, true);
      this.#watch.wantWrite(writing);
      this.#watch.wantRead(reading);
    } else {
      // poll(2) reports a hang-up unasked, and would do so again and again.
      this.#watch?.cancel();
      this.#watch = undefined;
    }
  }

  /** Bytes read, 0 at the end of the stream, -1 when there is nothing yet, or nothing if it is broken. */
  read(into: Uint8Array<ArrayBuffer>): number | undefined {
    const count = libc.read(this.fd, into, into.length);
    return count >= 0 || mustWait() ? count : undefined;
  }

  /** Bytes written, or nothing if the peer has gone. */
  write(bytes: Uint8Array<ArrayBuffer>): number | undefined {
    const count = libc.write(this.fd, bytes, bytes.length);
    if (count >= 0) return count;
    return mustWait() ? 0 : undefined;
  }

  /** The peer reads to the end, and may go on writing. */
  endWriting(): void {
    libc.shutdown(this.fd, SHUT_WR);
  }

  /** If `isBroken`, the peer gets an error, and so cannot take a part for the whole. */
  close(isBroken: boolean): void {
    this.want(false, false);
    if (isBroken) setOption(this.fd, SOL_SOCKET, SO_LINGER, 1, 0);
    libc.close(this.fd);
  }
}
