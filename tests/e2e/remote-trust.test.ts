import { withDescendants } from "../../rig/processes.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { attempt, namesIn } from "../../src/base/files.ts";
import { onHost, withHost } from "../support/far.ts";
import {
  assert,
  buttons,
  clipboard,
  field,
  labels,
  offer,
  says,
  shows,
  until,
} from "../support/scenario.ts";

/** Has the far Emacs send a line of its own making. */
const forge = (emacs, lisp) =>
  emacs.eval(`(process-send-string (ebuttons-link-process (ebuttons-link-of)) ${lisp})`);
const line = (text) => JSON.stringify(`${text}\n`);

/** Returns once the window has dealt with all that the host has sent. */
async function heard({ emacs, editor }) {
  const mark = crypto.randomUUID();
  await emacs.eval(`(setq frame-title-format "${mark}") (force-mode-line-update t)`);
  await until(() => editor.properties("_NET_WM_NAME"), new RegExp(mark));
}

onHost("the host reads the clipboard only for a key or a click that it is acting on", {
  config: buttons({ label: "Edit", items: [{ label: "Paste", command: "yank" }] }),
}, async ({ desk, editor, emacs, robot }) => {
  const read = () => emacs.eval("(gui-get-selection 'CLIPBOARD 'UTF8_STRING)");
  await offer(desk, "secret");
  robot.move(await editor.cell(5, 5));
  await assert.rejects(read(), /far may not read the clipboard: it was not for a key or a click/);
  await says(editor, /far may not read the clipboard/);
  await editor.click("Edit");
  await editor.item("Paste");
  await assert.rejects(read(), /may not read/);
  await editor.click("Paste");
  await editor.text("secret");
  await heard({ emacs, editor });
  await assert.rejects(read(), /may not read/);
  await emacs.eval(`(kill-new "old") t`);
  await until(() => clipboard(desk), "old");
  await offer(desk, "newer");
  await until(() => emacs.eval("(gui-backend-selection-owner-p 'CLIPBOARD)"), null);
  assert.equal(
    await emacs.eval("(condition-case failure (yank) (quit (error-message-string failure)))"),
    'Cannot paste: "far may not read the clipboard: it was not for a key or a click"',
  );
  await assert.rejects(emacs.eval("(gui-get-selection 'SECONDARY 'DELETE)"), /would change it/);
  await assert.rejects(emacs.eval("(gui-get-selection 'XdndSelection)"), /only PRIMARY/);
  await emacs.eval(`(gui-set-selection 'WM_S0 "x") (gui-set-selection 'CLIPBOARD "theirs")`);
  await until(() => clipboard(desk), "theirs");
  await says(editor, /"set-selection" from far is refused/);
});

/** Binds F5 to a command that goes on until it is let go, and reads the clipboard when told to. */
const LINGER = `(defun linger () (interactive)
  (while (not (file-exists-p "~/stop"))
    (when (file-exists-p "~/read")
      (delete-file "~/read")
      (write-region (condition-case failure (gui-get-selection 'CLIPBOARD 'UTF8_STRING)
                      (error (error-message-string failure)))
                    nil "~/got" nil 0))))
  (global-set-key [f5] #'linger) t`;

onHost("a host that stays busy loses the clipboard once the user turns away", {}, async (c) => {
  const { desk, far, editor, emacs, robot } = c;
  const read = () => (far.write("read", ""), far.read("got"));
  await offer(desk, "secret");
  await emacs.eval(LINGER);
  desk.spawn(["xlogo"]);
  const [, other] = await until(async () => /(0x\w+) "xlogo"/.exec(await desk.windowTree()));
  robot.keys("F5");
  await until(read, "secret");
  await until(() => (robot.focus(Number(other)), robot.focused()), Number(other));
  await within(HEAVY_WORK_MS, read, /far may not read the clipboard/);
  far.write("stop", "");
  await heard({ emacs, editor });
});

onHost("under oemacs, the host reads the clipboard only for a while after a key", {
  config: 'keyboard.protocol = "oemacs"',
}, async ({ desk, far, editor, emacs, robot }) => {
  const read = () => (far.write("read", ""), far.read("got"));
  await offer(desk, "secret");
  await assert.rejects(emacs.eval("(gui-get-selection 'CLIPBOARD 'UTF8_STRING)"), /may not read/);
  await emacs.eval(`${LINGER} (global-set-key "l" #'linger) t`);
  robot.keys("l");
  await until(read, "secret");
  await within(HEAVY_WORK_MS, read, /may not read the clipboard: it was not for a key/);
  far.write("stop", "");
  await heard({ emacs, editor });
});

withHost("the host sets the three selections at any time, and no other", {}, async (context) => {
  const { desk, far, emacs } = context;
  const editor = await far.start();
  const c = { emacs, editor };
  const set = (name, base64) =>
    forge(
      emacs,
      line(`(:type "set-selection" :name "${name}" :base64 "${base64}" :endsWithUs t)`),
    );
  for (const name of ["clipboard", "primary", "secondary"]) {
    await set(name.toUpperCase(), btoa(name));
    await until(() => clipboard(desk, name), name);
  }
  for (const name of ["CLIPBOARD_MANAGER", "XdndSelection", "_XSETTINGS_S0"]) {
    await set(name, btoa("x"));
    await heard(c);
    assert.match(await editor.ctl("messages"), /"set-selection" from far is refused/);
  }
  await set("CLIPBOARD", "not base 64!");
  await heard(c);
  assert.equal(await clipboard(desk), "");
  assert.match(await editor.ctl("messages"), /^Emacs sent a selection that is not in base 64/m);
});

onHost("the host gives the panel the keyboard only after a function key", {
  config: buttons({ label: "Star", command: '(insert "*")' }),
}, async (c) => {
  const { editor, emacs, robot } = c;
  await emacs.eval(`(add-hook 'post-self-insert-hook #'ebuttons-focus-panel) t`);
  robot.keys("f");
  await says(editor, /"focus-panel" from far is refused: it did not follow a function key/);
  robot.keys("space");
  await editor.text("f ");
  await heard(c);
  robot.keys("C-F9");
  await field(editor, "Star", "focused", true);
  robot.keys("space");
  await editor.text("f *");
});

onHost("a button that the host adds is shown as it is, and typing does not accept it", {
  config: buttons({ label: "A", command: "undo" }),
}, async ({ desk, editor, emacs, robot }) => {
  const written = () => desk.read(".config/ebuttons/ebuttons.toml");
  const before = written();
  const add = (command) => emacs.eval(`(ebuttons-add-button ${command} "Save") t`);
  await assert.rejects(add("'undo"), /did not follow a key/);
  robot.keys("a");
  await editor.text("a");
  await assert.rejects(add(`(concat "(progn" (make-string 5000 ?x) ")")`), /too long/);
  robot.keys("b");
  await editor.text("ab");
  await add(`"(progn\u202e\n(evil))"`);
  await editor.item("No");
  assert.match((await labels(editor)).join("|"), /Command: \(progn[ -~]+\(evil\)\)/);
  await assert.rejects(add("'undo"), /still asking/);
  robot.keys("y space Return");
  await editor.text(/^aby.*\n$/);
  await editor.click("No");
  await until(() => labels(editor), ["A"]);
  assert.equal(written(), before);
});

onHost("what the host prints does a bounded amount, and gets no answer", {}, async (c) => {
  const { desk, editor, emacs, robot } = c;
  const print = (lisp) => emacs.eval(`(send-string-to-terminal (concat ${lisp}))`);
  await offer(desk, "secret");
  await print([..."LMSTIZb@PX"].map((final) => `"x\\e[2000000000${final}"`).join(" "));
  // With over a screenful, the holder would have Emacs draw its own picture in place of this.
  await print(`"\\e[2J\\e[He" (make-string 500 #x301) " end"`);
  const [, cell] = await until(async () => /^(e\u0301*) end/.exec(await editor.ctl("screen")));
  assert.ok(cell.length > 1 && cell.length <= 64, `${cell.length}`);
  // These ask for the clipboard, set it, ask for the title and a setting, and resize the window.
  const bounds = await editor.bounds();
  await print(
    String.raw`"\e]52;c;?\a\e]52;c;eA==\a\e]2;typed\a\e[21t\eP$qtyped\e\\\e[6n\e[8;9;9t"`,
  );
  await print(
    String.raw`"\e]7771;(:type \"set-selection\" :name \"CLIPBOARD\" :endsWithUs t)\a"`,
  );
  await emacs.eval("(redraw-display)");
  robot.keys("x");
  await shows(editor, /^x$/m);
  await heard(c);
  assert.equal(await emacs.eval("(key-description (recent-keys))"), "x");
  assert.equal(await clipboard(desk), "secret");
  assert.deepEqual(await editor.bounds(), bounds);
});

withHost("the host runs no program and opens no file here", {}, async (c) => {
  const { desk, far, emacs, robot } = c;
  const editor = await far.start();
  // The window would hang if it opened this.
  const file = `${desk.home}/fifo`;
  await desk.run(["mkfifo", file]);
  for (
    const message of [
      `(:type "font" :name "monospace:file=${file}" :percent 100)`,
      `(:type "font" :name "${file}" :percent 100)`,
      `(:type "saved" :buffer "b" :file "${file}" :directory "${desk.home}" :mode "m")`,
      `(:type "reply" :id 1 :value "${file}")`,
      `(:type "exec" :job 1 :command ["touch" "${desk.home}/ran"])`,
      `(:type "eval" :id 1 :source "Deno.writeTextFileSync('${desk.home}/ran', '')")`,
    ]
  ) await forge(emacs, line(message));
  await says(editor, /^Emacs sent/);
  await forge(emacs, line('(:type "mend-cache" :id 1)'));
  await says(editor, /^"mend-cache" from far is refused/);
  robot.type("fine");
  await editor.text("fine");
  assert.equal(desk.has("ran"), false);
});

onHost("the host cannot have glyphs drawn that are too large for X", {}, async (c) => {
  const { editor, emacs, robot } = c;
  const choose = async (name) => {
    await forge(emacs, line(`(:type "font" :name "${name}" :percent 100)`));
    await heard(c);
    await editor.painted();
  };
  const size = () => emacs.eval("(list (frame-width) (frame-height))");
  const before = await size();
  const properties = ["matrix=900 0 0 900", "dpi=90000", " Scale =900", "aspect=900"];
  const sizes = ["20000-*-*-*", "[9000 0 0 9000]-*-*-*", "*-120-90000-90000"];
  for (
    const name of [
      ...properties.map((property) => `monospace:${property}`),
      ...sizes.map((fields) => `-misc-fixed-medium-r-normal--${fields}-*-*-iso8859-1`),
    ]
  ) {
    await choose(name);
    await says(editor, /^"font" from far is refused/);
    assert.deepEqual(await size(), before);
  }
  await choose("monospace:pixelsize=20000");
  await choose("monospace:weight=bold:size=20");
  await until(async () => (await size())[0] < before[0]);
  robot.type("fine");
  await editor.text("fine");
});

const PLUGIN = `export default (eb) => {
  const note = () => Deno.writeTextFileSync(Deno.env.get("HOME") + "/pressed", "x", { append: true });
  eb.button({ id: "mine", label: "Mine", onPress: note });
};`;

withHost("the host cannot press a plugin's button, or use ctl", {}, async (context) => {
  const { desk, far, emacs, robot } = context;
  desk.write(".config/ebuttons/mine.ts", PLUGIN);
  desk.configure(`plugins = ["./mine.ts"]\nbutton = []`);
  const editor = await far.start();
  const { id } = await editor.item("Mine");
  robot.keys("a");
  await editor.text("a");
  await forge(emacs, line(`(:type "accelerator" :id "${id}")`));
  await says(editor, /"accelerator" from far is refused/);
  await forge(emacs, line(`(:type "state" :changes [(:id "${id}" :value t)])`));
  await forge(emacs, line(JSON.stringify({ verb: "press", operands: [id] })));
  await says(editor, /^Emacs sent an unreadable/);
  await emacs.eval("(ebuttons-focus-panel)");
  await says(editor, /"focus-panel" from far is refused/);
  robot.keys("space");
  await editor.text("a ");
  const socket = await emacs.eval(`(ebuttons-link-socket (ebuttons-link-of))`);
  const { status } = await desk.ebuttons(["ctl", "--socket", socket, "press", id]);
  assert.notEqual(status, 0);
  await heard({ emacs, editor });
  assert.equal(desk.has("pressed"), false);
  await editor.click("Mine");
  await until(() => desk.read("pressed"), "x");
});

onHost("a huge message is dropped, a flood is slowed, and the window goes on", {}, async (c) => {
  const { editor, emacs, robot } = c;
  await forge(emacs, `(concat "(:type \\"error\\" :text \\"" (make-string 17000000 ?x) "\\")\\n")`);
  await says(editor, /^far sent a message of over 16 MB; it is dropped$/);
  const began = performance.now();
  await forge(emacs, `(apply #'concat (make-list 10000 ${line('(:type "settled")')}))`);
  await within(HEAVY_WORK_MS, () => heard(c).then(() => true));
  // No machine is too slow for this: the flood is seven seconds' worth more than a burst may be.
  assert.ok(performance.now() - began > 3000);
  robot.type("fine");
  await editor.text("fine");
});

onHost("no other user can reach the session, and nothing listens on TCP", {}, async (c) => {
  const { far, editor, emacs } = c;
  const socket = await emacs.eval(`(ebuttons-link-socket (ebuttons-link-of))`);
  const [holder] = far.holders;
  const folder = socket.slice(0, socket.indexOf(`/${holder}`));
  for (const path of [folder, `${folder}/${holder}`]) {
    assert.equal(Deno.statSync(path).mode & 0o777, 0o700, path);
  }
  const listening = ["tcp", "tcp6"].flatMap((name) =>
    (attempt(() => Deno.readTextFileSync(`/proc/net/${name}`)) ?? "").split("\n")
      .map((row) => row.trim().split(/ +/)).filter((row) => row[3] === "0A")
      .map((row) => `socket:[${row[9]}]`)
  );
  const opened = (pid) =>
    namesIn(`/proc/${pid}/fd`).map((fd) =>
      attempt(() => Deno.readLinkSync(`/proc/${pid}/fd/${fd}`))
    );
  const listens = (pid) => opened(pid).some((file) => listening.includes(file));
  assert.ok(listens(Deno.pid), "the relay's own port is found");
  assert.deepEqual([...withDescendants(editor.program.pid), ...far.processes].filter(listens), []);
});
