import { graphicalEmacs } from "../../rig/script.ts";
import {
  assert,
  buttons,
  Editor,
  inEditor,
  onDesk,
  shows,
  SOILED_MEMORY,
  until,
  windowManager,
} from "../support/scenario.ts";

/** Collects events as `read-event` sees them, until F12. */
const RECORD = `(global-set-key [f12] (lambda () (interactive)
  (let ((inhibit-quit t) events event)
    (setq recorded nil recording t)
    (while (not (eq 'f12 (setq event (read-event)))) (push (single-key-description event) events))
    (setq recording nil recorded (vconcat (nreverse events)))))) t`;

async function record(emacs, robot, chords) {
  await emacs.eval(`(setq recording nil) ${RECORD}`);
  robot.keys("F12");
  await emacs.until("recording");
  robot.keys(`${chords} F12`);
  await emacs.until("recording", null);
  return await emacs.eval("recorded");
}

const CODES = [
  9,
  10,
  11,
  20,
  22,
  23,
  24,
  30,
  31,
  33,
  34,
  35,
  36,
  38,
  47,
  48,
  51,
  53,
  59,
  61,
  65,
  67,
  79,
  86,
  91,
  104,
  111,
  119,
  135,
];
const CHORDS = ["", "S-", "C-", "M-", "s-", "C-S-", "M-S-", "C-M-S-s-"].flatMap((held) =>
  CODES.map((code) => `${held}#${code}`)
).join(" ");

for (
  const [layout, lock] of [
    ["us"],
    ["us -variant dvorak", "Num_Lock"],
    ["de -variant nodeadkeys", "Caps_Lock"],
    ["ru"],
    ["tr"],
  ]
) {
  onDesk(`chords arrive as in graphical Emacs: ${layout}, ${lock ?? "no lock"}`, async (desk) => {
    await desk.run(["setxkbmap", ...layout.split(" ")]);
    // On Dvorak one of the chords would be C-g, which discards what is typed ahead.
    const chords = CHORDS.replace(" C-#30", "");
    if (lock) desk.robot.keys(lock);
    const wanted = await record((await graphicalEmacs(desk)).emacs, desk.robot, chords);
    await desk.endPrograms();
    assert.ok(wanted.length > 200);
    assert.deepEqual(await record((await Editor.start(desk)).emacs, desk.robot, chords), wanted);
  });
}

inEditor(
  "Hyper and Alt are themselves, and xmodmap takes effect at once",
  {},
  async ({ desk, emacs, robot }) => {
    const map =
      "clear mod1\nclear mod3\nclear mod4\nclear mod5\nkeycode 64 = Meta_L\nkeycode 133 = Alt_L\nkeycode 134 = Hyper_L\n" +
      "keycode 204 =\nkeycode 205 =\nkeycode 207 =\nkeycode 108 =\nadd mod1 = Meta_L\nadd mod4 = Alt_L\nadd mod3 = Hyper_L\n";
    assert.equal((await desk.run(["xmodmap", "-"], { input: map })).stderr, "");
    await emacs.eval(RECORD);
    robot.keys("F12");
    for (const modifier of ["#64", "#133", "#134"]) {
      robot.key(modifier, true);
      robot.keys("a Up");
      robot.key(modifier, false);
    }
    robot.keys("F12");
    await emacs.until("recorded", ["M-a", "M-<up>", "A-a", "A-<up>", "H-a", "H-<up>"]);
  },
);

for (const LANG of ["C.UTF-8", "C"]) {
  inEditor(`dead keys, AltGr and Compose work after a change of layout, with LANG=${LANG}`, {
    env: { LANG },
  }, async ({ desk, editor, robot }) => {
    robot.keys("#29");
    await editor.text("y");
    await desk.run(["setxkbmap", "de", "-option", "compose:menu"]);
    robot.keys("#29 #21 #26 #49 S-#38 #135 #32 #54");
    robot.key("#108", true);
    robot.keys("#24 #26");
    robot.key("#108", false);
    await editor.text("yzéÂ©@€");
    await shows(editor, /yzéÂ©@€/);
  });
}

inEditor(
  "one key can be a letter, part of a sequence, and another letter in a new layout",
  {},
  async ({ desk, editor, robot }) => {
    await desk.run(["setxkbmap", "de", "-option", "compose:menu"]);
    robot.keys("#26 #26 #21 #26 #26 S-#26 #32 #54 #135 #32 #54 #29 #29");
    await editor.text("eeéeEoc©zz");
    await desk.run(["setxkbmap", "us"]);
    robot.keys("#29 Caps_Lock #29 Caps_Lock #29");
    await editor.text("eeéeEoc©zzyYy");
  },
);

inEditor("a press without a keycode types nothing, before or after a sequence", {
  env: SOILED_MEMORY,
}, async ({ desk, editor, robot }) => {
  const window = await editor.window();
  await desk.run(["setxkbmap", "de"]);
  for (const keycode of [0, 38, 0, 21, 0, 26, 0, 56]) robot.sendPress(window, keycode);
  await editor.text("aéb");
});

inEditor("a sequence of the user's own may end in a modifier", {
  files: { ".XCompose": '<Shift_R> : "§"\n' },
}, async ({ editor, robot }) => {
  robot.keys("a Shift_R b");
  await editor.text("a§b");
});

inEditor("an input method that is not running leaves dead keys working", {
  env: { XMODIFIERS: "@im=absent" },
}, async ({ desk, editor, robot }) => {
  await desk.run(["setxkbmap", "de"]);
  robot.keys("#21 #26");
  await editor.text("é");
});

for (
  const [what, body] of [["a Lisp loop", "(while t)"], [
    "a blocking call-process",
    '(call-process "sleep" nil nil nil "100")',
  ]]
) {
  inEditor(
    `C-g interrupts ${what}, even behind more keys than the terminal holds`,
    {},
    async ({ editor, emacs, robot }) => {
      await emacs.eval(
        `(global-set-key [f5] (lambda () (interactive) (message "busy") ${body})) t`,
      );
      robot.keys("F5");
      await shows(editor, /busy/);
      robot.keys(`${"Right ".repeat(900)}C-g`);
      await emacs.until("(current-message)", "Quit");
      // Emacs may lose what it is writing to the screen when a child ends.
      if (!body.includes("call-process")) await shows(editor, /Quit/);
      robot.type("ok");
      await editor.text("ok");
    },
  );
}

const TYPED = [
  ["C-q C-j inserts one newline", "", "a C-q C-j b", "a\nb"],
  ["Escape then b is M-b", "", "a space b Escape b x", "a xb"],
  [
    "bindings on M-[ and M-O do not break arrows",
    `(global-set-key (kbd "M-[") "1") (global-set-key (kbd "M-O") "2")`,
    "a Left M-bracketleft M-S-o Right b",
    "12ab",
  ],
  ["M-<backspace> falls back on M-DEL", "", "a space b c M-BackSpace", "a "],
  ["<delete> deletes forward", "", "a b Home Delete", "b"],
  ["<kp-add> inserts a plus", "", "KP_Add", "+"],
  ["shifted arrows select", "", "a b c S-Left S-Left C-w", "a"],
  [
    "Tab and C-i are told apart",
    `(global-set-key [tab] "t") (global-set-key (kbd "C-i") "i")`,
    "Tab C-i",
    "ti",
  ],
  ["keyboard macros record and replay", "", "F3 a Left b End Return F4 F4", "ba\nba\n"],
  ["keyboard-translate applies", "(keyboard-translate ?\\C-h ?\\C-?)", "a b C-h", "a"],
  [
    "setting the keyboard's coding system changes nothing",
    "(set-keyboard-coding-system 'latin-1)",
    "a Left b",
    "ba",
  ],
  [
    "read-char gets a control character",
    `(global-set-key [f5] (lambda () (interactive) (insert (format "%d" (read-char)))))`,
    "F5 C-a",
    "1",
  ],
];

for (const [name, setUp, keys, text] of TYPED) {
  inEditor(name, {}, async ({ editor, emacs, robot }) => {
    await emacs.eval(`${setUp} t`);
    robot.keys(keys);
    await editor.text(text);
  });
}

inEditor(
  "a key clears the echo area, and lossage shows keys, not bytes",
  {},
  async ({ emacs, robot }) => {
    await emacs.eval(`(insert "ab") (message "hello")`);
    robot.keys("Left");
    await emacs.until("(list (current-message) (key-description (recent-keys)))", [null, "<left>"]);
  },
);

for (const body of ["(while t)", "(sit-for 10)"]) {
  inEditor(
    `keys that interrupt while-no-input round ${body} are kept`,
    {},
    async ({ editor, emacs, robot }) => {
      await emacs.eval(
        `(global-set-key [C-f4] (lambda () (interactive) (insert "x") (redisplay) (while-no-input ${body}))) t`,
      );
      for (let count = 1; count <= 8; count++) {
        robot.keys("C-F4");
        await shows(editor, new RegExp(`x{${count}}`));
      }
      robot.keys("y");
      await editor.text("xxxxxxxxy");
    },
  );
}

inEditor(
  "input discarded in mid-event leaves no debris",
  {},
  async ({ desk, editor, emacs, robot }) => {
    // Emacs reads 4,095 bytes at a time, which is not a whole number of these events.
    await emacs.eval(`(global-set-key [C-f7] #'ignore)
    (global-set-key [f5] (lambda () (interactive) (message "waiting")
       (call-process "sh" nil nil nil "-c" "until [ -e go ]; do sleep 0.02; done") (discard-input) (message "discarded"))) t`);
    robot.keys("F5");
    await shows(editor, /waiting/);
    robot.keys("C-F7 ".repeat(2000).trim());
    await editor.list();
    desk.write("go", "");
    await shows(editor, /discarded/);
    robot.type("ok");
    await editor.text("ok");
    assert.doesNotMatch(
      await emacs.eval(`(with-current-buffer "*Messages*" (buffer-string))`),
      /undefined|Error/,
    );
  },
);

onDesk("C-z iconifies and does not freeze", async (desk) => {
  await windowManager(desk, "openbox");
  const editor = await Editor.start(desk);
  desk.robot.keys("C-z");
  await until(() => editor.properties("WM_STATE"), /Iconic/);
  const window = await editor.window();
  await until(() => desk.robot.focused() !== window);
  // Its --sync goes by a property, which may still name the window from before.
  await desk.run(["xdotool", "windowactivate", String(window)]);
  await until(() => desk.robot.focused(), window);
  desk.robot.type("back");
  await editor.text("back");
});

inEditor("[keymap] turns keys into keys, commands and presses, once", {
  config:
    `[keymap]\n"C-h" = "DEL"\n"a" = "b"\n"b" = "a"\n"C-c s" = { command = '(insert "S")' }\n"<C-f6>" = { press = "star" }\n"RET" = "3*-"\n"<mouse-8>" = "8"\n` +
    buttons({ id: "star", label: "Star", command: '(insert "*")' }),
}, async ({ editor, robot }) => {
  robot.keys("a b x C-h C-c s C-F6 Return");
  robot.click(await editor.cell(5, 5), 8);
  await editor.text("baS*---8");
});
