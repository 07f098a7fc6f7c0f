import { asciiTwin, describeKey, type Key, printedBy } from "../input/keys.ts";

export interface KeyEvent {
  readonly type: "key";
  /** Spelt as by `kbd`. */
  readonly key: string;
  /** What it would insert. */
  readonly text?: string;
}

/** Gives keys that mean the same to a control one name: RET for Return and the keypad's Enter. */
export function keyEvent(key: Key): KeyEvent {
  const plain = typeof key === "number" || printedBy(key) !== undefined
    ? key
    : key.replace("kp-enter", "return").replace("kp-", "").replace(
      /^(S-)?(iso-lefttab|backtab)$/,
      "S-tab",
    );
  return { type: "key", key: describeKey(asciiTwin(plain) ?? plain), text: printedBy(key) };
}

/** How far a key moves in a column of things, `page` being a screenful. */
export function stepFor(key: string, page: number): number | undefined {
  const steps: Readonly<Record<string, number>> = {
    "<down>": 1,
    "C-n": 1,
    "<up>": -1,
    "C-p": -1,
    "<next>": page,
    "C-v": page,
    "<prior>": -page,
    "M-v": -page,
    "<end>": Infinity,
    "M->": Infinity,
    "<home>": -Infinity,
    "M-<": -Infinity,
  };
  return Object.hasOwn(steps, key) ? steps[key] : undefined;
}

/** The usable index nearest to `step` on from `from`; `from` itself if there is none that way. */
export function stepped(
  from: number,
  step: number,
  count: number,
  usable: (index: number) => boolean,
): number {
  const direction = Math.sign(step);
  const aim = Math.max(0, Math.min(count - 1, from + step));
  for (let index = aim; index >= 0 && index < count; index += direction) {
    if (usable(index)) return index;
  }
  for (
    let index = aim;
    (index - from) * direction > 0 && index >= 0 && index < count;
    index -= direction
  ) {
    if (usable(index)) return index;
  }
  return from;
}
