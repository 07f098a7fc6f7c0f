import { onHost } from "../support/far.ts";
import { managed } from "../support/frames.ts";
import { assert, buttons, inEditor, shows, until } from "../support/scenario.ts";

/** Each question, the button that answers it, and the value that comes of that. */
const QUESTIONS = [
  ['(y-or-n-p "Go? ")', "Yes", true],
  ['(yes-or-no-p "Go? ")', "Yes", true],
  [`(map-y-or-n-p "Take %s? " #'ignore '(a b c))`, "Do All", 3],
  [`(cadr (read-multiple-choice "Which?" '((?a "apple") (?p "pear"))))`, "Pear", "pear"],
  [`(read-answer "Which? " '(("all" ?a "all") ("none" ?n "none")))`, "None", "none"],
  [`(read-char-choice "Edit? (y, n, r) " '(?y ?n ?r))`, "r", 114],
];
const ASKING = buttons(
  ...QUESTIONS.map(([lisp], index) => ({
    label: `Ask ${index}`,
    command: `(setq answer ${lisp})`,
  })),
  { label: "By keys", keys: "C-c q" },
  { label: "With answer", keys: "C-c q y" },
);
const ANSWER = "(prog1 (bound-and-true-p answer) (setq answer nil))";
const UNSAVED = '(find-file "~/notes") (insert "unsaved")';

async function answersByMouse({ editor, emacs }) {
  for (const [index, [, button, value]] of QUESTIONS.entries()) {
    await editor.click(`Ask ${index}`);
    await editor.click(button);
    await emacs.until(ANSWER, value);
  }
}

inEditor("every question of a clicked button is a dialog", { config: ASKING }, answersByMouse);
onHost(
  "a far Emacs asks a clicked button's questions in dialogs",
  { config: ASKING },
  answersByMouse,
);

inEditor("a button's keys ask in a dialog, unless they hold the answer", {
  config: ASKING,
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    '(global-set-key "\\C-cq" (lambda () (interactive) (setq answer (y-or-n-p "Go? ")))) t',
  );
  await editor.click("By keys");
  await editor.click("Yes");
  await emacs.until(ANSWER);
  await editor.click("With answer");
  await emacs.until(ANSWER);
  robot.keys("C-c q");
  await shows(editor, /Go\? \(y or n\)/);
});

inEditor("a button that is pressed by a key or a script asks as a key would", {
  config: ASKING,
}, async ({ editor, emacs, robot }) => {
  await editor.click("Ask 0");
  await editor.click("Yes");
  await emacs.until(ANSWER);
  const byKey = async () => {
    robot.keys("C-F9");
    await until(async () => (await editor.item("Ask 0")).focused);
    robot.keys("space Escape");
  };
  for (const press of [() => editor.ctl("press", "Ask 0"), byKey]) {
    await press();
    await shows(editor, /Go\? \(y or n\) *$/);
    robot.keys("y");
    await emacs.until(ANSWER);
  }
});

/** From Emacs 29 on, one question covers all the files. */
async function save(editor, emacsVersion) {
  await editor.click(emacsVersion < 29 ? "Yes" : "Save All");
}

managed("Quit asks about files and processes in dialogs", {}, async ({ desk, editor, emacs }) => {
  const version = await emacs.eval(
    `${UNSAVED} (start-process "idle" nil "cat") emacs-major-version`,
  );
  await editor.click("Quit");
  await save(editor, version);
  await shows(editor, /Process List/);
  await editor.click("Yes");
  assert.equal((await editor.program.finished()).status, 0);
  assert.match(desk.read("notes"), /^unsaved/);
});

managed("the close button asks in one dialog, however often it is clicked", {}, async (it) => {
  const { editor, emacs, robot } = it;
  await emacs.eval(UNSAVED);
  const before = (await editor.list()).length;
  robot.closeWindow(await editor.window());
  await until(async () => (await editor.list()).length > before);
  robot.closeWindow(await editor.window());
  await editor.painted();
  robot.keys("Escape");
  await until(async () => (await editor.list()).length, before);
  robot.type("!");
  await editor.text("unsaved!");
});

onHost("the close button of a far window asks in a dialog", {}, async (it) => {
  const { editor, emacs, far, robot } = it;
  const version = await emacs.eval(`${UNSAVED} emacs-major-version`);
  robot.closeWindow(await editor.window());
  await editor.click("Quit Emacs");
  await save(editor, version);
  assert.equal((await editor.program.finished()).status, 0);
  assert.match(far.read("notes"), /^unsaved/);
});
