import { middle } from "../../rig/x11/robot.ts";
import { assert, buttons, field, inEditor, labels, until } from "../support/scenario.ts";

const config = buttons({
  kind: "menu",
  label: "Go",
  command: "(insert value)",
  items: [
    { label: "Top", command: "beginning-of-buffer" },
    { kind: "separator" },
    { label: "Off", enabled: "nil" },
    { label: "Words", items: ["alpha", { label: "beta", key: "<f7>" }] },
    { label: "Lisp", items: `'(("one" . "1") nil ("deep" :items ("two")))` },
    { label: "Wrap", kind: "toggle", command: "visual-line-mode", value: "visual-line-mode" },
  ],
});
const closed = (editor) => until(() => labels(editor), ["Go"]);

inEditor(
  "a menu opens, shows bindings, pulls right and runs an item",
  { config },
  async ({ editor, robot }) => {
    await editor.click("Go");
    await field(editor, "Top", "accelerator", "M-<");
    await field(editor, "Off", "enabled", false);
    robot.move(middle(await editor.item("Words")));
    await field(editor, "beta", "accelerator", "<f7>");
    await editor.click("alpha");
    await closed(editor);
    robot.keys("F7");
    await editor.text("alphabeta");
    await editor.ctl("press", "Go/Words/alpha");
    await editor.text("alphabetaalpha");
  },
);

inEditor(
  "a menu works by press, drag and release, and by keyboard",
  { config },
  async ({ editor, emacs, robot }) => {
    robot.move(middle(await editor.item("Go")));
    robot.button(1, true);
    robot.move(middle(await editor.item("Wrap")));
    robot.button(1, false);
    await emacs.until("visual-line-mode");
    await editor.click("Go");
    await field(editor, "Wrap", "value", true);
    robot.keys("Down Down Down Right");
    await field(editor, "one", "focused", true);
    robot.keys("Down Right Return");
    await editor.text("two");
  },
);

inEditor(
  "Escape and a click elsewhere dismiss a menu, and reach nothing else",
  { config },
  async ({ editor, emacs, robot }) => {
    const elsewhere = await editor.cell(60, 30);
    for (
      const dismiss of [
        () => robot.keys("Escape"),
        () => robot.click(elsewhere),
        () => editor.click("Go"),
      ]
    ) {
      await editor.click("Go");
      await editor.item("Top");
      await dismiss();
      await closed(editor);
    }
    robot.keys("x");
    await editor.text("x");
    assert.doesNotMatch(await emacs.eval("(key-description (recent-keys))"), /mouse-1|escape/);
  },
);

inEditor("a menu stays on the screen", {
  config: `panel.side = "right"\n${config}`,
  flags: ["-geometry", "40x4-0-0"],
}, async ({ editor }) => {
  await editor.click("Go");
  await editor.click("Words");
  await editor.item("alpha");
  for (const { x, y, width, height } of await editor.list()) {
    assert.ok(x >= 0 && y >= 0 && x + width <= 1280 && y + height <= 900);
  }
});

inEditor("a directory menu reads each level as it opens, and visits a file", {
  config: buttons({ kind: "menu", label: "Notes", directory: "~/notes" }),
  files: { "notes/sub/a.txt": "found" },
}, async ({ desk, editor }) => {
  const notes = `${desk.home}/notes`;
  for (const folder of ["empty", "huge"]) Deno.mkdirSync(`${notes}/${folder}`);
  for (let n = 0; n < 3000; n++) Deno.writeTextFileSync(`${notes}/huge/${n}`, "");
  Deno.symlinkSync(".", `${notes}/loop`);
  Deno.symlinkSync("self", `${notes}/self`);
  await editor.click("Notes");
  await field(editor, "empty", "enabled", false);
  await field(editor, "self", "enabled", false);
  await editor.click("huge");
  await editor.item("(1000 more)");
  desk.write("notes/sub/late.txt", "late");
  await editor.click("Notes/loop");
  await editor.click("Notes/loop/sub");
  await editor.click("late.txt");
  await editor.text("late");
});
