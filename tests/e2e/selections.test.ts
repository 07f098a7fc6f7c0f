import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { DesktopPeer } from "../../rig/x11/desktop-peer.ts";
import { Peer } from "../../rig/x11/peer.ts";
import { Relay } from "../../rig/x11/relay.ts";
import {
  assert,
  clipboard,
  Editor,
  inEditor,
  offer,
  onDesk,
  shows,
  until,
} from "../support/scenario.ts";

inEditor("pasted line ends are decoded as in graphical Emacs", {}, async (parts) => {
  const { desk, editor, emacs, robot } = parts;
  const pastes = async (offered, wanted) => {
    await emacs.eval("(erase-buffer)");
    await offer(desk, offered);
    robot.keys("C-y");
    await editor.text(wanted);
  };
  await pastes("één\r\ntwo\r\n", "één\ntwo\n");
  await pastes("one\rtwo\r", "one\ntwo\n");
  await pastes("mixed\r\nends\n", "mixed\r\nends\n");
  await emacs.eval("(set-selection-coding-system 'utf-8-unix)");
  await pastes("as\r\nasked\r\n", "as\r\nasked\r\n");
});

inEditor("Emacs's own kill keeps its line ends, and a drop does not", {}, async (parts) => {
  const { editor, emacs, robot } = parts;
  await emacs.eval(`(kill-new "a\\r\\n")`);
  robot.keys("C-y");
  await editor.text("a\r\n");
  const [window, at] = [await editor.window(), await editor.cell(5, 5)];
  await new Peer(robot.display).drop(window, at, "UTF8_STRING", new TextEncoder().encode("é\r\n"));
  await editor.text("a\r\né\n");
});

inEditor("Emacs knows when a selection is no longer its own", {}, async ({ desk, emacs }) => {
  await emacs.eval(`(gui-set-selection 'PRIMARY "ours")`);
  await until(() => clipboard(desk, "primary"), "ours");
  assert.notEqual(Number(await clipboard(desk, "primary", "-t", "TIMESTAMP")), 0);
  await offer(desk, "theirs", "primary");
  await emacs.until("(gui-backend-selection-owner-p 'PRIMARY)", null);
  await emacs.eval("(gui-set-selection 'PRIMARY nil)");
  assert.equal(await emacs.eval("(gui-get-selection 'PRIMARY)"), "theirs");
  await emacs.eval(`(gui-set-selection 'PRIMARY "again") (gui-set-selection 'PRIMARY nil)`);
  await emacs.until("(gui-backend-selection-exists-p 'PRIMARY)", null);
});

for (const [what, lines] of [["a word", 1], ["megabytes", 600_000]]) {
  onDesk(`a clipboard manager gets ${what} that the last command copied`, async (desk) => {
    const editor = await Editor.start(desk);
    const [{ emacs }, { robot }] = [editor, desk];
    const manager = new DesktopPeer(robot.display);
    manager.manageClipboard();
    await emacs.eval(`(dotimes (_ ${lines}) (insert "kéép\\n"))
      (global-set-key [f5] (lambda () (interactive) (kill-new (buffer-string)) (kill-emacs 7))) t`);
    robot.keys("F5");
    await manager.listenUntil(() => manager.targetsToSave?.includes("UTF8_STRING"));
    assert.ok(await clipboard(desk) === "kéép\n".repeat(lines));
    manager.saved();
    assert.equal((await editor.program.finished()).status, 7);
  });
}

for (const isWanted of [true, false]) {
  const name = isWanted
    ? "a clipboard manager that never answers does not keep us from ending"
    : "x-select-enable-clipboard-manager can keep the clipboard from the manager";
  onDesk(name, async (desk) => {
    const editor = await Editor.start(desk, { config: "window.selection_timeout = 1" });
    const [{ emacs }, { robot }] = [editor, desk];
    const manager = new DesktopPeer(robot.display);
    manager.manageClipboard();
    await emacs.eval(`(setq x-select-enable-clipboard-manager ${isWanted ? "t" : "nil"})
      (kill-new "secret")`);
    robot.keys("C-x C-c");
    assert.equal((await editor.program.finished()).status, 0);
    await manager.listenUntil(() => true);
    assert.equal(manager.wasAsked, isWanted);
  });
}

onDesk("starting waits seldom for the X server, and typing and selecting never", async (desk) => {
  using relay = new Relay(desk.env.DISPLAY, 5);
  const editor = Editor.spawn(desk, { env: { DISPLAY: relay.display } });
  const { robot } = desk;
  // Counted before `ready`, whose `ctl list` asks the server where the window is.
  await within(HEAVY_WORK_MS, () => editor.emacs.eval("t"));
  await shows(editor, /\*scratch\*/);
  assert.ok(relay.roundTrips > 0 && relay.roundTrips <= 30, `${relay.roundTrips} round trips`);
  await editor.ready();
  // Xlib fetches the keyboard's map again when the first key comes from another device.
  robot.type("a");
  await editor.text("a");
  relay.roundTrips = 0;
  robot.type("b".repeat(40));
  robot.keys(`C-a ${"S-Right ".repeat(41)}M-w C-e C-y`);
  await editor.text(`a${"b".repeat(40)}`.repeat(2));
  await until(() => clipboard(desk, "primary"), `a${"b".repeat(40)}`);
  assert.equal(relay.roundTrips, 0);
});
