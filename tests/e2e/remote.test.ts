import { onHost, withHost } from "../support/far.ts";
import {
  assert,
  buttons,
  clipboard,
  field,
  offer,
  says,
  shows,
  until,
} from "../support/scenario.ts";

onHost("a far file is edited with keys and presses in order, and quitting leaves nothing", {
  roundTripMs: 100,
  config: buttons({ label: "Star", command: '(insert "*")' }, {
    id: "size",
    kind: "label",
    value: "(buffer-size)",
  }),
  files: { "notes.txt": "one\ntwo\n" },
  words: ["+2", "notes.txt"],
}, async ({ desk, far, editor, emacs, robot }) => {
  await emacs.eval(`(global-set-key (kbd "C-s-;") (lambda () (interactive) (insert "chord"))) t`);
  const star = await editor.item("Star");
  for (const key of ["a", "b", "C-s-semicolon"]) {
    robot.keys(key);
    robot.click(star);
  }
  robot.keys("C-x C-s");
  await until(() => far.read("notes.txt"), "one\na*b*chord*two\n");
  await field(editor, "size", "value", 18);
  await shows(editor, /a\*b\*chord\*two/);
  assert.equal(await emacs.eval("(default-file-modes)"), 0o777 & ~Deno.umask());
  await emacs.eval("(run-at-time 0 nil #'kill-emacs 7) t");
  assert.deepEqual(await editor.program.finished(), { status: 7, stdout: "", stderr: "" });
  await until(() => [far.processes, desk.processes, far.holders], [[], [], []]);
});

onHost("the mouse, the clipboard, the theme, the title and the size reach across", {
  config: "",
}, async ({ desk, editor, emacs, robot }) => {
  robot.type("hello world");
  await editor.text("hello world");
  robot.click(await editor.cell(8, 1), 1, 2);
  await until(() => clipboard(desk, "primary"), "world");
  robot.keys("M-w");
  await until(() => clipboard(desk), "world");
  const large = "é€𝄞\n".repeat(100_000);
  await offer(desk, large);
  robot.keys("C-x h BackSpace C-y");
  await emacs.until("(buffer-size)", 400_000);
  robot.keys("C-x h BackSpace x C-space C-a C-w C-y M-y C-x h M-w");
  await until(async () => await clipboard(desk) === large);
  await emacs.eval(
    `(setq frame-title-format "far away") (set-face-background 'default "#102030") t`,
  );
  await until(() => editor.properties("_NET_WM_NAME"), /far away/);
  const spot = await editor.cell(60, 20);
  await until(() => robot.pixel(spot), 0x102030);
  const columns = await emacs.eval("(frame-width)");
  const { width, height } = await editor.bounds();
  await desk.run([
    "xdotool",
    "windowsize",
    `${await editor.window()}`,
    `${width - 80}`,
    `${height}`,
  ]);
  await emacs.until("(frame-width)", columns - 10);
});

onHost("forms and directory menus work on the far files", {
  config: buttons({ label: "Notes", directory: "~/notes" }, { label: "None", directory: "none" }) +
    `\n[[button]]\nlabel = "Ask"\ncommand = "(insert (plist-get value :name))"
form = { fields = [{ name = "name" }] }\n`,
  files: { "notes/sub/é b.txt": "far text", "notes/a.txt": "", "notes/.hidden": "" },
}, async ({ desk, editor }) => {
  desk.write("notes/near.txt", "");
  await editor.click("Notes");
  await editor.item("a.txt");
  const entries = (await editor.list()).filter(({ id }) => id.startsWith("Notes/"));
  assert.deepEqual(entries.map(({ label }) => label), ["sub", "a.txt"]);
  await editor.click("sub");
  await editor.click("é b.txt");
  await editor.text("far text");
  await editor.click("Ask");
  await editor.item("OK");
  await editor.ctl("set", "name", "A ");
  await editor.click("OK");
  await editor.text("A far text");
  await editor.click("None");
  await editor.item("(No such file or directory)");
});

withHost("with --client, windows are frames of one daemon there", {}, async (context) => {
  const { far, emacs, robot } = context;
  const server = ["--client", "--", "-s", "mine"];
  const first = await far.start(...server, "a.txt");
  await shows(first, /a\.txt/);
  const second = far.spawn(...server, "b.txt");
  await emacs.until(`(and (get-buffer-window "a.txt" t) (get-buffer-window "b.txt" t) t)`);
  await shows(second, /b\.txt/);
  Deno.kill(second.program.pid, "SIGKILL");
  await second.program.finished();
  const third = far.spawn(...server);
  await says(third, /left running/);
  await shows(third, /b\.txt/);
  await until(
    async () => (robot.focus(await third.window()), robot.focused()),
    await third.window(),
  );
  robot.keys("x C-x C-s C-x 5 0");
  assert.equal((await third.program.finished()).status, 0);
  assert.equal(far.read("b.txt"), "x\n");
  assert.deepEqual([await emacs.eval("(length ebuttons-link-all)"), far.holders.length], [1, 1]);
});

onHost("menus and a yank of our own text need no answer from the window", {}, async (c) => {
  const { desk, relay, editor, emacs, robot } = c;
  const exists = "(gui-backend-selection-exists-p 'CLIPBOARD)";
  await offer(desk, "theirs");
  await emacs.until(exists);
  await emacs.eval(`(gui-set-selection 'PRIMARY "ours") t`);
  await until(() => clipboard(desk, "primary"), "ours");
  await emacs.eval(`(gui-set-selection 'PRIMARY "ours") t`);
  relay.goSilent();
  assert.deepEqual(
    await emacs.eval(`(vector ${exists} (gui-backend-selection-exists-p 'SECONDARY)
      (gui-get-selection 'PRIMARY 'UTF8_STRING))`),
    [true, null, "ours"],
  );
  relay.speak();
  robot.keys("C-y");
  await editor.text("theirs");
});

onHost("a program that asks for a line on Emacs's terminal gets it", {
  files: { ask: `stty icanon icrnl; printf 'Secret? '; head -n 1 >answer; stty -icanon -icrnl` },
}, async ({ far, editor, emacs, robot }) => {
  await emacs.eval(`(global-set-key [f5] (lambda () (interactive)
    (let* ((line (format "sh ask <%s >%1$s" (file-truename "/proc/self/fd/0")))
           (asker (start-process "ask" nil "sh" "-c" line)))
      (while (process-live-p asker) (accept-process-output asker 0.05))
      (insert "back")))) t`);
  robot.keys("F5");
  await shows(editor, /Secret\?/);
  robot.type("w");
  await says(editor, /Another program has the terminal/);
  robot.type("ord\n");
  await shows(editor, /^back$/m);
  assert.equal(far.read("answer"), "word\n");
  robot.keys("C-a x");
  await editor.text("xback");
});

onHost("an Emacs that is killed there is reported, with its status", {}, async (c) => {
  Deno.kill(await c.emacs.eval("(emacs-pid)"), "SIGKILL");
  const { status, stderr } = await c.editor.program.finished();
  assert.deepEqual([status, /was killed \(SIGKILL\)/.test(stderr)], [137, true]);
  await until(() => [c.far.processes, c.far.holders], [[], []]);
});
