import { onHost } from "../support/far.ts";
import { assert, DEBIAN_PACKAGES, emacsPid, inEditor, shows, until } from "../support/scenario.ts";

const EVIL = `${DEBIAN_PACKAGES} (require 'evil)`;

const guesses = async (editor) => JSON.parse(await editor.ctl("guesses"));

/** Waits until Emacs has looked at its state again, and the user has made a pause. */
async function prepare(editor, lisp = "") {
  await editor.emacs.eval(`${lisp} (setq looked nil)
    (add-hook 'ebuttons-state-functions (lambda (_) (setq looked (or looked (float-time)))) 90) t`);
  await editor.emacs.until("(and looked (> (float-time) (+ looked 0.3)))");
  await editor.ctl("screen");
}

async function whileStopped(editor, body) {
  Deno.kill(emacsPid(editor), "SIGSTOP");
  try {
    return await body();
  } finally {
    Deno.kill(emacsPid(editor), "SIGCONT");
  }
}

/** Types the keys at a stopped Emacs, and gives what is then guessed. */
function guessOf(editor, keys, count = keys.split(" ").length) {
  return whileStopped(editor, async () => {
    const { typed } = await guesses(editor);
    editor.desk.robot.keys(keys);
    return await until(async () => {
      const now = await guesses(editor);
      return now.typed === typed + count && now;
    });
  });
}

/** Emacs then draws that very row, and nothing is left of the guess. */
async function confirmed(editor, { text }) {
  await until(async () => (await guesses(editor)).text, null);
  assert.ok((await editor.ctl("screen")).split("\n").includes(text), text);
}

inEditor("letters, Backspace and arrows show at once in each kind of buffer", {
  emacsArguments: ["-q"],
}, async ({ desk, editor }) => {
  await desk.run(["setxkbmap", "de"]);
  for (
    const setUp of [
      "(text-mode)",
      "(emacs-lisp-mode) (display-line-numbers-mode)",
      "(c-mode) (hl-line-mode)",
      "(python-mode)",
      "(org-mode)",
      EVIL + " (evil-local-mode) (evil-insert-state)",
    ]
  ) {
    await prepare(
      editor,
      `(switch-to-buffer (generate-new-buffer "new")) ${setUp} (insert "one 字 end") (goto-char 4)`,
    );
    const guess = await guessOf(editor, "a #47 x BackSpace Left b Right Right Right c");
    assert.match(guess.text, /^( +1 )?oneabö 字c end$/, setUp);
    await confirmed(editor, guess);
  }
  assert.equal((await guesses(editor)).wrong, 0);
});

inEditor(
  "a guess stays inside its Emacs window, and works in the minibuffer after a command",
  {},
  async ({ editor, robot }) => {
    await prepare(editor, `(insert "left") (split-window-right) (goto-char 1)`);
    const guess = await guessOf(editor, "a b");
    assert.match(guess.text, /^ableft +\S?left$/);
    await until(async () => (await guesses(editor)).text, null);
    robot.keys("M-x");
    await shows(editor, /^M-x$/m);
    await prepare(editor);
    const prompt = await guessOf(editor, "f o BackSpace BackSpace BackSpace");
    assert.deepEqual([prompt.text, prompt.column], ["M-x", 4]);
  },
);

inEditor(
  "a guess is really drawn, is marked while Emacs hangs, and is not part of the screen",
  {},
  async ({ editor, robot }) => {
    await prepare(editor, "(setq cursor-type nil)");
    const { x, y } = await editor.cell(0, 1);
    const look = () => robot.pixels({ x: x - 4, y: y - 8, width: 24, height: 17 }).join();
    const blank = look();
    const marked = await whileStopped(editor, async () => {
      robot.keys("a b");
      await until(async () => (await guesses(editor)).unconfirmed);
      assert.equal((await editor.ctl("screen")).split("\n")[1], "");
      return await until(() => look() !== blank && look());
    });
    await editor.text("ab");
    await until(() => ![blank, marked].includes(look()));
    const answered = look();
    await editor.emacs.eval("(redraw-display) (redisplay t)");
    await until(look, answered);
  },
);

inEditor(
  "nothing is guessed where keys are not text",
  { emacsArguments: ["-q"] },
  async ({ desk, editor, emacs, robot }) => {
    await desk.run(["git", "init", "-q"]);
    await emacs.eval(EVIL);
    for (
      const [setUp, keys] of [
        ["(setq buffer-read-only t)"],
        ['(insert (propertize "fixed" \'read-only t)) (goto-char 3)'],
        ['(insert "text") (evil-local-mode)'],
        ['(dired "~")'],
        ['(magit-status-setup-buffer "~")'],
        ['(set-input-method "cyrillic-translit")'],
        ['(insert "text") (set-mark 1)'],
        ['(local-set-key "l" #\'ignore)'],
        ['(start-process "shell" (current-buffer) "cat")'],
        ["", "C-x"],
        ["", "C-u"],
        ["", "C-s"],
        ["", "C-q"],
        ['(local-set-key [f5] (lambda () (interactive) (y-or-n-p "Go? ")))', "F5"],
        ['(local-set-key [f5] (lambda () (interactive) (read-passwd "Say it: ")))', "F5"],
        ['(run-at-time 0 nil (lambda () (with-local-quit (read-char "Which? "))))'],
      ]
    ) {
      await emacs.eval(
        `(switch-to-buffer (generate-new-buffer "new")) (delete-other-windows) ${setUp} t`,
      );
      await emacs.eval("(clear-this-command-keys) t");
      if (keys) robot.keys(keys);
      if (keys) await emacs.until("(key-description (recent-keys))", /^(C-|<f5>)/);
      await prepare(editor);
      assert.equal((await guessOf(editor, "l")).early, 0, setUp + keys);
      await emacs.until("(and (memq last-input-event '(?l ?л)) t)");
      // A typed C-g is a key only if it finds Emacs waiting, and otherwise a signal.
      await emacs.eval("(push 7 unread-command-events) t");
      await emacs.until("(list last-input-event (minibuffer-depth))", [7, 0]);
    }
  },
);

inEditor(
  "a password is not drawn when it is typed ahead of its prompt",
  {},
  async ({ editor, emacs, robot }) => {
    await prepare(
      editor,
      `(setq secret nil) (local-set-key [f5] (lambda () (interactive) (setq secret (read-passwd "Secret: "))))`,
    );
    assert.equal((await guessOf(editor, "F5 a b", 2)).early, 0);
    await shows(editor, /^Secret: [*.]{2}$/m);
    robot.keys("c Return");
    await emacs.until("secret", "abc");
    assert.equal((await guesses(editor)).early, 0);
  },
);

const hint = (from, to, side, string, advances = "t") =>
  `(overlay-put (make-overlay ${from} ${to} nil ${advances}) '${side}-string ${string})`;
const WORDS = '(dotimes (_ 9) (insert "some longer words "))';
const WIDE = "(insert (make-string 50 ?字))";

/** In a window of 40 columns: Lisp, keys, and how many of those can be known. */
const LAYOUTS = {
  "before inlay hints": [
    `(insert "a = f(3, 4);") ${hint(7, 8, "before", '"x: "')} ${hint(12, 13, "after", '" int"')}
    (goto-char 2)`,
    "b c BackSpace Right d",
    5,
  ],
  "onto a hint": [
    `(insert "f(3)") ${hint(3, 4, "before", '"x: "')} (goto-char 1)`,
    "Right Right",
    1,
  ],
  "back to a hint": [`(insert "f(34") ${hint(3, 4, "before", '"x: "')}`, "BackSpace BackSpace", 1],
  "at a hint": [`(insert "ab") ${hint(2, 3, "after", `(propertize ": int" 'cursor 1)`)}`, "c", 0],
  "before an aligned hint": [
    `(insert "ab") ${
      hint(3, 3, "after", `(concat (propertize " " 'display '(space :align-to 30)) "x")`)
    }
    (goto-char 1)`,
    "c",
    0,
  ],
  "before text that is replaced or hidden": [
    `(insert "a " (propertize "b" 'display "long") (propertize "gone" 'invisible t) " c") (goto-char 1)`,
    "d e BackSpace",
    3,
  ],
  "pushing a word down": [`(visual-line-mode) ${WORDS} (goto-char 2)`, "a b c d e", 5],
  "until a word is pulled up": [
    `(visual-line-mode) ${WORDS} (goto-char 5)`,
    "BackSpace",
    0,
  ],
  "splitting a row's first word": [`(visual-line-mode) ${WORDS} (goto-char 38)`, "a space", 1],
  "into a wrap prefix": [`(setq wrap-prefix ">> ") ${WORDS} (goto-char 42)`, "Left Left", 1],
  "pushing a wide character over the edge": [`(insert "a") ${WIDE} (goto-char 1)`, "b c d", 3],
  "pulling text over the edge": [`${WIDE} (goto-char 5)`, "BackSpace", 0],
  "in a truncated line": [`(setq truncate-lines t) ${WORDS} (goto-char 3)`, "a b", 2],
  "with marks for blanks": ['(insert "a\\n") (goto-char 2) (whitespace-mode)', "b space", 1],
};

inEditor("among hints, wrapped lines and wide characters a guess is right, or is not made", {
  flags: ["-geometry", "40x20"],
}, async ({ editor }) => {
  for (const [name, [setUp, keys, known]] of Object.entries(LAYOUTS)) {
    await prepare(editor, `(switch-to-buffer (generate-new-buffer "new")) ${setUp}`);
    const { early } = await guesses(editor);
    const all = keys.split(" ");
    if (known > 0) {
      const guess = await guessOf(editor, all.slice(0, known).join(" "));
      assert.equal(guess.early - early, known, name);
      await confirmed(editor, guess);
    }
    if (known < all.length) {
      assert.equal((await guessOf(editor, all[known])).early - early, known, name);
      await prepare(editor);
    }
    assert.equal((await guesses(editor)).wrong, 0, name);
  }
});

/** Types a letter, and waits until the window has seen what came of it. */
async function typeOne(editor, letter) {
  editor.desk.robot.keys(letter);
  await editor.emacs.until(`(eq last-command-event ?${letter})`);
  await prepare(editor);
}

inEditor("what is typed into a masked field is never drawn", {}, async ({ editor, emacs }) => {
  const MASK = "(lambda (from to _) (put-text-property from to 'display (string ?*)))";
  for (
    const setUp of [
      `(require 'wid-edit) (widget-insert "Key: ") (widget-create 'editable-field :secret ?* "")
      (widget-setup) (goto-char 6)`,
      "(setq buffer-display-table (make-display-table)) (set-char-table-range buffer-display-table '(?a . ?z) [?*])",
      `(insert "password ") (add-hook 'after-change-functions ${MASK} nil t)`,
      `(run-at-time 0 nil (lambda () (minibuffer-with-setup-hook
        (lambda () (add-hook 'after-change-functions ${MASK} nil t)) (read-string "Key: "))))`,
    ]
  ) {
    await emacs.eval(`(switch-to-buffer (generate-new-buffer "new")) t`);
    await typeOne(editor, "x");
    await prepare(editor, `(switch-to-buffer (generate-new-buffer "new")) ${setUp}`);
    const { early } = await guesses(editor);
    for (const letter of "qrs") await typeOne(editor, letter);
    await shows(editor, /\*\*\*/);
    assert.equal((await guesses(editor)).early, early, setUp);
  }
});

for (
  const [name, start] of [
    ["shell", "(shell)"],
    ["eshell", "(eshell)"],
    ["term", '(term "/bin/bash")'],
  ]
) {
  inEditor(`in ${name} a line is guessed at once it has echoed, and a password is not`, {
    files: { ask: "stty -echo; printf 'Password: '; read word; stty echo; echo \"got $word\"" },
  }, async ({ editor, emacs, robot }) => {
    await emacs.eval(`(setq explicit-shell-file-name "/bin/bash") (cd "~") ${start} t`);
    await shows(editor, /[$#]$/m);
    await prepare(editor);
    await typeOne(editor, "s");
    assert.equal((await guesses(editor)).early, 0);
    const guess = await guessOf(editor, "h space a s x BackSpace k");
    assert.match(guess.text, /[$#] sh ask$/);
    await confirmed(editor, guess);
    robot.keys("Return");
    await shows(editor, /^Password:/m);
    await prepare(editor);
    for (const letter of "abc") await typeOne(editor, letter);
    robot.keys("Return");
    await shows(editor, /got abc$/m);
    const { early, wrong } = await guesses(editor);
    assert.deepEqual([early, wrong], [7, 0]);
  });
}

inEditor("predict = false turns guessing off, at once", {}, async ({ desk, editor }) => {
  await prepare(editor);
  assert.equal((await guessOf(editor, "a")).early, 1);
  desk.configure("keyboard.predict = false");
  await editor.ctl("reload");
  await prepare(editor);
  assert.equal((await guessOf(editor, "b")).early, 1);
  await editor.text("ab");
});

onHost("on a slow line the picture ends as Emacs drew it, whatever the modes do", {
  roundTripMs: 100,
}, async ({ editor, emacs, robot, relay }) => {
  await prepare(
    editor,
    `(text-mode) (electric-pair-mode) (abbrev-mode) (define-abbrev local-abbrev-table "teh" "the very")
    (auto-fill-mode) (setq fill-column 20) (insert (make-string 35 ?\\n))`,
  );
  for (
    const word of [
      "teh ",
      "(end) ",
      "of ",
      "a ",
      "long ",
      "line ",
      "that ",
      "is ",
      "filled ",
      "and ",
      "then ",
      "scrolls.",
    ]
  ) {
    robot.type(word);
    await emacs.until("(char-to-string (char-before))", word.at(-1));
  }
  await editor.text(/the very \(end\) of a\nlong line that is\nfilled and then scrolls\.$/);
  await prepare(editor);
  const { early, text } = await guesses(editor);
  assert.ok(early > 0 && text === null);
  const area = await editor.bounds();
  const corner = await editor.cell(0, 0);
  const look = () =>
    robot.pixels({ x: corner.x - 4, y: corner.y + 9, width: 300, height: area.height - 90 }).join();
  const drawn = look();
  await emacs.eval("(redraw-display) t");
  await prepare(editor);
  assert.ok(look() === drawn);

  relay.goSilent();
  robot.type("x");
  await until(async () => (await guesses(editor)).unconfirmed);
  assert.equal((await guesses(editor)).text, "filled and then scrolls.x");
  relay.speak();
  await confirmed(editor, { text: "filled and then scrolls.x" });
});
