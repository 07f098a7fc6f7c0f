import { tcpSocketsOf } from "../../rig/processes.ts";
import {
  assert,
  atHome,
  BINARY,
  Editor,
  inEditor,
  labels,
  onDesk,
  shows,
  until,
} from "../support/scenario.ts";

const RED = 0xff0000;
const red = `(insert (propertize "    " 'face '(:background "#ff0000")))`;

onDesk("a person opens a file, edits, clicks Save and quits", async (desk) => {
  const editor = await Editor.start(desk, { emacsArguments: ["-Q", "notes.txt"] });
  desk.robot.type("Buy milk.");
  await editor.click("Save");
  await until(() => desk.read("notes.txt"), "Buy milk.\n");
  await editor.click("Quit");
  assert.deepEqual(await editor.program.finished(), { status: 0, stdout: "", stderr: "" });
  await until(() => desk.processes, []);
  assert.deepEqual([...Deno.readDirSync(`${desk.env.XDG_RUNTIME_DIR}/ebuttons`)], []);
});

onDesk("unknown arguments reach Emacs in order, and its exit status is ours", async (desk) => {
  desk.write("paper.tex", "line\n".repeat(50));
  const ran = await desk.ebuttons([
    "-Q",
    "+42",
    "paper.tex",
    "-width",
    "60",
    "--eval",
    "(kill-emacs (line-number-at-pos))",
  ]);
  assert.equal(ran.status, 42);
});

onDesk("what Emacs says when it fails to start is shown", async (desk) => {
  desk.configure(`emacs.command = ["sh", "-c", "echo 'emacs: bad dump file'; exit 3"]`);
  const { status, stderr } = await desk.ebuttons([]);
  assert.equal(status, 3);
  assert.match(stderr, /emacs: bad dump file\nebuttons: Emacs failed to start/);
});

atHome("without a display there is one clear message", async (desk) => {
  assert.match(
    (await desk.ebuttons([])).stderr,
    /^ebuttons: no X display: DISPLAY is not set[^\n]*\n$/,
  );
  const { status, stderr } = await desk.ebuttons(["-display", ":7357"]);
  assert.equal(status, 1);
  assert.match(stderr, /^ebuttons: cannot open the X display ":7357"[^\n]*\n$/);
});

onDesk("without Emacs, or without the named config, there is one clear message", async (desk) => {
  assert.match(
    (await desk.ebuttons(["--config", "nope.toml"])).stderr,
    /^ebuttons: nope.toml: no such file/,
  );
  desk.configure(`emacs.command = ["no-such-emacs"]`);
  const { status, stderr } = await desk.ebuttons([]);
  assert.equal(status, 1);
  assert.match(
    stderr,
    /^ebuttons: cannot find the program "no-such-emacs". Install Emacs 28[^\n]*\n$/,
  );
});

for (const [file, debian] of [["libX11.so.6", "libx11-6"], ["libXft.so.2", "libxft2"]]) {
  onDesk(`without ${file} there is one clear message, and check still works`, async (desk) => {
    desk.write(`lib/${file}`, "not a library");
    const env = { LD_LIBRARY_PATH: `${desk.home}/lib` };
    const { status, stderr } = await desk.ebuttons([], { env });
    assert.equal(status, 1);
    assert.match(
      stderr,
      new RegExp(`^ebuttons: cannot load ${file}; install it \\(Debian: ${debian};[^\n]*\n$`),
    );
    assert.equal((await desk.ebuttons(["check"], { env })).status, 0);
  });
}

inEditor(
  "the window names itself, has size hints and an icon, and opens no TCP port",
  {},
  async ({ editor, emacs }) => {
    const properties = await editor.properties("WM_CLASS", "WM_NORMAL_HINTS", "_NET_WM_ICON");
    assert.match(properties, /"ebuttons", "ebuttons"/);
    assert.match(properties, /resize increment: 8 by 17/);
    assert.match(properties, /Icon \(64 x 64\)/);
    assert.deepEqual(await emacs.eval("(list (frame-width) (frame-total-lines))"), [100, 40]);
    assert.equal(Deno.statSync(editor.socket.replace(/\/[^/]+$/, "")).mode & 0o777, 0o700);
    // Deno would take this signal as the cue to open its inspector's port.
    await editor.wakeDeno();
    Deno.kill(editor.program.pid, "SIGUSR1");
    await until(() => labels(editor), []);
    await editor.ctl("reload");
    assert.deepEqual(tcpSocketsOf(editor.program.pid), []);
  },
);

inEditor("growing and shrinking both reach Emacs", {}, async ({ desk, editor, emacs }) => {
  const { width, height } = await editor.bounds();
  for (const [columns, rows] of [[120, 45], [50, 12]]) {
    const size = [width + (columns - 100) * 8, height + (rows - 40) * 17].map(String);
    await desk.run(["xdotool", "windowsize", String(await editor.window()), ...size]);
    await emacs.until("(list (frame-width) (frame-total-lines))", [columns, rows]);
  }
});

onDesk("a resize during start-up reaches Emacs", async (desk) => {
  const config =
    `emacs.command = ["sh", "-c", 'while [ ! -e go ]; do sleep 0.02; done; exec emacs "$@"', "sh"]`;
  const editor = Editor.spawn(desk, { config });
  const width = await until(async () =>
    (await editor.bounds()).width > 1 && (await editor.bounds()).width
  );
  const { height } = await editor.bounds();
  await desk.run([
    "xdotool",
    "windowsize",
    String(await editor.window()),
    String(width - 160),
    String(height),
  ]);
  desk.write("go", "");
  await editor.emacs.until("(frame-width)", 80);
});

onDesk(
  "a prompt in the init file can be answered, and the init file needs no change",
  async (desk) => {
    desk.write(".emacs", `(setq answer (read-string "Name: "))`);
    const editor = Editor.spawn(desk, { emacsArguments: ["--no-site-file"] });
    await shows(editor, /Name:/);
    desk.robot.focus(await editor.window());
    desk.robot.keys("a c x BackSpace Left b Return");
    await editor.emacs.until("answer", "abc");
  },
);

inEditor(
  "colours are exact, and uncovering the window repaints it",
  {},
  async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(`${red} (insert (propertize "  " 'face '(:background "#123456")))`);
    const [first, second] = [await editor.cell(1, 1), await editor.cell(4, 1)];
    await until(() => [robot.pixel(first), robot.pixel(second)], [RED, 0x123456]);
    const cover = desk.spawn(["xlogo", "-geometry", "400x300+0+0"]);
    await until(() => robot.pixel(first) !== RED);
    Deno.kill(cover.pid);
    await until(() => robot.pixel(first), RED);
  },
);

inEditor(
  "bold, italic, underline and inverse each look different, and text is antialiased",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `(dolist (face '(default bold italic underline (:inverse-video t))) (insert (propertize "Wag" 'face face) "\\n"))`,
    );
    const corner = await editor.cell(0, 1);
    const line = (row) =>
      robot.pixels({ x: corner.x - 4, y: corner.y - 8 + row * 17, width: 24, height: 17 });
    await until(() => line(4)[0], 0);
    assert.equal(new Set([0, 1, 2, 3, 4].map((row) => line(row).join())).size, 5);
    assert.ok(new Set(line(0)).size > 10);
  },
);

inEditor(
  "piecemeal painting leaves the same pixels as painting afresh",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `(dotimes (n 200) (insert (propertize (format "fjord %d 日本 ─┼─ Wff\\n" n) 'face (if (zerop (% n 3)) 'bold-italic 'default))))
                    (goto-char (point-min)) (setq mode-line-format nil)`,
    );
    for (const keys of ["C-v", "M-3 C-v", "M-2 M-v", "C-n C-f C-d", "C-k C-k", "x y"]) {
      robot.keys(keys);
      await emacs.until("(not (input-pending-p))");
    }
    await shows(editor, /xy/);
    const area = { ...await editor.cell(0, 0), width: 400, height: 640 };
    // The title is the last thing that Emacs sends after a change.
    await emacs.eval(`(setq frame-title-format "settled")`);
    await until(() => editor.properties("WM_NAME"), /settled/);
    await editor.painted();
    const before = robot.pixels(area).join();
    await editor.ctl("reload");
    await editor.painted();
    assert.ok(robot.pixels(area).join() === before);
  },
);

inEditor(
  "a flood of input never stops output from being read",
  {},
  async ({ editor, emacs, robot }) => {
    await emacs.eval(
      `(global-set-key [f5] (lambda () (interactive) (dotimes (n 300) (message "%d %s" n (make-string 90 ?x)) (redisplay t))))
                    (global-set-key [f6] (lambda () (interactive) (insert "."))) t`,
    );
    robot.keys(`F5 ${"F6 ".repeat(1500)}z`);
    await editor.text(`${".".repeat(1500)}z`);
  },
);

onDesk("Emacs gets the user's environment, not the launcher's", async (desk) => {
  const { emacs } = await Editor.start(desk, { env: { DENO_DIR: "/mine" } });
  const names = await emacs.eval(
    `(seq-filter (lambda (entry) (string-match-p "\\\\\`\\\\(DENO\\\\|EBUTTONS\\\\).*=" entry)) process-environment)`,
  );
  assert.deepEqual(names.map((entry) => entry.replace(/SOCKET=.*/, "SOCKET")).sort(), [
    "DENO_DIR=/mine",
    "EBUTTONS_SOCKET",
  ]);
  assert.match(
    await emacs.eval(`(shell-command-to-string "${BINARY} ctl screen")`),
    /File Edit Options/,
  );
});

inEditor(
  "a window that is shrunk to nothing comes back",
  {},
  async ({ desk, editor, emacs, robot }) => {
    const { width, height } = await editor.bounds();
    const resize = async (...size) =>
      desk.run(["xdotool", "windowsize", String(await editor.window()), ...size.map(String)]);
    await resize(1, 1);
    await emacs.until("(frame-width)", 10);
    // Emacs has a least height, to which the window grows.
    const rows = async () => (await editor.ctl("screen")).split("\n").length;
    await until(async () => await rows() === await emacs.eval("(frame-total-lines)"));
    await resize(width, height);
    await emacs.until("(frame-width)", 100);
    const lateWish = "(ebuttons-geometry-wish (selected-frame) '((width . 10)) nil [10 4])";
    assert.equal(await emacs.eval(`${lateWish} (frame-width)`), 100);
    robot.type("ok");
    await shows(editor, /^ok$/m);
  },
);
