import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { Peer } from "../../rig/x11/peer.ts";
import { assert, clipboard, inEditor, offer, says, until } from "../support/scenario.ts";

const AWKWARD = 'é 日本 😀 \x1b[201~\x07\x1e\x00\x1f\r\n\n\t"\\(kill-emacs)';

inEditor(
  "a kill reaches the clipboard, with the targets that the ICCCM asks for",
  {},
  async ({ desk, emacs, robot }) => {
    await emacs.eval(`(insert "café ☕")`);
    robot.keys("C-a C-k");
    await until(() => clipboard(desk), "café ☕");
    const targets = (await clipboard(desk, "clipboard", "-t", "TARGETS")).split("\n");
    for (const target of ["TARGETS", "TIMESTAMP", "MULTIPLE", "UTF8_STRING", "STRING"]) {
      assert.ok(
        targets.includes(target),
      );
    }
    const { stdout } = await desk.run([
      "sh",
      "-c",
      "xclip -o -selection clipboard -t STRING | od -An -tx1",
    ]);
    assert.equal(stdout.trim(), "63 61 66 e9 20 3f");
  },
);

inEditor(
  "a yank takes the clipboard as data, escape characters included",
  {},
  async ({ desk, editor, emacs, robot }) => {
    await emacs.eval(`(kill-new "older")`);
    await until(() => clipboard(desk), "older");
    await offer(desk, AWKWARD);
    robot.keys("C-y");
    await editor.text(AWKWARD);
  },
);

inEditor("10 MB go both ways byte for byte", {}, async ({ desk, emacs, robot }) => {
  const text = `${AWKWARD} ${"0123456789".repeat(6)}\n`.repeat(105_000);
  await offer(desk, text);
  robot.keys("C-y");
  await within(HEAVY_WORK_MS, () => emacs.eval("(> (buffer-size) 1000000)"));
  await emacs.eval(`(insert "!") (run-at-time 0 nil (lambda () (kill-new (buffer-string)))) t`);
  await within(HEAVY_WORK_MS, async () => await clipboard(desk) === `${text}!`);
});

inEditor("an owner with only Latin-1 is understood", {}, async ({ editor, robot }) => {
  const peer = new Peer(robot.display);
  peer.own("CLIPBOARD", "STRING", Uint8Array.of(0x63, 0xe9));
  robot.keys("C-y");
  await peer.serveUntil(async () => (await editor.ctl("screen")).includes("cé"));
});

inEditor("an owner that never answers times out with a message", {
  config: "window.selection_timeout = 1",
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(`(let ((select-enable-clipboard nil)) (kill-new "ring"))`);
  new Peer(robot.display).own("CLIPBOARD", "STRING", new Uint8Array(0));
  robot.keys("C-y x");
  await says(editor, /Timed out: the program that owns CLIPBOARD does not answer/);
  await editor.text("ringx");
});

inEditor("a region selected by keyboard becomes PRIMARY", {}, async ({ desk, robot }) => {
  robot.keys("a b c S-Left S-Left");
  await until(() => clipboard(desk, "primary"), "bc");
});
