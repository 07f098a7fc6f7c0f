import {
  assert,
  DEBIAN_PACKAGES,
  inEditor,
  knowsOfFocus,
  says,
  shows,
  until,
} from "../support/scenario.ts";

/** Lisp that computes, and so reads the terminal, until the test writes the file. */
const spinUntil = (file) => `(while (not (file-exists-p "~/${file}")))`;
const command = (key, body) => `(global-set-key ${key} (lambda () (interactive) ${body})) t`;
const MESSAGES = `(with-current-buffer "*Messages*" (buffer-string))`;

/** Resolves once the window has passed on all that the robot has done. */
async function passedOn(editor, robot) {
  robot.focused();
  await editor.list();
  await editor.list();
}

for (const wait of ["(while t)", "(sit-for 60)", "(while t (accept-process-output nil 0.01))"]) {
  inEditor(
    `no key is lost or doubled in a search that waits by ${wait} under a package's bindings`,
    {},
    async ({ desk, editor, emacs, robot }) => {
      await desk.run(["setxkbmap", "de"]);
      const before = await emacs.eval('(format "%S" while-no-input-ignore-events)');
      assert.match(before, /focus-in/);
      await emacs.eval(`(setq searches 0)
        (add-hook 'post-command-hook (lambda ()
          (let ((while-no-input-ignore-events (cons 'dbus-event while-no-input-ignore-events)))
            (while-no-input (unless (eq last-command-event 'f12) (redisplay) ${wait})))) nil t)
        (local-set-key [f12] #'ignore) t`);
      let wanted = "";
      // One key at a time, and then bursts that reach Emacs in one read.
      for (
        const [keys, text] of [["a", "a"], ["#47", "ö"], ["x BackSpace b", "b"], [
          "d Left c Right ".repeat(40).trim(),
          "cd".repeat(40),
        ]]
      ) {
        robot.keys(keys);
        wanted += text;
        await until(async () => (await editor.ctl("screen")).includes(wanted));
      }
      robot.keys("F12");
      await editor.text(wanted);
    },
  );
}

inEditor("Helm's search keeps Backspace, the arrows and letters beyond ASCII", {
  emacsArguments: ["-q"],
}, async ({ desk, editor, emacs, robot }) => {
  await desk.run(["setxkbmap", "de"]);
  await emacs.eval(`${DEBIAN_PACKAGES} (require 'helm)
    ${
    command(
      "[f5]",
      `(helm :prompt "Find: " :sources (helm-build-sync-source "slow" :volatile t :match #'identity
         :candidates (lambda ()
           (unless (or (equal helm-pattern "") (string-suffix-p "q" helm-pattern))
             (send-string-to-terminal (format "\\e[5;1Hsearching %s;" helm-pattern))
             (while t))
           (list "one"))))`,
    )
  }`);
  robot.keys("F5");
  await shows(editor, /Find:/);
  for (
    const [keys, pattern] of [["a", "a"], ["b", "ab"], ["#47", "abö"], ["BackSpace", "ab"], [
      "#48",
      "abä",
    ]]
  ) {
    robot.keys(keys);
    await shows(editor, new RegExp(`searching ${pattern};`));
  }
  robot.keys("q");
  await emacs.until("helm-pattern", "abäq");
});

for (const [count, setUp] of [[3, ""], [1200, ""], [1200, "(setq auto-save-timeout nil)"]]) {
  inEditor(
    `an error discards all of ${count} keys typed ahead, and none typed after it ${setUp}`,
    {},
    async ({ desk, editor, emacs, robot }) => {
      await emacs.eval(
        setUp +
          command(
            "[f5]",
            `(message "busy") ${
              spinUntil("go")
            } (dotimes (_ 99999) (input-pending-p)) (error "Refused")`,
          ),
      );
      robot.keys("F5");
      await shows(editor, /busy/);
      robot.keys("Return a ".repeat(count / 3).trim() + " Return".repeat(count / 3));
      await passedOn(editor, robot);
      desk.write("go", "");
      await shows(editor, /Refused/);
      robot.type("ok");
      await editor.text("ok");
    },
  );
}

inEditor(
  "more keys than the terminal holds all arrive, in order",
  {},
  async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(command("[f5]", `(message "busy") ${spinUntil("go")}`));
    robot.keys("F5");
    await shows(editor, /busy/);
    const text = Array.from({ length: 400 }, (_, line) => `${line}\n`).join("");
    robot.type(text);
    await passedOn(editor, robot);
    desk.write("go", "");
    await editor.text(text);
  },
);

/** C-g has arrived when `quit-flag` is set. The function says how often it has seen that. */
const STUBBORN = (end) =>
  `(let ((inhibit-quit t)) (message "busy") (while (not quit-flag)) (message "flagged") ${end})`;

inEditor(
  "a second C-g that Emacs cannot act on asks nothing, and loses no key",
  {},
  async ({ desk, editor, emacs, robot }) => {
    // Running Lisp clears `quit-flag` for moments, in which no C-g counts as a second. So Emacs waits.
    await desk.run(["mkfifo", "gate"]);
    const waiting = STUBBORN(`(write-region "" nil "~/gate" nil 'silent)`);
    const pid = await emacs.eval(`${command("[f5]", waiting)} (emacs-pid)`);
    robot.keys("F5");
    await shows(editor, /busy/);
    robot.keys("C-g");
    await shows(editor, /flagged/);
    await until(() => Deno.readTextFileSync(`/proc/${pid}/status`), /^State:\tS/m);
    robot.keys("C-g");
    // Leaving the screen for the questions clears the echo area.
    await until(async () => !/flagged/.test(await editor.ctl("screen")));
    assert.match(await editor.ctl("screen"), /work +All/);
    await desk.run(["cat", "gate"]);
    await shows(editor, /Quit/);
    robot.type("yes");
    await editor.text("yes");
  },
);

const SPIN = STUBBORN("(while t)");
const DEBUGGING = `(list debug-on-quit (get-buffer "*Backtrace*") (recursion-depth))`;
const CUT_SHORT = `(with-eval-after-load 'debug (ignore-errors (throw 'cut nil)))
  (catch 'cut (autoload-do-load (symbol-function 'debug)))`;

for (
  const [when, setUp, body] of [
    ["", "", SPIN],
    [
      ", also if Lisp binds debug-on-quit just then",
      "",
      `(let ((debugger #'ignore)) (condition-case nil ${SPIN} (quit (let (debug-on-quit) (message "Quit")))))`,
    ],
    [", also if its loading was cut short before", CUT_SHORT, SPIN],
  ]
) {
  inEditor(
    `a third C-g overrides inhibit-quit, and leaves no debugger behind${when}`,
    {},
    async ({ editor, emacs, robot }) => {
      await emacs.eval(setUp + command("[f5]", body));
      robot.keys("F5");
      await shows(editor, /busy/);
      robot.keys("C-g");
      await shows(editor, /flagged/);
      await until(async () => (robot.keys("C-g"), /Quit/.test(await editor.ctl("screen"))));
      await emacs.until(DEBUGGING, [null, null, 0]);
    },
  );
}

inEditor("the user's own SIGUSR2 still enters the debugger", {}, async (it) => {
  const { editor, emacs, robot } = it;
  const pid = await emacs.eval(`${command("[f5]", '(message "busy") (while t)')} (emacs-pid)`);
  robot.keys("F5");
  await shows(editor, /busy/);
  Deno.kill(pid, "SIGUSR2");
  await shows(editor, /Debugger entered/);
});

inEditor(
  "each C-g reaches a loop that swallows the first",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      command(
        "[f5]",
        `(dotimes (n 3) (condition-case nil (progn (message "lap %d" n) (while t)) (quit))) (insert "out")`,
      ),
    );
    robot.keys("F5");
    for (const lap of [0, 1, 2]) {
      await shows(editor, new RegExp(`lap ${lap}`));
      robot.keys("C-g");
    }
    await editor.text("out");
  },
);

inEditor(
  "focus hooks and hovering wait for the command to end",
  {},
  async ({ desk, editor, emacs, robot }) => {
    await knowsOfFocus(emacs);
    await emacs.eval(`(setq seen nil mouse-autoselect-window t) (insert "whole")
    (add-hook 'focus-out-hook (lambda () (push (with-current-buffer "work" (buffer-string)) seen)))
    (set-window-buffer (split-window-below) "*Messages*")
    ${
      command(
        "[f5]",
        `(erase-buffer) (message "busy") (while (not (file-exists-p "~/go")) (accept-process-output nil 0.01)) (insert "again")`,
      )
    }`);
    const lower = await editor.cell(5, 30);
    robot.move(await editor.cell(5, 5));
    await emacs.until("(list (buffer-name) (cddr (mouse-position)))", ["work", 5]);
    robot.keys("F5");
    await shows(editor, /busy/);
    robot.move(lower);
    robot.focus(0);
    await passedOn(editor, robot);
    assert.deepEqual(await emacs.eval("(list seen (buffer-name))"), [null, "work"]);
    desk.write("go", "");
    await emacs.until("seen", ["again"]);
    await emacs.until("(buffer-name)", "*Messages*");
  },
);

inEditor(
  "the echo of keys grows at once, after a prefix, an argument and a prompt",
  {},
  async ({ editor, emacs, robot }) => {
    for (
      const [first, echo, next, grown] of [
        ["C-x", /^C-x-/m, "C-k", /^C-x C-k-/m],
        ["C-u", /^C-u-/m, "C-x", /^C-u C-x-/m],
        ["F1 k", /^Describe.*: ?$/m, "C-x", /^Describe.*: C-x-/m],
      ]
    ) {
      // Output from any process, the agent too, keeps Emacs from starting to echo.
      await editor.list();
      await emacs.eval("(setq echo-keystrokes 0.01)");
      robot.keys(first);
      await shows(editor, echo);
      await emacs.eval("(setq echo-keystrokes 600)");
      robot.keys(next);
      await shows(editor, grown);
      robot.keys("F11 F11");
      await emacs.until("(list (length (this-single-command-keys)) prefix-arg)", [0, null]);
    }
  },
);

for (
  const [how, begin, end] of [
    [
      "takes the whole screen",
      "printf '\\033[?1049h\\033[2J'; stty icrnl",
      "stty -icrnl; printf '\\033[?1049l'",
    ],
    ["reads a line", "stty icanon icrnl", "stty -icanon -icrnl"],
  ]
) {
  inEditor(`a program that ${how} gets plain keys, and Emacs gets the screen back`, {
    files: {
      "ask":
        `${begin}; printf 'Secret? '; until [ -e go ]; do sleep 0.02; done; read -r line; printf %s "$line" >answer; ${end}`,
    },
  }, async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(command(
      "[f5]",
      `(let ((asker (start-process "ask" nil "sh" "-c" (format "sh ask <%s >%1$s" (file-truename "/proc/self/fd/0")))))
         (while (process-live-p asker) (accept-process-output asker 0.05)) (insert "back"))`,
    ));
    robot.keys("F5");
    await shows(editor, /Secret\?/);
    robot.keys("a C-a b Return");
    await says(editor, /Another program has the terminal/);
    desk.write("go", "");
    await shows(editor, /^back$/m);
    assert.equal(desk.read("answer"), "a\x01b");
    robot.keys("C-a x");
    await editor.text("xback");
    assert.doesNotMatch(await editor.ctl("screen"), /Secret/);
    assert.equal(await editor.ctl("messages"), "");
    assert.doesNotMatch(await emacs.eval(MESSAGES), /undefined/);
  });
}
