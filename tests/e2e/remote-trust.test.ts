import { withDescendants } from "../../rig/processes.ts";
import { attempt, namesIn } from "../../src/base/files.ts";
import { onHost, withHost } from "../support/far.ts";
import { assert, buttons, clipboard, offer, says, until } from "../support/scenario.ts";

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
  await forge(emacs, `(apply #'concat (make-list 6000 ${line('(:type "settled")')}))`);
  await heard(c);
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
