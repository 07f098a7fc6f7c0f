import { asciiTwin, CHARACTER, ESC, type Key, META, SHIFT, SPC } from "./keys.ts";

/** One spelling for keys that Emacs treats alike: `ESC x` is `M-x`, and `S-a` is `A`. */
function canonical(keys: readonly Key[]): Key[] {
  const result: Key[] = [];
  for (let key of keys) {
    if (typeof key === "number" && key & SHIFT && (key & CHARACTER) > SPC) {
      const upper = String.fromCodePoint(key & CHARACTER).toUpperCase();
      key = key & ~CHARACTER & ~SHIFT | upper.codePointAt(0)!;
    }
    if (typeof key === "number" && !(key & META) && result.at(-1) === ESC) {
      result[result.length - 1] = key | META;
    } else result.push(key);
  }
  return result;
}

interface Node<T> {
  target?: T;
  readonly next: Map<Key, Node<T>>;
}

/** Passes keys through, except the sequences it has targets for. Targets are not looked up again. */
export class Keymap<T> {
  readonly #root: Node<T> = { next: new Map() };
  #at = this.#root;
  #held: Key[] = [];

  /** A later entry replaces an earlier one that it clashes with. */
  constructor(entries: Iterable<readonly [readonly Key[], T]>) {
    for (const [keys, target] of entries) {
      let node = this.#root;
      for (const key of canonical(keys)) {
        delete node.target;
        if (!node.next.has(key)) node.next.set(key, { next: new Map() });
        node = node.next.get(key)!;
      }
      node.target = target;
      node.next.clear();
    }
  }

  /** The target of a sequence of one key. */
  lookup(key: Key): T | undefined {
    return this.#root.next.get(key)?.target;
  }

  feed(key: Key, pass: (key: Key) => void, run: (target: T) => void): void {
    const next = this.#at.next.get(key) ?? this.#at.next.get(asciiTwin(key) ?? key);
    if (next === undefined) {
      this.release(pass);
      pass(key);
    } else if (next.target === undefined) {
      this.#at = next;
      this.#held.push(key);
    } else {
      this.#at = this.#root;
      this.#held = [];
      run(next.target);
    }
  }

  /** Gives up on an unfinished sequence and passes its keys on. */
  release(pass: (key: Key) => void): void {
    if (this.#held.length === 0) return;
    const held = this.#held;
    this.#at = this.#root;
    this.#held = [];
    held.forEach((key) => pass(key));
  }
}
