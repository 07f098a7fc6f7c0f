import { fromUtf8 } from "../base/bytes.ts";
import { Channel, stopBlocking } from "./channel.ts";
import { checked, cString, libc, O_CLOEXEC, O_NOCTTY, O_RDWR } from "./libc.ts";
import type { EventLoop } from "./loop.ts";

const OPEN_FLAGS = O_RDWR | O_NOCTTY | O_CLOEXEC;
const TIOCSWINSZ = 0x5414n;
const FIONREAD = 0x541bn;
const TCGETS = 0x5401n;
const TCSETS = 0x5402n;
/** The word of struct termios that has the next two flags. */
const LOCAL_MODES = 3;
const ICANON = 2;
const NOFLSH = 0x80;
const TCIFLUSH = 0;
/** The line discipline holds 4,095 bytes, and looks at no more until some have been read. */
const NEARLY_FULL = 4000;
/** FIONREAD misses input that the kernel is still passing on, which may take up to this long. */
const HANDED_OVER_MS = 2000;

export interface PtyEnds {
  readonly master: number;
  /** Held open so that the master sees no hang-up before the program has opened its side. */
  readonly slave: number;
  readonly path: string;
}

export function openPty(columns: number, rows: number): PtyEnds {
  const master = checked(libc.posix_openpt(OPEN_FLAGS), "opening a terminal");
  checked(libc.unlockpt(master), "unlocking the terminal");
  stopBlocking(master);
  const name = new Uint8Array(128);
  libc.ptsname_r(master, name, BigInt(name.length));
  const path = fromUtf8(name.subarray(0, name.indexOf(0)));
  setSize(master, columns, rows);
  const slave = checked(libc.open(cString(path), OPEN_FLAGS), path);
  keepOutputOnQuit(slave);
  return { master, slave, path };
}

/** Without NOFLSH, C-g would discard the output that we have yet to read. */
function keepOutputOnQuit(slave: number): void {
  const termios = new Uint32Array(16);
  if (libc.ioctl(slave, TCGETS, termios) !== 0) return;
  termios[LOCAL_MODES] |= NOFLSH;
  libc.ioctl(slave, TCSETS, termios);
}

function setSize(master: number, columns: number, rows: number): void {
  libc.ioctl(master, TIOCSWINSZ, new Uint16Array([rows, columns, 0, 0]));
}

/** Our side of a terminal. */
export class Pty {
  readonly channel: Channel;
  readonly #slave: number;
  /** The bytes written since the last pause of HANDED_OVER_MS. */
  #burst = 0;
  #wroteAt = 0;

  constructor(loop: EventLoop, { master, slave }: PtyEnds, output: (bytes: Uint8Array) => void) {
    this.#slave = slave;
    this.channel = new Channel(loop, master, { data: output, closed: () => libc.close(slave) });
  }

  write(bytes: Uint8Array): void {
    this.channel.write(bytes);
    const now = performance.now();
    this.#burst = this.#uncounted(now) + bytes.length;
    this.#wroteAt = now;
  }

  resize(columns: number, rows: number): void {
    if (this.channel.open) setSize(this.channel.fd, columns, rows);
  }

  get readsLines(): boolean {
    const termios = new Uint32Array(16);
    return libc.ioctl(this.#slave, TCGETS, termios) === 0 && (termios[LOCAL_MODES] & ICANON) !== 0;
  }

  /** Reads all that the program wrote before it ended. */
  drainAll(): void {
    for (let reads = 0; reads < 1000 && this.channel.drain();) reads++;
  }

  /** Sends a byte that must act at once. Input that is in its way is dropped, as a quit would. */
  interrupt(byte: number): void {
    const waiting = new Int32Array(1);
    libc.ioctl(this.#slave, FIONREAD, waiting);
    if (this.channel.queued > 0 || waiting[0] + this.#uncounted(performance.now()) > NEARLY_FULL) {
      this.channel.discardQueued();
      libc.tcflush(this.#slave, TCIFLUSH);
      this.#burst = 0;
    }
    this.write(Uint8Array.of(byte));
  }

  /** An upper bound on the input that FIONREAD does not count yet. */
  #uncounted(now: number): number {
    return now - this.#wroteAt < HANDED_OVER_MS ? this.#burst : 0;
  }
}
