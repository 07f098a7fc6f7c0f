// The way back to an Emacs, when logging in or finding it again is not simple.

import { PASSWORD } from "../../rig/far.ts";
import { releasedCommand } from "../../rig/released.ts";
import { Editor } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { remove } from "../../src/base/files.ts";
import {
  breakAndMend,
  focus,
  goesOnAfterBreak,
  isBack,
  JUMP,
  onHost,
  quit,
  withHost,
} from "../support/far.ts";
import {
  assert,
  assertHealthy,
  clipboard,
  offer,
  says,
  shows,
  until,
} from "../support/scenario.ts";

withHost(
  "a password never reaches Emacs, though the old line wakes",
  { password: true },
  async (c) => {
    const { far, relay, robot, emacs } = c;
    const editor = far.spawn();
    await shows(editor, /password:$/m);
    await focus(far, editor);
    robot.type(`${PASSWORD}\n`);
    await editor.ready();
    relay.goSilent();
    relay.mend();
    await shows(editor, /password:$/m);
    robot.type(PASSWORD.slice(0, 4));
    await editor.painted();
    relay.speak();
    robot.type(`${PASSWORD.slice(4)}\n`);
    await says(editor, /Connected to far again/);
    robot.type("x");
    await editor.text("x");
    assert.equal(await emacs.eval("(key-description (recent-keys))"), "x");
  },
);

/** Has ssh behave like one that prints a notice and then waits, as for a sign-in or a touch. */
function secondFactor(desk, wait) {
  const script = desk.write(
    "factor",
    `#!/bin/sh
case " $* " in *" -G "*) ;; *)
  echo x >>"$HOME/asked"; [ -t 2 ] && echo "Sign in at https://far.example/1" >&2; ${wait} ;;
esac
exec ssh "$@"\n`,
    0o755,
  );
  desk.configure(`remote.ssh = "${script}"`);
}

withHost(
  "a prompt that ends in a newline is shown and answered, also after a break",
  {},
  async (c) => {
    const { desk, far, relay, robot } = c;
    secondFactor(desk, "read -r answer </dev/tty");
    const editor = far.spawn();
    await shows(editor, /^Sign in at/);
    await focus(far, editor);
    robot.type("123\n");
    await editor.ready();
    relay.cut();
    relay.mend();
    await shows(editor, /^Sign in at/);
    await says(editor, /C-g starts over/);
    robot.keys("C-g");
    await until(() => desk.read("asked"), "x\nx\nx\n");
    await says(editor, /C-g starts over/);
    robot.type("456\n");
    await isBack(editor);
    robot.type("x");
    await editor.text("x");
  },
);

onHost("a jump host's refusal is shown, and is tried again only for a key", JUMP, async (c) => {
  const { far, relay, editor, robot } = c;
  const restore = far.revokeKey();
  const before = relay.connections;
  relay.cut();
  relay.mend();
  await says(editor, /Press a key to try again\. \(cannot connect to far: .*Permission denied/);
  assert.equal(relay.connections, before + 1);
  restore();
  robot.type("abc");
  await isBack(editor);
  assert.equal(relay.connections, before + 3);
});

onHost("Emacs is found again after the host's temporary folder is emptied", {}, async (c) => {
  const { far, editor } = c;
  const holders = far.holders;
  remove(far.privateFolder);
  await goesOnAfterBreak(c, editor);
  assert.deepEqual(far.holders, holders);
  await quit(c, editor);
});

/** Has later connections land on a machine with another name, other processes and another /tmp. */
function landOnAnotherNode(far, hasOwnTmp) {
  far.write("other/uname", "#!/bin/sh\necho node2\n", 0o755);
  far.write("other/ps", "#!/bin/sh\necho sh\n", 0o755);
  far.beforeLogin(`PATH=$HOME/other:$PATH ${hasOwnTmp ? "TMPDIR=$HOME/other" : ""}`);
}

onHost("another node behind the same name is named, and is not the end", {}, async (c) => {
  const { far, relay, editor, robot } = c;
  landOnAnotherNode(far, true);
  relay.cut();
  relay.mend();
  await says(editor, new RegExp(`Emacs is on ${Deno.hostname()}, and far has led to node2`));
  far.beforeLogin("");
  await isBack(editor);
  robot.type("x");
  await editor.text("x");
});

onHost("a start removes only the dead holders of its own node", {}, async (c) => {
  const { far, editor } = c;
  const [holder] = far.holders;
  // A FIFO that a process of another machine reads looks just like this one.
  Deno.kill(editor.program.pid, "SIGKILL");
  await far.killAll();
  landOnAnotherNode(far, false);
  await quit(c, await far.start());
  await until(() => far.holders, [holder]);
  far.beforeLogin("");
  await quit(c, await far.start());
  await until(() => far.holders, []);
});

onHost(
  "a paste is the clipboard, however long Emacs or the line takes",
  { roundTripMs: 100 },
  async (c) => {
    const { desk, far, editor, emacs, robot } = c;
    await emacs.eval(`(kill-new "old")
    (global-set-key [f5] (lambda () (interactive) (while (not (file-exists-p "~/go"))))) t`);
    await until(() => clipboard(desk), "old");
    await offer(desk, "first");
    robot.keys("F5 C-y");
    await editor.painted();
    // It takes longer than the seconds after a key in which a host may act.
    await breakAndMend(c, editor, "goSilent");
    far.write("go", "");
    await editor.text("first");
    await offer(desk, "second");
    robot.keys("C-y");
    await editor.painted();
    await breakAndMend(c, editor);
    await editor.text("firstsecond");
  },
);

withHost("an Emacs that release 0.2.0 left running is taken up, with its text", {}, async (c) => {
  const { desk, far, emacs, robot } = c;
  const old = new Editor(
    desk,
    desk.spawn([...await releasedCommand("0fb3a6c"), "--ssh", "far"]),
    emacs,
  );
  await within(HEAVY_WORK_MS, () => emacs.eval("t"));
  await old.ready();
  robot.type("unsaved");
  robot.click(await old.cell(30, 10));
  await old.text("unsaved");
  const pid = await emacs.eval("(emacs-pid)");
  Deno.kill(old.program.pid, "SIGKILL");
  await old.program.finished();

  const editor = await far.start();
  await shows(editor, /^unsaved$/m);
  robot.keys("C-a x");
  await editor.text("xunsaved");
  robot.click(await editor.cell(30, 10));
  robot.keys("y");
  await editor.text("xunsavedy");
  await editor.click("menubar/Edit");
  await editor.click("Select All");
  await emacs.until("(vector (emacs-pid) (region-beginning) (region-end))", [pid, 1, 10]);
  assert.equal(await emacs.eval("(advice-member-p 'ebuttons-toolkit--x-menu 'x-popup-menu)"), null);
  await goesOnAfterBreak(c, editor);
  await assertHealthy(editor);
  await quit(c, editor);
});
