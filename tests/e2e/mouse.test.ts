import { assert, clipboard, inEditor, offer, shows, until } from "../support/scenario.ts";

const TEXT = `(insert "one two three\\nfour five six\\n")`;
const REGION =
  "(and (use-region-p) (buffer-substring-no-properties (region-beginning) (region-end)))";

async function drag(robot, from, to, meanwhile = () => {}) {
  robot.move(from);
  robot.button(1, true);
  robot.move({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 });
  robot.move(to);
  await meanwhile();
  robot.button(1, false);
}

inEditor(
  "a click moves point, two select a word and three a line",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(TEXT);
    await shows(editor, /six/);
    robot.click(await editor.cell(2, 1));
    await emacs.until("(point)", 3);
    robot.click(await editor.cell(5, 1), 1, 2);
    await emacs.until(REGION, "two");
    robot.click(await editor.cell(6, 2), 1, 3);
    await emacs.until(REGION, "four five six\n");
  },
);

inEditor(
  "the region follows a drag live, becomes PRIMARY, and the middle button pastes",
  {},
  async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(TEXT);
    await shows(editor, /six/);
    await drag(
      robot,
      await editor.cell(4, 1),
      await editor.cell(4, 2),
      () => emacs.until(REGION, "two three\nfour"),
    );
    await until(() => clipboard(desk, "primary"), "two three\nfour");
    // The release claims PRIMARY once more.
    await emacs.until("(and (current-idle-time) (car-safe last-command-event))", "drag-mouse-1");
    await editor.painted();
    await offer(desk, "P", "primary");
    robot.click(await editor.cell(0, 1), 2);
    await editor.text(/^Pone/);
  },
);

inEditor("events carry modifiers, counts, buttons 8 and 9 and far columns", {
  flags: ["-fn", "DejaVu Sans Mono:pixelsize=6", "-width", "280"],
  // The default panel would push the last columns off the screen.
  config: "panel.width = 100",
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(setq seen nil) (global-set-key [f5] (lambda () (interactive) (while t (push (read-event) seen)))) t`,
  );
  const { width } = await editor.bounds();
  robot.keys("F5");
  robot.key("Control_L", true);
  robot.click({ x: width - 9, y: 100 }, 3, 2);
  robot.key("Control_L", false);
  for (const button of [8, 9]) robot.click({ x: width - 9, y: 100 }, button);
  await emacs.until("(vconcat (mapcar #'car (reverse seen)))", [
    "C-down-mouse-3",
    "C-mouse-3",
    "C-double-down-mouse-3",
    "C-double-mouse-3",
    "down-mouse-8",
    "mouse-8",
    "down-mouse-9",
    "mouse-9",
  ]);
  assert.equal(await emacs.eval("(car (posn-x-y (event-start (car seen))))"), 278);
  assert.equal(await emacs.eval("(event-click-count (nth 4 seen))"), 2);
});

inEditor("the wheel scrolls on both axes", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(setq truncate-lines t mouse-wheel-tilt-scroll t) (dotimes (_ 200) (insert (make-string 300 ?x) "\\n")) (goto-char 1)`,
  );
  await shows(editor, /xxx/);
  const spot = await editor.cell(10, 10);
  robot.click(spot, 5);
  await emacs.until("(> (window-start) 1)");
  robot.click(spot, 4, 3);
  await emacs.until("(window-start)", 1);
  robot.click(spot, 6);
  await emacs.until("(> (window-hscroll) 0)");
});

inEditor("the mode line and the divider can be dragged", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval("(split-window-below 15) (split-window-right 40) (redisplay)");
  await drag(robot, await editor.cell(39, 5), await editor.cell(49, 5));
  await emacs.until("(window-total-width)", 50);
  // By its first cell, since parts of the text have menus of their own.
  await drag(robot, await editor.cell(50, 15), await editor.cell(50, 20));
  await emacs.until("(window-total-height)", 20);
});

inEditor("code that uses track-mouse gets motion", {}, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(setq moved nil) (global-set-key [f5] (lambda () (interactive) (track-mouse (message "tracking") (setq moved (read-event))))) t`,
  );
  const target = await editor.cell(30, 7);
  robot.keys("F5");
  await shows(editor, /tracking/);
  robot.move(target);
  await emacs.until("(list (car moved) (cadr (mouse-position)) (cddr (mouse-position)))", [
    "mouse-movement",
    30,
    7,
  ]);
});
