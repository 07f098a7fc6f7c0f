import {
  assert,
  buttons,
  field,
  inEditor,
  labels,
  says,
  shows,
  until,
} from "../support/scenario.ts";

const config = buttons(
  { label: "Save", command: "save-buffer", enabled: "(buffer-modified-p)" },
  { label: "Code", command: "ignore", modes: ["prog-mode"] },
  {
    label: "Secret",
    command: "ignore",
    visible: "(bound-and-true-p reveal)",
    enabled: "(eq reveal t)",
  },
  { id: "name", kind: "label", value: "(buffer-name)" },
);

inEditor(
  "state follows commands, timers and processes",
  { config },
  async ({ editor, emacs, robot }) => {
    await until(() => labels(editor), ["Save", "work"]);
    await field(editor, "Save", "enabled", false);
    await assert.rejects(editor.ctl("press", "Save"), /"Save" is disabled/);
    robot.keys("a");
    await field(editor, "Save", "enabled", true);
    await emacs.eval(
      `(run-at-time 0.3 nil (lambda () (with-current-buffer "work" (emacs-lisp-mode)))) t`,
    );
    await until(() => labels(editor), ["Save", "Code", "work"]);
    await emacs.eval(
      `(make-process :name "p" :command '("sh" "-c" "sleep 0.3; echo") :sentinel #'ignore :filter (lambda (_ _) (setq reveal t))) t`,
    );
    await until(() => labels(editor), ["Save", "Code", "Secret", "work"]);
    robot.keys("C-x b z Return");
    await until(() => labels(editor), ["Save", "Secret", "z"]);
    assert.equal(await editor.ctl("messages"), "");
  },
);

inEditor("nothing polls", {
  config: buttons({
    id: "size",
    kind: "label",
    value: "(progn (setq looks (1+ (or (bound-and-true-p looks) 0))) (buffer-size))",
  }),
}, async ({ desk, editor, emacs, robot }) => {
  await field(editor, "size", "value", 0);
  // The rig's own questions would wake Emacs, so it reports by itself.
  await emacs.eval(`(message "in the echo area")
    (run-at-time 0.5 nil (lambda ()
      (setq looks 0)
      (run-at-time 1 nil (lambda () (write-region (format "%d" looks) nil "~/looks"))))) t`);
  const looks = Number(await until(() => desk.read("looks")));
  assert.ok(looks <= 2, `the form ran ${looks} times`);
  robot.keys("a");
  await field(editor, "size", "value", 1);
});

inEditor("updates leave a search, a prefix key and the echo area alone", {
  config: buttons({
    id: "tick",
    kind: "label",
    value: '(progn (message "noise") (string-match "t" "t") (goto-char 1) (bound-and-true-p tick))',
  }),
}, async ({ editor, emacs, robot }) => {
  const tick = async (count) => {
    await emacs.eval(`(setq tick ${count})`);
    await field(editor, "tick", "value", count);
  };
  await emacs.eval(`(insert "ab abc") (goto-char 1)`);
  robot.keys("C-s a b");
  await shows(editor, /I-search: ab/);
  await tick(1);
  assert.match(await editor.ctl("screen"), /I-search: ab/);
  robot.keys("c Return C-x");
  await tick(2);
  robot.keys("h");
  await emacs.until("(list (point) (mark))", [1, 7]);
});

inEditor("a form that signals, is slow or never ends is reported once and set aside", {
  config: buttons(
    {
      label: "Broken",
      command: '(insert "b")',
      enabled: "(progn (setq tries (1+ (or (bound-and-true-p tries) 0))) (car 1))",
    },
    { label: "Slow", command: "ignore", enabled: "(sleep-for 0.1)" },
    { label: "Endless", command: "ignore", visible: "(while t)" },
    { id: "size", kind: "label", value: "(buffer-size)" },
  ),
}, async ({ editor, emacs }) => {
  await says(
    editor,
    /"Broken": enabled is set aside: Wrong type.*\n.*"Slow": enabled is set aside: it is slow.*\n.*"Endless": visible is set aside: it is slow[^\n]*$/,
  );
  await editor.click("Broken");
  await field(editor, "size", "value", 1);
  assert.equal(await emacs.eval("tries"), 1);
});

inEditor("the default panel changes with the mode, and has nothing to complain of", {
  files: { "a.org": "", "b.c": "" },
}, async ({ editor, emacs }) => {
  for (const [file, button] of [["~/a.org", "Export"], ["~/b.c", "Comment"], ["~/", "Details"]]) {
    await emacs.eval(`(find-file "${file}") t`);
    await until(
      async () =>
        (await labels(editor)).filter((label) => ["Export", "Comment", "Details"].includes(label)),
      [button],
    );
  }
  await field(editor, "Save", "enabled", false);
  await editor.click("Recent");
  await editor.click("~/a.org");
  await emacs.until("(buffer-name)", "a.org");
  await editor.click("Buffers");
  await editor.click("b.c");
  await emacs.until("(buffer-name)", "b.c");
  await editor.expectNoMessage();
});

inEditor("a form that quits or prompts is set aside without troubling the user", {
  config: buttons(
    { label: "Quits", command: "ignore", enabled: "(keyboard-quit)" },
    { label: "Asks", command: "ignore", enabled: '(y-or-n-p "Well?")' },
  ),
}, async ({ editor, emacs, robot }) => {
  await says(editor, /"Quits": enabled is set aside: it quits\n.*"Asks": enabled is set aside/);
  robot.type("ok");
  await editor.text("ok");
  assert.equal(await emacs.eval("(key-description (recent-keys))"), "o k");
});

inEditor("5,000 buttons, each with a form, all follow Emacs", {
  config: buttons(
    ...Array.from(
      { length: 5000 },
      (_, n) => ({ label: `B${n}`, command: "ignore", enabled: "(> (buffer-size) 0)" }),
    ),
  ),
}, async ({ editor, robot }) => {
  const enabled = async () =>
    (await editor.list()).filter((item) => item.enabled && item.kind === "button").length;
  await until(enabled, 0);
  robot.keys("a");
  await until(enabled, 5000);
});

inEditor("evaluating 500 forms makes little garbage, whose collection would delay a key", {
  config: buttons(
    ...Array.from({ length: 500 }, (_, n) => ({
      label: `B${n}`,
      command: "ignore",
      enabled: `(when (bound-and-true-p fill-column) (< (buffer-size) ${1000 + n}))`,
    })),
  ),
}, async ({ emacs }) => {
  // The sizes are those of a cons, a float, a vector's cell, a symbol, a letter, an interval and a
  // string. The first round expands the macros.
  const bytes = await emacs.eval(`(let ((ebuttons-state-functions nil) before)
    (dotimes (_ 2)
      (setq before (memory-use-counts))
      (ebuttons-state--update-links))
    (apply #'+ (mapcar (lambda (count) (* (car count) (- (cdr count) (pop before))))
                       (let ((sizes '(16 8 8 48 1 56 32)))
                         (mapcar (lambda (count) (cons (pop sizes) count)) (memory-use-counts))))))`);
  assert.ok(bytes < 500 * 32, `${bytes} bytes`);
});
