// What Emacs, a daemon and a plugin's programs are given. Text here is Latin-1: a character is a byte.

import { isAlive, tcpSocketsOf } from "../../rig/processes.ts";
import { Instance } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { fromLatin1, latin1 } from "../../src/base/bytes.ts";
import { namesIn } from "../../src/base/files.ts";
import { assert, BINARY, Editor, emacsPid, onDesk, shows, until } from "../support/scenario.ts";

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

const VARIABLES = [
  "BASH_FUNC_module%%=() {  echo hi\n}",
  "a.b-c=dotted",
  "caf\xe9=na\xefve \xc3",
  "CONTROL=\x01\x7f\\ \xe2\x01",
  "EMPTY=",
  "ESCAPES=%26&%25%",
  ...["LONG", "LONGER"].map((name) => `${name}=${"\xe2\x82\xac".repeat(40_000)}`),
  "PWD=/not/here",
  "OLDPWD=/nor/here",
  "SHLVL=7",
  "_=/mine",
  "IFS=e",
  "PS1=$ ",
  "id=mine",
  "cache=mine",
  "__proto__=mine",
  "SHELLOPTS=errexit:nounset",
  "BASH_ENV=/nowhere",
  "TAR_OPTIONS=--no-such-option",
  "NO_COLOR=",
  "DENO_DIR=",
  "DENO_NO_UPDATE_CHECK=",
  "DENO_V8_FLAGS=--no-such-flag",
  "DENO_CERT=/nowhere",
  "DENO_TLS_CA_STORE=nonsense",
  "DENO_LOG=debug",
  "DENO_COVERAGE_DIR=coverage",
  "DENO_PERMISSION_BROKER_PATH=/nowhere",
  "DENO_AUDIT_PERMISSIONS=/nowhere/log",
  "DENO_COMPAT=1",
  "NODE_OPTIONS=--require /nowhere.js",
  "NODE_CHANNEL_FD=77",
  "NODE_EXTRA_CA_CERTS=/nowhere",
  "OTEL_DENO=nonsense",
  "RUST_MIN_STACK=1",
  "TOKIO_WORKER_THREADS=0",
];
const WORDS = ["caf\xe9.txt", "", "\xef\xbf\xbd\xff", "\xc3\xa9 \n*", "--"];

/** Spawns the command in a folder, and with variables, limits and signals, that are all unusual. */
function spawnOddly(
  desk,
  command,
  signals = "--ignore-signal=HUP,QUIT,USR1,XCPU --block-signal=USR2",
) {
  const entries = [...Object.entries(desk.env).map((pair) => pair.join("=")), ...VARIABLES];
  const script = `mkdir -p 'd\xe9j\xe0' && cd 'd\xe9j\xe0' && umask 027 && ulimit -Sn 345 &&
    exec /usr/bin/env -i --default-signal ${signals} ${
    [...entries, ...command].map(quoted).join(" ")
  }`;
  return desk.spawn(["sh", desk.write("odd.sh", latin1(script))]);
}

/** The kernel's account of a process. */
async function describe(desk, pid) {
  const read = (name) => fromLatin1(Deno.readFileSync(`/proc/${pid}/${name}`));
  // Until it sleeps, it may still be opening its libraries.
  await until(() => read("stat"), /\(sleep\) S/);
  // glibc keeps signals 32 and 33 for itself, and sets them as it likes.
  const signals = (name) =>
    BigInt(`0x${new RegExp(`${name}:\t(\\w+)`).exec(read("status"))[1]}`) & ~(3n << 31n);
  return {
    variables: read("environ").split("\0").slice(0, -1),
    descriptors: namesIn(`/proc/${pid}/fd`),
    limits: read("limits"),
    umask: /Umask:.*/.exec(read("status"))[0],
    ignored: signals("SigIgn"),
    blocked: signals("SigBlk"),
    folder: (await desk.run(["stat", "-Lc", "%i", `/proc/${pid}/cwd`])).stdout,
  };
}

const sleepers = (desk) =>
  desk.processes.filter((pid) => Deno.readTextFileSync(`/proc/${pid}/comm`) === "sleep\n");

/** The program `sleep`, started by ebuttons, and the same started directly. */
async function compare(desk, args, signals = undefined) {
  const direct = spawnOddly(desk, ["sleep", "100"], signals);
  const wanted = await describe(desk, direct.pid);
  const program = spawnOddly(desk, [BINARY, ...args], signals);
  const pid = await within(
    HEAVY_WORK_MS,
    () => program.status ?? sleepers(desk).find((pid) => pid !== direct.pid),
  );
  assert.deepEqual([program.status, program.stderr], [undefined, ""]);
  return { wanted, found: await describe(desk, pid), pid, program };
}

/** In place of Emacs, which changes its own signals and limits: a `sleep` that takes any arguments. */
function standIn(desk) {
  const source = desk.write("sleep.c", "#include <unistd.h>\nint main(void) { for (;;) pause(); }");
  return desk.run(["gcc", "-o", "sleep", source]).then(() => `${desk.home}/sleep`);
}

const TERMINAL = /^(TERM|COLORTERM|TERMINFO_DIRS|EMACSLOADPATH|EBUTTONS_SOCKET|EBUTTONS_SESSION)=/;

async function givesEmacsAllAsItWas(desk, signals) {
  desk.configure(`emacs.command = ["${await standIn(desk)}"]`);
  const { wanted, found, pid } = await compare(desk, ["--", ...WORDS], signals);
  const variables = found.variables.filter((entry) => !TERMINAL.test(entry));
  assert.deepEqual({ ...found, variables }, wanted);
  const words = fromLatin1(Deno.readFileSync(`/proc/${pid}/cmdline`)).split("\0");
  assert.deepEqual(words.slice(-1 - WORDS.length, -1), WORDS);
}

onDesk(
  "Emacs gets the user's arguments, variables, folder, limits and signals",
  (desk) => givesEmacsAllAsItWas(desk),
);

onDesk("it does so where env cannot block signals, and with SIGPIPE ignored", async (desk) => {
  desk.write("bin/env", "#!/bin/sh\nexit 1\n", 0o755);
  desk.env.PATH = `${desk.home}/bin:${desk.env.PATH}`;
  delete desk.env.XDG_CACHE_HOME;
  await givesEmacsAllAsItWas(desk, "--ignore-signal=PIPE --block-signal=TERM");
});

onDesk("a daemon that --client starts gets the same, and nothing of a terminal", async (desk) => {
  desk.configure(`emacs.command = ["${await standIn(desk)}"]`);
  const { wanted, found } = await compare(desk, ["--client"]);
  const variables = found.variables.filter((entry) => !entry.startsWith("EMACSLOADPATH="));
  assert.deepEqual({ ...found, variables }, wanted);
});

onDesk("so does a program that a plugin runs, however late", async (desk) => {
  // By then Deno has set up its own handlers of signals.
  desk.write(
    ".config/ebuttons/p.ts",
    `import "node:path";
    export default () => void setTimeout(() => new Deno.Command("sleep", { args: ["100"] }).spawn(), 800);`,
  );
  desk.configure('plugins = ["./p.ts"]');
  const { wanted, found, program } = await compare(desk, ["-Q"]);
  // Deno sorts them.
  for (const { variables } of [wanted, found]) variables.sort();
  assert.deepEqual(found, wanted);
  assert.equal(await new Instance(desk, program).ctl("messages"), "");
});

onDesk("SIGUSR1 neither ends a plugin nor starts its inspector", async (desk) => {
  desk.write(
    ".config/ebuttons/p.ts",
    `export default (eb) => void setTimeout(() => {
      Deno.kill(Deno.pid, "SIGUSR1");
      setTimeout(() => eb.button({ id: "alive", label: String(Deno.pid), command: "ignore" }), 300);
    }, 800);`,
  );
  const editor = await Editor.start(desk, { config: 'plugins = ["./p.ts"]' });
  assert.deepEqual(tcpSocketsOf(Number((await editor.item("alive")).label)), []);
  await editor.expectNoMessage();
});

onDesk("Emacs finds no node where there is none", async (desk) => {
  Deno.mkdirSync(`${desk.home}/bin`);
  await desk.run(["sh", "-c", 'ln -s "$(command -v emacs)" bin']);
  const env = { PATH: `${desk.home}/bin`, XDG_CACHE_HOME: null };
  const { emacs } = await Editor.start(desk, { env });
  assert.deepEqual(await emacs.eval('(list (getenv "PATH") (executable-find "node"))'), [
    env.PATH,
    null,
  ]);
});

onDesk("a home, a working folder and a file whose names are Latin-1 all work", async (desk) => {
  const script = `mkdir -p h\xf4me d\xe9j\xe0 && export HOME=$PWD/h\xf4me && cd d\xe9j\xe0 &&
    PATH=$HOME:$PATH && unset XDG_CACHE_HOME && echo found >caf\xe9.txt &&
    echo 'export default (eb) => eb.button({ label: "Mine", command: "ignore" })' >~/p.ts &&
    echo 'plugins = ["~/p.ts"]' >my.toml && exec "$1" --config my.toml -Q caf\xe9.txt`;
  const program = desk.spawn(["sh", desk.write("odd.sh", latin1(script)), BINARY]);
  const instance = new Instance(desk, program);
  await within(HEAVY_WORK_MS, () => instance.ctl("screen"), /found/);
  await instance.item("Mine");
  await instance.expectNoMessage();
});

onDesk("it starts in a folder that has been deleted", async (desk) => {
  const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$0" check';
  assert.equal((await desk.run(["sh", "-c", script, BINARY])).status, 0);
});

for (const signals of ["--ignore-signal=HUP", "--ignore-signal", "--block-signal"]) {
  onDesk(
    `after env ${signals}, C-g interrupts, and ending a hung Emacs auto-saves`,
    async (desk) => {
      const binary = desk.write("odd", `#!/bin/sh\nexec env ${signals} "${BINARY}" "$@"`, 0o755);
      const editor = await Editor.start(desk, { binary, emacsArguments: ["-Q", "work.txt"] });
      const { robot } = desk;
      await editor.emacs.eval(
        `(global-set-key [f5] (lambda () (interactive) (message "spinning") (while t))) t`,
      );
      robot.keys("a F5");
      await shows(editor, /spinning/);
      robot.keys("C-g");
      await shows(editor, /Quit/);
      robot.keys("b F5");
      await shows(editor, /spinning/);
      const pid = emacsPid(editor);
      robot.closeWindow(await editor.window());
      await editor.click("End Emacs");
      await editor.program.finished();
      assert.deepEqual([desk.read("#work.txt#"), isAlive(pid)], ["ab", false]);
    },
  );
}

onDesk(
  "under nohup, a program that leaves SIGHUP ignored is asked to end with SIGTERM",
  async (desk) => {
    const script = "trap 'echo asked >ended; exit' TERM; echo ready; while :; do sleep 0.05; done";
    desk.configure(`emacs.command = ["sh", "-c", "${script}"]`);
    const program = desk.spawn(["nohup", BINARY]);
    await within(HEAVY_WORK_MS, () => new Instance(desk, program).ctl("screen"), /ready/);
    Deno.kill(program.pid, "SIGINT");
    assert.equal((await program.finished()).status, 130);
    assert.equal(desk.read("ended"), "asked\n");
  },
);
