import { fromUtf8 } from "../base/bytes.ts";
import { attempt } from "../base/files.ts";
import { dirname, join } from "../base/paths.ts";
import { Alarm } from "../base/timers.ts";
import { readSome } from "./channel.ts";
import { cString, libc, O_CLOEXEC, O_NONBLOCK, SystemError } from "./libc.ts";
import type { EventLoop } from "./loop.ts";

/** IN_ATTRIB, IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE and IN_DELETE. */
const CHANGES_WITHIN = 0x4 | 0x8 | 0x40 | 0x80 | 0x100 | 0x200;
/** IN_DELETE_SELF and IN_MOVE_SELF. */
const GOING = 0x400 | 0x800;
const IN_Q_OVERFLOW = 0x4000;
const [EMFILE, ENOSPC] = [24, 28];
const HEADER_BYTES = 16;
const MOST_LINKS = 40;
/** An editor saves in several steps; wait for the last. */
const SETTLE_MS = 60;

/**
 * Follows each path as the kernel would. Gives the real folders on the way, each with the names in
 * it that could change where a path leads: a link, the file itself, or the first part that is missing.
 */
function foldersOnTheWay(paths: readonly string[]): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>();
  for (const path of paths) {
    const parts = path.split("/");
    let [folder, links] = ["/", 0];
    for (let name = parts.shift(); name !== undefined; name = parts.shift()) {
      if (name === "..") folder = dirname(folder);
      if (name === "" || name === "." || name === "..") continue;
      const names = folders.get(folder) ?? new Set();
      folders.set(folder, names);
      const next = join(folder, name);
      const info = attempt(() => Deno.lstatSync(next));
      if (info?.isDirectory && parts.length > 0) {
        folder = next;
        continue;
      }
      names.add(name);
      const target = info?.isSymlink ? attempt(() => Deno.readLinkSync(next)) : undefined;
      if (target === undefined || ++links > MOST_LINKS) break;
      if (target.startsWith("/")) folder = "/";
      parts.unshift(...target.split("/"));
    }
  }
  return folders;
}

/** A file whose changes will not be seen. */
export interface Unwatched {
  readonly path: string;
  readonly reason: string;
}

function lastFailure(): string {
  const { code, reason } = new SystemError("inotify");
  return code === ENOSPC || code === EMFILE ? "the system has no file watches left" : reason;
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

  /** Replaces the set of watched files, whose paths are absolute. Returns those it cannot watch. */
  watch(paths: readonly string[]): Unwatched[] {
    this.#paths = paths;
    if (this.#fd < 0 && paths.length > 0) {
      this.#fd = libc.inotify_init1(O_NONBLOCK | O_CLOEXEC);
      if (this.#fd < 0) return [{ path: paths[0], reason: lastFailure() }];
      this.loop.watch(this.#fd, () => this.#read());
    }
    const watched = new Map<number, Set<string>>();
    const unwatched: Unwatched[] = [];
    // If watches run short, the folders that hold the files need them most.
    const folders = [...foldersOnTheWay(paths)].sort(([, a], [, b]) => b.size - a.size);
    for (const [folder, names] of folders) {
      // What goes on in a folder that is only passed through, such as /tmp, must not wake us.
      const mask = names.size > 0 ? GOING | CHANGES_WITHIN : GOING;
      const watch = libc.inotify_add_watch(this.#fd, cString(folder), mask);
      if (watch >= 0) watched.set(watch, names);
      else if (names.size > 0) {
        const reason = lastFailure();
        unwatched.push({ path: join(folder, [...names][0]), reason });
      }
    }
    for (const old of this.#names.keys()) {
      if (!watched.has(old)) libc.inotify_rm_watch(this.#fd, old);
    }
    this.#names = watched;
    return unwatched;
  }

  /** Drops pending changes, for a caller that is about to read the files anyway. */
  forgetChanges(): void {
    while (this.#fd >= 0 && this.#read());
    this.#settled.cancel();
  }

  /** Returns whether there was anything to read. */
  #read(): boolean {
    const events = new Uint8Array(4096);
    const view = new DataView(events.buffer);
    const count = readSome(this.#fd, events);
    for (let at = 0; at < count;) {
      const end = at + HEADER_BYTES + view.getUint32(at + 12, true);
      const name = fromUtf8(events.subarray(at + HEADER_BYTES, end)).replace(/\0+$/, "");
      const isOurs = this.#names.get(view.getInt32(at, true))?.has(name) ||
        (view.getUint32(at + 4, true) & (GOING | IN_Q_OVERFLOW)) !== 0;
      if (isOurs) this.#settled.set(SETTLE_MS);
      at = end;
    }
    return count > 0;
  }
}
