// What users wrote for release 0.1.0, and what they have running of it.

import { AGENT, Agent } from "../../rig/session.ts";
import { utf8 } from "../../src/base/bytes.ts";
import {
  assert,
  BINARY,
  Editor,
  field,
  inEditor,
  labels,
  onDesk,
  ROOT,
  says,
  shows,
  until,
} from "../support/scenario.ts";

const fixture = (name) => Deno.readTextFileSync(`${ROOT}/tests/fixtures/released/${name}`);
const files = { ".config/ebuttons/stamp.ts": fixture("stamp.ts") };

inEditor("a configuration, a plugin and a ctl script for 0.1.0 still work", {
  config: fixture("ebuttons.toml"),
  files,
}, async ({ desk, editor, emacs, robot }) => {
  const ctl = async (...words) => {
    const { status, stdout, stderr } = await desk.ebuttons(["ctl", ...words]);
    assert.deepEqual([status, stderr], [0, ""], words.join(" "));
    return stdout;
  };
  await field(editor, "mode", "label", "fundamental-mode null");
  assert.equal(await ctl("messages"), "");
  const { x, y, width, height, ...star } = JSON.parse(await ctl("list"))[0];
  assert.ok([x, y, width, height].every(Number.isInteger));
  assert.partialDeepStrictEqual(star, {
    id: "star",
    kind: "button",
    label: "Star",
    enabled: true,
    value: null,
    inView: true,
    focused: false,
  });
  assert.partialDeepStrictEqual(JSON.parse(await ctl("plugins")), {
    config: `${desk.home}/.config/ebuttons/ebuttons.toml`,
    plugins: [{ name: "stamp.ts", state: "running", buttons: 2, keys: 1, errors: [] }],
  });

  robot.keys("a b C-h F5 C-c s F6 F7");
  await editor.text("a5**7");
  for (
    const words of [
      ["set", "Size", "Large"],
      ["set", "Say", "hi"],
      ["set", "Count", "3"],
      ["press", "More/Bang"],
      ["press", "Sure"],
      ["press", "Yes"],
      ["set", "Wrap", "true"],
    ]
  ) {
    await ctl(...words);
  }
  await editor.text("a5**79hi3!?");
  await field(editor, "Wrap", "value", true);
  assert.match(await ctl("screen"), /^File Edit.*\na5\*\*79hi3!\?\n/);

  await emacs.eval("(erase-buffer)");
  await ctl("press", "Stamp");
  await editor.item("text");
  await ctl("set", "text", "y");
  await ctl("press", "OK");
  await editor.item("Do not");
  await ctl("press", "Do not");
  await editor.text('[{"text":"y"},"OK",false,"Do not","symbol",[1,{"b":null}]]');
  await says(editor, /stamp\.ts: stamped/);
  await ctl("reload");
  await ctl("toggle");
  assert.ok(!(await labels(editor)).includes("Star"));
  await ctl("focus");
  await field(editor, "star", "focused", true);

  assert.equal(
    await emacs.eval(
      `(seq-remove #'fboundp '(ebuttons ebuttons-focus-panel ebuttons-attach ebuttons-terminal-mode
    ebuttons-menus-buffers ebuttons-menus-recent-files ebuttons-press-command))`,
    ),
    null,
  );
  assert.equal(
    await emacs.eval(
      `(seq-remove #'boundp '(ebuttons-program ebuttons-arguments ebuttons-terminal-panel-key
    ebuttons-press-buffer-commands ebuttons-press-done-functions ebuttons-oemacs-num-lock))`,
    ),
    null,
  );
});

onDesk("a project that 0.1.0 trusted is still trusted", async (desk) => {
  const text = 'plugins = ["./stamp.ts", "cua"]\n[[button]]\nlabel = "Ours"\ncommand = "ignore"\n';
  const [project, plugin] = [
    desk.write("work/ebuttons.toml", text),
    desk.write("work/stamp.ts", fixture("stamp.ts")),
  ];
  // Version 1 of the list: the SHA-256 of the file's text, and of its own plugins' paths and texts.
  const hashed = utf8(JSON.stringify([text, [[plugin, fixture("stamp.ts")]]]));
  const fingerprint = new Uint8Array(await crypto.subtle.digest("SHA-256", hashed)).toHex();
  desk.write(
    ".local/share/ebuttons/trust.json",
    JSON.stringify({ version: 1, projects: { [project]: fingerprint } }),
  );
  const editor = await Editor.start(desk, { cwd: `${desk.home}/work` });
  await editor.item("Ours");
  await editor.item("Stamp");
  assert.equal(await editor.ctl("messages"), "");
});

/** Starts a daemon with Lisp that gives another version, and has a hook function of its own. */
async function daemonOfAnotherRelease(desk, lisp = "") {
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.write(
    "old/ebuttons-link.el",
    `(defvar ebuttons-link-all nil) (defvar ebuttons-link-handlers '(("old" . ignore)))
    (defvar ebuttons-link-connect-functions nil) (defun ebuttons-link-old (_) (error "Old code ran"))
    (add-hook 'ebuttons-link-connect-functions #'ebuttons-link-old) (provide 'ebuttons-link)`,
  );
  desk.write("old/ebuttons-terminal.el", "(require 'ebuttons-link) (provide 'ebuttons-terminal)");
  const own =
    `(setq ebuttons-program "mine" greeted nil) (add-hook 'ebuttons-link-connect-functions (lambda (_) (setq greeted t)))`;
  desk.spawn([
    "emacs",
    "-Q",
    "--fg-daemon",
    "-L",
    "old",
    "-l",
    "ebuttons-terminal",
    "-l",
    AGENT,
    "--eval",
    `(progn ${own} ${lisp})`,
  ], { env: { RIG_AGENT: emacs.path } });
  await emacs.until("(process-live-p (bound-and-true-p server-process))", /listen/);
  return emacs;
}

onDesk(
  "a daemon with another release's Lisp is brought up to date, and keeps the user's settings",
  async (desk) => {
    const emacs = await daemonOfAnotherRelease(desk);
    const client = new Editor(desk, desk.spawn([BINARY, "--client", "a.txt"]), emacs);
    await shows(client, /a\.txt/);
    desk.robot.focus(await client.window());
    desk.robot.keys("a Left b");
    await emacs.until(`(with-current-buffer "a.txt" (buffer-string))`, "ba");
    await field(client, "Undo", "enabled", true);
    assert.deepEqual(await emacs.eval("(list ebuttons-program greeted)"), ["mine", true]);
    assert.equal(await client.ctl("messages"), "");
  },
);

onDesk(
  "a daemon that still serves another release's window is left alone, and the user is told",
  async (desk) => {
    const emacs = await daemonOfAnotherRelease(desk, "(push 'window ebuttons-link-all)");
    const { status, stderr } = await desk.ebuttons(["--client"]);
    assert.equal(status, 1);
    assert.match(
      stderr,
      /^ebuttons: This Emacs has a window of ebuttons 0\.1\.0 open.*Close that one first\n$/,
    );
    assert.equal(await emacs.eval("(caar ebuttons-link-handlers)"), "old");
  },
);

onDesk("a panel that 0.1.0's Lisp connects to says what to do", async (desk) => {
  const program = desk.spawn([BINARY, "panel", "--subprocess"]);
  const [, token, path] = await until(() => /^attach (\S+) (.+)\n/.exec(program.stdout));
  using connection = await Deno.connect({ transport: "unix", path });
  await connection.write(utf8(`emacs ${token}\n`));
  await says(new Editor(desk, program), /Emacs has the Lisp of ebuttons 0\.1\.0.*`ebuttons elisp`/);
});
