import { assert, inEditor, shows, until } from "../support/scenario.ts";

const WHITE = 0xffffff;
const FILL = '(dotimes (n 400) (insert (format "line %d\\n" n))) (goto-char 1)';
const TOP_LINE = "(line-number-at-pos (window-start))";

/** The first and the last row of pixels that are not white, in one column beside the text. */
async function marked({ editor, emacs, robot }, x) {
  const [top, rows] = await emacs.eval("(vector (nth 1 (window-body-edges)) (window-body-height))");
  const y = (await editor.cell(0, top)).y - 8;
  const pixels = robot.pixels({ x, y, width: 1, height: rows * 17 });
  const first = pixels.findIndex((pixel) => pixel !== WHITE);
  return first < 0 ? null : [y + first, y + pixels.findLastIndex((pixel) => pixel !== WHITE)];
}

const edges = async (editor) => ({
  left: (await editor.cell(0, 0)).x - 6,
  right: (await editor.cell(99, 0)).x + 4,
});

function drag(robot, from, to) {
  robot.move(from);
  robot.button(1, true);
  robot.move({ x: from.x, y: (from.y + to.y) / 2 });
  robot.move(to);
  robot.button(1, false);
}

inEditor("a scroll bar shows the place, and can be dragged and clicked", {}, async (it) => {
  const { editor, emacs, robot } = it;
  const { right: x } = await edges(editor);
  assert.equal(await marked(it, x), null);
  await emacs.eval(FILL);
  const [top] = await until(() => marked(it, x));
  drag(robot, { x, y: top + 5 }, { x: x - 60, y: top + 270 });
  await emacs.until(`(< 150 ${TOP_LINE} 200)`);
  await until(async () => Math.abs((await marked(it, x))[0] - top - 265) < 10);
  const line = await emacs.eval(TOP_LINE);
  robot.click({ x, y: top + 20 });
  await emacs.until(`(< 20 (- ${line} ${TOP_LINE}) 40)`);
  assert.equal(await emacs.eval("(region-active-p)"), null);
  robot.keys("M-less");
  await until(async () => (await marked(it, x))[0], top);
  drag(robot, { x, y: top + 5 }, { x, y: 890 });
  await shows(editor, /line 399/);
});

inEditor("scroll bars obey scroll-bar-mode and XView's resource", {
  flags: ["-xrm", "OpenWindows.scrollbarPlacement: left"],
}, async (it) => {
  const { left, right } = await edges(it.editor);
  const sides = async () => [await marked(it, left) !== null, await marked(it, right) !== null];
  await it.emacs.eval(FILL);
  await until(sides, [true, false]);
  await it.emacs.eval("(scroll-bar-mode -1)");
  await until(sides, [false, false]);
  await it.emacs.eval("(scroll-bar-mode 1)");
  await until(sides, [true, false]);
});

inEditor(
  "the divider is a thin line, with the scroll bar of the window beside it",
  {},
  async (it) => {
    const { editor, emacs, robot } = it;
    await emacs.eval("(split-window-right) (whitespace-mode 1)");
    const { x, y } = await editor.cell(49, 2);
    const column = (dx) => [...new Set(robot.pixels({ x: x + dx, y, width: 1, height: 400 }))];
    await until(() => [column(-3), column(-1), column(1)], [[WHITE], [0xb3b3b3], [WHITE]]);
    await emacs.eval(`(whitespace-mode -1) ${FILL} (other-window 1)`);
    // Until the new display table has our line, the divider is a column of bars.
    const [top] = await until(async () => {
      const thumb = await marked(it, x + 1);
      return thumb[1] - thumb[0] < 100 && thumb;
    });
    drag(robot, { x, y: top + 5 }, { x, y: top + 200 });
    await emacs.until("(> (window-start (frame-first-window)) 500)");
    assert.equal(await emacs.eval("(eq (selected-window) (frame-first-window))"), null);
  },
);

inEditor("the cursor is as wide as Emacs asks, blinks, and comes to rest", {}, async (it) => {
  const { editor, emacs, robot } = it;
  const top = await emacs.eval("(nth 1 (window-body-edges))");
  const { x, y } = await editor.cell(0, top);
  const thickness = () => robot.pixels({ x: x - 4, y, width: 8, height: 1 }).indexOf(WHITE);
  await emacs.eval("(blink-cursor-mode -1) (setq cursor-type '(bar . 5)) t");
  await until(thickness, 5);
  await emacs.eval("(setq blink-cursor-blinks 0) (blink-cursor-mode 1)");
  await until(thickness, 0);
  await until(thickness, 5);
});
