import { PASSWORD } from "../../rig/far.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { findProgram, namesIn } from "../../src/base/files.ts";
import { focus, goesOnAfterBreak, JUMP, quit, withHost } from "../support/far.ts";
import { assert, BINARY, says, shows, until } from "../support/scenario.ts";

withHost("the host key and the password are asked for in the window, once", {
  password: true,
  client: "StrictHostKeyChecking ask",
}, async (context) => {
  const { far, robot, relay, emacs } = context;
  const editor = far.spawn();
  await shows(editor, /Are you sure you want to continue connecting/);
  await focus(far, editor);
  robot.type("yes\n");
  await shows(editor, /password:$/m);
  robot.type("wrong\n");
  await shows(editor, /password:\n[^]*password:$/m);
  robot.type(`${PASSWORD}x`);
  robot.keys("BackSpace");
  assert.doesNotMatch(await editor.ctl("screen"), /sesame/);
  robot.keys("Return");
  await editor.ready();
  robot.type("text");
  await editor.text("text");
  assert.equal(relay.connections, 1);

  relay.cut();
  await says(editor, /is lost/);
  relay.mend();
  await shows(editor, /password:$/m);
  robot.type(`${PASSWORD}\n`);
  await shows(editor, /^text$/m);
  robot.keys("C-a s");
  await editor.text("stext");
  assert.doesNotMatch(await emacs.eval("(key-description (recent-keys))"), /e s a/);
  await quit(context, editor);
});

withHost("a jump host is used, also after a break", JUMP, async (context) => {
  const editor = await context.far.start();
  assert.equal(context.relay.connections, 2);
  await goesOnAfterBreak(context, editor);
  await quit(context, editor);
});

withHost("a key's passphrase is asked for in the window, for the jump host too", {
  ...JUMP,
  passphrase: true,
}, async (context) => {
  const { far, robot } = context;
  const editor = far.spawn();
  await shows(editor, /Enter passphrase/);
  await focus(far, editor);
  robot.type(`${PASSWORD}\n`);
  await shows(editor, /Enter passphrase[^]*Enter passphrase/);
  robot.type(`${PASSWORD}\n`);
  await editor.ready();
  robot.type("text");
  await editor.text("text");
  await quit(context, editor);
});

withHost("a connection that ssh shares and keeps does not hold the window up", {
  client: "ControlMaster auto\nControlPath ${HOME}/shared\nControlPersist yes",
}, async (context) => {
  const { far, relay } = context;
  await quit(context, await far.start());
  const editor = await far.start();
  assert.equal(relay.connections, 1);
  await goesOnAfterBreak(context, editor);
  await quit(context, editor);
});

const NOISE = String.raw`printf 'Welcome\n\033[31m\377 no newline'; echo complaint >&2`;
const SHELLS = {
  bash: [".bashrc", NOISE],
  fish: [".config/fish/config.fish", NOISE],
  tcsh: [".tcshrc", "printf 'Welcome, no newline'"],
};
const WORDS = [
  "",
  "a  b",
  `'"$(x)\`y\`\\`,
  "two\nlines\n",
  "!*~;%s",
  "é€𝄞",
  "-y",
  "x".repeat(20_000),
];

for (const [shell, [file, noise]] of Object.entries(SHELLS)) {
  const name = `arguments arrive exactly through ${shell}, whatever it prints`;
  withHost(name, { shell: findProgram(shell) }, async (context) => {
    const { far, emacs } = context;
    far.write(file, `${noise}\n`);
    const keep = "(setq given command-line-args-left command-line-args-left nil)";
    const editor = await far.start("--", "--eval", keep, ...WORDS);
    assert.deepEqual(await emacs.eval("given"), WORDS);
    assert.doesNotMatch(await editor.ctl("screen"), /Welcome|complaint/);
    await quit(context, editor);
  });
}

withHost(
  "it works in a home that cannot be written, and copies only once",
  { isNew: true },
  async (context) => {
    const { far, relay } = context;
    Deno.chmodSync(far.home, 0o555);
    await quit(context, await far.start());
    assert.deepEqual(namesIn(far.home), [".emacs"]);
    const first = relay.bytesToHost;
    await quit(context, await far.start());
    const second = relay.bytesToHost - first;
    assert.ok(first > 80_000 && second < 20_000, `${first} and then ${second} bytes`);
  },
);

withHost("each failure to start gets one clear message and a status", {}, async (context) => {
  const { desk, far, relay } = context;
  const fails = async (config, pattern) => {
    desk.configure(config);
    const { program } = far.spawn();
    await until(() => program.stderr, /\n/);
    const doctor = await desk.ebuttons(["doctor", "--ssh", "far"]);
    assert.equal(doctor.status, 1);
    assert.match(doctor.stdout, new RegExp(`^problem .*${pattern.source}`, "m"));
    const { status, stdout, stderr } = await program.finished();
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, new RegExp(`^ebuttons: .*${pattern.source}.*\n$`));
  };
  await fails(`remote.emacs = "no-emacs"`, /far: cannot find the program "no-emacs" there/);
  const old = far.write(
    "old-emacs",
    `#!/bin/sh\n[ "$1" = --version ] && exec echo GNU Emacs 26.3
exec emacs -Q --eval '(setq emacs-major-version 26 emacs-version "26.3")' "$@"\n`,
    0o755,
  );
  await fails(`remote.emacs = "${old}"`, /Emacs 26.3 (there )?is too old/);
  await fails(
    `remote.ssh = ["ssh", "-l", "stranger"]`,
    /cannot connect to far: .*Permission denied/,
  );
  const unknown = desk.write(
    "unknown",
    `#!/bin/sh\necho "ssh: Could not resolve hostname far: Name or service not known" >&2\nexit 255\n`,
    0o755,
  );
  await fails(`remote.ssh = "${unknown}"`, /cannot connect to far: Could not resolve hostname/);
  await fails(`remote.ssh = "no-ssh"`, /cannot find the program "no-ssh"/);
  relay.cut();
  await fails("", /cannot connect to far: /);
  await until(() => [far.processes, far.holders], [[], []]);
  const { status, stderr } = await desk.ebuttons(["--ssh", "-v"]);
  assert.deepEqual([status, stderr.split("\n")[0]], [
    2,
    'ebuttons: --ssh needs [USER@]HOST, not "-v"',
  ]);
});

withHost("this machine needs no Emacs, and doctor passes the host", {}, async (context) => {
  const { desk, far } = context;
  desk.configure(`emacs.command = "no-emacs"`);
  const { status, stdout } = await desk.ebuttons(["doctor", "--ssh", "far"]);
  assert.deepEqual([status, stdout.match(/^(?!ok).+/gm)], [0, null]);
  assert.match(stdout, /^ok +host +GNU Emacs \d+\S* on far$/m);
  await quit(context, await far.start());
});

withHost("a name that is not UTF-8 arrives too", {}, async ({ desk, far, emacs }) => {
  const name = String.raw`"$(printf 'caf\351')"`;
  await desk.run(["sh", "-c", `echo found >${name}`], { cwd: far.home });
  desk.spawn(["sh", "-c", `exec "$0" --ssh far ${name}`, BINARY]);
  await within(HEAVY_WORK_MS, () => emacs.eval("(buffer-string)"), "found\n");
});

const HAS_TOOL = 'PATH="$HOME/bin:$PATH"; export FROM_PROFILE=yes\n';
const fromProfile = (emacs) => emacs.eval('(getenv "FROM_PROFILE")');

for (
  const [shell, file, text] of [
    ["bash", ".profile", HAS_TOOL],
    ["zsh", ".zprofile", HAS_TOOL],
    ["tcsh", ".login", 'setenv PATH "$HOME/bin:$PATH"; setenv FROM_PROFILE yes\n'],
    [
      "fish",
      ".config/fish/config.fish",
      "status is-login; and set -x PATH ~/bin $PATH; and set -x FROM_PROFILE yes\n",
    ],
  ]
) {
  const name = `Emacs is found on the path of ${shell}'s login, and gets its environment`;
  withHost(name, { shell: findProgram(shell) }, async (context) => {
    const { desk, far, emacs } = context;
    far.write(file, text);
    far.write("bin/my-emacs", '#!/bin/sh\nexec emacs "$@"\n', 0o755);
    desk.configure('remote.emacs = "my-emacs"');
    const editor = await far.start();
    assert.equal(await fromProfile(emacs), "yes");
    assert.deepEqual(await emacs.eval('(vector (getenv "EBUTTONS_LOGIN") default-directory)'), [
      null,
      "~/",
    ]);
    await editor.expectNoMessage();
    await quit(context, editor);
    assert.equal((await desk.ebuttons(["doctor", "--ssh", "far"])).status, 0);
  });
}

withHost("a login that misbehaves is reported, and Emacs starts all the same", {}, async (c) => {
  const { desk, far, emacs } = c;
  const startsWith = async (profile, message, variable) => {
    far.write(".profile", `export FROM_PROFILE=yes; ${profile}\n`);
    const editor = await far.start();
    await says(editor, message);
    assert.equal(await fromProfile(emacs), variable);
    await quit(c, editor);
    await until(() => [far.processes, far.holders], [[], []]);
  };
  await startsWith("echo Good day", /^far: the login shell printed: Good day$/, "yes");
  await startsWith(
    "echo No way >&2; exit 1",
    /login shell failed, so .* It printed: No way$/,
    null,
  );
  await startsWith("sleep 1000", /login shell took over 8 seconds/, null);
  desk.configure("remote.login = false");
  await startsWith("", "", null);
});

withHost("a .bashrc that becomes zsh still leads to Emacs", { shell: "/bin/bash" }, async (c) => {
  c.far.write(".bashrc", "exec zsh\n");
  const editor = await c.far.start();
  await goesOnAfterBreak(c, editor);
  await quit(c, editor);
});

withHost("a login that never runs its command ends in that cause", {}, async ({ far }) => {
  far.beforeLogin("exec cat >/dev/null");
  const { status, stderr } = await far.spawn().program.finished();
  assert.equal(status, 1);
  assert.match(stderr, /the login to far does not run its command\. A start-up file/);
});

withHost("full disks are named at a start, and do not bar the way back", {}, async (c) => {
  const { far } = c;
  const editor = await far.start();
  far.beforeLogin("trap '' XFSZ; ulimit -f 0");
  await goesOnAfterBreak(c, editor);
  assert.match((await far.spawn().program.finished()).stderr, /far: .* are full or read-only/);
});
