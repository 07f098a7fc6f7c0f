import { AGENT, Agent, Editor, Instance } from "../../rig/session.ts";
import { middle } from "../../rig/x11/robot.ts";
import { choose, disabledFor, pick, uncovered } from "../support/editing.ts";
import { onHost } from "../support/far.ts";
import {
  assert,
  BINARY,
  buttons,
  field,
  inEditor,
  labels,
  onDesk,
  ROOT,
  says,
  shows,
  until,
} from "../support/scenario.ts";

const FILE = ".config/ebuttons/ebuttons.toml";
const CHANGES = ["Edit…", "Move up", "Move down", "Remove"];
const ADDITIONS = ["Add button…", "Add toggle…", "Add menu…", "Add heading…"];
const inserting = (label) => ({ label, command: `(insert "${label}")` });
const config = `# mine\n\n${buttons(...["A", "B", "C"].map(inserting))}`;
const has = (instance, ...wanted) => until(() => labels(instance), wanted);

async function drag(instance, from, to) {
  const { robot } = instance.desk;
  await uncovered(instance);
  const [start, end] = [middle(await instance.item(from)), middle(await instance.item(to))];
  robot.move(start);
  robot.button(1, true);
  await instance.painted();
  robot.move(end);
  await instance.painted();
  robot.button(1, false);
}

inEditor(
  "the mouse alone makes a button, and the first edit writes the user's file",
  {},
  async (context) => {
    const { desk, editor, emacs } = context;
    const before = await labels(editor);
    assert.equal(await emacs.eval("(featurep 'ebuttons-add)"), null);
    await choose(editor, "Undo", "Add button…");
    await pick(editor, "commands", "kill-ring-save");
    await field(editor, "label", "value", "Kill ring save");
    await field(editor, "help", "value", /^Save the region/);
    await pick(editor, "icons", "star");
    await editor.click("OK");
    await has(editor, ...before.toSpliced(before.indexOf("Undo") + 1, 0, "Kill ring save"));
    assert.match(
      desk.read(FILE),
      /\nlabel = "Kill ring save"\ncommand = "kill-ring-save"\nicon = "star"\n/,
    );
    assert.equal((await desk.ebuttons(["check"])).status, 0);
  },
);

inEditor(
  "the form completes, searches, and shows a mistake before it saves",
  { config },
  async (context) => {
    const { desk, editor, robot } = context;
    await choose(editor, "B", "Edit…");
    await field(editor, "command", "value", '(insert "B")');
    await editor.ctl("set", "command", "(insert");
    await field(editor, "message", "label", /^Command: unbalanced Lisp/);
    await editor.ctl("set", "command", "sort-linse");
    await editor.click("OK");
    await field(editor, "message", "label", /no command "sort-linse"; did you mean "sort-lines"/);
    robot.keys("C-a C-k");
    robot.type("lines sort");
    await pick(editor, "commands", "sort-lines");
    await editor.ctl("set", "icon", "garbage");
    await editor.click("OK");
    await field(editor, "message", "label", /^Icon: there is no icon "garbage"/);
    assert.equal(desk.read(FILE), config);
    await pick(editor, "icons", "trash");
    await pick(editor, "modes", "Only in this mode, fundamental-mode");
    await editor.click("OK");
    await until(
      () => desk.read(FILE),
      /label = "B"\ncommand = "sort-lines"\nicon = "trash"\nhelp = .*\nmodes = \["fundamental-mode"\]\n/,
    );
  },
);

inEditor("items move by the menu and by a drag, and a removal can be undone", {
  config: `${config}\n${buttons({ label: "M", items: [inserting("x")] })}`,
}, async ({ desk, editor, robot }) => {
  const first = desk.read(FILE);
  await choose(editor, "A", "Move down");
  await has(editor, "B", "A", "C", "M");
  await drag(editor, "M", "B");
  await has(editor, "M", "B", "A", "C");
  await drag(editor, "M", "C");
  await has(editor, "B", "A", "C", "M");
  await drag(editor, "A", "B");
  await until(() => desk.read(FILE), first);
  await has(editor, "A", "B", "C", "M");
  await choose(editor, "B", "Remove");
  await has(editor, "A", "C", "M");
  await choose(editor, "A", "Undo removal");
  await has(editor, "A", "B", "C", "M");
  assert.equal(desk.read(FILE), first);

  await choose(editor, "B", "Remove");
  await has(editor, "A", "C", "M");
  desk.configure(desk.read(FILE).replace('label = "C"', 'label = "D"'));
  await has(editor, "A", "D", "M");
  await choose(editor, "A", "Undo removal");
  await has(editor, "A", "B", "D", "M");
  robot.keys("z");
  await editor.text("z");
});

inEditor("the keyboard opens the menu too, and a key or a way out of the panel ends a drag", {
  config,
}, async (context) => {
  const { desk, editor, robot } = context;
  const elsewhere = await editor.cell(30, 20);
  for (const leave of [() => robot.keys("Escape"), () => robot.move(elsewhere)]) {
    robot.move(middle(await editor.item("A")));
    robot.button(1, true);
    robot.move(middle(await editor.item("C")));
    leave();
    robot.button(1, false);
  }
  robot.keys("z");
  await editor.text("z");
  assert.equal(desk.read(FILE), config);
  robot.keys("C-F9");
  await field(editor, "A", "focused", true);
  robot.keys("S-F10");
  await field(editor, "Edit…", "focused", true);
  robot.keys("r Return");
  await has(editor, "B", "C");
});

onDesk("a link, permissions, line ends and the encoding stay", async (desk) => {
  const encoded = (text) =>
    new Uint8Array(
      Uint16Array.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, (c) => c.charCodeAt(0)).buffer,
    );
  const real = desk.write("dotfiles/panel.toml", encoded(config), 0o640);
  Deno.mkdirSync(`${desk.home}/.config/ebuttons`, { recursive: true });
  Deno.symlinkSync("../../dotfiles/panel.toml", `${desk.home}/${FILE}`);
  const editor = await Editor.start(desk);
  await choose(editor, "B", "Edit…");
  await editor.item("OK");
  await editor.ctl("set", "label", "Ω");
  await editor.click("OK");
  await has(editor, "A", "Ω", "C");
  assert.deepEqual(Deno.readFileSync(real), encoded(config.replace('label = "B"', 'label = "Ω"')));
  assert.equal(Deno.statSync(real).mode & 0o777, 0o640);
  assert.ok(Deno.lstatSync(`${desk.home}/${FILE}`).isSymlink);
  assert.equal([...Deno.readDirSync(`${desk.home}/dotfiles`)].length, 1);
});

onDesk("a project's item is edited in the project's file, which stays trusted", async (desk) => {
  desk.configure(config);
  desk.write("work/ebuttons.toml", buttons(inserting("P"), inserting("Q")));
  const cwd = `${desk.home}/work`;
  await desk.ebuttons(["trust"], { cwd });
  const editor = await Editor.start(desk, { cwd });
  await choose(editor, "Q", "Move up");
  await has(editor, "A", "B", "C", "Q", "P");
  assert.deepEqual(await disabledFor(editor, "Q"), ["Move up"]);
  await drag(editor, "Q", "B");
  await says(editor, /"Q" stays in its own file/);
  await editor.ctl("reload");
  await has(editor, "A", "B", "C", "Q", "P");
  assert.equal(desk.read(FILE), config);
});

inEditor("what cannot be edited is disabled, with the reason, and nothing is written", {
  config: `plugins = ["./p.ts"]\n${config}`,
  files: {
    ".Xdefaults": "ebuttons.label1: R\nebuttons.command1: ignore\n",
    ".config/ebuttons/p.ts":
      'export default (eb) => void eb.button({ label: "P", command: "ignore" });',
  },
}, async ({ desk, editor }) => {
  const [path, first] = [`${desk.home}/${FILE}`, desk.read(FILE)];
  assert.deepEqual(await disabledFor(editor, "P"), ["From the plugin p.ts", ...CHANGES]);
  assert.deepEqual(await disabledFor(editor, "R"), ["From the X resources", ...CHANGES]);
  assert.deepEqual(await disabledFor(editor, "C"), ["Move down"]);

  await choose(editor, "A", "Edit…");
  await editor.item("OK");
  await editor.ctl("set", "label", "Z");
  const changed = first.replace('label = "C"', 'label = "D"');
  desk.configure(changed);
  await editor.item("D");
  await editor.click("OK");
  await field(editor, "message", "label", /has changed meanwhile/);
  assert.equal(desk.read(FILE), changed);
  await editor.click("OK");
  await has(editor, "R", "Z", "B", "D", "P");

  const saved = desk.read(FILE);
  desk.write(FILE, saved.replace('label = "D"', 'label = "E"'), 0o444);
  await editor.item("E");
  assert.deepEqual(await disabledFor(editor, "B"), [
    "ebuttons.toml cannot be written",
    ...CHANGES,
    "Undo edit",
    ...ADDITIONS,
  ]);
  await drag(editor, "B", "E");
  await says(editor, /Nothing is saved in ~\/.config\/ebuttons\/ebuttons.toml: it is read-only/);
  desk.configure(`${saved}oops`);
  await says(editor, /oops/);
  assert.deepEqual(await disabledFor(editor, "B"), [
    "The configuration has a mistake",
    ...CHANGES,
    "Undo edit",
    ...ADDITIONS,
  ]);
  await drag(editor, "B", "E");
  await says(editor, /Nothing is changed until this is mended: .*oops/);
  assert.equal(Deno.readTextFileSync(path), `${saved}oops`);
});

inEditor("a keymap's button keeps its id, and cannot be removed", {
  config: `keymap."<f6>".press = "A"\n${config}`,
}, async ({ editor, robot }) => {
  assert.deepEqual(await disabledFor(editor, "A"), [
    "A key in [keymap] presses it",
    "Move up",
    "Remove",
  ]);
  await choose(editor, "A", "Edit…");
  await editor.item("OK");
  await editor.ctl("set", "label", "Z");
  await editor.click("OK");
  await has(editor, "Z", "B", "C");
  robot.keys("F6");
  await editor.text("A");
});

inEditor(
  "M-x ebuttons-add-button offers the last command and the last macro",
  { config },
  async (context) => {
    const { desk, editor, emacs, robot } = context;
    const add = async (offer, answer) => {
      robot.keys("M-x");
      robot.type("ebuttons-add-button\n");
      await shows(editor, offer);
      robot.type(`\n\n${answer}`);
    };
    robot.keys("M-S-comma");
    await add(/default beginning-of-buffer/, "n");
    await has(editor, "A", "B", "C", "Beginning of buffer");
    robot.keys("F3 h i space S-apostrophe C-a F4");
    await add(/default Last keyboard macro/, "y");
    await editor.click("Macro");
    await editor.text('hi "hi "');
    assert.match(desk.read(FILE), /\(kbd .*\nmodes = \["fundamental-mode"\]\n$/);
    await emacs.eval(`(ebuttons-add-button 'undo "A") t`);
    await field(editor, "A-2", "label", "A");
    await assert.rejects(emacs.eval(`(ebuttons-add-button 'car "X")`), /not the name of a command/);
    await assert.rejects(emacs.eval(`(ebuttons-add-button "(a" "X")`), /unbalanced/);
  },
);

onDesk("a panel on its own, and a frame of a daemon, can be edited too", async (desk) => {
  const emacs = new Agent(desk.scratchPath("agent"));
  const start = `emacs.command = ["emacs", "-Q", "-l", "${AGENT}"]\n`;
  desk.configure(start + config);
  const open = (...words) =>
    new Instance(desk, desk.spawn([BINARY, ...words], { env: { RIG_AGENT: emacs.path } }));
  const client = open("--client", "-geometry", "40x20+400+0");
  await shows(client, /scratch/);
  await emacs.eval(`(ebuttons-add-button 'undo "U") t`);
  await has(client, "A", "B", "C", "U");
  const panel = open("panel", "--stdio", "-geometry", "+0+0");
  await panel.item("Quit");
  assert.deepEqual(await disabledFor(panel, "Quit"), ["The panel's own button", ...CHANGES]);
  await choose(panel, "B", "Add button…");
  await panel.item("OK");
  await panel.ctl("set", "command", "yank");
  await panel.click("OK");
  await has(client, "A", "B", "Yank", "C", "U");
});

onHost(
  "a host's button is written only once the user has said yes",
  { config },
  async (context) => {
    const { desk, editor, emacs, robot } = context;
    const add = `(ebuttons-add-button 'undo "U") t`;
    const first = desk.read(FILE);
    await assert.rejects(emacs.eval(add), /did not follow a key/);
    for (const [answer, typed] of [["No", "ay "], ["Yes", "ay ay "]]) {
      assert.equal(desk.read(FILE), first);
      robot.move(await editor.cell(1, 1));
      robot.keys("a");
      await editor.text(/a$/);
      await emacs.eval(add);
      await field(editor, "No", "focused", true);
      robot.keys("y space");
      await editor.text(typed);
      await editor.click(answer);
      await until(async () => !(await labels(editor)).includes("No"));
    }
    await has(editor, "A", "B", "C", "U");
  },
);

const BUILT_IN = Deno.readTextFileSync(`${ROOT}/ebuttons.toml`);

inEditor(
  "beside a copy of the built-in default, an edit goes to the user's file, and the copy is watched",
  { files: { "ebuttons.toml": BUILT_IN } },
  async ({ desk, editor }) => {
    await editor.expectNoMessage();
    await choose(editor, "Undo", "Remove");
    await until(async () => !(await labels(editor)).includes("Undo"));
    assert.match(desk.read(FILE), /label = "Search"/);
    assert.equal(desk.read("ebuttons.toml"), BUILT_IN);
    desk.write("ebuttons.toml", `${BUILT_IN}\n`);
    await says(editor, /is not trusted/);
  },
);
