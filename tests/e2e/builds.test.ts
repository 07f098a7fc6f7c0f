import { namesIn } from "../../src/base/files.ts";
import { AGENT, Agent } from "../../rig/session.ts";
import { withHost } from "../support/far.ts";
import { newFrame } from "../support/frames.ts";
import { assert, atHome, BINARY, Editor, onDesk, ROOT, shows } from "../support/scenario.ts";

/** Runs the real Emacs, whose ncurses then finds no description of our terminal. */
const BLIND = '#!/bin/sh\nunset TERMINFO_DIRS\nexec emacs "$@"\n';

atHome("doctor starts Emacs on our terminal, and says what it said", async (desk) => {
  const doctor = async () => (await desk.ebuttons(["doctor"])).stdout;
  assert.match(await doctor(), /^ok +emacs +Emacs starts on our terminal, with 16777216 colours$/m);
  desk.configure(`emacs.command = ["${desk.write("blind", BLIND, 0o755)}"]`);
  assert.match(await doctor(), /^problem +emacs .*It said: .*(Terminal type|terminfo database)/m);
  desk.configure(`emacs.command = ["emacs", "--eval", "(kill-emacs (princ 3 'ignore))"]`);
  assert.match(await doctor(), /^problem +emacs +Emacs does not start on our terminal/m);
});

withHost("so it does on a host, where it leaves nothing", { isNew: true }, async (context) => {
  const { desk, far } = context;
  const doctor = async () => (await desk.ebuttons(["doctor", "--ssh", "far"])).stdout;
  assert.match(await doctor(), /^ok +host +Emacs starts on our terminal, with 16777216 colours$/m);
  desk.configure(`remote.emacs = "${far.write("blind", BLIND, 0o755)}"`);
  assert.match(await doctor(), /^problem +host .*It said: .*(Terminal type|terminfo database)/m);
  assert.deepEqual(far.holders, []);
});

atHome("two builds of one version do not share compiled Lisp", async (desk) => {
  desk.write("source/one.el", ";; -*- lexical-binding: t -*-");
  for (const features of ["X11", "NOX", "X11"]) {
    const build = ["--eval", `(setq system-configuration-features "${features}")`];
    const compile = ["-l", `${ROOT}/elisp/boot/compile.el`, `${desk.home}/source`];
    await desk.run(["emacs", "-Q", "--batch", ...build, ...compile]);
  }
  const folders = namesIn(desk.home).filter((name) => desk.has(`${name}/one.elc`));
  assert.equal(folders.length, 2);
});

onDesk("ebuttons-frame-p knows our frames from the first line of Lisp on", async (desk) => {
  desk.write(".emacs.d/early-init.el", "(setq answers (list (ebuttons-frame-p)))");
  desk.write(
    ".emacs.d/init.el",
    `(defun ask (&optional frame) (push (ebuttons-frame-p frame) answers))
     (ask) (add-hook 'tty-setup-hook #'ask) (add-hook 'after-make-frame-functions #'ask)`,
  );
  const { emacs } = await Editor.start(desk, { emacsArguments: ["--no-site-file"] });
  await newFrame(desk, emacs);
  assert.deepEqual(await emacs.eval("(vconcat answers)"), [true, true, true, true, true]);
});

const DAEMON_INIT = `(setq answers (list (ebuttons-frame-p)) path (getenv "EMACSLOADPATH"))
  (add-hook 'tty-setup-hook (lambda () (push (ebuttons-frame-p) answers)))`;

async function assertClient(client, home) {
  await shows(client, /scratch/);
  assert.deepEqual(await client.emacs.eval("(vconcat (cons path answers))"), [null, true, null]);
  assert.deepEqual(namesIn(`${home}/.terminfo`).sort(), ["64", "65", "d", "e"]);
}

onDesk("a daemon that --client starts has it too, and both kinds of terminfo", async (desk) => {
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.write(".emacs", `(load "${AGENT}" nil t) ${DAEMON_INIT}`);
  const program = desk.spawn([BINARY, "--client"], { env: { RIG_AGENT: emacs.path } });
  await assertClient(new Editor(desk, program, emacs), desk.home);
});

withHost("so has one on a host", {}, async ({ far }) => {
  far.init(DAEMON_INIT);
  const client = await far.start("--client");
  await client.emacs.eval('(switch-to-buffer "*scratch*") t');
  await assertClient(client, far.home);
});
