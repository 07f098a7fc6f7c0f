import { assert, inEditor, shows, until } from "../support/scenario.ts";

const withInit = (text) => ({
  files: { ".emacs.d/init.el": text },
  emacsArguments: ["--no-site-file"],
});

inEditor("the mode line reads as in graphical Emacs", {}, async ({ editor, emacs }) => {
  await emacs.eval("(set-buffer-file-coding-system 'latin-1-unix) t");
  await shows(editor, /^ 1:\*\*- {2}work +All +L1 +\(Fundamental.*\)$/m);
});

inEditor(
  "the user's own mode line, separators and marks are kept",
  withInit(`(setq-default mode-line-front-space ">" mode-line-end-spaces "<")
    (setq tab-bar-separator "!") (tab-bar-mode) (setq tab-bar-close-button " X")
    (setq standard-display-table (make-display-table))
    (set-display-table-slot standard-display-table 'wrap ?~)`),
  async ({ editor, emacs }) => {
    await emacs.eval("(insert (make-string 120 ?a)) (force-mode-line-update t)");
    await shows(editor, /^!work X *![^]*^a+~$[^]*^>.*<$/m);
  },
);

inEditor("tabs have no bars, and their cross closes them", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval("(tab-bar-mode) (tab-new) (tab-line-mode) t");
  await shows(editor, /^ work ×? *×? work[^|\n]*×[^|\n]*\+\n[^|\n]*work ×[^|\n]*\+$/m);
  const lines = (await editor.ctl("screen")).split("\n");
  const row = lines.findIndex((line) => line.includes("×"));
  robot.click(await editor.cell(lines[row].indexOf("×"), row));
  await emacs.until("(length (tab-bar-tabs))", 1);
});

inEditor("another terminal of the same Emacs keeps its look", {}, async ({ desk, emacs }) => {
  await emacs.eval(`(setq server-name "${desk.home}/server") (server-start) (tab-bar-mode)
    (insert (make-string 120 ?a)) (setq initial-buffer-choice (lambda () (get-buffer "work"))) t`);
  const client = desk.spawn([
    "script",
    "-qfc",
    "stty cols 80 rows 24; emacsclient -t -s ./server",
    "/dev/null",
  ], {
    env: { TERM: "linux" },
  });
  await until(() => client.stdout, /\|.*work.* x.*\|[^]*a\\[^]*-UU.*F\d.*----/);
});

inEditor("wrapped and truncated lines end in arrows", {}, async ({ editor, emacs, robot }) => {
  const picture = async (column, row) => {
    const { x, y } = await editor.cell(column, row);
    await editor.painted();
    const pixels = robot.pixels({ x: x - 4, y: y - 8, width: 8, height: 17 });
    return pixels.map((color) => color < 0x808080 ? "#" : " ").join("");
  };
  await emacs.eval(`(insert "\\\\$\\n" (make-string 220 ?a) "\\n")`);
  await shows(editor, /a\\$/m);
  const top = (await editor.ctl("screen")).split("\n").indexOf("\\$");
  const [backslash, dollar] = [await picture(0, top), await picture(1, top)];
  const wrapped = await picture(99, top + 1);
  // A buffer's own display table gets the marks too.
  await emacs.eval(
    `(whitespace-mode) (setq truncate-lines t) (goto-char 20) (set-window-hscroll nil 5)`,
  );
  await shows(editor, /^\$a+\$$/m);
  await emacs.until("(and (display-table-slot buffer-display-table 'truncation) (redisplay t))");
  const [left, right] = [await picture(0, top + 1), await picture(99, top + 1)];
  assert.equal(new Set([backslash, dollar, wrapped, left, right]).size, 5);
  for (const arrow of [wrapped, left, right]) {
    assert.match(arrow, /#/);
    assert.doesNotMatch(arrow, /#{8}/, "it is drawn as struck-through text");
  }
});
