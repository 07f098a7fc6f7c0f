import { agreeOn, hasFocus, managed, newFrame, windowCount } from "../support/frames.ts";
import { assert, inEditor, shows, until } from "../support/scenario.ts";

/** Made as corfu and posframe make theirs: 20 by 3 cells, at column 40 and row 10. */
const CHILD = `(setq root (selected-frame)
  child (make-frame \`((parent-frame . ,root) (minibuffer . ,(minibuffer-window)) (undecorated . t)
                      (menu-bar-lines . 0) (no-other-frame . t) (width . 10) (height . 5))))
  (set-window-buffer (frame-root-window child) (get-buffer-create "child"))
  (with-current-buffer "child"
    (setq mode-line-format nil)
    (insert "first\\n" (propertize "second" 'mouse-face 'highlight 'help-echo "of the child")))
  (set-frame-size child 20 3 t) (set-frame-position child 40 10) (make-frame-visible child) t`;

const FILL = '(dotimes (n 400) (insert (format "line %d\\n" n))) (goto-char 1)';

/** Before Emacs 31 a child frame is not drawn, and all that is under it stays the parent's. */
const isDrawn = async (emacs) => await emacs.eval("(featurep 'tty-child-frames)") === true;

/** Waits until the window has had all that Emacs has to say of its frame. */
async function settled({ editor, emacs }) {
  await emacs.eval("(ebuttons-state-schedule) (rig-agent-note-updates)");
  await emacs.until("(rig-agent-updated-p)");
  await editor.painted();
}

async function looks(context) {
  const { editor, emacs, robot } = context;
  await settled(context);
  const bounds = await editor.bounds();
  return {
    bounds,
    size: await emacs.eval("(vector (frame-width root) (frame-total-lines root))"),
    properties: await editor.properties("WM_NAME", "WM_STATE", "_NET_WM_STATE", "WM_NORMAL_HINTS"),
    titles: (await editor.list()).filter(({ kind }) => kind === "menubar").length,
    panel: robot.pixel({ x: bounds.x + 1, y: bounds.y + bounds.height - 2 }),
  };
}

managed("nothing that is asked of a child frame is done to the window", {}, async (context) => {
  const { editor, emacs, robot } = context;
  await emacs.eval("(setq root (selected-frame)) t");
  const before = await looks(context);
  for (
    const lisp of [
      CHILD,
      "(set-frame-width child 12) (set-frame-height child 4)",
      `(modify-frame-parameters child '((left . 7) (top . 8) (width . 9) (font . "Monospace-30")))`,
      `(set-frame-parameter child 'title "child") (set-frame-parameter child 'fullscreen 'maximized)`,
      `(set-face-attribute 'default child :height 300 :background "black")`,
      `(with-selected-frame child (set-frame-font "Monospace-30") (set-frame-size nil 11 3))`,
      "(raise-frame child) (iconify-frame child) (set-frame-parameter child 'visibility 'icon)",
      "(with-selected-frame child (suspend-frame))",
    ]
  ) {
    await emacs.eval(`${lisp} t`);
    assert.deepEqual(await looks(context), before, lisp);
    assert.equal(await emacs.eval("(eq root (selected-frame))"), true, lisp);
  }
  await emacs.eval("(make-frame-visible child) (select-frame-set-input-focus child) t");
  assert.deepEqual(await looks(context), before);
  robot.type("typed");
  await emacs.until(`(with-current-buffer "child" (buffer-string))`, /typed/);
  await editor.click("menubar/File");
  await editor.click("Visit New File...");
  await emacs.until("(and (eq root (selected-frame)) (minibuffer-prompt))", /^Find file/);
  robot.keys("C-bracketright");
  await emacs.until("(minibuffer-depth)", 0);
  await emacs.eval("(delete-frame child) t");
  await agreeOn(editor, ...before.size);
});

managed("a child frame raises no window, and goes with its own", {}, async (context) => {
  const { desk, emacs, robot } = context;
  const [first, second] = await newFrame(desk, emacs);
  await emacs.eval(CHILD);
  robot.keys("C-x 5 o");
  await hasFocus(desk, first);
  await emacs.eval("(raise-frame child) (with-selected-frame child (delete-other-frames)) t");
  await settled(context);
  assert.equal(robot.focused(), first);
  await emacs.eval("(select-frame child) t");
  robot.closeWindow(second);
  assert.deepEqual(await windowCount(desk, 1), [first]);
  await emacs.until("(length (frame-list))", 1);
});

inEditor("the mouse is in the frame that is drawn under it", {}, async (context) => {
  const { editor, emacs, robot } = context;
  const cells = await Promise.all([[42, 11], [60, 11], [70, 20]].map((at) => editor.cell(...at)));
  const [inside, beside, away] = cells;
  await emacs.eval(`${CHILD}
    (setq heard nil show-help-function (lambda (text) (setq help text)) help nil)
    (defun note (event)
      (interactive "e")
      (let ((start (event-start event)))
        (setq heard (vector (buffer-name (window-buffer (posn-window start))) (posn-point start)))))
    (global-unset-key [down-mouse-1]) (global-set-key [mouse-1] 'note) t`);
  const drawn = await isDrawn(emacs);
  if (drawn) await shows(editor, /^ {40}second/m);
  robot.move(inside);
  await emacs.until(
    "(let ((at (mouse-position))) (vector (eq (car at) child) (cadr at) (cddr at) help))",
    drawn ? [true, 2, 1, "of the child"] : [null, 42, 11, null],
  );
  robot.click(inside);
  await emacs.until("heard", drawn ? ["child", 9] : ["work", 1]);
  await emacs.eval("(setq heard nil)");
  robot.click(beside);
  await emacs.until("heard", ["work", 1]);
  await emacs.eval("(setq heard nil) (make-frame-invisible child t)");
  robot.move(away);
  robot.click(inside);
  await emacs.until("heard", ["work", 1]);
});

inEditor("a child frame's border is a line, which the mouse can find", {}, async (context) => {
  const { editor, emacs, robot } = context;
  const corner = await editor.cell(39, 9);
  await emacs.eval(`${CHILD.replace("(undecorated . t)", "")}
    (setq area 'none)
    (defun note (event) (interactive "e") (setq area (posn-area (event-start event))))
    (global-set-key [down-mouse-1] 'note) (global-set-key [top-left-corner down-mouse-1] 'note) t`);
  const drawn = await isDrawn(emacs);
  if (drawn) await shows(editor, /^ {39}┌─{20}┐\n {39}│first +│$/m);
  robot.click(corner);
  await emacs.until("area", drawn ? "top-left-corner" : null);
});

inEditor("the window's bars give way to a child frame that is drawn", {}, async (context) => {
  const { editor, emacs, robot } = context;
  const onThumb = await editor.cell(49, 1);
  const bars = async () => [
    robot.pixel({ ...onThumb, x: onThumb.x - 2 }) !== 0xffffff,
    (await editor.list()).some(({ kind }) => kind === "menubar"),
  ];
  await emacs.eval(`${FILL} (split-window-right) t`);
  await until(bars, [true, true]);
  await emacs.eval(`${CHILD} (set-frame-position child 40 0) t`);
  await settled(context);
  await until(bars, await isDrawn(emacs) ? [false, false] : [true, true]);
  await emacs.eval("(delete-frame child) t");
  await until(bars, [true, true]);
});
