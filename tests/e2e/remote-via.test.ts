// --via, through a sandbox and as another user. No container engine is run.

import { AS_NOBODY } from "../../rig/box.ts";
import { isAlive } from "../../rig/processes.ts";
import { Editor } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { Peer } from "../../rig/x11/peer.ts";
import { utf8 } from "../../src/base/bytes.ts";
import { exists, remove, writeWhole } from "../../src/base/files.ts";
import { joinWords } from "../../src/base/shell-words.ts";
import { focus, quit, withBox } from "../support/far.ts";
import { newFrame, windowCount } from "../support/frames.ts";
import { answer, byKey } from "../support/transfers.ts";
import { textFrom } from "../support/web.ts";
import {
  assert,
  assertHealthy,
  atHome,
  BINARY,
  says,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";

const WAYS = {
  "in a sandbox": (box) => box.sandbox(),
  "as another user": (box) => [...AS_NOBODY, ...box.inside],
};

for (const [where, wayInto] of Object.entries(WAYS)) {
  withBox(`${where}, Emacs has files, drops and frames, and outlives its command`, async (c) => {
    const { desk, box, emacs, robot } = c;
    await windowManager(desk, "openbox");
    const editor = await box.start(wayInto(box), ["notes"], { cwd: box.home });
    robot.type("text");
    await editor.text("text");
    for (const signal of ["SIGKILL", "SIGTERM"]) {
      const command = box.commandOf(editor);
      Deno.kill(command, signal);
      await until(() => ![command, undefined].includes(box.commandOf(editor)));
      await says(editor, /^Connected to \S+ again\.$/);
    }
    robot.keys("C-a s C-x C-s");
    await until(() => Deno.readTextFileSync(`${box.home}/notes`), /^stext/);
    const dropped = utf8(`file://${desk.write("a.txt", "dropped")}\r\n`);
    const peer = new Peer(robot.display);
    await peer.drop(await editor.window(), await editor.cell(9, 9), "text/uri-list", dropped);
    await editor.text("dropped");
    assert.ok((await emacs.eval("buffer-file-name")).startsWith(box.tmp));
    await newFrame(desk, emacs);
    await assertHealthy(editor);
    await quit(c, editor);
    await until(() => desk.processes.length, 1);
  });

  withBox(`${where}, the line that is printed takes Emacs up again`, async (c) => {
    const { desk, box, emacs, robot } = c;
    const odd = `it's "$HOME" \`id\`; * \\`;
    const first = await box.start([...wayInto(box), `ODD=${odd}`]);
    assert.equal(await emacs.eval('(getenv "ODD")'), odd);
    await emacs.eval('(switch-to-buffer "unsaved") t');
    robot.type("kept");
    await first.text("kept");
    Deno.kill(first.program.pid, "SIGTERM");
    const [, line] = /`ebuttons (--via .*)` takes it up/.exec(
      (await first.program.finished()).stderr,
    );
    const next = new Editor(desk, desk.spawn(["sh", "-c", `exec "$0" ${line}`, BINARY]), emacs);
    await says(next, /left running/);
    await shows(next, /^kept/m);
    await quit(c, next);
  });

  withBox(`${where}, doctor passes the host`, async ({ desk, box }) => {
    const { status, stdout } = await desk.ebuttons(["doctor", "--via", joinWords(wayInto(box))]);
    assert.deepEqual([status, stdout.match(/^(?!ok).+/gm)], [0, null]);
    assert.match(stdout, /^ok +via +reaches (bwrap|setpriv|unshare)$/m);
    assert.match(stdout, new RegExp(`our files go to \\w+:${box.home}/`));
  });
}

for (const [kind, options] of [["", []], [" and its /tmp", ["--tmpfs"]]]) {
  withBox(`an Emacs that ends with its sandbox${kind} is said to be gone`, async ({ box }) => {
    const mounts = options.flatMap((option) => [option, box.tmp]);
    const editor = await box.start(box.sandbox("--die-with-parent", ...mounts));
    Deno.kill(box.commandOf(editor), "SIGKILL");
    await within(HEAVY_WORK_MS, () => editor.program.stderr, /the Emacs on bwrap is gone.*command/);
  });
}

withBox("an Emacs that is taken up finds files from the command's new folder", async (c) => {
  const { box, emacs } = c;
  const first = await box.start(box.inside);
  Deno.kill(first.program.pid, "SIGTERM");
  await first.program.finished();
  const next = box.spawn(box.inside, ["notes"], { cwd: box.tmp });
  await within(HEAVY_WORK_MS, () => emacs.eval("buffer-file-name"), `${box.tmp}/notes`);
  await quit(c, next);
});

withBox(
  "a sandbox with a network of its own has sessions, links, ports and downloads",
  async (c) => {
    const { desk, box, emacs, robot } = c;
    await windowManager(desk, "openbox");
    desk.write("bin/xdg-open", '#!/bin/sh\nprintf %s "$1" >"$HOME/opened"\n', 0o755);
    desk.env.PATH = `${desk.home}/bin:${desk.env.PATH}`;
    const via = box.sandbox("--unshare-net");
    const first = await box.start(via, ["--session", "work"]);
    await until(() => first.properties("_NET_WM_NAME"), /\[bwrap: work\]/);
    await newFrame(desk, emacs);
    robot.keys("M-x");
    robot.type("ebuttons-detach\n");
    const { status, stderr } = await first.program.finished();
    assert.equal(status, 0);
    assert.ok(stderr.includes(`\`ebuttons --via '${joinWords(via)}' --session work\``), stderr);
    const list = await desk.ebuttons(["--via", joinWords(via), "--list-sessions", "--json"]);
    assert.deepEqual(JSON.parse(list.stdout).map((one) => [one.name, one.attached]), [[
      "work",
      false,
    ]]);
    const editor = box.spawn(via, ["--session", "work"]);
    await windowCount(desk, 2);
    await emacs.until("(length ebuttons-link-all)", 2);
    await emacs.eval("(delete-frame (car (frame-list))) t");
    await windowCount(desk, 1);
    await focus(c, editor);

    const agree = async (lisp, label) => {
      await focus(c, editor);
      await byKey(c, lisp);
      await answer(editor, label);
    };
    const port = await emacs.eval(`(process-contact
    (make-network-process :name "web" :server t :host "127.0.0.1" :service t :noquery t
      :filter (lambda (client _) (process-send-string client "inside") (delete-process client)))
    :service)`);
    await agree(`(browse-url "http://127.0.0.1:${port}/")`, "Open link");
    const url = new URL(await until(() => desk.read("opened")));
    const fetched = async () => {
      using connection = await Deno.connect({ hostname: url.hostname, port: Number(url.port) });
      await connection.write(utf8("?"));
      return await textFrom(connection);
    };
    assert.equal(await fetched(), "inside");
    Deno.kill(box.commandOf(editor), "SIGKILL");
    await says(editor, /Connected to bwrap again/);
    assert.equal(await fetched(), "inside");
    writeWhole(`${box.home}/made`, "there");
    await agree('(ebuttons-download "~/made")', "Download");
    await until(() => desk.read("Downloads/made"), "there");
    await quit(c, editor);
  },
);

withBox("an Emacs that another command has left is not taken up", async (c) => {
  const { box, emacs } = c;
  const outside = await box.start(box.inside);
  await emacs.eval("(setq outside t)");
  Deno.kill(outside.program.pid, "SIGTERM");
  await outside.program.finished();
  // Otherwise the first Emacs's agent could answer for the second.
  remove(emacs.path);
  const editor = await box.start(box.sandbox());
  assert.equal(await emacs.eval("(boundp 'outside)"), null);
  await quit(c, editor);
});

withBox("leaving a sandbox that ends with its command auto-saves, and warns", async (c) => {
  const { desk, box, robot } = c;
  const editor = await box.start(box.sandbox("--die-with-parent"), ["notes"]);
  robot.type("text");
  await editor.text("text");
  Deno.kill(editor.program.pid, "SIGTERM");
  assert.match((await editor.program.finished()).stderr, /may end with/);
  await until(() => desk.processes, []);
  assert.equal(Deno.readTextFileSync(`${box.home}/#notes#`), "text");
});

/** Asks as sudo does: on the terminal, without echo, and not on standard input. */
const ASKING = `#!/bin/sh
echo >>"$HOME/asked"
stty -echo </dev/tty; printf 'Passwort: ' >/dev/tty; read -r word </dev/tty; echo >/dev/tty
[ "$word" = sesame ] || { echo "Das war falsch." >&2; exit 1; }
exec "$@"
`;

withBox("a command asks in the window, and after a refusal runs only for a key", async (c) => {
  const { desk, box, emacs, robot } = c;
  const editor = box.spawn([desk.write("ask", ASKING, 0o755), ...AS_NOBODY, ...box.inside]);
  const reply = async (times, word) => {
    await within(HEAVY_WORK_MS, () => desk.read("asked").length, times);
    await until(async () => (await editor.ctl("screen")).trim(), /Passwort:$/);
    if (times > 1) await says(editor, /C-g starts over/);
    robot.type(`${word}\n`);
  };
  await focus(c, editor);
  await reply(1, "sesame");
  await editor.ready();
  Deno.kill(box.commandOf(editor), "SIGKILL");
  await reply(2, "wrong");
  await says(editor, /Press a key to try again\. \(the command for ask .*status 1: Das war falsch/);
  assert.equal(box.commandOf(editor), undefined);
  robot.keys("k");
  await reply(3, "sesame");
  await says(editor, /Connected to ask again/);
  robot.type("x");
  await editor.text("x");
  assert.equal(await emacs.eval("(key-description (recent-keys))"), "x");
  await quit(c, editor);
});

withBox("a sandbox that stalls is not ended for the sake of a new one", async (c) => {
  const { desk, box, robot } = c;
  const sandbox = box.sandbox("--die-with-parent", "--tmpfs", box.tmp);
  const editor = box.spawn([desk.write("ask", ASKING, 0o755), ...sandbox]);
  await shows(editor, /Passwort:/);
  await focus(c, editor);
  robot.type("sesame\n");
  await editor.ready();
  const command = box.commandOf(editor);
  Deno.kill(-command, "SIGSTOP");
  await within(HEAVY_WORK_MS, () => editor.ctl("messages"), /C-g starts over/);
  robot.type("sesame\n");
  await within(HEAVY_WORK_MS, () => editor.ctl("messages"), /has led to another/);
  await within(HEAVY_WORK_MS, () => editor.ctl("messages"), /C-g starts over/);
  assert.ok(isAlive(command));
  Deno.kill(-command, "SIGCONT");
  robot.type("wrong\n");
  await says(editor, /Connected to ask again/);
  robot.type("x");
  await editor.text("x");
  await quit(c, editor);
});

withBox("what another user cannot use of the environment is replaced", async (c) => {
  const { box, emacs } = c;
  const closed = `${box.folder}/closed`;
  Deno.mkdirSync(closed, { mode: 0 });
  writeWhole(`${box.folder}/tools/tool`, "#!/bin/sh\n", 0o755);
  const variables = ["HOME", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "TMPDIR"];
  const editor = await box.start([
    // The other user's /tmp would otherwise be the machine's own.
    ...[
      "bwrap",
      "--dev-bind",
      "/",
      "/",
      "--bind",
      box.tmp,
      "/tmp",
      "--bind",
      box.folder,
      box.folder,
    ],
    ...AS_NOBODY,
    "env",
    ...variables.map((name) => `${name}=${closed}/theirs`),
    ...["LOGNAME=root", "SHELL=/usr/sbin/nologin", `PATH=${box.folder}/tools:${c.desk.env.PATH}`],
  ]);
  await says(editor, /^bwrap: there is no home folder .* Emacs has \/tmp\/\S+\/home$/);
  assert.deepEqual(
    await emacs.eval(
      `(list (user-login-name) (file-writable-p "~/new") (file-accessible-directory-p ".")
      temporary-file-directory (getenv "XDG_RUNTIME_DIR") (shell-command-to-string "tool && echo ok")
      (get-buffer "*Warnings*"))`,
    ),
    ["nobody", true, true, "/tmp/", null, "ok\n", null],
  );
  await quit(c, editor);
  Deno.chmodSync(closed, 0o700);
});

withBox("a command that does not lead to a shell is reported", async ({ desk }) => {
  const fails = async (via, pattern) => {
    const program = desk.spawn([BINARY, "--via", via]);
    await until(() => program.stderr, new RegExp(`^ebuttons: ${pattern.source}.*\n$`));
    const doctor = await desk.ebuttons(["doctor", "--via", via]);
    assert.match(doctor.stdout, new RegExp(`^problem +via +${pattern.source}`, "m"));
  };
  await fails("no-such -i box", /--via: cannot find the program "no-such"/);
  await fails("A=b env", /--via: cannot find the program "A=b"; put `env` in front/);
  await fails(desk.write("plain", ""), /--via: ".*plain" is not a program that can be run/);
  await fails("bwrap --bad", /the command for bwrap ended with status 1: bwrap: Unknown option/);
  await fails("true box", /the command for true:box did not run sh on its standard input/);
  await fails("false ; touch made", /the command for false:made ended with status 1/);
  assert.equal(exists(`${desk.home}/made`), false);
});

atHome("a --via that is no command is refused before anything runs", async (desk) => {
  for (
    const [words, pattern] of [
      [["--via", "env 'a"], /a ' is not closed/],
      [["--via", " "], /--via needs a command/],
      [["--via", "''"], /--via needs a command/],
      [["--via", "--client"], /--via needs a command/],
      [["--via"], /--via needs COMMAND/],
      [["--via", "env", "--ssh", "far"], /--ssh does not go with --via/],
    ]
  ) {
    const { status, stderr } = await desk.ebuttons(words);
    assert.equal(status, 2);
    assert.match(stderr, pattern);
  }
});
