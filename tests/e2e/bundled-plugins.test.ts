import { assert, field, inEditor, until } from "../support/scenario.ts";

const only = (name) => `plugins = ["${name}"]\n[[button]]\nlabel = "Own"\ncommand = "ignore"`;
const rows = async (editor, id) => (await editor.item(id)).items.map(({ label }) => label);

inEditor("git shows the branch and the changes live, stages and commits", {
  config: only("git"),
  files: { "repo/a b.txt": "a", ".gitconfig": "[user]\nname = Test\nemail = test@example.com" },
}, async ({ desk, editor, emacs, robot }) => {
  const git = async (...words) => (await desk.run(["git", "-C", "repo", ...words])).stdout;
  await git("init", "-b", "trunk");
  await emacs.eval(`(find-file "~/repo/a b.txt") t`);
  await field(editor, "git-branch", "label", "trunk");
  await until(() => rows(editor, "git-changes"), ["?? a b.txt"]);
  await editor.click("Stage file");
  await until(() => rows(editor, "git-changes"), ["A· a b.txt"]);
  await editor.click("git-commit");
  await editor.item("message");
  robot.keys("Return");
  await field(editor, "message", "fault", /empty commit message/);
  robot.type('Add "$(a)"\n');
  await until(() => git("log", "--format=%s"), 'Add "$(a)"\n');
  await git("checkout", "-b", "other");
  await field(editor, "git-branch", "label", "other");
});

inEditor("tasks offers the project's targets and runs one through compile", {
  config: only("tasks"),
  files: {
    "p/Makefile": "X := 1\n.PHONY: all\nall hello:\n\techo made > made\n%.o: %.c\n",
    "p/package.json": '{ "scripts": { "a b; touch bad": "true" } }',
    "p/src/a.txt": "",
  },
  emacsArguments: ["-Q", "p/src/a.txt"],
}, async ({ desk, editor, emacs }) => {
  await until(async () => (await editor.list()).map(({ label }) => label), [
    "Own",
    "Tasks",
    "all",
    "hello",
    "a b; touch bad",
  ]);
  await editor.click("hello");
  await until(() => desk.read("p/made"), "made\n");
  await emacs.until("compilation-in-progress", null);
  await editor.click("a b; touch bad");
  await emacs.until("compile-command", "npm run a\\ b\\;\\ touch\\ bad");
});

inEditor("tags lists the definitions, and a click jumps even after edits", {
  config: only("tags"),
  files: { "a.el": "(defvar one 1)\n(defun two ())\n(defun three ())\n" },
  emacsArguments: ["-Q", "a.el"],
}, async ({ editor, emacs, robot }) => {
  await until(() => rows(editor, "tags"), ["one", "two", "three"]);
  await emacs.eval(`(insert "\\n\\n")`);
  robot.click((await editor.item("tags")).items[2]);
  await emacs.until("(line-number-at-pos)", 5);
});

inEditor("cua gives desktop keys and leaves Emacs's prefixes alone", {
  config: only("cua"),
  emacsArguments: ["-Q", "a.txt"],
}, async ({ desk, editor, emacs, robot }) => {
  await until(() => editor.ctl("plugins"), /"running"/);
  robot.keys("a b C-a C-S-c End C-v C-s");
  await until(() => desk.read("a.txt"), "abab\n");
  robot.keys("x C-z");
  await editor.text("abab\n");
  robot.keys("C-x C-f");
  await emacs.until("(minibuffer-prompt)", "Find file: ");
  assert.equal(await editor.ctl("messages"), "");
});
