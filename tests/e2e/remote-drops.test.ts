import { Peer } from "../../rig/x11/peer.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { utf8 } from "../../src/base/bytes.ts";
import { namesIn } from "../../src/base/files.ts";
import { breakAndMend, onHost, quit, withHost } from "../support/far.ts";
import { assert, buttons, says, shows, until } from "../support/scenario.ts";
import { answer, assertBytes, holds, noise, placeOf } from "../support/transfers.ts";

async function drop({ robot, editor }, at, ...paths) {
  const list = utf8(paths.map((path) => `file://${path}\r\n`).join(""));
  await new Peer(robot.display).drop(await editor.window(), at, "text/uri-list", list);
}

/** Drops on dired a file that would take hours, and waits until a part of it is there. */
async function beginHugeDrop(context) {
  const { desk, editor, emacs, far } = context;
  await emacs.eval(`(dired "~/in") t`);
  const huge = desk.write("huge.iso", "");
  Deno.truncateSync(huge, 500e9);
  await drop(context, await placeOf(editor, "old.txt"), huge, desk.write("next", ""));
  await says(editor, /^Copying 2 files to far: 0% of 500 GB$/m);
  await until(() => namesIn(`${far.home}/in`).join(" "), /^\S+\.part old\.txt$/);
  const [draft] = namesIn(`${far.home}/in`);
  await until(() => Deno.statSync(`${far.home}/in/${draft}`).size > 0);
  return huge;
}

const IN = { files: { "in/old.txt": "old" } };

onHost("a dropped file is copied over, or refused with the reason", {
  config: buttons({ kind: "drop", label: "Drop", command: "(push value dropped)" }),
}, async (context) => {
  const { desk, far, editor, emacs } = context;
  await emacs.eval("(setq dropped nil)");
  const bytes = noise(300_000);
  const { x, y } = await editor.item("Drop");
  await drop(context, { x: x + 9, y: y + 9 }, desk.write("a.gz", bytes), desk.write("empty", ""));
  await emacs.until("(mapcar #'file-name-nondirectory dropped)", ["empty", "a.gz"]);
  const copy = await emacs.eval("(cadr dropped)");
  assert.ok(copy.startsWith(`${far.folder}/tmp/`), copy);
  assertBytes(copy, bytes);
  await drop(context, await editor.cell(9, 9), desk.write("é.txt", "dropped"));
  await editor.text("dropped");
  await says(editor, /^Copied to far:.*\/é\.txt/m);
  await drop(context, await editor.cell(9, 9), desk.home);
  await says(editor, /is not copied to far: it is a folder/);
});

onHost("a file dropped on dired goes to the folder under the pointer, and is listed", {
  files: { "in/old.txt": "old", "in/sub/deep.txt": "" },
}, async (context) => {
  const { desk, far, editor, emacs } = context;
  await emacs.eval(`(split-window-below -16)
    (with-selected-window (next-window)
      (dired "~/in") (dired-insert-subdir (expand-file-name "sub")) (goto-char 1))`);
  await drop(context, await placeOf(editor, "old.txt"), desk.write("run.sh", "true", 0o755));
  await shows(editor, /-rwx.* run\.sh/);
  await drop(context, await placeOf(editor, "deep.txt"), desk.write("é", "inner"));
  await shows(editor, /sub:[^]* é$/m);
  assert.deepEqual([far.read("in/run.sh"), far.read("in/sub/é")], ["true", "inner"]);
  assert.equal(await emacs.eval("(buffer-name)"), "work");
  Deno.chmodSync(`${far.home}/in`, 0o500);
  await drop(context, await placeOf(editor, "old.txt"), desk.write("more", ""));
  await says(editor, /more is not copied to far: You may not write in .*\/in\/$/m);
});

onHost("a drop on dired replaces a file only if the user says so", IN, async (context) => {
  const { desk, far, editor, emacs } = context;
  await emacs.eval(`(dired "~/in") t`);
  const dropAnd = async (label, content) => {
    await drop(context, await placeOf(editor, "old.txt"), desk.write("old.txt", content));
    await answer(editor, label);
  };
  await dropAnd("Cancel", "first");
  await holds(`${far.home}/in`, ["old.txt"]);
  await dropAnd("Keep both", "second");
  await shows(editor, /old \(2\)\.txt/);
  assert.deepEqual([far.read("in/old.txt"), far.read("in/old (2).txt")], ["old", "second"]);
  await dropAnd("Replace", "third");
  await until(() => far.read("in/old.txt"), "third");
  await holds(`${far.home}/in`, ["old (2).txt", "old.txt"]);
});

onHost("a drop that is cancelled, fails or is cut short leaves nothing on the host", {
  ...IN,
  roundTripMs: 50,
}, async (context) => {
  const { far, editor } = context;
  await beginHugeDrop(context);
  await editor.click("footer/cancel");
  await says(editor, /^Cancelled: Copying 2 files to far$/);
  await holds(`${far.home}/in`, ["old.txt"]);
  Deno.truncateSync(await beginHugeDrop(context), 1);
  await says(editor, /huge\.iso is not copied to far: it has shrunk meanwhile/);
  await holds(`${far.home}/in`, ["next", "old.txt"]);
  Deno.removeSync(`${far.home}/in/next`);
  await beginHugeDrop(context);
  await quit(context, editor);
  await holds(`${far.home}/in`, ["old.txt"]);
});

onHost("a drop goes on after a break, and spares a file that has come meanwhile", IN, async (c) => {
  const { desk, far, editor, emacs, relay } = c;
  await emacs.eval(`(dired "~/in") t`);
  const [bytes, place] = [noise(6e6), await placeOf(editor, "old.txt")];
  relay.bytesPerSecond = 300_000;
  await drop(c, place, desk.write("big.tar.gz", bytes));
  await says(editor, /^Copying big\.tar\.gz to far: [1-9]\d*% of 6\.0 MB$/m);
  far.write("in/big.tar.gz", "another's");
  await emacs.eval("(delete-process (ebuttons-link-process (ebuttons-link-of)))");
  await breakAndMend(c, editor);
  relay.bytesPerSecond = Infinity;
  await within(
    HEAVY_WORK_MS,
    () => editor.ctl("messages"),
    /^Copied to far:.*big \(2\)\.tar\.gz$/m,
  );
  assertBytes(`${far.home}/in/big (2).tar.gz`, bytes);
  assert.equal(far.read("in/big.tar.gz"), "another's");
});

withHost("the next window clears away the drop of one that was killed", {}, async (context) => {
  const { far } = context;
  far.write("in/old.txt", "");
  const editor = await far.start();
  await beginHugeDrop({ ...context, editor });
  Deno.kill(editor.program.pid, "SIGKILL");
  await editor.program.finished();
  await far.start();
  await holds(`${far.home}/in`, ["old.txt"]);
});
