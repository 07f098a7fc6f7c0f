import { namesIn } from "../../src/base/files.ts";
import { visitThroughTramp } from "../support/plugins.ts";
import {
  assert,
  DEBIAN_PACKAGES,
  field,
  inEditor,
  labels,
  says,
  until,
} from "../support/scenario.ts";

const only = (name) => `plugins = ["${name}"]\n[[button]]\nlabel = "Own"\ncommand = "ignore"`;
const rows = async (editor, id) => (await editor.item(id)).items.map(({ label }) => label);
const changes = async (editor) =>
  (await editor.item("git-changes")).items.map(({ label, detail }) => `${label}: ${detail}`);
const outline = async (editor) =>
  (await editor.item("tags")).items.map(({ label, depth, selected }) =>
    `${"  ".repeat(depth)}${label}${selected ? " <" : ""}`
  );

inEditor("git shows the branch and the changes live, stages and commits", {
  config: only("git"),
  files: { "repo/a b.txt": "a", ".gitconfig": "[user]\nname = Test\nemail = test@example.com" },
}, async ({ desk, editor, emacs, robot }) => {
  const git = async (...words) => (await desk.run(["git", "-C", "repo", ...words])).stdout;
  await git("init", "-b", "trunk");
  await emacs.eval(`(find-file "~/repo/a b.txt") t`);
  await field(editor, "git-branch", "label", "trunk");
  await until(() => changes(editor), ["a b.txt: new"]);
  await editor.click("Stage file");
  await until(() => changes(editor), ["a b.txt: added"]);
  await editor.click("git-commit");
  await editor.item("message");
  robot.keys("Return");
  await field(editor, "message", "fault", /empty commit message/);
  robot.type('Add "$(a)"\n');
  await until(() => git("log", "--format=%s"), 'Add "$(a)"\n');
  await until(() => changes(editor), []);
  desk.write("repo/a b.txt", "b");
  await until(() => changes(editor), ["a b.txt: modified"]);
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
  await until(() => labels(editor), [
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

inEditor("tasks shows whether the last run is going, passed or failed", {
  config: only("tasks"),
  files: { Makefile: "wait:\n\t@read word; test $$word = good\n" },
  emacsArguments: ["-Q", "Makefile"],
}, async ({ editor, emacs }) => {
  for (const [word, state] of [["good", "passed"], ["bad", "failed"]]) {
    await editor.click("wait");
    await field(editor, "tasks", "badge", "running");
    await emacs.eval(`(process-send-string "compilation" "${word}\n")`);
    await field(editor, "tasks", "badge", state);
  }
  const states = `(mapcar #'ebuttons-compilation-state '(("make" "wait") ("make")))`;
  assert.deepEqual(await emacs.eval(states), ["failed", null]);
});

inEditor("tags follows point and edits, and is hidden where it has nothing", {
  config: only("tags"),
  files: { "a.el": "(defun a-one ())\n(defun two ())\n", "b.el": "", "c.txt": "x" },
  emacsArguments: ["-Q", "a.el"],
}, async ({ desk, editor, emacs, robot }) => {
  await until(() => outline(editor), ["one <", "two"]);
  robot.keys("C-n");
  await until(() => outline(editor), ["one", "two <"]);
  robot.keys("C-n");
  robot.type("(defun two ())");
  await until(() => outline(editor), ["one", "two", "two <"]);
  await desk.run(["git", "init", "r"]);
  const magit = `${DEBIAN_PACKAGES} (require 'magit) (magit-status-setup-buffer "~/r/")`;
  for (const visit of ['(find-file "b.el")', '(find-file "c.txt")', '(dired "~")', magit]) {
    await emacs.eval(`${visit} t`);
    await until(() => labels(editor), ["Own"]);
    await emacs.eval('(switch-to-buffer "a.el") t');
    await editor.item("tags");
  }
  await editor.expectNoMessage();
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

const GITCONFIG = { ".gitconfig": "[user]\nname = Test\nemail = test@example.com" };

async function shell(desk, script) {
  const { status, stderr } = await desk.run(["sh", "-ec", script]);
  assert.equal(status, 0, stderr);
}

inEditor("git shows all that a failing hook said, and keeps the message", {
  config: only("git"),
  files: { "r/a.txt": "a", ...GITCONFIG },
}, async ({ desk, editor, emacs, robot }) => {
  await shell(desk, "cd r; git init; git add .");
  desk.write(
    "r/.git/hooks/pre-commit",
    "#!/bin/sh\necho a.txt:1: first; seq 60 >&2; exit 1",
    0o755,
  );
  await emacs.eval(`(find-file "~/r/a.txt") t`);
  await editor.click("git-commit");
  await editor.item("message");
  robot.type("fix\n");
  await says(editor, /nothing was committed/);
  await emacs.until(
    `(let ((window (get-buffer-window "*git output*")))
       (and window (with-current-buffer (window-buffer window) (buffer-string))))`,
    /^a.txt:1: first\n1\n2\n[^]*\n60\n$/,
  );
  await editor.click("git-commit");
  await field(editor, "message", "value", "fix");
});

const TRAPS = {
  "a file monitor": `git config core.fsmonitor "$TRAP"`,
  "a filter": `echo '* filter=x' > .gitattributes; git config filter.x.clean "$TRAP"
    git config filter.x.required true`,
  "a filter process in an included file": `echo '* filter=A.b' > .git/info/attributes
    git config -f .git/more filter.A.b.process "$TRAP"; git config include.path more`,
  "a filter with an odd name":
    `echo '* filter=a=b' > .gitattributes; git config filter.a=b.clean "$TRAP"`,
  "a submodule's filter":
    `git init s; cd s; echo a > a.txt; git add .; git commit -m s; cd ..; git add s
    git -C s config filter.y.clean "$TRAP"; echo '* filter=y' > s/.gitattributes; echo b > s/a.txt`,
  "a partial clone's remote":
    `tree=$(git rev-parse HEAD: | sed 's,..,&/,'); rm -f .git/objects/$tree .git/index
    git config remote.o.url .; git config remote.o.promisor true
    git config remote.o.uploadpack "$TRAP"`,
};

inEditor("git runs nothing that a repository names when a file in it is opened", {
  config: only("git"),
  files: GITCONFIG,
}, async ({ desk, editor, emacs }) => {
  // Emacs's own version control would run them.
  await emacs.eval("(setq vc-handled-backends nil)");
  const trap = desk.write("trap", `#!/bin/sh\ntouch "${desk.home}/ran"; exit 1`, 0o755);
  for (const [index, [name, script]] of Object.entries(TRAPS).entries()) {
    await shell(
      desk,
      `TRAP=${trap}; git init -b b${index} r${index}; cd r${index}
       echo a > a.txt; git add .; git commit -m a\n${script}\necho b > a.txt`,
    );
    await emacs.eval(`(find-file "~/r${index}/a.txt") t`);
    if (name.includes("partial")) {
      await until(() => editor.ctl("messages"), /plugin git: .*(fetch|tree)/);
    } else {await field(
        editor,
        "git-branch",
        "label",
        name.includes("odd") ? /odd filter/ : `b${index}`,
      );}
    assert.equal(desk.has("ran"), false, name);
    await emacs.eval(`(switch-to-buffer "work") t`);
    await until(() => labels(editor), ["Own"]);
    await shell(desk, `GIT_NO_LAZY_FETCH=0 git -C r${index} status || true; rm ran`);
  }
});

inEditor("git and tasks work on files that are reached through TRAMP", {
  config: only('git", "tasks'),
  files: {
    "r/d/a.txt": "a",
    "r/Makefile": "include *.mk\n",
    "r/x.mk": "far:\n\ttouch made\n",
    ...GITCONFIG,
  },
}, async ({ desk, editor, emacs, robot }) => {
  await shell(desk, "cd r; git init; git add Makefile x.mk; git commit -m a");
  await visitThroughTramp(emacs, `${desk.home}/r/d/a.txt`);
  await editor.click("Stage file");
  await until(() => changes(editor), ["a.txt: added"]);
  await emacs.eval(`(switch-to-buffer "other") t`);
  robot.click((await editor.item("git-changes")).items[0]);
  await emacs.until("buffer-file-name", `/shell:localhost:${desk.home}/r/d/a.txt`);
  await editor.click("far");
  await until(() => desk.has("r/made"));
});

inEditor("tasks follows includes, and runs nothing to do so", {
  config: only("tasks"),
  files: {
    "p/Makefile":
      "X := $(shell touch ran)\nD = mk\nall:\n-include $(D)/*.mk gone.mk `touch${IFS}ran`\n",
    "p/mk/a.mk": "lint:\ninclude mk/a.mk\n",
  },
  emacsArguments: ["-Q", "p/Makefile"],
}, async ({ desk, editor }) => {
  await until(() => labels(editor), ["Own", "Tasks", "all", "lint"]);
  assert.equal(desk.has("p/ran"), false);
});

inEditor("tags keeps the names of classes and headings", {
  config: only("tags"),
  files: {
    "m.py":
      "class Cat:\n    def run(self):\n        pass\nclass Dog:\n    def run(self):\n        pass\n",
    "n.org": "* A heading of some length\n** Part\n",
  },
  emacsArguments: ["-Q", "m.py"],
}, async ({ editor, emacs, robot }) => {
  await until(() => outline(editor), ["Cat <", "  run", "Dog", "  run"]);
  // This moves Cat's method to where Dog's was.
  await emacs.eval(`(insert (make-string 43 ?#) "\\n")`);
  robot.click((await editor.item("tags")).items[3]);
  await emacs.until("(line-number-at-pos)", 6);
  robot.click((await editor.item("tags")).items[0]);
  await until(() => outline(editor), ["Cat <", "  run", "Dog", "  run"]);
  await emacs.eval(`(find-file "~/n.org") t`);
  await until(() => outline(editor), ["A heading of some length <", "  Part"]);
});

inEditor("cua replaces the selection, for as long as it is loaded", {
  config: only("cua"),
}, async ({ desk, editor, emacs, robot }) => {
  const isHooked =
    "(and (memq 'ebuttons-cua-replace-selection (default-value 'pre-command-hook)) t)";
  await emacs.until(isHooked, true);
  await until(() => editor.ctl("plugins"), /"running"/);
  await emacs.eval(`(insert "old") (kill-new "new") t`);
  robot.keys("C-a C-v");
  await editor.text("new");
  robot.keys("C-a x");
  await editor.text("x");
  robot.keys("M-x a b C-a C-v");
  await emacs.until(
    "(with-current-buffer (window-buffer (minibuffer-window)) (minibuffer-contents))",
    "new",
  );
  assert.equal(await emacs.eval("delete-selection-mode"), null);
  desk.configure("");
  await emacs.until(isHooked, null);
});

Deno.test("the bundled plugins use no file or program of this machine", () => {
  for (const folder of ["plugins", "plugins/lib"]) {
    for (const name of namesIn(folder).filter((one) => one.endsWith(".ts"))) {
      assert.doesNotMatch(Deno.readTextFileSync(`${folder}/${name}`), /\bDeno\.|"node:/, name);
    }
  }
});
