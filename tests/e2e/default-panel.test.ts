import { iconCodePoint } from "../../src/config/icons.ts";
import { contains } from "../../src/graphics/geometry.ts";
import { middle } from "../../rig/x11/robot.ts";
import {
  assert,
  buttons,
  Editor,
  field,
  inEditor,
  labels,
  onDesk,
  until,
} from "../support/scenario.ts";

const toolbar = async (editor) =>
  (await editor.list()).filter(({ id, kind }) => id.startsWith("toolbar/") && kind !== "separator")
    .map(({ label }) => label);
const offers = (editor, ...wanted) =>
  until(async () => {
    const found = await toolbar(editor);
    return wanted.filter((label) => !found.includes(label));
  }, []);

inEditor(
  "Help, a compilation, Info and mail get their own buttons, and the window keeps its size",
  {
    files: {
      "m.info": "\x1f\nFile: m.info,  Node: Top,  Next: Two\n\n\x1f\nFile: m.info,  Node: Two\n",
    },
  },
  async ({ editor, emacs }) => {
    const size = await editor.bounds();
    assert.equal(await emacs.eval("(featurep 'ebuttons-toolbar)"), null);
    await emacs.eval('(info "~/m.info") t');
    await field(editor, "toolbar/Previous", "enabled", false);
    await field(editor, "toolbar", "label", "Info");
    await editor.ctl("press", "toolbar/Next");
    await emacs.until("Info-current-node", "Two");

    await emacs.eval('(describe-function \'car) (pop-to-buffer "*Help*") t');
    await offers(editor, "Back", "Forward");

    await emacs.eval('(switch-to-buffer "work") (pop-to-buffer (compile "cat")) t');
    await until(() => toolbar(editor), ["Previous", "Next", "Stop", "Run again"]);

    await emacs.eval("(tool-bar-mode -1) (message-mail) t");
    await offers(editor, "Send", "Attach");
    await emacs.eval('(switch-to-buffer "work") t');
    await until(() => toolbar(editor), []);
    assert.equal(await emacs.eval('(and (get-buffer "*Warnings*") t)'), null);
    await editor.ctl("reload");
    assert.deepEqual(await editor.bounds(), size);
    await editor.expectNoMessage();
  },
);

inEditor(
  "a package's tool bar has its filters, toggles and nameless commands, and every icon exists",
  { config: buttons({ kind: "toolbar" }) },
  async ({ editor, emacs }) => {
    await emacs.eval(`(defvar on nil)
      (setq-local tool-bar-map (make-sparse-keymap))
      (tool-bar-add-item "odd" (lambda () (interactive) (insert "hi")) 'say-hello)
      (tool-bar-add-item "cut" 'ignore 'hidden :visible nil)
      (tool-bar-add-item "cut" 'ignore 'broken :enable '(car 1))
      (tool-bar-add-item "cut" (lambda () (interactive) (setq on (not on))) 'flip
                         :button '(:toggle . on))
      t`);
    await until(() => toolbar(editor), ["Say hello", "Broken", "Flip"]);
    await field(editor, "Broken", "enabled", false);
    await editor.click("Say hello");
    await editor.text("hi");
    await editor.click("Flip");
    await field(editor, "Flip", "value", true);
    const icons = await emacs.eval('(mapconcat #\'cdr ebuttons-toolbar-icons " ")');
    assert.deepEqual(icons.split(" ").filter((name) => !iconCodePoint(name)), []);
  },
);

const MANY = buttons(
  ...Array.from({ length: 16 }, (_, n) => ({ label: `Button ${n}`, command: "ignore" })),
  { label: "Numbers", command: "display-line-numbers-mode" },
);

inEditor("in a bar, the default panel starts with its trees folded, and fits", {
  config: 'panel.side = "top"',
  flags: ["a.el"],
}, async ({ editor }) => {
  await field(editor, "Numbers", "inView", true);
  await field(editor, "Files", "value", true);
  assert.ok(!(await labels(editor)).includes("More"));
});

for (const side of ["left", "top"]) {
  inEditor(
    `what does not fit in a panel on the ${side} is in More`,
    { config: `[window]\nrows = 20\ncolumns = 80\n[panel]\nside = "${side}"\n${MANY}` },
    async ({ editor, emacs }) => {
      await editor.item("Numbers");
      const listed = (await editor.list()).filter(({ kind }) => kind !== "menubar");
      const window = await editor.bounds();
      const seen = listed.filter(({ inView }) => inView);
      assert.ok(seen.every((item) => contains(window, middle(item))));
      await editor.click("More");
      const inMenu = await until(async () => {
        const all = await labels(editor);
        return all.length > listed.length && all.slice(listed.length);
      });
      const missing = listed.filter(({ inView, label }) => !inView && label !== "");
      assert.deepEqual(inMenu.filter(Boolean), missing.map(({ label }) => label));
      await editor.click("Numbers");
      await emacs.until("display-line-numbers-mode");
    },
  );
}

inEditor("a button that follows a mode's group is set apart from it", {
  config: buttons(
    { kind: "separator", label: "Code", modes: ["prog-mode"] },
    { label: "Comment", command: "ignore", modes: ["prog-mode"] },
    { kind: "toolbar" },
    { label: "Mine", command: "ignore" },
  ),
}, async ({ editor, emacs }) => {
  assert.deepEqual(await labels(editor), ["Mine"]);
  await emacs.eval("(prog-mode) t");
  await until(() => labels(editor), ["Code", "Comment", "", "Mine"]);
});

onDesk("Recent remembers files from one start to the next", async (desk) => {
  const odd = 'é "x".txt';
  for (const name of [odd, "gone.txt"]) desk.write(name, "x");
  const first = await Editor.start(desk, { flags: [odd] });
  await first.emacs.eval('(find-file "gone.txt") t');
  await until(() => desk.read(".local/state/ebuttons/recent-files"), /gone/);
  await desk.endPrograms();
  Deno.removeSync(`${desk.home}/gone.txt`);
  const second = await Editor.start(desk);
  await second.click("Recent");
  await second.item(`~/${odd}`);
  assert.ok(!(await labels(second)).includes("~/gone.txt"));
  await second.click(`~/${odd}`);
  await second.emacs.until("(buffer-name)", odd);
  assert.equal(await second.emacs.eval("(featurep 'recentf)"), null);
});

inEditor(
  "a question starts on No",
  { config: buttons({ label: "Erase", command: '(insert "yes")', confirm: true }) },
  async ({ editor, robot }) => {
    await editor.click("Erase");
    await field(editor, "No", "focused", true);
    robot.keys("Return");
    await until(() => labels(editor), ["Erase"]);
    robot.type("z");
    await editor.text("z");
  },
);
