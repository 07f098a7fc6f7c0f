import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { exists } from "../../src/base/files.ts";
import { onHost } from "../support/far.ts";
import { assert, buttons, knowsOfFocus, says, shows, until } from "../support/scenario.ts";

const WORK = {
  config: buttons({ label: "Star", command: '(insert "*")' }),
  files: { "work.txt": "" },
  words: ["work.txt"],
};

async function typeUnsaved({ editor, robot }) {
  robot.type("unsaved");
  await editor.text("unsaved");
}

const autoSaved = (far, text) => until(() => far.read("#work.txt#"), text);

onHost("a cut line is shown, refuses input, and comes back to the same state", WORK, async (c) => {
  const { far, relay, editor, emacs, robot } = c;
  await typeUnsaved(c);
  robot.keys("C-x 2 C-b M-x");
  robot.type("forward-ch");
  await shows(editor, /M-x forward-ch/);
  relay.cut();
  await says(editor, /The connection to far is lost/);
  await autoSaved(far, "unsaved");
  robot.type("no");
  await says(editor, /Refused 2 keys or clicks/);
  await assert.rejects(editor.ctl("press", "Star"), /Star is refused: far is not connected/);
  relay.mend();
  await says(editor, /^Connected to far again. What you typed meanwhile was not sent \(3 /);
  robot.type("ar\n!");
  await editor.click("Star");
  await editor.text("unsaved!*");
  assert.equal(await emacs.eval("(length (window-list))"), 2);
});

onHost("what is on its way at a cut arrives once", { ...WORK, roundTripMs: 200 }, async (c) => {
  const { relay, editor, robot } = c;
  robot.type("abc");
  // These have arrived, and the window has not heard so.
  await editor.text("abc");
  robot.type("def");
  await editor.click("Star");
  await editor.painted();
  relay.cut();
  await says(editor, /is lost/);
  relay.mend();
  await says(editor, /Connected to far again.$/m);
  robot.type("g");
  await editor.text("abcdef*g");
  await shows(editor, /^abcdef\*g$/m);
});

onHost("a silent line is noticed while Emacs floods it, and is replaced", WORK, async (c) => {
  const { far, relay, editor, emacs, robot } = c;
  await typeUnsaved(c);
  relay.goSilent();
  robot.type("!");
  await emacs.eval(`(dotimes (_ 200) (send-string-to-terminal (make-string 50000 ?#))) t`);
  await says(editor, /is lost/);
  await autoSaved(far, "unsaved");
  relay.mend();
  await shows(editor, /^unsaved!$/m);
  assert.doesNotMatch(await editor.ctl("screen"), /###/);
  robot.keys("C-x C-s C-x C-c");
  assert.equal((await editor.program.finished()).status, 0);
  assert.equal(far.read("work.txt"), "unsaved!\n");
  await until(() => far.processes, []);
});

onHost("Emacs auto-saves when a line goes silent while nothing happens", WORK, async (context) => {
  await typeUnsaved(context);
  context.relay.goSilent();
  await says(context.editor, /is lost/);
  await autoSaved(context.far, "unsaved");
  context.relay.speak();
  await says(context.editor, /Connected to far again/);
});

onHost("a silent line that speaks again is kept", WORK, async ({ relay, editor, robot }) => {
  relay.goSilent();
  robot.type("a");
  await says(editor, /is lost/);
  relay.speak();
  await says(editor, /Connected to far again/);
  robot.type("b");
  await editor.text("ab");
  assert.equal(relay.connections, 1);
});

for (const signal of ["SIGKILL", "SIGTERM"]) {
  onHost(`after ${signal}, Emacs auto-saves and the next window takes it up`, WORK, async (c) => {
    const { desk, far, editor, emacs, robot } = c;
    await editor.click("Star");
    robot.keys("BackSpace");
    await typeUnsaved(c);
    robot.keys("C-x 3 C-b");
    await emacs.until("(list (point) (length (window-list)))", [7, 2]);
    const pid = await emacs.eval("(emacs-pid)");
    Deno.kill(editor.program.pid, signal);
    await editor.program.finished();
    await autoSaved(far, "unsaved");
    await until(() => desk.processes, []);
    const next = await far.start();
    await shows(next, /^unsaved +.unsaved$/m);
    robot.keys("a");
    await next.click("Star");
    robot.keys("C-e C-S-b");
    await next.text("unsavea*d");
    await emacs.until("(list (emacs-pid) (point) (region-active-p))", [pid, 9, true]);
    await next.expectNoMessage().catch(({ message }) =>
      assert.match(message, /left running on far.$/)
    );
  });
}

onHost(
  "a window that answers keeps its Emacs, and one that has gone silent loses it",
  WORK,
  async (c) => {
    const { far, relay, editor, emacs } = c;
    await typeUnsaved(c);
    far.write(".emacs", "");
    const second = far.spawn("other.txt");
    await shows(second, /other\.txt/);
    assert.equal(await emacs.eval(`(get-buffer "other.txt")`), null);
    c.robot.closeWindow(await second.window());
    await second.click("Quit Emacs");
    assert.equal((await second.program.finished()).status, 0);

    Deno.kill(editor.program.pid, "SIGSTOP");
    relay.goSilent();
    relay.mend();
    far.write("new.txt", "1\n2\n");
    const third = far.spawn("+2", "new.txt");
    await shows(third, /new\.txt/);
    await emacs.until(`(list (buffer-name) (point) (buffer-size (get-buffer "work.txt")))`, [
      "new.txt",
      3,
      7,
    ]);
    Deno.kill(editor.program.pid, "SIGCONT");
    await until(
      () => editor.program.stderr,
      /^ebuttons: another window has taken up the Emacs on far/,
    );
  },
);

onHost("the status of an Emacs that ends during a break is not lost", WORK, async (c) => {
  const { far, relay, editor, emacs } = c;
  relay.cut();
  await says(editor, /is lost/);
  await emacs.eval("(run-at-time 0 nil #'kill-emacs 5) t");
  await until(() => far.processes, []);
  relay.mend();
  assert.equal((await editor.program.finished()).status, 5);
  await until(() => far.holders, []);
});

onHost("a host that has restarted is reported, with what may be lost", WORK, async (c) => {
  const { far, relay, editor, robot } = c;
  relay.goSilent();
  robot.type("lost");
  await editor.painted();
  await far.killAll();
  relay.cut();
  relay.mend();
  const { status, stderr } = await editor.program.finished();
  assert.equal(status, 1);
  assert.match(stderr, /^ebuttons: the Emacs on far is gone.* may not have arrived.\n$/);
  assert.deepEqual(far.holders, []);
});

onHost("a window can be closed during a break, and Emacs stays", WORK, async (c) => {
  const { far, relay, editor, emacs, robot } = c;
  await typeUnsaved(c);
  relay.cut();
  await says(editor, /is lost/);
  robot.closeWindow(await editor.window());
  await editor.click("Leave running");
  assert.match((await editor.program.finished()).stderr, /Emacs keeps running on far/);
  assert.equal(await emacs.eval("(buffer-string)"), "unsaved");
  await autoSaved(far, "unsaved");
});

/** Binds F5 to Lisp that keeps Emacs busy, presses it, and waits until that runs. */
async function occupy({ far, emacs, robot }, lisp) {
  await emacs.eval(`(delete-file "~/busy")
    (global-set-key [f5] (lambda () (interactive) (write-region "" nil "~/busy" nil 0) ${lisp})) t`);
  robot.keys("F5");
  await until(() => exists(`${far.home}/busy`));
}

onHost("a flood of keys waits for a busy Emacs, and C-g gets past it", WORK, async (c) => {
  const { far, editor, emacs, robot } = c;
  const flood = async () => {
    robot.type("x".repeat(2500));
    await editor.painted();
  };
  await occupy(c, `(while (not (file-exists-p "~/go")))`);
  await flood();
  far.write("go", "");
  // On a busy machine, so many keys take Emacs a long time.
  await within(HEAVY_WORK_MS, () => emacs.eval("(buffer-size)"), 2500);
  await occupy(c, "(erase-buffer) (while t)");
  await flood();
  robot.keys("C-g");
  await shows(editor, /^Quit/m);
  robot.keys("y C-b z");
  await editor.text("zy");
});

onHost("more C-gs override inhibit-quit, and a hung Emacs can be ended", WORK, async (c) => {
  const { far, editor, robot } = c;
  await typeUnsaved(c);
  await occupy(c, "(let ((inhibit-quit t)) (while t))");
  await until(async () => (robot.keys("C-g"), await editor.ctl("screen")), /^Quit/m);
  await editor.text("unsaved");
  // A C-g that is still on its way would take the next key with it. The focus waits behind them all.
  robot.focus(0);
  await c.emacs.until("(frame-focus-state)", null);
  robot.focus(await editor.window());
  await knowsOfFocus(c.emacs);
  await occupy(c, "(while t)");
  robot.closeWindow(await editor.window());
  await editor.click("Quit Emacs");
  await editor.click("End Emacs");
  await editor.program.finished();
  await autoSaved(far, "unsaved");
  await until(() => far.processes, []);
});

onHost("Emacs auto-saves and ends if its holder is killed", WORK, async (c) => {
  const { far, editor } = c;
  await typeUnsaved(c);
  const isHolder = (pid) => Deno.readTextFileSync(`/proc/${pid}/cmdline`).includes("hold.el");
  Deno.kill(far.processes.find(isHolder), "SIGKILL");
  await autoSaved(far, "unsaved");
  assert.match((await editor.program.finished()).stderr, /the Emacs on far is gone/);
  await until(() => [far.processes, far.holders], [[], []]);
});
