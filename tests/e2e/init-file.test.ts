import { AGENT, Agent, FONT } from "../../rig/session.ts";
import {
  assert,
  BINARY,
  buttons,
  clipboard,
  Editor,
  inEditor,
  knowsOfFocus,
  onDesk,
  says,
  shows,
  until,
} from "../support/scenario.ts";

const STAR = buttons({ label: "Star", command: '(insert "*")', enabled: "(from-init)" });

/** The agent listens from the first line on, since the start may never get further. */
function startWith(desk, init, file = ".emacs") {
  desk.write(
    file,
    `(let (window-setup-hook) (load "${AGENT}" nil t) (run-hooks 'window-setup-hook))
     (defun rig-agent--listen ()) (provide 'rig-agent) ${init}`,
  );
  desk.configure(STAR);
  const agent = desk.scratchPath("agent");
  const program = desk.spawn([BINARY, "-fn", FONT, "--", "--no-site-file"], {
    env: { RIG_AGENT: agent },
  });
  return new Editor(desk, program, new Agent(agent));
}

async function focus(desk, editor) {
  await until(() => editor.properties("WM_STATE", "WM_NAME"));
  await editor.list();
  desk.robot.focus(await editor.window());
}

onDesk(
  "a terminal library of the user's is loaded, and the search is left as it was",
  async (desk) => {
    const library = "(setq term-loaded (length load-path))";
    for (const name of ["ebuttons", "dtterm-ebuttons"]) desk.write(`lisp/term/${name}.el`, library);
    const editor = startWith(desk, '(push "~/lisp" load-path)');
    await editor.emacs.until("(eql (bound-and-true-p term-loaded) (length load-path))");
    await editor.emacs.until("(not (advice--p (symbol-function 'locate-library)))");
  },
);

async function assertAllWorks(desk, editor) {
  await editor.emacs.until(
    `(switch-to-buffer "work") (global-set-key [C-S-return] "R") (kill-new "clip") t`,
  );
  await focus(desk, editor);
  desk.robot.keys("C-S-Return");
  await editor.text("R");
  await editor.click("Star");
  await editor.text("R*");
  await until(() => clipboard(desk), "clip");
  desk.robot.click(await editor.cell(0, 1));
  await editor.emacs.until("(point)", 1);
  assert.equal(await editor.ctl("messages"), "");
}

for (
  const [how, init, file] of [
    ["an error in a hook", `(add-hook 'after-init-hook (lambda () (require 'no-such-package)))`],
    ["a quit in early-init.el", "(signal 'quit nil)", ".emacs.d/early-init.el"],
    ["the debugger", "(debug)"],
    ["a throw to the top level", "(top-level)"],
  ]
) {
  onDesk(`the window works after a start that ${how} has cut short`, async (desk) => {
    await assertAllWorks(desk, startWith(desk, `(defun from-init () t) ${init}`, file));
  });
}

onDesk("the window works after C-g has ended an init file that hangs", async (desk) => {
  const editor = startWith(
    desk,
    `(defun from-init () t) (insert "hanging") (redisplay t) (while t)`,
  );
  await shows(editor, /hanging/);
  await focus(desk, editor);
  desk.robot.keys("C-g");
  await shows(editor, /Quit/);
  await assertAllWorks(desk, editor);
});

onDesk(
  "every key and the clipboard work during the init file, and the panel waits for it",
  async (desk) => {
    const editor = startWith(
      desk,
      `(kill-new "early") (setq heard (key-description (vector (read-event "Key? " nil 60))))
     (setq answer (read-string "Name? ")) (defun from-init () t)`,
    );
    await shows(editor, /Key\?/);
    await focus(desk, editor);
    assert.equal(await clipboard(desk), "early");
    desk.robot.keys("C-S-Return");
    await shows(editor, /Name\?/);
    desk.robot.keys("C-y Home M-u Return");
    await editor.emacs.until("(list heard answer)", ["C-S-<return>", "EARLY"]);
    await assertAllWorks(desk, editor);
  },
);

for (const EMACSLOADPATH of [null, "/nowhere:"]) {
  inEditor(`loading early leaves no trace, with EMACSLOADPATH=${EMACSLOADPATH}`, {
    env: { EMACSLOADPATH },
  }, async ({ emacs }) => {
    assert.deepEqual(
      await emacs.eval(
        `(list (getenv "EMACSLOADPATH") (getenv-internal "EMACSLOADPATH" initial-environment)
        (seq-some (lambda (folder) (string-search "boot/early" folder)) load-path))`,
      ),
      [EMACSLOADPATH, EMACSLOADPATH, null],
    );
  });
}

inEditor("an Emacs that never links is said to have no link, and still gets what was typed", {
  config: `emacs.command = ["env", "-u", "EBUTTONS_SESSION", "emacs"]`,
}, async ({ editor, robot }) => {
  robot.keys("a C-a b");
  await says(editor, /Emacs has no link to this window/);
  await editor.text("ba");
});

const KEYS = [
  ["x-super-keysym", "(setq x-super-keysym 'meta)", "a space b s-b x", "a xb"],
  [
    "x-meta-keysym and x-ctrl-keysym",
    "(setq x-meta-keysym 'ctrl x-ctrl-keysym 'meta)",
    "a b M-b x C-b y",
    "yaxb",
  ],
  [
    "normal-erase-is-backspace-mode off",
    "(normal-erase-is-backspace-mode 0)",
    "a b Left Delete",
    "b",
  ],
  [
    "normal-erase-is-backspace-mode on",
    "(normal-erase-is-backspace-mode 1)",
    "a b c Left BackSpace Delete",
    "a",
  ],
  [
    "a terminal's own settings",
    "(set-input-mode t nil t ?\\C-b) (set-terminal-coding-system 'latin-1) (xterm-mouse-mode)",
    "a C-b b",
    "ba",
  ],
];

for (const [name, init, keys, text] of KEYS) {
  inEditor(`${name} in the init file: keys act as in graphical Emacs`, {
    files: { ".emacs": init },
    emacsArguments: ["--no-site-file"],
  }, async ({ editor, robot }) => {
    robot.keys(keys);
    await editor.text(text);
  });
}

inEditor(
  "double-click-time and double-click-fuzz say what a double click is",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `(dolist (event '(down-mouse-1 double-down-mouse-1 triple-down-mouse-1)) (global-unset-key (vector event)))
    (global-set-key [mouse-1] (lambda (event) (interactive "e") (insert (number-to-string (event-click-count event))))) t`,
    );
    const [here, there] = [await editor.cell(5, 5), await editor.cell(9, 5)];
    for (
      const [settings, points, counts] of [
        ["double-click-time nil", [here, here], "11"],
        ["double-click-time t", [there, there, here], "121"],
        ["double-click-fuzz 50", [there, here], "23"],
      ]
    ) {
      await emacs.eval(`(setq ${settings}) (erase-buffer)`);
      await editor.list();
      for (const point of points) robot.click(point);
      await editor.text(counts);
    }
  },
);

inEditor(
  "x-mouse-click-focus-ignore-position keeps point at the click that brings the focus",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(`(setq x-mouse-click-focus-ignore-position t clicks nil) (insert "some text")
    (add-hook 'pre-command-hook (lambda () (when (consp last-command-event) (push (car last-command-event) clicks)))) t`);
    const [window, at] = [await editor.window(), await editor.cell(2, 1)];
    await knowsOfFocus(emacs);
    robot.focus(0);
    await emacs.until("(frame-focus-state)", null);
    robot.move(at);
    robot.focus(window);
    robot.click(at, 3);
    robot.click(at);
    await emacs.until("(list (point) (memq 'mouse-3 clicks))", [3, null]);
  },
);

for (
  const [init, threshold] of [
    ["", 800_000],
    ["(setq gc-cons-threshold 5000000)", 5_000_000],
    [
      "(setq saved gc-cons-threshold gc-cons-threshold 9999999) (run-with-idle-timer 0.3 nil (lambda () (setq gc-cons-threshold saved)))",
      800_000,
    ],
  ]
) {
  inEditor(`the collector's threshold ends as the init file means it: ${init}`, {
    files: { ".emacs": init },
    emacsArguments: ["--no-site-file"],
  }, async ({ emacs }) => {
    await emacs.until("gc-cons-threshold", threshold);
  });
}

inEditor("Lisp that is loaded at its first use comes without a warning", {}, async ({ emacs }) => {
  await emacs.until("(featurep 'ebuttons-forecast)");
  assert.equal(await emacs.eval(`(get-buffer "*Warnings*")`), null);
});
