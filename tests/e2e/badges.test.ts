import { middle } from "../../rig/x11/robot.ts";
import { channels } from "../../src/graphics/color.ts";
import { onHost } from "../support/far.ts";
import { assert, buttons, field, inEditor, until } from "../support/scenario.ts";

const isGreen = (color) => {
  const [red, green, blue] = channels(color);
  return green > red + 40 && green > blue + 40;
};

inEditor("items of every kind show a badge and a colour that follow Emacs", {
  config: buttons(...[
    { kind: "separator", label: "Heading" },
    { label: "Button", command: "ignore" },
    { kind: "toggle", label: "Toggle", icon: "lock" },
    { kind: "label", label: "Label" },
    { kind: "list", label: "List", items: ["a"] },
    { kind: "text", label: "Text" },
  ].map((item) => ({
    ...item,
    badge: "(and (> (buffer-size) 0) (buffer-size))",
    color: '(and (> (buffer-size) 0) "forest green")',
  }))),
}, async ({ editor, robot }) => {
  const names = ["Heading", "Button", "Toggle", "Label", "List", "Text"];
  const hasGreen = async (name) => robot.pixels(await editor.item(name)).some(isGreen);
  robot.type("abc");
  for (const name of names) {
    await field(editor, name, "badge", 3);
    await until(() => hasGreen(name), true);
  }
  robot.keys("C-a C-k");
  for (const name of names) {
    await until(async () => !("badge" in await editor.item(name)));
    await until(() => hasGreen(name), false);
  }
});

inEditor("a menu's entries have badges too", {
  config: buttons({
    label: "Menu",
    items: [{ label: "Sum", command: "ignore", badge: "(+ 1 2)", color: "error" }],
  }),
}, async ({ editor }) => {
  await editor.click("Menu");
  await field(editor, "Sum", "badge", 3);
  await field(editor, "Sum", "color", "error");
});

inEditor("a plugin changes a badge without disturbing what is typed in the item", {
  config: 'plugins = ["~/mark.ts"]',
  files: {
    "mark.ts": `export default function (eb) {
      const note = eb.button({ kind: "text", label: "Note", badge: 1, onChange() {} });
      eb.button({ label: "Mark", onPress: () => note.update({ badge: { text: '(a "b' } }) });
      eb.button({ label: "Clear", onPress: () => note.update({ badge: undefined }) });
    }`,
  },
}, async ({ editor, robot }) => {
  await field(editor, "Note", "badge", 1);
  await editor.click("Note");
  robot.type("draft");
  await field(editor, "Note", "value", "draft");
  await editor.ctl("press", "Mark");
  await field(editor, "Note", "badge", '(a "b');
  await editor.ctl("press", "Clear");
  await until(async () => !("badge" in await editor.item("Note")));
  assert.equal((await editor.item("Note")).value, "draft");
});

inEditor("a held button repeats, and no press is left over for a slow Emacs", {
  config: buttons(
    { label: "Quick", command: '(insert "x")', auto_repeat: true },
    { label: "Slow", command: '(progn (insert "s") (sleep-for 0.3))', auto_repeat: true },
  ),
}, async ({ editor, emacs, robot }) => {
  await editor.click("Quick");
  robot.type(".");
  await editor.text("x.");
  robot.move(middle(await editor.item("Slow")));
  robot.button(1, true);
  await emacs.until("(>= (buffer-size) 6)");
  robot.button(1, false);
  const atRelease = await emacs.eval("(buffer-size)");
  robot.type("!");
  await editor.text(/^x\.s+!$/);
  assert.ok(await emacs.eval("(buffer-size)") <= atRelease + 2);
});

inEditor("a plugin's button goes on repeating while its handler changes it", {
  config: 'plugins = ["~/count.ts"]',
  files: {
    "count.ts": `export default function (eb) {
      let count = 0;
      const button = eb.button({
        id: "count",
        label: "0",
        auto_repeat: true,
        onPress: () => button.update({ label: String(++count) }),
      });
    }`,
  },
}, async ({ editor, robot }) => {
  robot.move(middle(await editor.item("count")));
  robot.button(1, true);
  await until(async () => Number((await editor.item("count")).label) > 3);
  robot.button(1, false);
});

onHost("a far Emacs gives badges, and a held button waits for it", {
  config: buttons({
    label: "More",
    command: '(insert "x")',
    auto_repeat: true,
    badge: "(buffer-size)",
  }),
  roundTripMs: 200,
}, async ({ editor, emacs, robot }) => {
  await field(editor, "More", "badge", 0);
  robot.move(middle(await editor.item("More")));
  robot.button(1, true);
  await emacs.until("(>= (buffer-size) 4)");
  robot.button(1, false);
  const atRelease = await emacs.eval("(buffer-size)");
  robot.type("!");
  await editor.text(/^x+!$/);
  assert.ok(await emacs.eval("(buffer-size)") <= atRelease + 2);
});
