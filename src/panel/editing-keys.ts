import type { EditableText } from "./editable-text.ts";

export interface Clipboard {
  copy(text: string): void;
  paste(): void;
}

function byKey<T>(entries: Readonly<Record<string, T>>): ReadonlyMap<string, T> {
  return new Map(
    Object.entries(entries).flatMap(([keys, value]) =>
      keys.split(" ").map((key) => [key, value] as const)
    ),
  );
}

const MOTIONS = byKey<(text: EditableText) => number>({
  "C-f <right>": (text) => text.characterEdge(1),
  "C-b <left>": (text) => text.characterEdge(-1),
  "M-f C-<right> M-<right>": (text) => text.wordEdge(1),
  "M-b C-<left> M-<left>": (text) => text.wordEdge(-1),
  "C-e <end>": (text) => text.lineEdge(1),
  "C-a <home>": (text) => text.lineEdge(-1),
  "M-> C-<end>": () => Infinity,
  "M-< C-<home>": () => 0,
});

const EDITS = byKey<(text: EditableText, clipboard: Clipboard) => unknown>({
  "DEL S-DEL": (text) => text.deleteTo(text.characterEdge(-1)),
  "C-d <delete>": (text) => text.deleteTo(text.characterEdge(1)),
  "M-d C-<delete>": (text, { copy }) => copy(text.deleteTo(text.wordEdge(1))),
  "M-DEL C-DEL": (text, { copy }) => copy(text.deleteTo(text.wordEdge(-1))),
  "C-k": (text, { copy }) => copy(text.deleteTo(Math.max(text.lineEdge(1), text.caret + 1))),
  "C-w S-<delete>": (text, { copy }) => copy(text.deleteTo(text.caret)),
  "M-w C-c C-<insert>": (text, { copy }) => {
    copy(text.selectedText);
    text.select(text.caret, text.caret);
  },
  "C-y C-v S-<insert>": (_, { paste }) => paste(),
  "C-/ C-_ C-z": (text) => text.undo(),
  "C-SPC C-@": (text) => {
    text.select(text.caret, text.caret);
    text.markActive = true;
  },
});

/** Returns whether it is an editing key. With Shift, a motion selects. */
export function applyEditingKey(key: string, text: EditableText, clipboard: Clipboard): boolean {
  const unshifted = key.replace(/(^|-)S-/, "$1");
  const edit = EDITS.get(key);
  const motion = MOTIONS.get(unshifted);
  if (edit) edit(text, clipboard);
  else if (motion) text.moveTo(motion(text), key !== unshifted);
  return Boolean(edit ?? motion);
}
