// From the second start on, the launcher starts Emacs before the program has read its configuration.

import { childrenOf, countWakeUps, isAlive } from "../../rig/processes.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { namesIn } from "../../src/base/files.ts";
import { assert, BINARY, Editor, emacsPid, IS_PACKED, onDesk, until } from "../support/scenario.ts";

const INIT = `(setq size-at-init (list (frame-width) (frame-height)))
  (write-region (format "%d\\n" (emacs-pid)) nil "~/ran" t 0)`;

/** With a cache of its own, so that no other test's Emacs is the last one. */
function scenario(name, body) {
  if (!IS_PACKED) return;
  onDesk(name, (desk) => {
    delete desk.env.XDG_CACHE_HOME;
    desk.write(".emacs", INIT);
    return body(desk);
  });
}

const proc = (pid, name) => Deno.readTextFileSync(`/proc/${pid}/${name}`);
const isEarly = (pid) => proc(pid, "environ").includes("EBUTTONS_WAITS_FOR=");
const initRuns = (desk) => desk.read("ran").trim().split("\n").map(Number);
const plain = { emacsArguments: ["--no-site-file"] };

async function startAndEnd(desk, options = plain) {
  const pid = emacsPid(await Editor.start(desk, options));
  const wasEarly = isEarly(pid);
  await desk.endPrograms();
  return { pid, wasEarly };
}

function forgetLastEmacs(desk) {
  const cache = `${desk.home}/.cache/ebuttons`;
  Deno.removeSync(`${cache}/${namesIn(cache)[0]}/last-emacs`);
}

/** The launcher runs `env` last of all. This one waits for a line first. */
function holdingDeno(desk) {
  desk.write("held/env", '#!/bin/bash -p\nread -r; exec /usr/bin/env "$@"', 0o755);
  return { PATH: `${desk.home}/held:${desk.env.PATH}` };
}

/** Returns the launcher's Emacs once it has asked for the socket many times. */
async function waitingEmacs({ pid: launcher }) {
  const pid = await until(() => childrenOf(launcher)[0]);
  await within(HEAVY_WORK_MS, () => isEarly(pid));
  const wakeUps = countWakeUps([pid]);
  await within(HEAVY_WORK_MS, () => wakeUps() > 300);
  return pid;
}

/** All that can be seen of how Emacs was started, with what must differ taken out. */
async function describe({ desk, emacs, program }) {
  const pid = await emacs.eval("(emacs-pid)");
  const terminal = Deno.readLinkSync(`/proc/${pid}/fd/0`);
  const [, group, session, device] = proc(pid, "stat").split(") ")[1].split(" ").slice(1);
  const variables = await emacs.eval("(vconcat process-environment initial-environment)");
  return {
    variables: variables.map((entry) =>
      entry.replace(`-${program.pid}.sock`, "").replace(/^(RIG_AGENT=|EBUTTONS_SESSION=)\S+/, "$1")
    ),
    words: proc(pid, "cmdline"),
    name: proc(pid, "comm"),
    leads: [Number(group) === pid, Number(session) === pid, device !== "0"],
    signals: proc(pid, "status").match(/^SigIgn.*/m)[0].slice(-7),
    limits: proc(pid, "limits"),
    inherited: namesIn(`/proc/${pid}/fd`).map((fd) => Deno.readLinkSync(`/proc/${pid}/fd/${fd}`))
      .filter((file) => file.startsWith("/")).map((file) => file.replace(terminal, "terminal")),
    modes: (await desk.run(["stty", "-aF", terminal])).stdout,
    size: await emacs.eval("size-at-init"),
    folder: await emacs.eval("command-line-default-directory"),
  };
}

scenario("an Emacs that was started early is just like one that was not", async (desk) => {
  const odd = { "a.b": "%26 & é\n", PERL5OPT: "-Mnone", LINES: "7", EMACSLOADPATH: ":", EMPTY: "" };
  const options = {
    flags: ["-Wp", "5", "6", "-width", "93", "+rv", "café file", "+3", "--eval", "-1"],
    emacsArguments: ["--no-site-file"],
    env: { ...odd, ...holdingDeno(desk) },
  };
  await startAndEnd(desk, { emacsArguments: ["-Q"] });
  forgetLastEmacs(desk);
  const first = Editor.spawn(desk, options);
  await first.program.write("\n");
  const wanted = await describe(await first.ready());
  assert.ok(!isEarly(emacsPid(first)));
  await desk.endPrograms();

  const second = Editor.spawn(desk, options);
  const pid = await waitingEmacs(second.program);
  assert.equal(initRuns(desk).length, 1);
  await second.program.write("\n");
  assert.deepEqual(await describe(await second.ready()), wanted);
  assert.deepEqual(initRuns(desk).slice(1), [pid]);
  assert.equal(wanted.size[0], 93);

  await second.emacs.eval(
    '(local-set-key "x" (lambda () (interactive) (write-region "" nil "~/spins") (while t))) t',
  );
  desk.robot.keys("x");
  await until(() => desk.has("spins"));
  desk.robot.keys("C-g");
  await until(() => second.ctl("screen"), /Quit/);
  await second.emacs.eval("(run-at-time 0 nil #'kill-emacs 7) t");
  assert.equal((await second.program.finished()).status, 7);
});

scenario("it ignores the same signals as one that was not started early", async (desk) => {
  const spawn = desk.spawn.bind(desk);
  const ignoredWith = async (signal) => {
    desk.spawn = (command, options) =>
      spawn(["/usr/bin/env", "--default-signal", `--ignore-signal=${signal}`, ...command], options);
    const editor = await Editor.start(desk, plain);
    const wasEarly = isEarly(emacsPid(editor));
    const { signals } = await describe(editor);
    const ofChild = await editor.emacs.eval(
      '(shell-command-to-string "grep SigIgn /proc/self/status")',
    );
    await desk.endPrograms();
    return { wasEarly, signals, ofChild: ofChild.slice(-8) };
  };
  for (const signal of ["INT", "QUIT"]) {
    const wanted = await ignoredWith(signal);
    assert.equal(wanted.wasEarly, false);
    assert.deepEqual(await ignoredWith(signal), { ...wanted, wasEarly: true });
    forgetLastEmacs(desk);
  }
});

/** Tells Emacs that its terminal has no size, but only once it has one. ncurses asks on descriptor 1. */
const SLOW_IOCTL = `#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>
int ioctl(int fd, unsigned long request, ...) {
  __builtin_va_list rest;
  __builtin_va_start(rest, request);
  struct winsize *size = __builtin_va_arg(rest, void *), now = {0};
  int result = syscall(SYS_ioctl, fd, request, size);
  if (fd <= 2 || request != TIOCGWINSZ || result != 0 || size->ws_row != 0) return result;
  close(creat("asked", 0600));
  while (now.ws_row == 0) syscall(SYS_ioctl, fd, request, &now), usleep(1000);
  return result;
}`;

scenario("it learns its size even if that comes just as it is asking", async (desk) => {
  await startAndEnd(desk);
  await desk.run(["gcc", "-shared", "-fPIC", "-o", "slow.so", desk.write("slow.c", SLOW_IOCTL)]);
  const env = { ...holdingDeno(desk), LD_PRELOAD: `${desk.home}/slow.so` };
  const editor = Editor.spawn(desk, { ...plain, flags: ["-width", "93"], env });
  await within(HEAVY_WORK_MS, () => desk.has("asked"));
  await editor.program.write("\n");
  await editor.ready();
  assert.ok(isEarly(emacsPid(editor)));
  assert.deepEqual(await editor.emacs.eval("(list (car size-at-init) (frame-width))"), [93, 93]);
});

scenario("one that was started wrongly ends before its init file", async (desk) => {
  const runs = [(await startAndEnd(desk)).pid];
  for (
    const config of ['window.background = "black"', 'emacs.command = ["emacs", "--no-splash"]']
  ) {
    const editor = Editor.spawn(desk, { ...plain, config, env: holdingDeno(desk) });
    const wrong = await waitingEmacs(editor.program);
    await editor.program.write("\n");
    await editor.ready();
    assert.ok(!isAlive(wrong));
    runs.push(emacsPid(editor));
    await desk.endPrograms();
    const next = await startAndEnd(desk);
    assert.ok(next.wasEarly);
    runs.push(next.pid);
  }
  assert.deepEqual(initRuns(desk), runs);
});

scenario(
  "it gets the signals that the user ignores, and its end is still noticed",
  async (desk) => {
    await startAndEnd(desk);
    for (const signals of ["", "=INT,QUIT,URG", "=QUIT,URG"]) {
      const script = `#!/bin/sh\nexec env --ignore-signal${signals} "${BINARY}" "$@"`;
      const editor = await Editor.start(desk, {
        ...plain,
        binary: desk.write("run", script, 0o755),
      });
      const pid = emacsPid(editor);
      assert.ok(isEarly(pid));
      // Emacs leaves this one as it finds it.
      const SIGURG_BIT = 1n << 22n;
      assert.ok(BigInt(`0x${/SigIgn:\t(\w+)/.exec(proc(pid, "status"))[1]}`) & SIGURG_BIT);
      await editor.emacs.eval("(run-at-time 0 nil #'kill-emacs 7) t");
      assert.equal((await editor.program.finished()).status, 7);
    }
  },
);

scenario("it ends with an ebuttons that fails or is killed, even under nohup", async (desk) => {
  const { pid } = await startAndEnd(desk);
  for (const isKilled of [false, true]) {
    const env = { ...holdingDeno(desk), DISPLAY: "nonsense" };
    const program = desk.spawn(["nohup", BINARY], { env });
    const early = await waitingEmacs(program);
    if (isKilled) Deno.kill(program.pid, "SIGKILL");
    else await program.write("\n");
    assert.equal((await program.finished()).status, isKilled ? 137 : 1);
    await until(() => !isAlive(early));
  }
  assert.deepEqual(initRuns(desk), [pid]);
});

scenario("nothing is started early that might not wait, or is not wanted", async (desk) => {
  await startAndEnd(desk);
  const wrapper = desk.write(
    "bin/emacs",
    '#!/bin/sh\necho >>~/wrapped; exec /usr/bin/emacs "$@"',
    0o755,
  );
  const held = holdingDeno(desk);
  for (
    const [words, env] of [
      [["--daemon"], held],
      [["--", "-Q", "--batch"], held],
      [["--client"], held],
      [["--version"], held],
      [["-name", "x", "panel"], held],
      [["check"], held],
      [[], { PATH: `${desk.home}/bin:${held.PATH}` }],
    ]
  ) {
    const { pid } = desk.spawn([BINARY, ...words], { env });
    await until(() => proc(pid, "cmdline").includes("/held/env") && !childrenOf(pid).some(isAlive));
    await desk.endPrograms();
  }
  const options = { ...plain, config: `emacs.command = ["${wrapper}"]` };
  for (const _ of [1, 2]) assert.ok(!(await startAndEnd(desk, options)).wasEarly);
  assert.equal(desk.read("wrapped"), "\n\n");
});
