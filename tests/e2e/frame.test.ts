import { assert, inEditor, knowsOfFocus, shows, until } from "../support/scenario.ts";

inEditor("focus changes reach Emacs's hooks, and focus can follow the mouse", {
  config: "window.focus_follows_mouse = true",
}, async ({ editor, emacs, robot }) => {
  await knowsOfFocus(emacs);
  await emacs.eval(
    `(setq changes nil) (add-function :after after-focus-change-function (lambda () (push (frame-focus-state) changes))) t`,
  );
  robot.move({ x: 1270, y: 890 });
  robot.focus(0);
  await emacs.until("(and changes (null (car changes)))");
  robot.move(await editor.cell(5, 5));
  await emacs.until("(car changes)");
  assert.equal(robot.focused(), await editor.window());
});

inEditor("the title follows frame-title-format", {}, async ({ editor, emacs }) => {
  await emacs.eval(`(setq frame-title-format "— %b —") (switch-to-buffer "naïve") t`);
  await until(() => editor.properties("_NET_WM_NAME"), /"— naïve —"/);
});

inEditor(
  "the cursor follows cursor-type and the cursor face",
  {},
  async ({ editor, emacs, robot }) => {
    const { x, y } = await editor.cell(0, 1);
    const look = () =>
      [{ x: x - 4, y: y - 4 }, { x: x + 2, y: y - 4 }, { x: x + 2, y: y + 8 }].map((point) =>
        robot.pixel(point)
      );
    const [GREEN, WHITE] = [0x00aa00, 0xffffff];
    await until(look, [0, 0, 0]);
    await emacs.eval(`(set-face-background 'cursor "#00aa00") (setq cursor-type 'bar)`);
    await until(look, [GREEN, WHITE, WHITE]);
    await emacs.eval(`(set-cursor-color "#0000aa") (setq cursor-type '(hbar . 2)) t`);
    await until(look, [WHITE, WHITE, 0x0000aa]);
    await emacs.eval("(setq cursor-type nil)");
    await until(look, [WHITE, WHITE, WHITE]);
  },
);

inEditor(
  "the margin and the panel follow the theme, and Emacs knows that it is dark",
  {},
  async ({ editor, emacs, robot }) => {
    assert.equal(await emacs.eval("(frame-parameter nil 'background-mode)"), "light");
    const { width } = await editor.bounds();
    await emacs.eval("(load-theme 'wombat t)");
    await until(() => robot.pixel({ x: width - 1, y: 200 }), 0x242424);
    await until(() => robot.pixel({ x: 2, y: 600 }) < 0x404040);
    await emacs.until("(frame-parameter nil 'background-mode)", "dark");
    await emacs.eval("(disable-theme 'wombat)");
    await until(() => robot.pixel({ x: width - 1, y: 200 }), 0xffffff);
    await emacs.until("(frame-parameter nil 'background-mode)", "light");
  },
);

inEditor("Emacs knows a dark background from the flags, and from a reload", {
  flags: ["-fg", "gray80"],
  config: 'window.background = "#101010"',
}, async ({ desk, emacs }) => {
  assert.equal(await emacs.eval("(frame-parameter nil 'background-mode)"), "dark");
  desk.configure('window.background = "ivory"');
  await emacs.until("(frame-parameter nil 'background-mode)", "light");
});

inEditor(
  "a visible bell flashes",
  { config: 'window.bell = "visible"' },
  async ({ editor, robot }) => {
    const spot = await editor.cell(50, 20);
    await until(() => (robot.keys("Left"), robot.pixel(spot) !== 0xffffff));
    await until(() => robot.pixel(spot), 0xffffff);
  },
);

const SAMPLES = [
  "日本語",
  "e\u0301\u0323",
  "😀",
  "👨‍👩‍👧",
  "❤️",
  "\ue0b0\uf113",
  "🇩🇪",
  "👍🏽",
  "한글",
  "a\u200db",
  "①→",
];

for (
  const [name, setUp] of [["by default", ""], [
    "in a Japanese environment",
    '(set-language-environment "Japanese")',
  ], ["after a change to char-width-table", "(aset char-width-table #xe0b0 2)"]]
) {
  inEditor(`cells advance as Emacs counts them ${name}`, {}, async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `${setUp} (setq cursor-type nil) (dolist (text '(${
        SAMPLES.map((text) => `"${text}"`).join(" ")
      }))
      (insert text (propertize " " 'face '(:background "#ff0000")) "\\n")) (redisplay)`,
    );
    const columns = await emacs.eval(
      `(goto-char 1) (vconcat (mapcar (lambda (n) (car (posn-x-y (posn-at-point (1- (line-end-position n)))))) (number-sequence 1 ${SAMPLES.length})))`,
    );
    const corner = await editor.cell(0, 1);
    const redColumn = (row) =>
      Math.floor(
        robot.pixels({ x: corner.x - 4, y: corner.y - 8 + row * 17, width: 160, height: 1 })
          .lastIndexOf(0xff0000) / 8,
      );
    await until(() => SAMPLES.map((_, row) => redColumn(row)), columns);
  });
}

inEditor(
  "emoji are drawn in colour, and box-drawing lines join",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(`(insert "😀\\n│\\n│\\n┼──\\n")`);
    await shows(editor, /┼──/);
    const { x, y } = await editor.cell(0, 1);
    const isYellow = (pixel) => pixel >> 16 > 200 && (pixel & 255) < 100;
    await until(() =>
      robot.pixels({ x: x - 4, y: y - 8, width: 16, height: 17 }).filter(isYellow).length > 40
    );
    assert.deepEqual(
      new Set(robot.pixels({ x: x - 1, y: y + 9, width: 1, height: 51 })),
      new Set([0]),
    );
    assert.deepEqual(
      new Set(robot.pixels({ x: x - 4, y: y + 51, width: 24, height: 1 })),
      new Set([0]),
    );
  },
);
