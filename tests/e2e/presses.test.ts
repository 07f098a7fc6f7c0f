import {
  assert,
  buttons,
  Editor,
  field,
  inEditor,
  onDesk,
  says,
  shows,
  until,
} from "../support/scenario.ts";

const config = buttons(
  { label: "Save", command: "save-buffer" },
  { label: "Star", command: '(insert "*") (insert "*")' },
  { label: "Undo", command: "undo" },
  { label: "Ask", command: '(insert (read-string "Word: "))' },
  { label: "Fail", command: '(error "Out of %s" "cheese")' },
  { label: "Typo", command: "no-such-command" },
  { label: "Home", keys: "M-< x" },
  { label: "Next", command: "isearch-repeat-forward" },
  { label: "Stop", keys: "C-g" },
);
const options = { config, emacsArguments: ["-Q", "f.txt"] };

inEditor(
  "a press keeps its order among typed keys, even while Emacs is busy",
  options,
  async ({ desk, editor, emacs, robot }) => {
    const [star, save] = [await editor.item("Star"), await editor.item("Save")];
    await emacs.eval(
      `(global-set-key [f5] (lambda () (interactive) (call-process "sh" nil nil nil "-c" "until [ -e go ]; do sleep 0.02; done"))) t`,
    );
    robot.keys("F5 a");
    robot.click(star);
    robot.keys("b");
    robot.click(save);
    robot.keys("c");
    await says(editor, /Running Save/);
    desk.write("go", "");
    await until(() => desk.read("f.txt"), "a**b\n");
    await editor.text("a**bc\n");
    await editor.expectNoMessage();
  },
);

inEditor("a press is one undo step, and undo twice undoes twice", options, async ({ editor }) => {
  for (let press = 0; press < 3; press++) await editor.click("Star");
  await editor.text("******");
  await editor.click("Undo");
  await editor.click("Undo");
  await editor.text("**");
});

inEditor(
  "a press can prompt, and works in the minibuffer",
  options,
  async ({ desk, editor, robot }) => {
    robot.type("old ");
    await editor.click("Ask");
    await shows(editor, /Word:/);
    await editor.click("Star");
    await editor.click("Save");
    await until(() => desk.read("f.txt"), "old \n");
    await editor.click("Ask");
    robot.type("in\nout\n");
    await editor.text("old **inout\n");
  },
);

inEditor(
  "a press's error is shown as any command's is, and the next press still runs",
  options,
  async ({ editor }) => {
    await editor.click("Fail");
    await shows(editor, /Out of cheese/);
    await editor.click("Typo");
    await shows(editor, /no-such-command.? is not a command/);
    await Promise.all([editor.ctl("press", "Fail"), editor.ctl("press", "Star")]);
    await editor.text("**");
    await editor.expectNoMessage();
  },
);

for (const prefix of ["C-x", "Escape", "C-x 4", "C-x 8", "C-h", "C-q", "C-c"]) {
  inEditor(
    `a press works after ${prefix} and leaves nothing behind`,
    options,
    async ({ editor, robot }) => {
      const [star, home] = [await editor.item("Star"), await editor.item("Home")];
      robot.keys(prefix);
      robot.click(star);
      await editor.text("**");
      robot.keys("z");
      if (prefix !== "C-q") robot.keys(prefix);
      robot.click(home);
      await editor.text("x**z");
    },
  );
}

inEditor(
  "a press ends a search, unless it is a search command",
  options,
  async ({ editor, emacs, robot }) => {
    await emacs.eval(`(insert "ab ab ab") (goto-char 1)`);
    robot.keys("C-s a b");
    await editor.click("Next");
    await emacs.until("(list (point) (and isearch-mode t))", [6, true]);
    await editor.click("Star");
    await editor.text("ab ab** ab");
    assert.equal(await emacs.eval("isearch-mode"), null);
  },
);

inEditor("a press takes a prefix argument, is repeated by C-x z, and is recorded in a macro", {
  config: buttons({ label: "Line", command: "newline" }, {
    label: "Star",
    command: '(insert "*")',
  }),
}, async ({ editor, robot }) => {
  robot.keys("C-u 2");
  await editor.click("Line");
  await editor.click("Star");
  robot.keys("C-x z F3 a");
  await editor.click("Star");
  robot.keys("F4 F4");
  await editor.text("\n\n**a*a*");
});

inEditor("a button for C-g interrupts", options, async ({ editor, emacs, robot }) => {
  await emacs.eval(
    `(global-set-key [f5] (lambda () (interactive) (message "spinning") (while t))) t`,
  );
  robot.keys("F5");
  await shows(editor, /spinning/);
  await editor.click("Stop");
  await shows(editor, /Quit/);
});

inEditor(
  "a button shows hover and press, a release outside cancels, and the keyboard stays",
  options,
  async ({ editor, robot }) => {
    const star = await editor.item("Star");
    const spot = { x: star.x + 6, y: star.y + 10 };
    const resting = robot.pixel(spot);
    robot.move(spot);
    const hovered = await until(() => robot.pixel(spot) !== resting && robot.pixel(spot));
    robot.button(1, true);
    await until(() => ![resting, hovered].includes(robot.pixel(spot)));
    robot.move(await editor.cell(20, 20));
    robot.button(1, false);
    robot.move(spot);
    robot.type("ok");
    await editor.text("ok");
  },
);

for (const side of ["left", "right", "top", "bottom"]) {
  inEditor(`on the ${side}, buttons are equal in width and work`, {
    config: `panel.side = "${side}"\n${config}`,
  }, async ({ editor, emacs }) => {
    const items = (await editor.list()).filter(({ kind }) => kind !== "menubar");
    const window = await editor.bounds();
    assert.equal(new Set(items.map(({ width }) => width)).size, 1);
    const { x, y, width, height } = items[0];
    const gap = {
      left: x,
      top: y,
      right: window.width - x - width,
      bottom: window.height - y - height,
    }[side];
    assert.ok(gap >= 0 && gap < 35, `the gap is ${gap}`);
    assert.deepEqual(await emacs.eval("(list (frame-width) (frame-total-lines))"), [100, 40]);
    await editor.click("Star");
    await editor.text("**");
  });
}

onDesk(
  "ctl finds the only instance, says what is wrong, and needs --socket for two",
  async (desk) => {
    assert.match((await desk.ebuttons(["ctl", "list"])).stderr, /no ebuttons is running/);
    const editor = await Editor.start(desk, { config });
    assert.equal((await desk.ebuttons(["ctl", "press", "Star"])).status, 0);
    await editor.text("**");
    await field(editor, "Star", "kind", "button");
    assert.deepEqual(await desk.ebuttons(["ctl", "press", "Starr"]), {
      status: 1,
      stdout: "",
      stderr: 'ebuttons: no item has the id "Starr"; did you mean "Star"?\n',
    });
    assert.equal((await desk.ebuttons(["ctl", "presss"])).status, 2);
    await Editor.start(desk);
    assert.match((await desk.ebuttons(["ctl", "list"])).stderr, /several are running/);
    assert.match(
      (await desk.ebuttons(["ctl", "--socket", editor.socket, "screen"])).stdout,
      /\*\*/,
    );
  },
);

inEditor(
  "a press during query-replace or read-char still runs, once",
  options,
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `(insert "a a") (goto-char 1) (global-set-key [f5] (lambda () (interactive) (read-char "Char?"))) t`,
    );
    robot.keys("M-S-5 a Return b Return y");
    await editor.text("b a");
    await editor.click("Star");
    await editor.text("b a**");
    robot.keys("F5");
    await shows(editor, /Char\?/);
    await editor.click("Star");
    await editor.text("b a****");
    await editor.expectNoMessage();
  },
);

inEditor("C-g stops a press that never ends, and drops those queued behind it", {
  config: buttons({ label: "Spin", command: '(message "spinning") (while t)' }, {
    label: "Star",
    command: '(insert "*")',
  }),
}, async ({ editor, robot }) => {
  await editor.click("Spin");
  await shows(editor, /spinning/);
  await editor.click("Star");
  await says(editor, "Running Star…");
  robot.keys("C-g");
  await editor.expectNoMessage();
  robot.keys("x");
  await editor.text("x");
});
