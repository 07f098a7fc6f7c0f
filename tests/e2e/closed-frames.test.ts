import { agreeOn, newFrame, windowCount } from "../support/frames.ts";
import { inspectableBinary, objectsWith } from "../support/heap.ts";
import { assert, Editor, onDesk, until, windowManager } from "../support/scenario.ts";

/** Properties of a window's panel, of its screen, and of the terminal's buffers inside that. */
const PARTS = ["appearance", "firstDirty", "ybase"];

onDesk("a closed window is let go, whatever was done in it", async (desk) => {
  await windowManager(desk, "openbox");
  const editor = await Editor.start(desk, { binary: await inspectableBinary(desk) });
  const { emacs } = editor;
  const descriptors = () => [...Deno.readDirSync(`/proc/${editor.program.pid}/fd`)].length;
  const before = await objectsWith(editor, PARTS);
  const open = descriptors();
  for (const name of PARTS) assert.ok(before[name] > 0, name);
  for (let round = 0; round < 3; round++) {
    const [, second] = await newFrame(desk, emacs);
    desk.robot.type("some text");
    await emacs.eval("(set-frame-size nil 30 25) t");
    await agreeOn(editor, 30, await emacs.eval("(frame-total-lines)"));
    await editor.click("Buffers");
    await editor.item("work");
    desk.robot.keys("Escape");
    desk.robot.closeWindow(second);
    await windowCount(desk, 1);
  }
  // The terminal is the last thing to be closed.
  await until(() => descriptors() <= open);
  assert.deepEqual(await objectsWith(editor, PARTS), before);
});
