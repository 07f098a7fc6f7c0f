import { withHost } from "../support/far.ts";
import { agreeOn, hasFocus, newFrame, windowCount } from "../support/frames.ts";
import { assert, assertHealthy, says, shows, until, windowManager } from "../support/scenario.ts";

function onManagedHost(name, init, body) {
  withHost(name, {}, async (context) => {
    await windowManager(context.desk, "openbox");
    context.far.init(init);
    await body({ ...context, editor: await context.far.start() });
  });
}

onManagedHost(
  "a far Emacs has frames, which are sized, zoomed and closed",
  "(push '(width . 70) default-frame-alist)",
  async ({ desk, editor, emacs, robot }) => {
    await agreeOn(editor, 70, 40);
    const [first, second] = await newFrame(desk, emacs);
    await agreeOn(editor, 70, 40);
    robot.type("two");
    await shows(editor, /^two/m);
    await emacs.eval("(set-frame-size nil 60 20)");
    await agreeOn(editor, 60, 21);
    robot.keys("C-x C-equal");
    await emacs.until("(< (frame-width) 60)");
    robot.keys("C-x 5 o");
    await hasFocus(desk, first);
    robot.keys("C-x 5 0");
    assert.deepEqual(await windowCount(desk, 1), [second]);
    await hasFocus(desk, second);
    await newFrame(desk, emacs);
    await assertHealthy(editor);
    robot.keys("C-x C-c");
    assert.equal((await editor.program.finished()).status, 0);
  },
);

onManagedHost(
  "a new window takes up the oldest frame that is left, and the next gets one too",
  "",
  async (context) => {
    const { desk, far, editor, emacs, robot } = context;
    await newFrame(desk, emacs);
    await emacs.eval('(switch-to-buffer "second") t');
    const [first] = await newFrame(desk, emacs);
    robot.closeWindow(first);
    await windowCount(desk, 2);
    await emacs.until("(length (frame-list))", 2);
    Deno.kill(editor.program.pid, "SIGKILL");
    await editor.program.finished();
    const next = far.spawn();
    await says(next, /left running/);
    await shows(next, /second/);
    const [oldest] = await windowCount(desk, 2);
    await emacs.until("(length (frame-list))", 2);
    await hasFocus(desk, oldest);
    robot.type("back");
    await shows(next, /^back/m);
    await newFrame(desk, emacs);
  },
);

onManagedHost("keys go on working once a later frame is deleted", "", async (context) => {
  const { desk, editor, emacs, robot } = context;
  for (const text of ["a", "aa"]) {
    const [first] = await newFrame(desk, emacs);
    robot.keys("C-x 5 0");
    await windowCount(desk, 1);
    await hasFocus(desk, first);
    robot.type("a");
    await editor.text(text);
    await shows(editor, new RegExp(`^${text}$[^]*Fundamental`, "m"));
  }
  await assertHealthy(editor);
});

onManagedHost("keys go on working once another program's terminal is deleted", "", async (c) => {
  await c.emacs.eval(`(let* ((other (make-process :name "other" :command nil :noquery t))
                             (tty (process-tty-name other)))
    (set-process-window-size other 24 80)
    (delete-frame (make-terminal-frame (list (cons 'tty tty) '(tty-type . "vt100"))))
    t)`);
  c.robot.type("a");
  await c.editor.text("a");
  await shows(c.editor, /^a$[^]*Fundamental/m);
  await assertHealthy(c.editor);
});

onManagedHost("a host cannot open windows without end", "", async ({ desk, editor, emacs }) => {
  await emacs.eval(`(setq refusal nil) (run-at-time 0 nil (lambda ()
    (condition-case failure (while t (make-frame '((width . 20) (height . 5))))
      (error (setq refusal (error-message-string failure)))))) t`);
  await until(() => emacs.eval("refusal"), /Cannot open a window/);
  await windowCount(desk, 16);
  await assertHealthy(editor);
});
