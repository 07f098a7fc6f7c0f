// Leaving a far Emacs, and finding it again.

import { releasedCommand } from "../../rig/released.ts";
import { BINARY } from "../../rig/desk.ts";
import { Editor, FONT } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { remove } from "../../src/base/files.ts";
import { breakAndMend, focus, onHost, quit, withHost } from "../support/far.ts";
import { hasFocus, newFrame, windowCount } from "../support/frames.ts";
import {
  assert,
  assertHealthy,
  atHome,
  inEditor,
  labels,
  onDesk,
  says,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";

const LIST = ["--ssh", "far", "--list-sessions"];
const listed = async (desk) => JSON.parse((await desk.ebuttons([...LIST, "--json"])).stdout);
const states = (desk, wanted) =>
  within(HEAVY_WORK_MS, async () => (await listed(desk)).map(({ attached }) => attached), wanted);

/** Returns what ebuttons has said. */
async function detach({ robot }, editor) {
  robot.keys("M-x");
  robot.type("ebuttons-detach\n");
  const { status, stderr } = await editor.program.finished();
  assert.equal(status, 0);
  return stderr;
}

/** Types a text into a buffer that has it for its name too. */
async function write({ emacs, robot }, editor, text) {
  await emacs.eval(`(switch-to-buffer "${text}") t`);
  robot.type(text);
  await editor.text(text);
}

onHost("closing the last window asks, and each answer is kept to", {}, async (c) => {
  const { desk, far, editor, emacs, robot } = c;
  await write(c, editor, "draft");
  robot.closeWindow(await editor.window());
  await editor.item("Leave running");
  assert.deepEqual((await labels(editor)).slice(-3), ["Leave running", "Quit Emacs", "Cancel"]);
  await editor.click("Cancel");
  robot.type("s");
  await editor.text("drafts");
  robot.closeWindow(await editor.window());
  await editor.click("Leave running");
  assert.deepEqual(await editor.program.finished(), {
    status: 0,
    stdout: "",
    stderr: "ebuttons: Emacs keeps running on far, and `ebuttons --ssh far` takes it up again.\n",
  });
  const next = far.spawn();
  await shows(next, /^drafts$/m);
  await emacs.eval(`(find-file "~/a.txt") (insert "x") t`);
  robot.closeWindow(await next.window());
  await next.click("Quit Emacs");
  await next.click("Yes");
  assert.equal((await next.program.finished()).status, 0);
  assert.equal(far.read("a.txt"), "x\n");
  await until(() => far.processes, []);
  assert.equal((await desk.ebuttons(LIST)).stdout, "far has no sessions.\n");
});

onHost("Emacs is not said to be quit while the line is away", {}, async (c) => {
  const { editor, emacs, relay, robot } = c;
  robot.closeWindow(await editor.window());
  await editor.item("Quit Emacs");
  relay.cut();
  await says(editor, /is lost/);
  await editor.click("Quit Emacs");
  await until(
    async () => (await labels(editor)).slice(-3).join(),
    /cannot be quit now.*,Leave running,Cancel$/s,
  );
  await editor.click("Leave running");
  assert.equal((await editor.program.finished()).status, 0);
  assert.equal(await emacs.eval("(+ 1 2)"), 3);
});

onHost("a daemon's frame is left running, and Quit Emacs ends the daemon", {
  words: ["--client"],
}, async (c) => {
  const { far, editor, emacs, robot } = c;
  await write(c, editor, "kept");
  assert.match(await detach(c, editor), /`ebuttons --ssh far --client` takes/);
  const next = far.spawn("--client");
  await says(next, /left running/);
  await shows(next, /^kept$/m);
  await emacs.eval("(setq kill-emacs-query-functions nil)");
  robot.closeWindow(await next.window());
  await next.click("Quit Emacs");
  await next.program.finished();
  await until(() => far.processes, []);
});

const ODD = `it's $(touch ~/made) "*" ../é\\`;

withHost("a name is any text, and only that name takes its Emacs up", {}, async (c) => {
  const { desk, far, emacs } = c;
  const before = Date.now() - 1000;
  const first = await far.start("--session", ODD);
  await write(c, first, "named");
  await until(() => first.properties("_NET_WM_NAME"), /= "\[far: it's \$\(touch .*\] named/);
  const [, wayBack] = /`ebuttons (.*)` takes/.exec(await detach(c, first));
  const words = await desk.run(["sh", "-c", `printf '%s\\n' ${wayBack}`]);
  assert.equal(words.stdout, `--ssh\nfar\n--session\n${ODD}\n`);

  remove(emacs.path);
  const plain = await far.start();
  assert.equal(await emacs.eval('(get-buffer "named")'), null);
  await until(() => plain.properties("_NET_WM_NAME"), /= "\[far\] work/);
  const [named, unnamed] = (await listed(desk)).sort((a, b) => a.attached - b.attached);
  assert.deepEqual(Object.keys(named), ["name", "attached", "started", "title"]);
  assert.deepEqual([named.name, named.attached], [ODD, false]);
  assert.deepEqual([unnamed.name, unnamed.attached], [null, true]);
  assert.match(named.title, /^named/);
  assert.ok(before <= Date.parse(named.started) && Date.parse(named.started) <= Date.now());
  const { stdout } = await desk.ebuttons(LIST, { env: { DISPLAY: "" } });
  assert.match(stdout, /^NAME +AGE +WINDOW +TITLE\n/);
  assert.match(stdout, /^it's .* \d+ (second|minute)s? +no +named/m);
  assert.match(stdout, /^\(unnamed\) .* yes +work/m);
  await quit(c, plain);

  await until(() => far.holders.length, 1);
  remove(far.privateFolder);
  await states(desk, [false]);
  const again = far.spawn("--session", ODD);
  await shows(again, /^named$/m);
  await breakAndMend(c, again);
  await assertHealthy(again);
  assert.throws(() => far.read("made"));
});

onHost("a name takes Emacs from another window, which closes and says why", {
  words: ["--session", "work"],
}, async (c) => {
  const { desk, far, editor, relay, robot } = c;
  await write(c, editor, "one");
  const connections = relay.connections;
  const second = await far.start("--session", "work");
  const { status, stderr } = await editor.program.finished();
  assert.equal(status, 1);
  assert.equal(
    stderr,
    `ebuttons: another window has taken up the Emacs on far. That window is on ${Deno.hostname()}.\n`,
  );
  assert.equal(relay.connections, connections + 1, "it took no second login to learn that");
  await focus(far, second);
  robot.type("two");
  await second.text("two");

  Deno.kill(second.program.pid, "SIGSTOP");
  const third = far.spawn("--session", "work");
  await shows(third, /^two$/m);
  Deno.kill(second.program.pid, "SIGCONT");
  assert.match((await second.program.finished()).stderr, /another window has taken up/);

  desk.configure('keyboard.protocol = "xterm"');
  const other = await far.spawn("--session", "work").program.finished();
  assert.match(other.stderr, /far: that session was started with another protocol/);
});

withHost("two starts of one name make one Emacs, and a dead one's name is free", {}, async (c) => {
  const { desk, far, emacs } = c;
  const both = [far.spawn("--session", "a"), far.spawn("--session", "a")];
  await within(HEAVY_WORK_MS, () => both.filter(({ program }) => program.status).length, 1);
  await states(desk, [true]);
  const pid = await within(HEAVY_WORK_MS, () => emacs.eval("(emacs-pid)"));
  Deno.kill(both.find(({ program }) => !program.status).program.pid, "SIGKILL");
  await far.killAll();
  await states(desk, []);
  await far.start("--session", "a");
  assert.notEqual(await emacs.eval("(emacs-pid)"), pid);
});

for (const words of [[], ["--session", "s", "--client"]]) {
  withHost(`all frames come back: ebuttons --ssh far ${words.join(" ")}`, {}, async (c) => {
    const { desk, far, emacs, robot } = c;
    await windowManager(desk, "openbox");
    const editor = await far.start(...words);
    await write(c, editor, "first");
    await newFrame(desk, emacs);
    await emacs.eval("(set-frame-size nil 50 12)");
    await write(c, editor, "second");
    await newFrame(desk, emacs);
    await write(c, editor, "third");
    await emacs.eval("(setq frames (frame-list)) t");
    await detach(c, editor);
    let [next, more] = [undefined, ""];
    for (const letter of "xy") {
      next = far.spawn(...words.slice(0, 2));
      const windows = await windowCount(desk, 3);
      await shows(next, /^first/m);
      await hasFocus(desk, windows[0]);
      more += letter;
      for (const [index, name] of ["first", "second", "third"].entries()) {
        robot.focus(windows[index]);
        await emacs.until("(buffer-name)", name);
        robot.type(letter);
        await shows(next, new RegExp(`^${name}${more}$`, "m"));
        assert.equal(await emacs.eval("(frame-width)") === 50, name === "second");
      }
      assert.equal(await emacs.eval("(equal frames (frame-list))"), true);
      if (letter === "x") await detach(c, next);
    }
    await newFrame(desk, emacs);
    robot.keys("C-x 5 1");
    await windowCount(desk, 1);
    await assertHealthy(next);
  });
}

withHost("the user chooses among the unnamed ones, and release 0.2.0's is one", {}, async (c) => {
  const { desk, far, emacs, robot } = c;
  await windowManager(desk, "openbox");
  const released = [...await releasedCommand("0fb3a6c"), "--ssh", "far"];
  const old = new Editor(desk, desk.spawn(released), emacs);
  await old.ready();
  await write(c, old, "ancient");
  await newFrame(desk, emacs);
  await states(desk, [true]);
  remove(emacs.path);
  const recent = await far.start();
  await write(c, recent, "recent");
  await until(() => recent.properties("_NET_WM_NAME"), /recent/);
  await detach(c, recent);
  Deno.kill(old.program.pid, "SIGKILL");
  await states(desk, [false, false]);

  const cancelled = far.spawn();
  await cancelled.click("Cancel");
  assert.deepEqual(await cancelled.program.finished(), { status: 0, stdout: "", stderr: "" });
  remove(emacs.path);
  const fresh = far.spawn();
  await fresh.click("New Emacs");
  await fresh.ready();
  await states(desk, [false, false, true]);

  const chooser = far.spawn();
  await chooser.item("Take it up");
  assert.match(JSON.stringify(await chooser.item("row")), / old: recent.* old: \(no title\)/);
  robot.keys("Down Return");
  await shows(chooser, /^ancient$/m);
  await chooser.item("menubar/Edit");
  await focus(far, chooser);
  robot.keys("C-a x");
  await shows(chooser, /^xancient$/m);
  await shows(far.spawn(), /^recent$/m);
});

onDesk("sessions work through --via too", async (desk) => {
  const via = ["--via", "env A=b"];
  const start = () =>
    new Editor(desk, desk.spawn([BINARY, "-fn", FONT, ...via, "--session", "v", "-Q"]));
  const first = start();
  await within(HEAVY_WORK_MS, () => first.ctl("screen"), /scratch/);
  await first.item("menubar/File");
  await focus({ desk }, first);
  desk.robot.type("kept");
  assert.match(await detach(desk, first), /`ebuttons --via 'env A=b' --session v` takes it up/);
  assert.match((await desk.ebuttons([...via, "--list-sessions"])).stdout, /^v .* no /m);
  const second = start();
  await shows(second, /^kept$/m);
  desk.robot.closeWindow(await second.window());
  await second.click("Quit Emacs");
  assert.equal((await second.program.finished()).status, 0);
});

atHome("the flags of sessions say what they lack", async (desk) => {
  for (
    const [words, complaint] of [
      [["--session", "a"], /--session needs --ssh or --via/],
      [["--list-sessions"], /--list-sessions needs --ssh or --via/],
      [["--via", "false", "--session", ""], /needs a name/],
      [["--via", "false", "--session", "é".repeat(501)], /1 to 1000 bytes/],
      [["--via", "false", "--list-sessions", "a.txt"], /does not go with a.txt/],
      [["--via", "false", "--json"], /--json does not go with the editor/],
    ]
  ) {
    const { status, stderr } = await desk.ebuttons(words);
    assert.equal(status, 2);
    assert.match(stderr, complaint);
  }
});

/** A test with an Emacs that has two frames, of which the second is selected. */
function withTwoFrames(name, body) {
  withHost(name, {}, async (c) => {
    await windowManager(c.desk, "openbox");
    const editor = await c.far.start("--session", "s");
    await write(c, editor, "first");
    await newFrame(c.desk, c.emacs);
    await write(c, editor, "second");
    await body({ ...c, editor });
  });
}

async function typeInEachWindow({ desk, emacs, robot }, editor) {
  const windows = await windowCount(desk, 2);
  for (const [index, name] of ["first", "second"].entries()) {
    await until(() => (robot.focus(windows[index]), emacs.eval("(buffer-name)")), name);
    robot.type("!");
    await shows(editor, new RegExp(`^${name}!$`, "m"));
  }
  await assertHealthy(editor);
}

withTwoFrames("a question in a later frame can be answered in its new window", async (c) => {
  const { desk, far, editor, emacs, robot } = c;
  robot.keys("M-S-semicolon");
  robot.type("(setq answer ");
  await shows(editor, /\(setq answer/);
  const next = far.spawn("--session", "s");
  await editor.program.finished();
  const windows = await windowCount(desk, 2);
  await until(() => (robot.focus(windows[1]), next.ctl("screen")), /\(setq answer/);
  await hasFocus(desk, windows[1]);
  robot.type("42)\n");
  await emacs.until("(bound-and-true-p answer)", 42);
  await typeInEachWindow(c, next);
});

withTwoFrames("a busy Emacs keeps its frames, though it is taken up twice", async (c) => {
  const { far, editor, emacs, robot } = c;
  await emacs.eval(`(global-set-key [f5] (lambda () (interactive)
    (write-region "busy" nil "~/busy" nil 0) (while (not (file-exists-p "~/go"))))) t`);
  robot.keys("F5");
  await until(() => far.read("busy"), "busy");
  const second = far.spawn("--session", "s");
  await editor.program.finished();
  await says(second, /left running/);
  const third = far.spawn("--session", "s");
  await second.program.finished();
  await says(third, /left running/);
  far.write("go", "");
  await shows(third, /^(first|second)$/m);
  await typeInEachWindow(c, third);
});

inEditor("an Emacs on this machine cannot be left running", {}, async ({ emacs }) => {
  await assert.rejects(emacs.eval("(ebuttons-detach)"), /Only an Emacs behind/);
});
