import { fromUtf8 } from "../base/bytes.ts";
import { attempt, exists } from "../base/files.ts";
import { basename, dirname, resolve } from "../base/paths.ts";
import { Alarm } from "../base/timers.ts";
import { readSome } from "./channel.ts";
import { cString, libc, O_CLOEXEC, O_NONBLOCK } from "./libc.ts";
import type { EventLoop } from "./loop.ts";

/** IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE and IN_DELETE. */
const CHANGES = 0x8 | 0x40 | 0x80 | 0x100 | 0x200;
const HEADER_BYTES = 16;
/** An editor saves in several steps; wait for the last. */
const SETTLE_MS = 60;

/** The path, and each one that its symbolic links lead through. */
function aliases(path: string): string[] {
  const chain = [path];
  while (chain.length < 16) {
    const last = chain[chain.length - 1];
    const target = attempt(() => Deno.readLinkSync(last));
    if (target === undefined) break;
    chain.push(resolve(attempt(() => Deno.realPathSync(dirname(last))) ?? dirname(last), target));
  }
  return chain;
}

/** Watches folders rather than files, so that a save by renaming and a new file are both seen. */
export class FileWatcher {
  #fd = -1;
  #paths: readonly string[] = [];
  #names = new Map<number, Set<string>>();
  readonly #settled: Alarm;

  constructor(private readonly loop: EventLoop, onChange: () => void) {
    this.#settled = new Alarm(loop, () => {
      this.watch(this.#paths);
      onChange();
    });
  }

  /** Replaces the set of watched files. Returns false when the system has no watches left. */
  watch(paths: readonly string[]): boolean {
    this.#paths = paths;
    if (this.#fd < 0 && paths.length > 0) {
      this.#fd = libc.inotify_init1(O_NONBLOCK | O_CLOEXEC);
      if (this.#fd < 0) return false;
      this.loop.watch(this.#fd, () => this.#read());
    }
    const names = new Map<number, Set<string>>();
    for (let path of paths.flatMap(aliases)) {
      while (!exists(dirname(path))) path = dirname(path);
      const watch = libc.inotify_add_watch(this.#fd, cString(dirname(path)), CHANGES);
      if (watch >= 0) names.set(watch, (names.get(watch) ?? new Set()).add(basename(path)));
    }
    for (const old of this.#names.keys()) if (!names.has(old)) libc.inotify_rm_watch(this.#fd, old);
    this.#names = names;
    return true;
  }

  #read(): void {
    const events = new Uint8Array(4096);
    const view = new DataView(events.buffer);
    const count = readSome(this.#fd, events);
    for (let at = 0; at < count;) {
      const end = at + HEADER_BYTES + view.getUint32(at + 12, true);
      const name = fromUtf8(events.subarray(at + HEADER_BYTES, end)).replace(/\0+$/, "");
      if (this.#names.get(view.getInt32(at, true))?.has(name)) this.#settled.set(SETTLE_MS);
      at = end;
    }
  }
}
