import { AGENT, Agent, FONT } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import {
  agreeOn,
  frameWindows,
  hasFocus,
  managed,
  newFrame,
  windowCount,
} from "../support/frames.ts";
import {
  assert,
  BINARY,
  Editor,
  inEditor,
  labels,
  onDesk,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";

const FRAMES = "(length (frame-list))";
const textOf = (buffer) => `(with-current-buffer "${buffer}" (buffer-string))`;

/** Two windows: the first shows "work", and the second, which has the keyboard, "other". */
async function twoBuffers({ desk, emacs }) {
  const windows = await newFrame(desk, emacs);
  await emacs.eval('(switch-to-buffer "other") t');
  return windows;
}

managed("C-x 5 2 opens a window with a panel of its own, and C-x 5 o goes round", {
  config: '[[button]]\nlabel = "In Lisp"\ncommand = "ignore"\nmodes = ["emacs-lisp-mode"]',
}, async (context) => {
  const { desk, editor, emacs, robot } = context;
  const [first, second] = await twoBuffers(context);
  await emacs.eval("(emacs-lisp-mode)");
  robot.type("two");
  await shows(editor, /^two/m);
  await editor.item("In Lisp");
  robot.keys("C-x 5 o");
  await hasFocus(desk, first);
  robot.type("one");
  await emacs.until(textOf("work"), "one");
  assert.ok(!(await labels(editor)).includes("In Lisp"));
  await emacs.eval("(raise-frame (next-frame))");
  await hasFocus(desk, second);
  await emacs.until("(buffer-name)", "other");
  robot.focus(first);
  await emacs.until("(buffer-name)", "work");
});

inEditor("frames work without a window manager", {}, async (context) => {
  const [first] = await twoBuffers(context);
  context.robot.keys("C-x 5 0");
  assert.deepEqual(await windowCount(context.desk, 1), [first]);
  await hasFocus(context.desk, first);
});

managed("closing a window deletes its frame, even the first, and the last asks", {}, async (it) => {
  const { desk, editor, emacs, robot } = it;
  await newFrame(desk, emacs);
  const [first, second, third] = await newFrame(desk, emacs);
  robot.closeWindow(first);
  assert.deepEqual(await windowCount(desk, 2), [second, third]);
  robot.closeWindow(third);
  await windowCount(desk, 1);
  await emacs.until(FRAMES, 1);
  await hasFocus(desk, second);
  await emacs.eval('(find-file "~/notes") (insert "unsaved")');
  robot.keys("C-x b");
  await shows(editor, /Switch to buffer/);
  robot.keys("C-g");
  // Not by asking Emacs: a C-g that comes as it accepts the agent's connection ends only that.
  await shows(editor, /^Quit$/m);
  await emacs.until("(minibuffer-depth)", 0);
  await emacs.eval("(setq use-dialog-box nil)");
  robot.closeWindow(second);
  await shows(editor, /Save file/);
  robot.keys("y");
  assert.equal((await editor.program.finished()).status, 0);
  assert.match(desk.read("notes"), /^unsaved/);
});

managed("no key is lost when Lisp deletes the frame that was typed in", {}, async (context) => {
  const { desk, emacs, robot } = context;
  const [first] = await twoBuffers(context);
  robot.type("x");
  await emacs.until(textOf("other"), "x");
  await emacs.eval("(delete-frame)");
  await windowCount(desk, 1);
  await hasFocus(desk, first);
  robot.type("all");
  await emacs.until(textOf("work"), "all");
});

managed("C-x 5 1 leaves one window, and C-x C-c ends them all", {}, async (it) => {
  const { desk, editor, emacs, robot } = it;
  await newFrame(desk, emacs);
  const windows = await newFrame(desk, emacs);
  robot.keys("C-x 5 1");
  assert.deepEqual(await windowCount(desk, 1), windows.slice(2));
  await newFrame(desk, emacs);
  robot.keys("C-x C-c");
  assert.deepEqual(await editor.program.finished(), { status: 0, stdout: "", stderr: "" });
});

managed("a closed window leaves nothing behind", {}, async ({ desk, editor, emacs, robot }) => {
  const descriptors = () => [...Deno.readDirSync(`/proc/${editor.program.pid}/fd`)].length;
  const [first] = await frameWindows(desk);
  const terminals = () =>
    [...Deno.readDirSync(`/proc/${editor.program.pid}/fd`)].filter(({ name }) =>
      Deno.readLinkSync(`/proc/${editor.program.pid}/fd/${name}`).includes("ptmx")
    ).length;
  const openAndClose = async () => {
    await newFrame(desk, emacs);
    robot.keys("C-x 5 0");
    await windowCount(desk, 1);
    await hasFocus(desk, first);
    await until(terminals, 1);
    await editor.painted();
  };
  await openAndClose();
  const before = [descriptors(), robot.resourcesOf(first)];
  // The first window makes a few things when it first needs them. A leak would add one each time.
  const rounds = 4;
  for (let round = 0; round < rounds; round++) await openAndClose();
  await until(() => descriptors() <= before[0] && robot.resourcesOf(first) < before[1] + rounds);
  assert.deepEqual(
    await emacs.eval("(vector (length (terminal-list)) (length ebuttons-link-all))"),
    [1, 1],
  );
});

managed("make-frame takes a size and a place, and a frame follows its window", {}, async (it) => {
  const { desk, emacs } = it;
  const size = "(vector (frame-width made) (frame-height made))";
  await emacs.eval(
    "(setq made (make-frame '((width . 50) (height . 12) (left . 300) (top . 200)))) t",
  );
  assert.deepEqual(await emacs.eval(size), [50, 12]);
  const [, made] = await windowCount(desk, 2);
  const { stdout } = await desk.run(["xwininfo", "-id", String(made)]);
  assert.match(stdout, /Absolute upper-left X: +30\d\n/);
  await emacs.eval("(toggle-frame-maximized made)");
  await emacs.until("(> (frame-width made) 100)");
});

managed("the minibuffer follows the user to another window", {}, async (context) => {
  const { desk, editor, emacs, robot } = context;
  const [first, second] = await twoBuffers(context);
  robot.keys("M-S-semicolon");
  robot.type("(setq answer ");
  await shows(editor, /Eval: \(setq answer/);
  robot.focus(first);
  await shows(editor, /work[^]*Eval: \(setq answer/);
  await emacs.eval("(select-window (minibuffer-window)) t");
  robot.type("42)");
  robot.keys("Return");
  await emacs.until("(bound-and-true-p answer)", 42);
  await hasFocus(desk, second);
  robot.type("after");
  await emacs.until(textOf("other"), "after");
  robot.keys("M-x");
  await shows(editor, /M-x/);
  robot.focus(first);
  await shows(editor, /work[^]*M-x/);
  robot.keys("C-bracketright");
  await emacs.until("(minibuffer-depth)", 0);
});

managed("another window's loss of the keyboard leaves the minibuffer alone", {}, async (it) => {
  const { desk, editor, emacs, robot } = it;
  const [first, second] = await twoBuffers(it);
  robot.keys("C-x 5 o");
  await hasFocus(desk, first);
  // Emacs is busy while the keyboard moves, so it hears of that only at the prompt.
  await emacs.eval(
    `(global-set-key [f5] (lambda () (interactive) (write-region "" nil "~/busy" nil 0)
    (while (not (file-exists-p "~/go"))) (read-string "Name: "))) t`,
  );
  robot.keys("F5");
  await until(() => desk.has("busy"));
  robot.focus(second);
  robot.focus(first);
  await editor.painted();
  desk.write("go", "");
  await emacs.until(
    "(and (= (minibuffer-depth) 1) (not (seq-some #'ebuttons-events-next ebuttons-link-all)))",
  );
  await shows(editor, /work[^]*Name:/);
});

managed("a recursive edit in one window leaves the others usable", {}, async (context) => {
  const { editor, emacs, robot } = context;
  const [first] = await twoBuffers(context);
  await emacs.eval("(global-set-key [f5] #'recursive-edit) t");
  robot.keys("F5");
  await emacs.until("(recursion-depth)", 1);
  robot.focus(first);
  await emacs.until("(buffer-name)", "work");
  robot.type("inside");
  robot.keys("C-a M-x");
  await shows(editor, /work[^]*M-x/);
  robot.type("upcase-word");
  robot.keys("Return");
  await emacs.until(textOf("work"), "INSIDE");
  assert.equal(robot.focused(), first);
  robot.keys("C-e C-M-c");
  await emacs.until("(recursion-depth)", 0);
  robot.type(" out");
  await emacs.until(textOf("work"), "INSIDE out");
});

managed("a command can make a frame and ask in it", {}, async ({ desk, editor, emacs, robot }) => {
  await emacs.eval(`(global-set-key [f5] (lambda () (interactive) (select-frame (make-frame))
    (switch-to-buffer "other") (insert (read-string "Name: ")))) t`);
  robot.keys("F5");
  const [, second] = await windowCount(desk, 2);
  await hasFocus(desk, second);
  await shows(editor, /other[^]*Name:/);
  robot.type("Ada");
  robot.keys("Return");
  await emacs.until(textOf("other"), "Ada");
  robot.type(" L");
  await emacs.until(textOf("other"), "Ada L");
});

managed("C-g interrupts from any window, and a macro plays in any", {}, async (context) => {
  const { desk, emacs, robot } = context;
  const [first] = await twoBuffers(context);
  await emacs.eval(`(global-set-key [f5] (lambda () (interactive)
    (write-region "" nil "~/busy" nil 0) (while t))) t`);
  robot.keys("F5");
  await until(() => desk.has("busy"));
  robot.keys("C-g");
  await emacs.until("(current-message)", "Quit");
  robot.keys("F3 x F4 C-x 5 o");
  await hasFocus(desk, first);
  robot.keys("F4");
  await emacs.until(textOf("work"), "x");
});

managed("desktop-save-mode brings back the frames, their sizes and their splits", {
  files: {
    "one": "1",
    "two": "2",
    ".emacs.d/init.el":
      ";; -*- lexical-binding: t -*-\n(desktop-save-mode 1) (setq desktop-save t)",
  },
  emacsArguments: ["--no-site-file"],
}, async ({ desk, editor, emacs, robot }) => {
  await emacs.eval('(find-file "~/one") (split-window-right) (find-file-other-window "~/two") t');
  await newFrame(desk, emacs);
  await emacs.eval('(set-frame-size nil 50 15) (desktop-save "~/.emacs.d") t');
  robot.keys("C-x C-c");
  await editor.program.finished();
  const again = Editor.spawn(desk, { emacsArguments: ["--no-site-file"] });
  await windowCount(desk, 2);
  const describe = `(vconcat (sort (mapcar (lambda (frame) (format "%d %s" (frame-width frame)
    (mapcar #'window-buffer (window-list frame 0 (frame-first-window frame))))) (frame-list)) #'string<))`;
  await again.emacs.until(describe, ["100 (one two)", "50 (two)"]);
});

onDesk("a client's windows are frames of the daemon, which outlives them", async (desk) => {
  await windowManager(desk, "openbox");
  const emacs = new Agent(desk.scratchPath("agent"));
  await desk.run(["emacs", "-Q", "-l", AGENT, "--daemon"], { env: { RIG_AGENT: emacs.path } });
  const program = desk.spawn([BINARY, "--client", "-fn", FONT, "a.txt"]);
  const editor = new Editor(desk, program, emacs);
  await within(HEAVY_WORK_MS, () => editor.ctl("screen"), /a\.txt/);
  await editor.ready();
  const [first, second] = await newFrame(desk, emacs);
  await emacs.eval("(set-frame-size nil 60 20)");
  await agreeOn(editor, 60, 21);
  desk.robot.closeWindow(first);
  assert.deepEqual(await windowCount(desk, 1), [second]);
  await hasFocus(desk, second);
  await newFrame(desk, emacs);
  desk.robot.keys("x C-x C-s C-x C-c");
  assert.equal((await program.finished()).status, 0);
  assert.match(desk.read("a.txt"), /^x/);
  await emacs.until("(vector (length (frame-list)) (length ebuttons-link-all))", [1, 0]);
  assert.equal(await emacs.eval("(advice--p (symbol-function 'next-frame))"), null);
});
