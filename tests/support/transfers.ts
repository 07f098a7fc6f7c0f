import { Buffer } from "node:buffer";
import { namesIn } from "../../src/base/files.ts";
import { assert, until } from "./scenario.ts";

/** Bytes in which no piece is like another. */
export function noise(length) {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += 1 << 16) {
    crypto.getRandomValues(bytes.subarray(at, at + (1 << 16)));
  }
  return bytes;
}

export const assertBytes = (path, bytes) =>
  assert.equal(Buffer.compare(Deno.readFileSync(path), bytes), 0, `${path} differs`);

export const holds = (folder, names) => until(() => namesIn(folder), names);

/** A notice about the host ignores a click that comes before it can have been read. */
export async function answer(editor, label) {
  const button = async () =>
    (await editor.list()).find((item) => item.label === label && item.kind === "button");
  await until(button);
  await until(async () => {
    const shown = await button();
    if (shown) editor.desk.robot.click(shown);
    return !await button();
  });
}

/** Has Emacs evaluate Lisp for a key. */
export async function byKey({ emacs, robot }, lisp) {
  await emacs.eval(`(global-set-key [f6] (lambda () (interactive) ${lisp})) t`);
  robot.keys("F6");
}

/** Where the text is on the screen. */
export async function placeOf(editor, text) {
  const rows = await until(async () => {
    const screen = await editor.ctl("screen");
    return screen.includes(text) ? screen.split("\n") : undefined;
  });
  const row = rows.findIndex((line) => line.includes(text));
  return editor.cell(rows[row].indexOf(text) + 1, row);
}
