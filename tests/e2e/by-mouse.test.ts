import { Editor, Instance } from "../../rig/session.ts";
import { choose, pick, uncovered } from "../support/editing.ts";
import { onHost } from "../support/far.ts";
import {
  assert,
  BINARY,
  buttons,
  field,
  inEditor,
  labels,
  onDesk,
  until,
} from "../support/scenario.ts";

const FOLDER = ".config/ebuttons";
const FILE = `${FOLDER}/ebuttons.toml`;
const config = `# mine\n\n${buttons({ label: "A", command: "ignore" })}`;
const written = (desk, wanted) => until(() => desk.has(FILE) && desk.read(FILE), wanted);
const lacks = (instance, label) => until(async () => !(await labels(instance)).includes(label));

async function fillIn(editor, values) {
  for (const [name, text] of Object.entries(values)) {
    await editor.item(name);
    await editor.ctl("set", name, text);
  }
  await editor.ctl("press", "OK");
}

/** Presses a button of a menu's form, and fills in the form that it opens. */
async function inEntry(editor, row, button, values) {
  await pick(editor, row, button);
  await lacks(editor, "Entries");
  await fillIn(editor, values);
  await editor.item("entries");
  await editor.painted();
}

inEditor(
  "a heading is added and edited, and a button can be put under it",
  { config },
  async ({ desk, editor }) => {
    await choose(editor, "A", "Add heading…");
    await fillIn(editor, { label: "Build" });
    await written(desk, `${config}\n[[button]]\nkind = "separator"\nlabel = "Build"\n`);
    await choose(editor, "Build", "Add button…");
    await fillIn(editor, { command: "compile" });
    await until(() => labels(editor), ["A", "Build", "Compile"]);
    await choose(editor, "Build", "Edit…");
    await fillIn(editor, { folded: "true", layout: "true" });
    await written(desk, /label = "Build"\nfolded = true\nlayout = "icons"\n/);
  },
);

inEditor(
  "a minor mode becomes a toggle that shows its state",
  { config },
  async ({ desk, editor, emacs, robot }) => {
    await choose(editor, "A", "Add button…");
    await pick(editor, "commands", "kill-region");
    await editor.ctl("set", "command", "whitespace-mode");
    await field(editor, "message", "label", /becomes a toggle/);
    await fillIn(editor, { label: "Spaces" });
    await field(editor, "Spaces", "kind", "toggle");
    await uncovered(editor);
    await editor.click("Spaces");
    await field(editor, "Spaces", "value", true);

    await choose(editor, "Spaces", "Edit…");
    await editor.item("value");
    await editor.ctl("set", "command", "read-only-mode");
    await field(editor, "value", "value", "(bound-and-true-p buffer-read-only)");
    await editor.ctl("press", "OK");
    await field(editor, "Spaces", "value", false);
    await uncovered(editor);
    robot.keys("C-x C-q");
    await field(editor, "Spaces", "value", true);

    await choose(editor, "A", "Add toggle…");
    await fillIn(editor, { command: "auto-fill-mode" });
    await written(
      desk,
      /kind = "toggle"\nlabel = "Auto fill mode"\ncommand = "auto-fill-mode"\nvalue = "\(bound-and-true-p auto-fill-function\)"/,
    );
    await emacs.eval(`(ebuttons-add-button 'global-hl-line-mode "Line") (global-hl-line-mode) t`);
    await field(editor, "Line", "value", true);
  },
);

inEditor(
  "words that are being searched for are no mistake",
  { config },
  async ({ editor, robot }) => {
    await choose(editor, "A", "Add button…");
    await editor.click("command");
    robot.type("lines sort");
    await until(async () => (await editor.item("commands")).items[0].label, "sort-lines");
    assert.equal((await editor.item("message")).label, "");
    assert.equal((await editor.item("command")).fault, undefined);
    await editor.click("OK");
    await field(editor, "message", "label", /choose one from the list/);
  },
);

inEditor("a menu is made with its entries and a submenu", { config }, async ({ desk, editor }) => {
  await choose(editor, "A", "Add menu…");
  await inEntry(editor, "new-entry", "Button…", { label: "Hi", command: '(insert "hi")' });
  await inEntry(editor, "new-entry", "Heading…", {});
  await editor.ctl("set", "new-entry", "Menu…");
  await editor.ctl("set", "new-entry", "Button…");
  await fillIn(editor, { command: "undo" });
  await editor.item("entries");
  await fillIn(editor, { label: "Inner" });
  await until(async () => (await editor.item("entries")).items.length, 3);
  assert.equal(desk.read(FILE), config);
  await fillIn(editor, { label: "Mine" });
  await written(
    desk,
    `${config}
[[button]]
kind = "menu"
label = "Mine"
items = [
  { label = "Hi", command = '(insert "hi")' },
  { kind = "separator" },
  { kind = "menu", label = "Inner", items = [{ label = "Undo", command = "undo" }] },
]
`,
  );
  await uncovered(editor);
  await editor.click("Mine");
  await editor.click("Hi");
  await editor.text("hi");
});

const menu = (...entries) =>
  `[[button]]\nlabel = "M"\ncommand = "(insert value)"\nitems = [\n${
    entries.map((one) => `  ${one}\n`).join("")
  }]\n`;

inEditor("a menu's entries are moved, edited and removed in one step, and keep their comments", {
  config: menu('"one", # first', '"two", # second', '"three",'),
}, async ({ desk, editor }) => {
  const first = desk.read(FILE);
  const usable = async () =>
    (await editor.item("entry")).items.filter(({ enabled }) => enabled).map(({ label }) => label);
  await choose(editor, "M", "Edit…");
  assert.deepEqual(await usable(), []);
  await pick(editor, "entries", "one");
  await until(usable, ["Edit…", "Move down", "Remove"]);
  await pick(editor, "entry", "Move down");
  await inEntry(editor, "entry", "Edit…", { icon: "star" });
  await editor.ctl("set", "entry", "Move down");
  await editor.ctl("set", "entry", "Move up");
  await until(async () => (await desk.windowTree()).match(/"form"/g).length, 1);
  await pick(editor, "entries", "three");
  await pick(editor, "entry", "Remove");
  await editor.click("OK");
  await written(desk, menu('"two", # second', '{ label = "one", icon = "star" }, # first'));
  await choose(editor, "M", "Undo edit");
  await written(desk, first);
});

inEditor("plugins are listed with what they do and their state, and switched in the file", {
  config: `plugins = ["~/far/away.ts"] # mine\n${config}`,
  files: {
    "far/away.ts": 'export default (eb) => void eb.button({ label: "Away", command: "ignore" });',
    [`${FOLDER}/broken.ts`]:
      '// Never works. Truly.\nexport default (eb) => { throw new Error("no luck"); };',
    [`${FOLDER}/helper.ts`]: "export const one = 1;",
  },
}, async ({ desk, editor }) => {
  const remark = async (name) => (await editor.item(name)).items[0].label;
  const first = desk.read(FILE);
  await choose(editor, "A", "Plugins…");
  await field(editor, "away.ts", "badge", "running");
  const listed = (await editor.list()).filter(({ id }) => id.startsWith("plugin/"));
  assert.deepEqual(listed.map(({ label }) => label), [
    "cua",
    "git",
    "tags",
    "tasks",
    "broken.ts",
    "away.ts",
  ]);
  for (const { items: [{ label }] } of listed.slice(0, 4)) {
    assert.match(label, /^[A-Z].{15,110}\.$/);
  }
  assert.equal(await remark("broken.ts"), "Never works.");
  for (const name of ["cua", "broken.ts", "away.ts"]) await editor.click(name);
  await written(
    desk,
    `# Switched off: "~/far/away.ts"\nplugins = ["cua", "./broken.ts"] # mine\n${config}`,
  );
  await field(editor, "cua", "badge", "running");
  await field(editor, "broken.ts", "badge", "failed");
  assert.match(await remark("broken.ts"), /no luck/);
  await lacks(editor, "Away");
  await editor.click("Close");
  await choose(editor, "A", "Plugins…");
  for (const name of ["cua", "broken.ts", "away.ts"]) await editor.click(name);
  await written(desk, first);
  await editor.item("Away");

  Deno.chmodSync(`${desk.home}/${FILE}`, 0o444);
  await editor.click("git");
  await field(editor, "message", "label", /it is read-only/);
  assert.equal((await editor.item("git")).value, false);
});

onDesk("a project's plugin is switched in the project's file", async (desk) => {
  desk.configure(config);
  const first = 'plugins = ["./p.ts"]\n';
  desk.write("work/ebuttons.toml", first);
  desk.write("work/p.ts", "export default () => {};");
  const cwd = `${desk.home}/work`;
  await desk.ebuttons(["trust"], { cwd });
  const editor = await Editor.start(desk, { cwd });
  await choose(editor, "A", "Plugins…");
  for (const state of ["off", "running"]) {
    await editor.click("p.ts");
    await field(editor, "p.ts", "badge", state);
  }
  assert.deepEqual([desk.read("work/ebuttons.toml"), desk.read(FILE)], [first, config]);
});

inEditor(
  "the file that an edit creates is the one that init writes",
  {},
  async ({ desk, editor }) => {
    await choose(editor, "Save", "Plugins…");
    await editor.click("cua");
    await field(editor, "cua", "badge", "running");
    const elsewhere = { env: { XDG_CONFIG_HOME: `${desk.home}/other` } };
    assert.equal((await desk.ebuttons(["init"], elsewhere)).status, 0);
    const names = (folder) =>
      [...Deno.readDirSync(`${desk.home}/${folder}`)].map(({ name }) => name).sort();
    assert.deepEqual(names(FOLDER), names("other/ebuttons"));
    for (const name of names(FOLDER)) {
      assert.equal(
        desk.read(`${FOLDER}/${name}`).replace('\nplugins = ["cua"]\n', "\n"),
        desk.read(`other/ebuttons/${name}`),
      );
    }
  },
);

for (const side of ["left", "bottom"]) {
  inEditor(`a panel that is hidden at the ${side} leaves a tab, which brings it back`, {
    config: `panel.side = "${side}"\n${config}`,
  }, async ({ editor, emacs }) => {
    const cells = "(* (frame-width) (frame-height))";
    const [bounds, before] = [await editor.bounds(), await emacs.eval(cells)];
    await choose(editor, "A", "Hide panel");
    await until(() => labels(editor), ["Show panel"]);
    await uncovered(editor);
    await editor.click("Show panel");
    await until(() => labels(editor), ["A"]);
    await emacs.until(cells, before);
    assert.deepEqual(await editor.bounds(), bounds);
  });
}

onDesk("a panel on its own shrinks to that tab", async (desk) => {
  desk.configure(`panel.width = 200\n${config}`);
  const panel = new Instance(desk, desk.spawn([BINARY, "panel", "--stdio", "-geometry", "+0+0"]));
  await panel.item("A");
  const before = await panel.bounds();
  await choose(panel, "A", "Hide panel");
  await until(async () => (await panel.bounds()).height < before.height / 2);
  await uncovered(panel);
  await panel.click("Show panel");
  await until(() => panel.bounds(), before);
  await panel.item("A");
});

inEditor("More calls an item without a label by its tooltip, icon or kind, never by its id", {
  flags: ["-geometry", "60x8"],
  config: buttons(
    ...Array.from({ length: 9 }, (_, n) => ({ label: `B${n}`, command: "ignore" })),
    { id: "inner-1", kind: "list", items: ["a"], help: "Changed files" },
    { id: "inner-2", kind: "text" },
    { id: "inner-3", icon: "arrow-up", command: "ignore" },
  ),
}, async ({ editor }) => {
  await editor.click("More");
  for (const label of ["Changed files…", "Text…", "Arrow up"]) await editor.item(label);
});

onHost(
  "a host can give a toggle only a variable's name as its state",
  { config },
  async ({ desk, editor, emacs }) => {
    await choose(editor, "A", "Add button…");
    await emacs.until("(featurep 'ebuttons-add)");
    await emacs.eval(`(defun ebuttons-add--state (_) "a) (ignore")`);
    await fillIn(editor, { command: "whitespace-mode" });
    await written(desk, /label = "Whitespace mode"\ncommand = "whitespace-mode"\n$/);
  },
);
