import { assert, buttons, DEBIAN_PACKAGES, inEditor, shows, until } from "../support/scenario.ts";

// Debian's packages, used as a person would use them.
const withPackages = {
  emacsArguments: ["-q", "--no-splash", "--eval", DEBIAN_PACKAGES],
  config: buttons({ label: "Star", command: '(insert "*")' }),
};

inEditor(
  "evil: Escape leaves insert state at once, and the cursor's shape follows",
  withPackages,
  async ({ editor, emacs, robot }) => {
    await emacs.eval("(require 'evil) (evil-mode 1) t");
    robot.keys("i o n e space t w o Escape b d w i Left x Escape");
    await editor.text("onxe ");
    await emacs.until("evil-state", "normal");
    await editor.click("Star");
    await editor.text("on*xe ");
  },
);

inEditor("avy: a jump reads its characters", withPackages, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(require 'avy) (global-set-key (kbd "C-;") #'avy-goto-char) (insert "x1 x2 x3")`,
  );
  await shows(editor, /x3/);
  robot.keys("C-semicolon x s");
  await emacs.until("(point)", 4);
});

inEditor(
  "vertico: arrows move among candidates while it is computing",
  withPackages,
  async ({ editor, emacs, robot }) => {
    await emacs.eval(`(require 'vertico) (vertico-mode 1)
    (global-set-key [f5] (lambda () (interactive) (insert (completing-read "Pick: " (mapcar (lambda (n) (format "n%05d" n)) (number-sequence 0 20000)))))) t`);
    robot.keys("F5 n");
    await shows(editor, /n00001/);
    robot.keys("0 1 Down Down Down Up Return");
    await editor.text(/^n01\d\d\d$/);
  },
);

inEditor("magit: a transient menu works, and a file is staged", {
  ...withPackages,
  files: { "repo/a.txt": "a" },
}, async ({ desk, editor, emacs, robot }) => {
  // A look at the status must not hold the lock that magit needs.
  const git = (...words) => desk.run(["git", "--no-optional-locks", "-C", "repo", ...words]);
  await git("init");
  await emacs.eval(
    `(require 'magit) (setq magit-section-initial-visibility-alist '((untracked . show))) (magit-status-setup-buffer "~/repo/") t`,
  );
  await shows(editor, /a\.txt/);
  robot.keys("l");
  await shows(editor, /Commit limiting/);
  // Emacs 30 shows the menu while it still compiles for it, and C-g would only end that.
  await emacs.until("(consp (current-idle-time))");
  robot.keys("C-g");
  await emacs.until("transient--prefix", null);
  await emacs.eval(`(goto-char 1) (search-forward "a.txt")`);
  robot.keys("s");
  await until(async () => (await git("status", "--short")).stdout, "A  a.txt\n");
});

inEditor("Org: the export dispatcher takes control keys and exports", {
  files: { "a.org": "* One\n" },
  emacsArguments: ["-Q", "a.org"],
}, async ({ desk, editor, robot }) => {
  await editor.click("Export");
  await shows(editor, /Body only: +Off/);
  robot.keys("C-b");
  await shows(editor, /Body only: +On/);
  robot.keys("h h");
  await until(() => desk.read("a.html"), /One/);
  assert.doesNotMatch(desk.read("a.html"), /<html/);
});
