import {
  assert,
  assertHealthy,
  Editor,
  onDesk,
  SOILED_MEMORY,
  until,
} from "../support/scenario.ts";

// Two of these have no Latin letters.
for (const [layout, letter] of [["us", "a"], ["ru", "ф"], ["th", "ฟ"]]) {
  onDesk(`the rehearsal shows nothing and types nothing, on the layout ${layout}`, async (desk) => {
    await desk.run(["setxkbmap", layout]);
    const windows = desk.robot.watchWindows();
    const editor = await Editor.start(desk, { env: SOILED_MEMORY });
    await until(() => windows().destroyed >= 2);
    desk.robot.keys("#38");
    await editor.text(letter);
    assert.equal(await editor.emacs.eval("num-nonmacro-input-events"), 1);
    assert.equal(windows().shown, 1);
    await assertHealthy(editor);
  });
}
