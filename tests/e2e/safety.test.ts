import { isAlive } from "../../rig/processes.ts";
import { utf8 } from "../../src/base/bytes.ts";
import { attempt, exists } from "../../src/base/files.ts";
import { xlib } from "../../src/x11/xlib.ts";
import {
  assert,
  assertHealthy,
  BINARY,
  buttons,
  Editor,
  emacsPid,
  field,
  offer,
  onDesk,
  says,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";

const config = buttons({ label: "Star", command: '(insert "*")' }, {
  id: "size",
  kind: "label",
  value: "(buffer-size)",
});

/** A test that starts with unsaved text in a buffer. */
function withUnsavedText(name, body, { before = () => {}, homeName = undefined, ...options } = {}) {
  onDesk(name, async (desk) => {
    await before(desk);
    const editor = await Editor.start(desk, {
      config,
      emacsArguments: ["-Q", "work.txt"],
      ...options,
    });
    desk.robot.type("unsaved");
    await editor.text("unsaved");
    await body({ desk, editor, emacs: editor.emacs, robot: desk.robot });
  }, homeName);
}

async function isAutoSavedAndGone(desk) {
  await until(() => desk.read("#work.txt#"), /^unsaved/);
  await until(() => desk.processes, []);
}

/** The kernel's hang-up crashes an Emacs that is collecting, as the manual says. */
const putOffCollecting = ({ emacs }) => emacs.eval("(setq gc-cons-threshold 100000000)");

async function stillEdits({ editor, robot }) {
  robot.type("!");
  await editor.click("Star");
  await editor.text("unsaved!*");
}

const SPIN = `(global-set-key [f5] (lambda () (interactive) (message "spinning") (while t))) t`;

withUnsavedText(
  "without dialogs the close button asks in the echo area, and cancelling keeps the window",
  async (context) => {
    const { desk, editor, emacs, robot } = context;
    await emacs.eval("(setq use-dialog-box nil)");
    robot.closeWindow(await editor.window());
    await shows(editor, /Save file .*work.txt\?/);
    robot.keys("C-g");
    await shows(editor, /Quit/);
    await stillEdits(context);
    robot.closeWindow(await editor.window());
    await shows(editor, /Save file/);
    robot.keys("y");
    assert.equal((await editor.program.finished()).status, 0);
    assert.equal(desk.read("work.txt"), "unsaved!*\n");
  },
);

withUnsavedText("there is a way out when Emacs is hung", async ({ desk, editor, emacs, robot }) => {
  await emacs.eval(SPIN);
  robot.keys("F5");
  await shows(editor, /spinning/);
  robot.closeWindow(await editor.window());
  await editor.click("End Emacs");
  await isAutoSavedAndGone(desk);
});

for (
  const [signal, status] of [["SIGTERM", 143], ["SIGHUP", 129], ["SIGINT", 130], ["SIGKILL", 137]]
) {
  withUnsavedText(
    `on ${signal} Emacs auto-saves, nothing remains, and the next start is untroubled`,
    async ({ desk, editor }) => {
      if (signal === "SIGKILL") await putOffCollecting(editor);
      Deno.kill(editor.program.pid, signal);
      assert.equal((await editor.program.finished()).status, status);
      await isAutoSavedAndGone(desk);
      await Editor.start(desk);
      assert.match((await desk.ebuttons(["ctl", "list"])).stdout, /Star/);
    },
  );
}

for (
  const body of [
    "(while t (garbage-collect))",
    "(let ((inhibit-quit t)) (while t (garbage-collect)))",
  ]
) {
  withUnsavedText(`an Emacs that is ended in ${body} auto-saves`, async (context) => {
    const { desk, editor, emacs, robot } = context;
    await emacs.eval(SPIN.replace("(while t)", body));
    robot.keys("F5");
    await shows(editor, /spinning/);
    Deno.kill(editor.program.pid, "SIGTERM");
    await isAutoSavedAndGone(desk);
  });
}

withUnsavedText(
  "when the X server goes, Emacs auto-saves and nothing remains",
  async ({ desk, editor }) => {
    await putOffCollecting(editor);
    await desk.stopServer();
    assert.match((await editor.program.finished()).stderr, /the X server has gone/);
    await isAutoSavedAndGone(desk);
  },
);

withUnsavedText(
  "when Emacs crashes the user is told, and the status says so",
  async ({ desk, editor }) => {
    Deno.kill(emacsPid(editor), "SIGSEGV");
    await until(async () =>
      (await editor.list()).some(({ label }) => /Emacs has crashed/.test(label))
    );
    const { status, stderr } = await editor.program.finished();
    assert.equal(status, 139);
    assert.match(stderr, /ebuttons: Emacs has crashed or was killed \(SIGSEGV\)/);
    await isAutoSavedAndGone(desk);
  },
);

withUnsavedText(
  "while Emacs is stopped the window repaints and resizes, and C-g gets through later",
  async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(SPIN);
    robot.keys("F5");
    await shows(editor, /spinning/);
    Deno.kill(emacsPid(editor), "SIGSTOP");
    await desk.run(["xdotool", "windowsize", String(await editor.window()), "1100", "800"]);
    await until(() => robot.pixel({ x: 1050, y: 750 }), 0xffffff);
    robot.keys("C-g");
    await editor.list();
    Deno.kill(emacsPid(editor), "SIGCONT");
    await emacs.until("(list (> (frame-width) 110) (buffer-string))", [true, "unsaved"]);
  },
);

withUnsavedText("an X error is reported and the editor goes on", async (context) => {
  const { desk, editor, robot } = context;
  desk.configure(`${config}\n${buttons({ label: "Ask", command: "ignore", confirm: true })}`);
  await editor.click("Ask");
  await editor.item("Yes");
  const [dialog] = /0x\w+(?= .*"form")/.exec(await desk.windowTree());
  xlib.XDestroyWindow(robot.display.handle, BigInt(dialog));
  xlib.XSync(robot.display.handle, 0);
  await editor.ctl("press", "No");
  await says(editor, /X error: BadWindow/);
  robot.focus(await editor.window());
  await stillEdits(context);
});

withUnsavedText(
  "a failure in the panel, a reload or ctl is reported and the editor goes on",
  async (context) => {
    const { desk, editor } = context;
    desk.configure(
      `${config}\n${buttons({ label: "Form", command: "ignore", form: "./missing.toml" })}`,
    );
    await editor.click("Form");
    await says(editor, /missing.toml: cannot read it/);
    await assert.rejects(editor.ctl("set", "Star", "x"), /has no value to set/);
    const path = `${desk.home}/.config/ebuttons/ebuttons.toml`;
    Deno.removeSync(path);
    Deno.mkdirSync(path);
    await assert.rejects(editor.ctl("reload"), /cannot read it: Is a directory/);
    await stillEdits(context);
  },
);

const BAD_MESSAGES = [
  ['(:type "widths" :ranges 5)', /^Emacs sent a malformed "widths" message: ranges: .* found 5/],
  ['(:type "state")', /^Emacs sent a malformed "state" message: changes: /],
  ['(:type "novel")', /^Emacs sent an unknown .*"novel"/],
  ["(garbage", /^Emacs sent an unreadable /],
];

withUnsavedText(
  "each bad message from Emacs is reported and the editor goes on",
  async (context) => {
    const { editor, emacs } = context;
    for (const [line, report] of BAD_MESSAGES) {
      const sent = JSON.stringify(`${line}\n`);
      await emacs.eval(`(process-send-string (ebuttons-link-process (ebuttons-link-of)) ${sent})`);
      await says(editor, report);
    }
    await assert.rejects(assertHealthy(editor), /Emacs sent/);
    await stillEdits(context);
  },
);

onDesk("the check that closes a test notices an ebuttons that has crashed", async (desk) => {
  const editor = await Editor.start(desk);
  await assertHealthy(editor);
  Deno.kill(editor.program.pid, "SIGKILL");
  await editor.program.finished();
  await assert.rejects(assertHealthy(editor), /no ebuttons is listening/);
});

withUnsavedText("if the link breaks, typing goes on and the link is restored", async (context) => {
  await context.emacs.eval(`(delete-process "ebuttons-link")`);
  await stillEdits(context);
  await field(context.editor, "size", "value", 9);
});

withUnsavedText(
  "nothing that is printed runs Lisp, presses, reads the clipboard or comes back as input",
  async (context) => {
    const { desk, emacs } = context;
    await offer(desk, "secret");
    const printed = [
      "\x1b[c",
      "\x1b[>c",
      "\x1b[6n",
      "\x1b]52;c;?\x07",
      "\x1b]52;c;eA==\x07",
      "\x1b]2;x\x07\x1b[21t",
      "\x1bP$qm\x1b\\",
      "\x1b]11;?\x07",
      "\x1b[?1$p",
      "\x05",
      "\x1e\x01\x1f",
    ];
    desk.write("noise", printed.join(""));
    await emacs.eval(
      `(clear-this-command-keys) (send-string-to-terminal (with-temp-buffer (insert-file-contents-literally "~/noise") (buffer-string))) (redraw-display)`,
    );
    await context.editor.ctl("screen");
    await stillEdits(context);
    assert.equal(await emacs.eval("(key-description (recent-keys))"), "! <button>");
    assert.equal(await emacs.eval("(current-kill 0)"), "secret");
  },
);

withUnsavedText(
  "a client that sends garbage, an endless line or nothing harms no one",
  async (context) => {
    const connect = () => Deno.connect({ transport: "unix", path: context.editor.socket });
    const silent = await Promise.all(Array.from({ length: 100 }, connect));
    for (
      const line of ["\0\xff(", "emacs wrong-token", "null", '{"verb":"constructor","operands":[]}']
    ) {
      const client = await connect();
      await client.write(utf8(`${line}\n`));
      assert.match(await new Response(client.readable).text(), /"error"/);
    }
    const endless = await connect();
    await assert.rejects(async () => {
      for (let chunk = 0; chunk < 1000; chunk++) {
        await endless.write(new Uint8Array(1 << 16).fill(120));
      }
    });
    await stillEdits(context);
    for (const client of [endless, ...silent]) client.close();
  },
);

onDesk("a socket folder that is a symbolic link is refused", async (desk) => {
  Deno.symlinkSync(desk.home, `${desk.env.XDG_RUNTIME_DIR}/ebuttons`);
  const { status, stderr } = await desk.ebuttons(["-Q"]);
  assert.equal(status, 1);
  assert.match(stderr, /the socket folder .* is a symbolic link/);
});

async function editsSavesAndQuits(context) {
  await stillEdits(context);
  context.robot.keys("C-x C-s C-x C-c");
  assert.deepEqual(await context.editor.program.finished(), { status: 0, stdout: "", stderr: "" });
  assert.equal(context.desk.read("work.txt"), "unsaved!*\n");
}

withUnsavedText("it works under a window manager that reparents", editsSavesAndQuits, {
  before: (desk) => windowManager(desk, "openbox"),
});

withUnsavedText("it works under a window manager that tiles", async (context) => {
  await context.emacs.until("(> (frame-width) 130)");
  await editsSavesAndQuits(context);
}, {
  before: (desk) =>
    windowManager(desk, "i3", "-c", desk.write("i3.conf", "# i3 config file (v4)\n")),
});

withUnsavedText("it works in the C locale", editsSavesAndQuits, {
  env: { LANG: null, LC_ALL: "C" },
});

withUnsavedText(
  "it works with spaces and accents in the home folder, cache included",
  editsSavesAndQuits,
  { homeName: "my hôme", env: { XDG_CACHE_HOME: null } },
);

withUnsavedText("it works in the C locale with accents in the home folder", editsSavesAndQuits, {
  homeName: "hôme",
  env: { XDG_CACHE_HOME: null, LANG: "C" },
});

onDesk("it works with no XDG_RUNTIME_DIR, as a user other than root", async (desk) => {
  const asRoot = Deno.uid() === 0;
  const scratch = desk.home.replace(/\/[^/]+$/, "");
  Deno.copyFileSync(BINARY, `${desk.home}/ebuttons`);
  desk.configure(config);
  if (asRoot) await desk.run(["chown", "-R", "nobody", scratch]);
  const user = asRoot
    ? ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", "./ebuttons"]
    : ["./ebuttons"];
  const env = { XDG_RUNTIME_DIR: null, XDG_CACHE_HOME: null };
  const ctl = (...words) => desk.run([...user, "ctl", ...words], { env });
  const socketFolder = `/tmp/ebuttons-${Deno.statSync(desk.home).uid}`;
  const wasThere = exists(socketFolder);
  await using _ = {
    async [Symbol.asyncDispose]() {
      await desk.endPrograms();
      if (!wasThere) attempt(() => Deno.removeSync(socketFolder));
    },
  };
  // This unpacks, which the two programs below would otherwise both do.
  await desk.run([...user, "--version"], { env });
  const program = desk.spawn([...user, "-Q", "work.txt"], { env });
  await until(async () => (await ctl("press", "Star")).status, 0);
  await until(async () => (await ctl("screen")).stdout, /^\*$/m);
  Deno.kill(program.pid, "SIGTERM");
  await until(() => isAlive(program.pid), false);
  assert.equal(desk.read("#work.txt#"), "*");
});

if (Deno.uid() === 0) {
  onDesk("a socket folder that belongs to someone else is refused", async (desk) => {
    await desk.run(["install", "-d", "-o", "nobody", `${desk.env.XDG_RUNTIME_DIR}/ebuttons`]);
    assert.match(
      (await desk.ebuttons(["-Q"])).stderr,
      /the socket folder .* belongs to another user/,
    );
  });
}
