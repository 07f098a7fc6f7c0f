import { utf8 } from "../base/bytes.ts";
import { EAGAIN, EINTR, errno, libc, O_NONBLOCK } from "./libc.ts";
import type { EventLoop, Watch } from "./loop.ts";

const F_SETFL = 4;
const READ_BYTES = 1 << 15;
/** A talkative peer gets this many reads before the other descriptors have their turn. */
const READS_PER_TURN = 16;

export function stopBlocking(fd: number): void {
  libc.fcntl(fd, F_SETFL, O_NONBLOCK);
}

/** Bytes read, 0 at the end of the stream, or -1 when there is nothing yet. */
export function readSome(fd: number, into: Uint8Array<ArrayBuffer>): number {
  const count = libc.read(fd, into, into.length);
  if (count >= 0) return count;
  return errno() === EAGAIN || errno() === EINTR ? -1 : 0;
}

export interface ChannelListener {
  /** The bytes are valid only during the call. */
  data?(bytes: Uint8Array): void;
  closed?(): void;
}

/** A non-blocking descriptor: what cannot be written now is queued, and reading goes on. */
export class Channel {
  /** Not shared, because a handler may read another channel before it is done with this one. */
  readonly #received = new Uint8Array(READ_BYTES);
  #queue: Uint8Array[] = [];
  #queued = 0;
  #open = true;
  #closeWhenSent = false;
  readonly #watch: Watch;

  constructor(
    loop: EventLoop,
    readonly fd: number,
    private readonly listener: ChannelListener = {},
  ) {
    this.#watch = loop.watch(fd, (readable, writable) => {
      if (writable) this.#sendQueued();
      if (readable) this.drain();
    });
  }

  get open(): boolean {
    return this.#open;
  }

  /** Bytes that the other side has yet to take. */
  get queued(): number {
    return this.#queued;
  }

  write(content: Uint8Array | string): void {
    if (!this.#open) return;
    const bytes = typeof content === "string" ? utf8(content) : content;
    const sent = this.#queued === 0 ? this.#send(bytes) : 0;
    if (sent === bytes.length) return;
    this.#queue.push(bytes.slice(sent));
    this.#queued += bytes.length - sent;
    this.#watch.wantWrite(true);
  }

  discardQueued(): void {
    this.#queue = [];
    this.#queued = 0;
    this.#watch.wantWrite(false);
  }

  /** Reads what has arrived, without waiting for the loop. Returns whether there was anything. */
  drain(): boolean {
    let reads = 0;
    while (reads < READS_PER_TURN && this.#open) {
      const count = readSome(this.fd, this.#received);
      if (count === 0) this.close();
      if (count <= 0) break;
      reads++;
      this.listener.data?.(this.#received.subarray(0, count));
      // A short read has emptied the descriptor, and asking again would delay an echo.
      if (count < 1024) break;
    }
    return reads > 0;
  }

  /** Closes once all that was written has been sent. */
  end(): void {
    this.#closeWhenSent = true;
    if (this.#queued === 0) this.close();
  }

  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#watch.cancel();
    this.discardQueued();
    libc.close(this.fd);
    this.listener.closed?.();
  }

  #send(bytes: Uint8Array): number {
    const sent = libc.write(this.fd, bytes as Uint8Array<ArrayBuffer>, bytes.length);
    if (sent >= 0) return sent;
    // On any other error the peer has gone, so drop the bytes. The next read closes the channel.
    return errno() === EAGAIN || errno() === EINTR ? 0 : bytes.length;
  }

  #sendQueued(): void {
    let whole = 0;
    for (const chunk of this.#queue) {
      const sent = this.#send(chunk);
      this.#queued -= sent;
      if (sent < chunk.length) {
        this.#queue[whole] = chunk.subarray(sent);
        break;
      }
      whole++;
    }
    this.#queue.splice(0, whole);
    if (this.#queued > 0) return;
    this.#watch.wantWrite(false);
    if (this.#closeWhenSent) this.close();
  }
}

/** Reads standard input, which must stay blocking because the shell shares it. */
export function watchStandardInput(
  loop: EventLoop,
  onData: (bytes: Uint8Array) => void,
  onEnd: () => void,
): void {
  const scratch = new Uint8Array(READ_BYTES);
  const watch = loop.watch(0, () => {
    const count = readSome(0, scratch);
    if (count > 0) onData(scratch.subarray(0, count));
    else if (count === 0) {
      watch.cancel();
      onEnd();
    }
  });
}
