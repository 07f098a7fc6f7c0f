import { middle } from "../../rig/x11/robot.ts";
import { Instance } from "../../rig/session.ts";
import {
  assert,
  BINARY,
  buttons,
  Editor,
  field,
  inEditor,
  onDesk,
  says,
  until,
  windowManager,
} from "../support/scenario.ts";

const MEMORY = ".local/state/ebuttons/panel.json";
const PADDING = 6;

const plain = (label, more) => ({ label, command: `(insert "${label}")`, ...more });
const heading = (label, more) => ({ kind: "separator", label, ...more });
const GROUPS = buttons(heading("One"), plain("A"), heading("Two", { folded: true }), plain("B"));

const sees = (instance, wanted) =>
  until(async () => {
    const listed = await instance.list();
    return listed.filter(({ kind, inView }) => kind === "button" && inView).map(({ id }) => id);
  }, wanted);
const remembered = (desk) => JSON.parse(desk.read(MEMORY)).panels.ebuttons;

function drag(robot, from, by) {
  robot.move(from);
  robot.button(1, true);
  for (const share of [0.5, 1]) robot.move({ x: from.x + Math.round(by * share), y: from.y });
  robot.button(1, false);
}

async function panelAlone(desk) {
  const panel = new Instance(desk, desk.spawn([BINARY, "panel", "--stdio"]));
  await panel.item("A");
  return panel;
}

for (const [side, direction] of [["left", 1], ["right", -1]]) {
  onDesk(`the edge of a panel on the ${side} is dragged, remembered and reset`, async (desk) => {
    const config = `[panel]\nside = "${side}"\nwidth = 150\n${GROUPS}`;
    const edgeOf = async (editor) => {
      const { x, width } = await editor.item("A");
      return { x: direction > 0 ? x + width + PADDING : x - PADDING - 1, y: 300 };
    };
    const isWide = (editor, width) => field(editor, "A", "width", width - 2 * PADDING);
    const first = await Editor.start(desk, { config });
    const [bounds, columns] = [await first.bounds(), await first.emacs.eval("(frame-width)")];
    await isWide(first, 150);
    drag(desk.robot, await edgeOf(first), 80 * direction);
    await isWide(first, 230);
    await first.emacs.until("(frame-width)", columns - 10);
    assert.deepEqual(await first.bounds(), bounds);
    await until(() => remembered(desk).width, 230);
    await desk.endPrograms();

    const second = await Editor.start(desk);
    await isWide(second, 230);
    assert.equal(await second.emacs.eval("(frame-width)"), columns);
    assert.equal(desk.read(".config/ebuttons/ebuttons.toml"), config);
    desk.robot.click(await edgeOf(second), 1, 2);
    await isWide(second, 150);
    drag(desk.robot, await edgeOf(second), -148 * direction);
    await isWide(second, 44);
    drag(desk.robot, await edgeOf(second), 980 * direction);
    await until(async () => (await second.item("A")).width > 800);
    await second.emacs.until("(<= 19 (frame-width) 25)");
  });
}

onDesk("a heading folds by mouse, keyboard and ctl, and stays so", async (desk) => {
  const first = await Editor.start(desk, { config: GROUPS });
  await sees(first, ["A"]);
  await first.click("One");
  await sees(first, []);
  await field(first, "One", "value", true);
  await first.ctl("press", "A");
  await first.text("A");
  desk.robot.keys("C-F9");
  await field(first, "One", "focused", true);
  desk.robot.keys("Down Right");
  await sees(first, ["B"]);
  await desk.endPrograms();

  const second = await Editor.start(desk);
  await sees(second, ["B"]);
  await second.ctl("press", "One");
  await sees(second, ["A", "B"]);
  assert.deepEqual(remembered(desk).folded, { Two: false });
});

onDesk("two windows keep each other's folds, and a damaged file is replaced", async (desk) => {
  desk.configure(GROUPS);
  desk.write(MEMORY, '{"version": 1, "panels": {"ebu');
  const [one, other] = [await panelAlone(desk), await panelAlone(desk)];
  await one.ctl("press", "One");
  await other.ctl("press", "Two");
  assert.deepEqual(remembered(desk).folded, { One: true, Two: false });

  const newer = '{"version": 2}';
  desk.write(MEMORY, newer);
  await one.ctl("press", "One");
  await field(one, "A", "inView", true);
  assert.equal(desk.read(MEMORY), newer);
});

inEditor("a fold that cannot be saved still holds, and says so", {
  config: GROUPS,
  files: { [`${MEMORY}/in-the-way`]: "" },
}, async ({ editor }) => {
  await editor.click("Two");
  await sees(editor, ["A", "B"]);
  await says(editor, /will not be remembered: cannot write/);
});

onDesk("the panel alone follows its folds, and remembers its width", async (desk) => {
  desk.configure(`[panel]\nwidth = 150\n${GROUPS}`);
  await windowManager(desk, "openbox");
  const panel = await panelAlone(desk);
  const size = (key) => async () => (await panel.bounds())[key];
  await until(size("width"), 150);
  await sees(panel, ["A", "ebuttons-quit"]);
  const height = await size("height")();
  await panel.ctl("press", "Two");
  await until(async () => await size("height")() > height);
  await sees(panel, ["A", "B", "ebuttons-quit"]);

  const { x, y } = await panel.bounds();
  drag(desk.robot, { x: x + 149, y: y + 20 }, 50);
  await until(size("width"), 200);
  await until(() => remembered(desk).widthAlone, 200);
  await desk.run(["wmctrl", "-i", "-r", String(await panel.window()), "-e", "0,-1,-1,260,-1"]);
  await until(() => remembered(desk).widthAlone, 260);
  await desk.endPrograms();
  assert.equal((await (await panelAlone(desk)).bounds()).width, 260);
});

onDesk("the panel alone keeps the height that its lists were given", async (desk) => {
  desk.configure(GROUPS + buttons({ kind: "list", label: "L", items: ["x"], command: "ignore" }));
  await windowManager(desk, "openbox");
  const panel = await panelAlone(desk);
  const window = String(await panel.window());
  await until(async () => (await desk.run(["xwininfo", "-id", window])).stdout, /IsViewable/);
  await panel.painted();
  await desk.run(["wmctrl", "-i", "-r", window, "-e", "0,-1,-1,-1,500"]);
  await until(async () => (await panel.bounds()).height, 500);
  await panel.painted();
  await panel.ctl("press", "Two");
  await field(panel, "L", "inView", true);
  await panel.painted();
  assert.equal((await panel.bounds()).height, 500);
});

inEditor("a folded heading under More unfolds from there", {
  config: `[window]\nrows = 10\n${buttons(...[..."stuvwxyz"].map((name) => plain(name)))}${GROUPS}`,
}, async ({ editor }) => {
  await editor.click("More");
  await editor.click("Two…");
  await field(editor, "B", "inView", true);
});

inEditor("a row of icons wraps, and each names itself in a tooltip", {
  config: `[panel]\nwidth = 120\n` + buttons(
    heading("Edit", { layout: "icons" }),
    ...["A", "B", "C", "D"].map((label) => plain(label, { icon: "star", help: "Types it" })),
  ),
}, async ({ editor, robot }) => {
  const [a, c, d] = await Promise.all(["A", "C", "D"].map((name) => editor.item(name)));
  assert.deepEqual([c.y, d.x, d.y > a.y], [a.y, a.x, true]);
  robot.move(middle(c));
  await field(editor, "tooltip", "label", "C\nTypes it");
  robot.click(c);
  robot.keys("C-F9");
  await field(editor, "Edit", "focused", true);
  robot.keys("Down Down Return");
  await editor.text("CD");
});

for (const [side, layout] of [["left", "icons"], ["left", "labels"], ["top", "icons"]]) {
  inEditor(`the debugger's ${layout} on the ${side} stay put between its windows`, {
    config: `[panel]\nside = "${side}"\n` + buttons(
      plain("A"),
      heading("Code", { modes: ["prog-mode"] }),
      plain("Comment", { modes: ["prog-mode"] }),
      { kind: "toolbar", layout },
    ),
  }, async ({ editor, emacs }) => {
    const debugging = "(setq-local gud-minor-mode 'gdb tool-bar-map gud-tool-bar-map) t";
    await emacs.eval(`(require 'gud) (defalias 'gud-next #'ignore) ${debugging}`);
    const before = await editor.item("toolbar/Next");
    assert.ok(before.inView);
    await emacs.eval(`(switch-to-buffer "a.c") (prog-mode) ${debugging}`);
    await editor.item("Comment");
    assert.deepEqual(await editor.item("toolbar/Next"), before);
  });
}

inEditor("an item that appears above the pointer waits for it to leave, or for a key", {
  config: buttons(plain("A", { visible: "(eq (% (point) 2) 0)" }), plain("B")),
}, async ({ editor, robot }) => {
  const before = await editor.item("B");
  await editor.click("B");
  await field(editor, "A", "inView", false);
  assert.deepEqual(await editor.item("B"), before);
  robot.move(await editor.cell(30, 10));
  await sees(editor, ["A", "B"]);

  const after = await editor.item("B");
  await editor.click("B");
  await sees(editor, ["B"]);
  assert.deepEqual(await editor.item("B"), after);
  robot.keys("C-e");
  await field(editor, "B", "y", before.y);
});
