import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { namesIn } from "../../src/base/files.ts";
import { breakAndMend, onHost, quit, withHost } from "../support/far.ts";
import { assert, inEditor, labels, says, shows, until } from "../support/scenario.ts";
import { answer, assertBytes, byKey, holds, noise, placeOf } from "../support/transfers.ts";

async function download(context, file) {
  await byKey(context, `(ebuttons-download ${JSON.stringify(file)})`);
  await answer(context.editor, "Download");
}

/** Lisp with which a host announces files of its own making. */
const announce = (...files) =>
  `(ebuttons-link-send (ebuttons-link-of) "download" :files [${
    files.map(([name, size]) => `(:name ${JSON.stringify(name)} :size ${size} :source "")`).join(
      " ",
    )
  }])`;

/** Has the host answer each call for a piece with this Lisp's value. */
const serve = (emacs, lisp) =>
  emacs.eval(`(defun ebuttons-download-read (_source offset count) ${lisp})`);
const AS_ASKED = "(base64-encode-string (make-string count ?x) t)";

withHost("the File menu downloads the buffer's file, and the footer shows where", {}, async (c) => {
  const { desk, far } = c;
  // This comes before the start, since a new ~/.config causes a reload, which closes any menu.
  desk.write(".config/user-dirs.dirs", 'XDG_DOWNLOAD_DIR="$HOME/Téléchargements"\n');
  desk.write("bin/xdg-open", '#!/bin/sh\nprintf %s "$*" >"$HOME/opened"\n', 0o755);
  far.write("notes é.txt", "far text");
  const editor = await far.start("notes é.txt");
  const folder = `${desk.home}/Téléchargements`;
  const choose = async (label) => {
    await editor.click("menubar/File");
    await editor.click("Download...");
    await editor.item("Save this file (8 bytes) from far in ~/Téléchargements?");
    await editor.item("notes é.txt");
    await answer(editor, label);
  };
  await choose("Cancel");
  assert.equal(desk.has("Téléchargements"), false);
  await choose("Download");
  await says(editor, "Saved notes é.txt in ~/Téléchargements");
  await holds(folder, ["notes é.txt"]);
  assert.equal(desk.read("Téléchargements/notes é.txt"), "far text");
  await editor.click("footer/show");
  await until(() => desk.read("opened"), folder);
});

inEditor("a frame on this machine has no download", {}, async ({ editor, emacs }) => {
  // As in a daemon that also has a frame on another machine.
  await emacs.eval("(ebuttons-lazy-require 'ebuttons-remote-files)");
  await emacs.eval("(ebuttons-lazy-require 'ebuttons-download)");
  await editor.click("menubar/File");
  await editor.item("Save As...");
  assert.ok(!(await labels(editor)).includes("Download..."));
  await assert.rejects(emacs.eval(`(ebuttons-download "~")`), /not on another machine/);
});

onHost("dired downloads its marked files, or the one under the pointer", {
  files: { "d/one.txt": "1", "d/two.txt": "22", "d/three.gz": "333", "d/empty": "", "d/sub/x": "" },
}, async (context) => {
  const { desk, editor, emacs, robot } = context;
  await emacs.eval(`(context-menu-mode) (dired "~/d") (dired-mark-files-regexp "txt\\\\|empty")`);
  const fromMenu = async (name) => {
    robot.click(await placeOf(editor, name), 3);
    await editor.click("Download...");
    await answer(editor, "Download");
  };
  await fromMenu("three.gz");
  await holds(`${desk.home}/Downloads`, ["three.gz"]);
  await fromMenu("one.txt");
  await says(editor, /^Saved 3 files in /);
  await holds(`${desk.home}/Downloads`, ["empty", "one.txt", "three.gz", "two.txt"]);
  await byKey(context, "(call-interactively #'ebuttons-download)");
  await editor.item("two.txt (2 bytes)");
  await answer(editor, "Download");
  await until(() => desk.read("Downloads/two (2).txt"), "22");
  assert.equal(desk.read("Downloads/three.gz"), "333");
  await byKey(context, `(ebuttons-download "sub")`);
  await shows(editor, /sub is a folder/);
});

onHost(
  "a download goes on after a break, and replaces nothing that has come meanwhile",
  {},
  async (c) => {
    const { desk, far, editor, emacs, relay } = c;
    const [bytes, folder] = [noise(6e6), `${desk.home}/Downloads`];
    far.write("big.tar.gz", bytes);
    relay.bytesPerSecond = 300_000;
    await download(c, "~/big.tar.gz");
    await says(editor, /^Downloading big\.tar\.gz from far: [1-9]\d*% of 6\.0 MB$/m);
    assert.match(namesIn(folder).join(" "), /^\.ebuttons-\S+\.part$/);
    desk.write("Downloads/big.tar.gz", "mine");
    Deno.symlinkSync(`${desk.home}/elsewhere`, `${folder}/big (2).tar.gz`);
    await emacs.eval("(delete-process (ebuttons-link-process (ebuttons-link-of)))");
    await breakAndMend(c, editor);
    relay.bytesPerSecond = Infinity;
    await within(HEAVY_WORK_MS, () => editor.ctl("messages"), /^Saved big \(3\)\.tar\.gz in /m);
    assertBytes(`${folder}/big (3).tar.gz`, bytes);
    assert.deepEqual([desk.read("Downloads/big.tar.gz"), desk.has("elsewhere")], ["mine", false]);
  },
);

withHost(
  "a download that is cancelled or cut short leaves nothing",
  { roundTripMs: 50 },
  async (c) => {
    const { desk, far } = c;
    const folder = `${desk.home}/Downloads`;
    Deno.truncateSync(far.write("huge.iso", ""), 500e9);
    const begin = async (editor) => {
      await download({ ...c, editor }, "~/huge.iso");
      await says(editor, /^Downloading huge\.iso from far: 0% of 500 GB$/m);
      assert.match(
        namesIn(folder).join(" "),
        new RegExp(`^\\.ebuttons-${editor.program.pid}-\\S+$`),
      );
    };
    const killed = await far.start();
    await begin(killed);
    await killed.click("footer/cancel");
    await holds(folder, []);
    await begin(killed);
    Deno.kill(killed.program.pid, "SIGKILL");
    await killed.program.finished();
    const editor = await far.start();
    await begin(editor);
    await quit(c, editor);
    assert.deepEqual(namesIn(folder), []);
  },
);

onHost(
  "a file that has grown is downloaded as it was, and one that has changed is not",
  {},
  async (c) => {
    const { desk, far, editor } = c;
    const changeTo = async (text) => {
      far.write("log", "first\n");
      await byKey(c, `(ebuttons-download "~/log")`);
      await editor.item("Download");
      far.write("log", text);
      await answer(editor, "Download");
    };
    await changeTo("something longer\n");
    await says(editor, /^log is not downloaded from far: It has changed meanwhile$/);
    await holds(`${desk.home}/Downloads`, []);
    await changeTo("first\nsecond\n");
    await until(() => desk.read("Downloads/log"), "first\n");
  },
);

onHost("a host saves nothing unasked, and chooses no path and no hidden name", {}, async (c) => {
  const { desk, editor, emacs } = c;
  await serve(emacs, AS_ASKED);
  await emacs.eval(announce(["unasked", 1]));
  await says(editor, /"download" from far is refused: it did not follow a key or a click/);
  const names = ["../up", `${desk.home}/absolute`, ".profile", "..", "-rf", "a\u202etxt.sh"];
  await byKey(c, announce(...names.map((name) => [name, 1])));
  await editor.item("_profile (1 byte)");
  await emacs.eval(announce(["swapped", 1]));
  await says(editor, /^Nothing is downloaded from far\. The window is still asking/);
  assert.equal(desk.has("Downloads"), false);
  await answer(editor, "Download");
  await holds(`${desk.home}/Downloads`, ["_.", "_profile", "_rf", "a_txt.sh", "absolute", "up"]);
  assert.equal(Deno.statSync(`${desk.home}/Downloads/up`).mode & 0o111, 0);
  await byKey(c, announce(["plus", 9e9], ["minus", -9e9]));
  await says(editor, /^Nothing is downloaded from far\. The request makes no sense/);
  await byKey(c, announce(...Array(101).fill(["many", 1])));
  await says(editor, /^Nothing is downloaded from far\. At most 100 files/);
});

onHost("a host that sends more, less or other than it announced saves nothing", {}, async (c) => {
  const { desk, editor, emacs } = c;
  const pieces = {
    more: "(base64-encode-string (make-string (1+ count) ?x) t)",
    less: `(if (zerop offset) ${AS_ASKED} "")`,
    garbled: "(make-string count ?!)",
    number: "count",
  };
  for (const [name, lisp] of Object.entries(pieces)) {
    await serve(emacs, lisp);
    await byKey(c, announce([name, 100_000]));
    await answer(editor, "Download");
    await says(editor, new RegExp(`^${name} is not downloaded from far: .* had announced`));
    await holds(`${desk.home}/Downloads`, []);
  }
});

onHost("on a narrow line a download is one line of the footer, and keys go on", {}, async (c) => {
  const { far, editor, relay, robot } = c;
  far.write("big", noise(2e6));
  relay.bytesPerSecond = 32_000;
  await download(c, "~/big");
  await says(editor, /^Downloading big from far: 0% of 2\.0 MB$/);
  robot.type("typed");
  await editor.text("typed");
  await until(async () => {
    const lines = await editor.ctl("messages");
    return lines.includes("\n") || !lines.includes(": 0%") ? lines : undefined;
  }).then((lines) => assert.match(lines, /^Downloading big from far: [1-9]\d*% of 2\.0 MB$/));
  await editor.click("footer/cancel");
  assert.equal(await editor.ctl("messages"), "Cancelled: Downloading big from far");
});
