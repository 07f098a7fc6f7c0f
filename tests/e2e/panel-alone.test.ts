import { childrenOf, isAlive } from "../../rig/processes.ts";
import { GRAPHICAL_EMACS } from "../../rig/script.ts";
import { AGENT, Agent, Editor, Instance } from "../../rig/session.ts";
import { middle } from "../../rig/x11/robot.ts";
import {
  assert,
  BINARY,
  buttons,
  field,
  inEditor,
  labels,
  onDesk,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";
import { clickRow, rowsAre } from "../support/trees.ts";

const config = buttons(
  { label: "Star", command: '(insert "*")', key: "<f6>" },
  { label: "Undo", command: "undo", enabled: "(buffer-modified-p)" },
  { kind: "text", label: "Insert", command: "(insert value)" },
  { kind: "menu", label: "More", items: [{ label: "Dash", keys: "- -" }] },
);

async function otherEmacs(desk, ...command) {
  const emacs = new Agent(desk.scratchPath("agent"));
  const program = desk.spawn([...command, "-l", AGENT], { env: { RIG_AGENT: emacs.path } });
  await emacs.until(`(progn (switch-to-buffer "work") t)`);
  return { emacs, program };
}

const isMapped = async (desk, instance) =>
  /IsViewable/.test((await desk.run(["xwininfo", "-id", String(await instance.window())])).stdout);

const HOSTS = {
  graphical: [GRAPHICAL_EMACS, "-geometry", "60x20+400+0", "--no-site-file"],
  terminal: ["xterm", "-geometry", "60x20+400+0", "-e", "emacs", "-nw", "--no-site-file"],
};

for (const [kind, command] of Object.entries(HOSTS)) {
  onDesk(`M-x ebuttons gives a ${kind} Emacs a panel that never takes the focus`, async (desk) => {
    const { robot } = desk;
    desk.configure(`window.geometry = "+0+0"\n${config}`);
    assert.match((await desk.ebuttons(["elisp"])).stdout, /elpa\/ebuttons-/);
    await windowManager(desk, "openbox");
    const { emacs } = await otherEmacs(desk, ...command);
    const pid = await emacs.eval(
      `(setq ebuttons-program "${BINARY}") (ebuttons) (process-id ebuttons--process)`,
    );
    const panel = new Instance(desk, { pid });
    await field(panel, "Undo", "enabled", false);
    await until(() => isMapped(desk, panel));
    assert.equal((await labels(panel)).at(-1), "Quit");
    const text = (wanted) => emacs.until("(buffer-string)", wanted);
    await until(
      async () => (await desk.run(["xdotool", "getactivewindow", "getwindowname"])).status,
      0,
    );
    robot.keys("a C-x");
    await emacs.until("(key-description (this-single-command-keys))", "C-x");
    await panel.click("Star");
    await text("a*");
    robot.keys("F6");
    await text("a**");
    await panel.click("Undo");
    await panel.click("Undo");
    await text("a");

    const emacsWindow = robot.focused();
    await panel.click("Insert");
    await until(async () => robot.focused() === await panel.window());
    robot.keys("h i Return Escape");
    await until(() => robot.focused(), emacsWindow);
    await panel.click("More");
    await panel.click("Dash");
    await text("ahi--");

    await emacs.eval("(ebuttons)");
    await until(() => isMapped(desk, panel), false);
    await emacs.eval("(ebuttons)");
    await until(() => isMapped(desk, panel));
    assert.equal(robot.focused(), emacsWindow);
    await panel.click("Quit");
    await until(() => isAlive(pid), false);
    await emacs.until("(or ebuttons-link-all (memq 'ebuttons-press--take pre-command-hook))", null);
  });
}

onDesk(
  "a panel started from a shell attaches to the server, and ends with its Emacs",
  async (desk) => {
    desk.configure(config);
    assert.match(
      (await desk.ebuttons(["panel"])).stderr,
      /cannot reach an Emacs server. Run M-x server-start/,
    );
    const { emacs, program } = await otherEmacs(
      desk,
      GRAPHICAL_EMACS,
      "-Q",
      "-geometry",
      "60x20+400+0",
      "-f",
      "server-start",
    );
    const panel = new Instance(desk, desk.spawn([BINARY, "panel"]));
    await panel.click("Star");
    await emacs.until("(buffer-string)", "*");
    Deno.kill(program.pid, "SIGKILL");
    assert.equal((await panel.program.finished()).status, 0);
  },
);

inEditor(
  "inside an ebuttons window, M-x ebuttons toggles that window's panel",
  {},
  async ({ editor, emacs, robot }) => {
    robot.keys("M-x");
    robot.type("ebuttons\n");
    await until(() => labels(editor), []);
    await emacs.until("(> (frame-width) 110)");
    await editor.ctl("toggle");
    await editor.item("Save");
    await emacs.until("(frame-width)", 100);
  },
);

onDesk("--stdio is the 1992 protocol", async (desk) => {
  desk.write(
    ".Xdefaults",
    "ebuttons.label1: Top\nebuttons.command1: (goto-char 1)\nebuttons*Quit.label: Bye\n",
  );
  const panel = new Instance(desk, desk.spawn([BINARY, "panel", "--stdio"]));
  await until(() => labels(panel), ["Top", "Bye"]);
  await panel.click("Top");
  await until(() => panel.program.stdout, "(goto-char 1)\n");
  await panel.program.write("anything\n");
  await until(() => isMapped(desk, panel), false);
  Deno.kill(panel.program.pid, "SIGUSR1");
  await until(() => isMapped(desk, panel));
  await panel.click("Bye");
  assert.deepEqual(await panel.program.finished(), {
    status: 0,
    stdout: "(goto-char 1)\n",
    stderr: "",
  });
  assert.equal((await desk.ebuttons(["panel", "--stdio"])).status, 0);
});

onDesk("--client windows are frames of one daemon, and none affects another", async (desk) => {
  const { robot } = desk;
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.configure(`emacs.command = ["emacs", "-Q", "-l", "${AGENT}"]\n${config}`);
  const open = async (file, x) => {
    const program = desk.spawn([BINARY, "--client", "-geometry", `40x12+${x}+0`, file], {
      env: { RIG_AGENT: emacs.path },
    });
    const client = new Editor(desk, program, emacs);
    await field(client, "Undo", "enabled", false);
    await shows(client, new RegExp(file));
    return client;
  };
  const typeIn = async (client, keys) => {
    robot.focus(await client.window());
    robot.keys(keys);
  };
  const text = (file, wanted) =>
    emacs.until(`(with-current-buffer "${file}" (buffer-string))`, wanted);
  const [first, second] = [await open("a.txt", 0), await open("b.txt", 600)];
  await emacs.eval(`(global-set-key (kbd "C-S-<return>") "!") t`);
  await typeIn(first, "a C-S-Return");
  await text("a.txt", "a!");
  await second.click("Star");
  await text("b.txt", "*");
  assert.deepEqual(
    await emacs.eval(
      "(vconcat (mapcar (lambda (link) (display-color-cells (ebuttons-link-terminal link))) ebuttons-link-all))",
    ),
    [1 << 24, 1 << 24],
  );

  assert.match(
    Deno.readTextFileSync(`/proc/${await emacs.eval("(emacs-pid)")}/status`),
    /SigBlk:\s+0+\n/,
  );

  // On another terminal, the stream's bytes are ordinary keys: C-a, C-^ and C-e.
  const xterm = desk.spawn([
    "xterm",
    "-geometry",
    "40x10+0+500",
    "-e",
    "emacsclient",
    "-t",
    "c.txt",
  ]);
  await emacs.until(`(and (get-buffer-window "c.txt" t) t)`);
  await desk.run(["xdotool", "search", "--sync", "--onlyvisible", "--class", "xterm"]);
  robot.move({ x: 50, y: 550 });
  robot.focus(1);
  robot.keys("x C-a y C-e z");
  await text("c.txt", "yxz");

  Deno.kill(first.program.pid, "SIGKILL");
  const third = await open("d.txt", 0);
  await typeIn(third, "C-S-Return");
  await typeIn(second, "C-S-Return");
  await text("d.txt", "!");
  await text("b.txt", "*!");
  await text("a.txt", "a!");
  for (const { program } of [second, third]) Deno.kill(program.pid, "SIGTERM");
  await emacs.until(
    "(or (and ebuttons-link-all t) ebuttons-terminal-mode (assq 30 (cdr special-event-map)))",
    null,
  );
  assert.equal(childrenOf(xterm.pid).length, 1);
});

onDesk(
  "a held button's keys do not pile up in an Emacs that is waiting for something",
  async (desk) => {
    const { robot } = desk;
    desk.configure(
      `window.geometry = "+0+0"\n${buttons({ label: "Slow", keys: "<f7>", auto_repeat: true })}`,
    );
    await desk.ebuttons(["elisp"]);
    const { emacs } = await otherEmacs(desk, ...HOSTS.graphical);
    const pid = await emacs.eval(`(setq ebuttons-program "${BINARY}" runs 0 most-waiting 0)
    (global-set-key [f7] (lambda () (interactive) (sleep-for 0.4)
      (setq runs (1+ runs) most-waiting (max most-waiting (length unread-command-events)))))
    (ebuttons) (process-id ebuttons--process)`);
    const panel = new Instance(desk, { pid });
    await emacs.until("(and ebuttons-link-all t)");
    robot.move(middle(await panel.item("Slow")));
    robot.button(1, true);
    await emacs.until("(> runs 3)");
    robot.button(1, false);
    assert.ok(await emacs.eval("most-waiting") <= 1);
    await until(() => panel.ctl("messages"), /^\s*$/);
  },
);

onDesk("the panel alone has trees, and reads them only while it is shown", async (desk) => {
  desk.configure(
    `window.geometry = "+0+0"\n${buttons({ kind: "tree", label: "T", directory: "~/p" })}`,
  );
  desk.write("p/sub/a.txt", "");
  await desk.ebuttons(["elisp"]);
  const { emacs } = await otherEmacs(desk, ...HOSTS.graphical);
  const pid = await emacs.eval(
    `(setq ebuttons-program "${BINARY}") (ebuttons) (process-id ebuttons--process)`,
  );
  const panel = new Instance(desk, { pid });
  await rowsAre(panel, "T", ["sub"]);
  await until(() => isMapped(desk, panel));
  await clickRow(panel, "T", "sub");
  await clickRow(panel, "T", "a.txt");
  await rowsAre(panel, "T", ["sub/", " a.txt*"]);
  await emacs.until("(buffer-name (window-buffer))", "a.txt");
  await emacs.eval("(ebuttons) t");
  await emacs.until("(hash-table-count file-notify-descriptors)", 0);
  desk.write("p/b.txt", "");
  await emacs.eval("(ebuttons) t");
  await rowsAre(panel, "T", ["sub/", " a.txt*", "b.txt"]);
});
