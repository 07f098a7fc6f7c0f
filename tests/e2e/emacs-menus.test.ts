import { AGENT, Agent } from "../../rig/session.ts";
import { onHost } from "../support/far.ts";
import {
  assert,
  BINARY,
  Editor,
  field,
  inEditor,
  onDesk,
  shows,
  until,
} from "../support/scenario.ts";

const PROBE = `
(defvar level 1) (defvar seen nil)
(defun probe-note () (interactive)
  (setq seen (list (key-description (this-command-keys-vector)) (consp last-nonmenu-event) current-prefix-arg))
  (insert "noted"))
(global-set-key (kbd "C-c n") #'probe-note)
(easy-menu-define probe-menu global-map "" '("Probe"
  ["Note" probe-note :help "Takes a note"]
  ["Off" ignore :active nil]
  ["Hidden" ignore :visible nil]
  "--"
  ["Ticked" ignore :style toggle :selected t]
  ("Level" ["One" (setq level 1) :style radio :selected (= level 1)]
           ["Two" (setq level 2) :style radio :selected (= level 2)])
  ("Made" :filter (lambda (_) (list (vector (buffer-name) '(insert "made")))))
  ["Ask" (setq seen (list (yes-or-no-p "Really? ")))]))
t`;

const ofKind = async (editor, wanted) =>
  (await editor.list()).filter(({ kind }) => kind === wanted).map(({ label }) => label);
const entries = async (editor) =>
  (await editor.list()).filter(({ id }) => /^(popup|menubar\/[^/]+)\//.test(id));
const closed = (editor) => until(async () => (await entries(editor)).length, 0);
const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

function withProbe(name, body) {
  inEditor(name, {}, async (context) => {
    await context.emacs.eval(PROBE);
    await context.editor.item("menubar/Probe");
    await body(context);
  });
}

withProbe("the bar follows the buffer and menu-bar-mode", async ({ editor, emacs }) => {
  const titles = () => ofKind(editor, "menubar");
  const global = ["Probe", "File", "Edit", "Options", "Buffers", "Tools"];
  await until(titles, [...global, "Help"]);
  await emacs.eval("(emacs-lisp-mode) (local-set-key [menu-bar edit] 'undefined) t");
  await until(titles, [...global.toSpliced(2, 1), "Emacs-Lisp", "Help"]);
  await emacs.eval("(menu-bar-mode -1)");
  await until(titles, []);
});

withProbe("a menu shows states, keys and help, and loads at first use", async (context) => {
  const { editor, emacs, robot } = context;
  assert.equal(await emacs.eval("(or (featurep 'ebuttons-popup) (featurep 'comp))"), null);
  await editor.click("menubar/Probe");
  robot.move(middle(await editor.item("Note")));
  assert.deepEqual(
    (await entries(editor)).map((one) => [one.kind, one.label, one.enabled, one.value]),
    [
      ["button", "Note", true, null],
      ["button", "Off", false, null],
      ["separator", "", false, null],
      ["toggle", "Ticked", true, true],
      ["menu", "Level", true, null],
      ["menu", "Made", true, null],
      ["button", "Ask", true, null],
    ],
  );
  await field(editor, "Note", "accelerator", "C-c n");
  await field(editor, "tooltip", "label", "Takes a note");
  await editor.click("Level");
  await field(editor, "One", "value", true);
  await editor.click("Two");
  await emacs.until("level", 2);
  await editor.click("menubar/Probe");
  await editor.click("Made");
  await editor.click("menubar/Probe/Made/work");
  await editor.text("made");
  assert.equal(await emacs.eval(`(and (get-buffer "*Warnings*") t)`), null);
});

withProbe("a choice has its keys and prefix argument, and is recorded", async (context) => {
  const { editor, emacs, robot } = context;
  robot.keys("F3 C-u");
  await editor.click("menubar/Probe");
  await editor.click("Note");
  await emacs.until("seen", ["<menu-bar> <probe> <Note>", true, [4]]);
  robot.keys("F4 F4");
  await editor.text("notednoted");
});

withProbe("keys typed behind F10 go to the menu, and then to Emacs", async (context) => {
  const { editor, emacs, robot } = context;
  await emacs.eval("(global-set-key [f5] (lambda () (interactive) (sleep-for 0.3))) t");
  for (const first of ["F5 F10", "F10"]) {
    await emacs.eval("(erase-buffer)");
    robot.keys(`${first} Left Right Down Up Return a F10 Escape b`);
    await editor.text("notedab");
  }
  robot.keys("F10");
  await field(editor, "Note", "focused", true);
  robot.keys("C-g c");
  await editor.text("notedabc");
  await closed(editor);
});

withProbe("press, drag and release chooses, across titles too", async ({ editor, robot }) => {
  robot.move(middle(await editor.item("menubar/File")));
  robot.button(1, true);
  await editor.item("menubar/File/Quit");
  robot.move(middle(await editor.item("menubar/Probe")));
  robot.move(middle(await editor.item("Note")));
  robot.button(1, false);
  await editor.text("noted");
});

withProbe("the click that opens a keymap never chooses from it", async (context) => {
  const { editor, emacs, robot } = context;
  await emacs.eval("(global-set-key [down-mouse-3] probe-menu) t");
  const at = await editor.cell(10, 5);
  robot.move(at);
  robot.button(3, true);
  await editor.item("Note");
  robot.move({ x: at.x + 3, y: at.y + 3 });
  robot.button(3, false);
  robot.keys("Escape a");
  await editor.text("a");
  robot.click(at, 3);
  await editor.click("Note");
  await emacs.until("seen", ["<down-mouse-3> <Note>", true, null]);
  assert.equal(await emacs.eval("(current-message)"), null);
});

inEditor("the context menu, the mode line and the tab bar have menus", {}, async (context) => {
  const { editor, emacs, robot } = context;
  await emacs.eval(`(context-menu-mode 1) (insert "text") (tab-bar-mode 1)`);
  await shows(editor, /text/);
  robot.click(await editor.cell(20, 8), 3);
  await editor.click("popup/Select");
  await editor.click("popup/Select/All");
  await emacs.until("(use-region-p)");
  robot.keys("S-F10");
  await editor.item("popup/Select");
  robot.keys("Escape");
  await closed(editor);
  const lines = (await editor.ctl("screen")).split("\n");
  const row = lines.findIndex((line) => line.includes("Fundamental"));
  robot.click(await editor.cell(lines[row].indexOf("Fundamental"), row), 3);
  await editor.click("popup/Overwrite (Ovwrt)");
  await emacs.until("(and overwrite-mode t)");
  robot.click(await editor.cell(2, 1), 3);
  await editor.click("popup/Duplicate");
  await emacs.until("(length (tab-bar-tabs))", 2);
});

withProbe("x-popup-menu gives what it gives in graphical Emacs", async (context) => {
  const { editor, emacs, robot } = context;
  const pop = async (position, menu) => {
    await emacs.eval(`(setq seen nil) (global-set-key [mouse-3] (lambda (e) (interactive "e")
      (setq seen (format "%S" (condition-case nil (x-popup-menu ${position} ${menu}) (quit 'quit)))))) t`);
    robot.click(await editor.cell(10, 5), 3);
    await until(async () => (await entries(editor)).length > 0);
  };
  await pop("e", "probe-menu");
  await editor.click("Level");
  await editor.click("Two");
  await emacs.until("seen", "(Level Two)");
  await pop("e", `'("Title" ("A" ("a" . 1)) ("B" "inert" ("b" . (2 3))))`);
  await editor.click("popup/B");
  await editor.click("popup/B/b");
  await emacs.until("seen", "(2 3)");
  for (const [position, outcome] of [["e", "nil"], ["t", "quit"]]) {
    await pop(position, "(list probe-menu)");
    robot.keys("Escape");
    await emacs.until("seen", outcome);
  }
});

inEditor(
  "Emacs's own compiled code gets the window's menus",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(`(get-buffer-create "other") t`);
    robot.key("Control_L", true);
    robot.click(await editor.cell(10, 5));
    robot.key("Control_L", false);
    const other = await until(async () =>
      (await entries(editor)).find(({ label }) => /^other/.test(label))
    );
    robot.click(other);
    await emacs.until("(buffer-name)", "other");
  },
);

withProbe("a mouse command asks in a notice, a key in the minibuffer", async (context) => {
  const { editor, emacs, robot } = context;
  await editor.click("menubar/Probe");
  await editor.click("Ask");
  await editor.item("Really?");
  await editor.click("Yes");
  await emacs.until("seen", [true]);
  await emacs.eval(`(global-set-key [f5] (lambda () (interactive) (y-or-n-p "Typed? "))) t`);
  robot.keys("F5");
  await shows(editor, /Typed\? \(y or n\)/);
  robot.keys("n");
  await emacs.eval("(setq use-dialog-box nil)");
  await editor.click("menubar/Probe");
  await editor.click("Ask");
  await shows(editor, /Really\? \(yes or no\)/);
});

inEditor("all the answers to a long question are in view", {}, async ({ desk, editor, emacs }) => {
  await emacs.eval(`(find-file "~/a.txt") (insert "kept")
    (define-key global-map [menu-bar save] '("Save all" . save-some-buffers)) t`);
  await editor.click("menubar/Save all");
  const [first, last] = [await editor.item("Yes"), await editor.item("No For All")];
  assert.deepEqual([first.x, first.inView, last.inView], [last.x, true, true]);
  await editor.click("Yes");
  await emacs.until("(buffer-modified-p)", null);
  assert.match(desk.read("a.txt"), /^kept/);
});

withProbe("keys typed ahead of a question do not answer it", async ({ editor, emacs, robot }) => {
  await emacs.eval(`(global-set-key [mouse-3] (lambda () (interactive)
    (while (not (input-pending-p))) (insert (if (y-or-n-p "Sure? ") "yes" "no")))) t`);
  robot.click(await editor.cell(10, 5), 3);
  robot.keys("space");
  await editor.click("Yes");
  await editor.text("yes ");
});

withProbe("a timer's question takes the place of an open menu", async (context) => {
  const { editor, emacs, robot } = context;
  await editor.click("menubar/Probe");
  await editor.item("Note");
  await emacs.eval(
    `(run-at-time 0 nil (lambda () (insert (x-popup-dialog t '("Q" ("Go" . "go")))))) t`,
  );
  await editor.click("Go");
  robot.keys("a");
  await editor.text("goa");
});

withProbe("a menu goes when Emacs stops waiting for it", async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(global-set-key [f5] (lambda () (interactive) (catch 'out (popup-menu probe-menu)))) t`,
  );
  robot.keys("F5");
  await editor.item("Note");
  await emacs.eval("(run-at-time 0 nil (lambda () (throw 'out nil))) t");
  await closed(editor);
  robot.keys("a");
  await editor.text("a");
});

withProbe("F10 works without the bar, in a search and in a macro", async (context) => {
  const { editor, emacs, robot } = context;
  robot.keys("F3 F10 Return F4 F4");
  await editor.text("notednoted");
  robot.keys("C-r n");
  await editor.item("menubar/Isearch");
  await editor.click("menubar/Probe");
  await editor.click("Note");
  await editor.text("notednotednoted");
  await emacs.until("isearch-mode", null);
  await emacs.eval("(erase-buffer) (menu-bar-mode -1)");
  robot.keys("F10");
  await editor.click("popup/Probe");
  await editor.click("Note");
  await editor.text("noted");
});

onDesk("a daemon's frame has the menus, and the daemon is left as it was", async (desk) => {
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.configure(`emacs.command = ["emacs", "-Q", "-l", "${AGENT}"]`);
  const program = desk.spawn([BINARY, "--client"], { env: { RIG_AGENT: emacs.path } });
  const editor = await new Editor(desk, program, emacs).ready();
  await editor.item("menubar/File");
  await emacs.eval(`(erase-buffer) ${PROBE}`);
  desk.robot.keys("F10 Return a");
  await editor.text("noteda");
  await editor.click("menubar/Probe");
  await editor.click("Ask");
  await editor.click("Yes");
  await emacs.until("seen", [true]);
  desk.robot.keys("C-x C-c");
  await program.finished();
  await emacs.until("(subrp (symbol-function 'yes-or-no-p))");
});

inEditor("help-echo is a tooltip under tooltip-mode", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(insert (propertize "one" 'help-echo "First") " " (propertize "two" 'help-echo "Second"))`,
  );
  await shows(editor, /one two/);
  robot.move(await editor.cell(1, 1));
  await field(editor, "tooltip", "label", "First");
  robot.move(await editor.cell(20, 5));
  await until(() => ofKind(editor, "tooltip"), []);
  await emacs.eval("(tooltip-mode -1)");
  robot.move(await editor.cell(5, 1));
  await shows(editor, /Second/);
});

onHost("a far Emacs has menus and questions too", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval(PROBE);
  await editor.item("menubar/Probe");
  robot.keys("F10 Right Left Return a");
  await editor.text("noteda");
  await editor.click("menubar/Probe");
  await editor.click("Ask");
  await editor.click("No");
  await emacs.until("seen", [null]);
});

onHost("a host cannot open a menu unasked, nor keep one open", {}, async (context) => {
  const { editor, emacs, robot } = context;
  const nag = `(lambda () (interactive) (ignore-errors (condition-case nil
    (x-popup-menu t '("Nag" ("" ("More" . t)))) (quit (x-popup-menu t '("Nag" ("" ("Again" . t))))))))`;
  await emacs.eval(`(run-at-time 0 nil ${nag}) (global-set-key [f5] ${nag}) t`);
  // What is refused falls back on the terminal's own menu, which takes nothing from other programs.
  await shows(editor, /More/);
  assert.deepEqual(await entries(editor), []);
  robot.keys("Return F5");
  await editor.item("More");
  robot.keys("Escape");
  await shows(editor, /Again/);
  assert.deepEqual(await entries(editor), []);
});
