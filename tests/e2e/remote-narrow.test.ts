import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { DesktopPeer } from "../../rig/x11/desktop-peer.ts";
import { breakAndMend, onHost, withHost } from "../support/far.ts";
import { newFrame } from "../support/frames.ts";
import { FOLDER } from "../support/plugins.ts";
import {
  assert,
  clipboard,
  offer,
  says,
  shows,
  until,
  windowManager,
} from "../support/scenario.ts";

const NARROW = 32_000;
/** So slow that a transfer is still going when the test has finished looking at it. */
const TRICKLE = 4000;

/** Lines of text that do not compress. */
const noise = (bytes) =>
  Array.from(
    { length: bytes / 80 },
    () => `${crypto.getRandomValues(new Uint8Array(60)).toBase64().slice(1)}\n`,
  ).join("");

const LARGE = noise(1_000_000);
const withLarge = { files: { "large.txt": LARGE }, words: ["large.txt"] };

/** Waits for the condition, and gives the number of bytes that the host has sent meanwhile. */
async function bytesFor(relay, condition) {
  const before = relay.bytesFromHost;
  await condition();
  return relay.bytesFromHost - before;
}

const isQuiet = (editor) => until(() => editor.ctl("messages"), "");

onHost(
  "pictures that nobody will see are not sent, and the last is exact",
  withLarge,
  async (c) => {
    const { editor, emacs, relay, robot } = c;
    await emacs.eval(`(global-set-key [f5] (lambda () (interactive)
    (dotimes (page 300)
      (scroll-up)
      (redisplay t))
    (insert "the end"))) t`);
    relay.bytesPerSecond = NARROW;
    const sent = await bytesFor(relay, async () => {
      robot.keys("F5");
      await within(HEAVY_WORK_MS, () => editor.ctl("screen"), /^the end/m);
    });
    assert.ok(sent < 300_000, `${sent} bytes`);
    const wanted = await emacs.eval("(buffer-substring (window-start) (window-end nil t))");
    const letters = (text) => text.replace(/[\\\s]/g, "");
    await until(async () => letters(await editor.ctl("screen")).includes(letters(wanted)));
    robot.type("!");
    await shows(editor, /^the end!/m);
  },
);

onHost("a region is sent only when a program asks for it", withLarge, async (context) => {
  const { desk, editor, emacs, relay, robot } = context;
  robot.keys("C-space");
  await emacs.until("mark-active");
  await emacs.eval("(with-current-buffer (window-buffer) (goto-char (1+ (* 80 1000)))) t");
  const sent = await bytesFor(relay, async () => {
    robot.keys("C-f ".repeat(20) + "C-x equal");
    await shows(editor, /point=80021/);
  });
  assert.ok(sent < 40_000, `${sent} bytes`);
  await until(async () => await clipboard(desk, "primary") === LARGE.slice(0, 80_020));
  robot.keys("C-f");
  await until(async () => await clipboard(desk, "primary") === LARGE.slice(0, 80_021));
});

onHost("a copy goes behind keys, shows its progress and outlasts a break", withLarge, async (c) => {
  const { desk, editor, relay, robot } = c;
  await offer(desk, "older");
  relay.bytesPerSecond = TRICKLE;
  robot.keys("C-x h M-w C-x equal");
  await shows(editor, /point=1 of/);
  await says(editor, /Getting the copied text from far.*\d+%/);
  const pasted = clipboard(desk);
  await breakAndMend(c, editor);
  relay.bytesPerSecond = Infinity;
  assert.ok(await pasted === LARGE);
  await until(async () => !/Getting/.test(await editor.ctl("messages")));
});

onHost("a copy that is on its way is replaced by the next, or cancelled", withLarge, async (c) => {
  const { desk, editor, emacs, relay, robot } = c;
  relay.bytesPerSecond = TRICKLE;
  robot.keys("C-x h M-w");
  await says(editor, /Getting the copied text/);
  robot.keys("C-space C-f C-f M-w");
  await isQuiet(editor);
  assert.equal(await clipboard(desk), LARGE.slice(0, 2));
  robot.keys("C-x h M-w");
  await says(editor, /Getting the copied text/);
  await editor.click("Cancel");
  await isQuiet(editor);
  assert.equal(await clipboard(desk), "");
  robot.keys("C-y");
  await emacs.until("(buffer-size (window-buffer))", 2 * LARGE.length);
});

for (
  const [how, form, status] of [["quit", "(kill-emacs 7)", 7], ["left", "(ebuttons-detach)", 0]]
) {
  onHost(`what the last command copied is there when Emacs is ${how}`, withLarge, async (c) => {
    const { desk, editor, emacs, relay, robot } = c;
    const manager = new DesktopPeer(robot.display);
    manager.manageClipboard();
    await emacs.eval(
      `(global-set-key [f5] (lambda () (interactive) (kill-new (buffer-string)) ${form})) t`,
    );
    relay.bytesPerSecond = TRICKLE;
    robot.keys("F5");
    await says(editor, /Getting the copied text/);
    await breakAndMend(c, editor);
    relay.bytesPerSecond = Infinity;
    await manager.listenUntil(() => manager.targetsToSave?.includes("UTF8_STRING"));
    assert.ok(await clipboard(desk) === LARGE);
    manager.saved();
    assert.equal((await editor.program.finished()).status, status);
    if (how === "quit") await until(() => c.far.processes, []);
  });
}

onHost("a slow paste can be quit or cancelled, and otherwise arrives", {}, async (context) => {
  const { desk, editor, emacs, relay, robot } = context;
  await emacs.eval('(erase-buffer) (kill-new "old text")');
  await offer(desk, LARGE);
  relay.bytesPerSecond = TRICKLE;
  for (const stop of [() => robot.keys("C-g"), () => editor.click("Cancel")]) {
    robot.keys("C-y");
    await says(editor, /Sending the pasted text to far/);
    await stop();
    await isQuiet(editor);
  }
  await shows(editor, /Cannot paste.*cancelled/);
  robot.keys("C-y");
  await says(editor, /Sending the pasted text to far/);
  robot.type("after");
  relay.bytesPerSecond = Infinity;
  await emacs.until("(buffer-size)", LARGE.length + 5);
  assert.ok(await emacs.eval("(buffer-string)") === `${LARGE}after`);
});

onHost("a large result holds up no small one, and can be cancelled", withLarge, async (context) => {
  const { desk, editor, relay } = context;
  relay.bytesPerSecond = TRICKLE;
  desk.write(
    `${FOLDER}/p.ts`,
    `export default async (eb) => {
      const large = eb.emacs.eval("(buffer-string)").catch((error) => error.message);
      const output = eb.exec(["cat", "large.txt"]).catch((error) => error.message);
      eb.message("small " + await eb.emacs.eval("(+ 1 2)"));
      Promise.all([large, output]).then((both) => eb.message(both.join(" and ")));
    };`,
  );
  desk.configure('plugins = ["./p.ts"]');
  await says(editor, /small 3/);
  for (const what of [/Getting a result from far/, /Getting a program's output from far/]) {
    await says(editor, what);
    await editor.click("Cancel");
  }
  await says(editor, /cancelled.* and .*cancelled/);
});

withHost("one frame pastes the region of another", {}, async ({ desk, far, emacs, robot }) => {
  await windowManager(desk, "openbox");
  const editor = await far.start();
  await emacs.eval("(erase-buffer) (global-set-key [f5] 'paste-primary) t");
  await emacs.eval("(defun paste-primary () (interactive) (insert (gui-get-primary-selection))) t");
  robot.type("abc");
  robot.keys("S-Left C-e");
  await editor.text("abc");
  await newFrame(desk, emacs);
  robot.keys("F5");
  await editor.text("abcc");
});

for (const [client, isCompressed] of [["", true], ["Compression no", false]]) {
  const name = `with "${client}" in ssh's configuration, compression is ${isCompressed}`;
  onHost(name, { client }, async ({ desk, emacs, relay }) => {
    const sent = await bytesFor(relay, async () => {
      await emacs.eval("(kill-new (make-string 200000 ?x)) t");
      await until(async () => (await clipboard(desk)).length, 200_000);
    });
    assert.equal(sent < 100_000, isCompressed, `${sent} bytes`);
  });
}
