import { assertHealthy, Editor, onDesk, until, windowManager } from "./scenario.ts";

/** A test with a running editor under a window manager. */
export function managed(name, { files = {}, ...options }, body) {
  onDesk(name, async (desk) => {
    for (const [path, content] of Object.entries(files)) desk.write(path, content);
    await windowManager(desk, "openbox");
    const editor = await Editor.start(desk, options);
    await body({ desk, editor, emacs: editor.emacs, robot: desk.robot });
    if (editor.program.status === undefined) await assertHealthy(editor);
  });
}

/** The ids of the windows that show frames, the oldest first. */
export async function frameWindows(desk) {
  const found = (await desk.windowTree()).matchAll(/(0x\w+) .*\("ebuttons" "ebuttons"\)/g);
  return Array.from(found, ([, id]) => Number(id)).sort((a, b) => a - b);
}

export async function windowCount(desk, count) {
  await until(async () => (await frameWindows(desk)).length, count);
  return frameWindows(desk);
}

export const hasFocus = (desk, window) => until(() => desk.robot.focused(), window);

/** Types C-x 5 2, and waits until the new window has the keyboard. Returns all the windows. */
export async function newFrame(desk, emacs) {
  const count = (await frameWindows(desk)).length + 1;
  await emacs.eval("(setq frame-before (selected-frame)) t");
  desk.robot.keys("C-x 5 2");
  const windows = await windowCount(desk, count);
  await hasFocus(desk, windows.at(-1));
  await emacs.until("(and (not (eq frame-before (selected-frame))) (eq (frame-focus-state) t))");
  return windows;
}

/** Waits until Emacs's frame and the window's grid both have the size. */
export async function agreeOn(editor, columns, rows) {
  await editor.emacs.until("(vector (frame-width) (frame-total-lines))", [columns, rows]);
  // Dashes to the end of the mode line show how wide the grid is.
  await editor.emacs.eval(`(setq-default mode-line-end-spaces '("%-")) (force-mode-line-update t)`);
  await until(async () => {
    const lines = (await editor.ctl("screen")).split("\n");
    return [Math.max(...lines.map(({ length }) => length)), lines.length];
  }, [columns, rows]);
}
