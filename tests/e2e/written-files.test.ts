import { latin1 } from "../../src/base/bytes.ts";
import { contrast } from "../../src/graphics/color.ts";
import {
  assert,
  atHome,
  BINARY,
  buttons,
  Editor,
  inEditor,
  labels,
  onDesk,
  ROOT,
  says,
  until,
} from "../support/scenario.ts";

const one = (label, more = {}) => buttons({ label, command: "ignore", ...more });

onDesk("every spelling of one font gives the same cells, and no warning", async (desk) => {
  desk.write(
    ".config/fontconfig/fonts.conf",
    "<fontconfig><alias><family>code</family><prefer><family>DejaVu Sans Mono</family></prefer></alias></fontconfig>",
  );
  const verdict = async (font) => {
    const { stdout } = await desk.ebuttons(["doctor", "-fn", font]);
    return /^(\w+) +fonts +.*" (.*)/m.exec(stdout).slice(1).join(" ");
  };
  const wanted = await verdict("DejaVu Sans Mono:size=20");
  assert.match(wanted, /^ok gives cells of 16x/);
  const spellings = [
    "DejaVu Sans Mono Bold 20",
    "xft:Missing:size=9, xft:DejaVu Sans Mono:size=20",
    "-urw-DejaVu Sans Mono-normal-normal-normal-*-*-200-*",
    "code-20",
  ];
  for (const font of spellings) assert.equal(await verdict(font), wanted, font);
  assert.match(await verdict("Consolas 20"), /^warning is not installed/);
  assert.match(await verdict("monospace-999"), /^warning has no size from 1 to 400/);
});

onDesk("text can be read whichever half of a colour pair is given", async (desk) => {
  desk.write(".Xdefaults", "*background: [90]#202020\n*foreground: #eeeeee\n");
  const editor = await Editor.start(desk);
  await editor.emacs.eval('(insert "█ ")');
  const [block, blank] = [await editor.cell(0, 1), await editor.cell(9, 1)];
  const shown = (pair) => until(() => [block, blank].map((at) => desk.robot.pixel(at)), pair);
  await shown([0xeeeeee, 0x202020]);
  desk.configure('window.background = "white"\npanel.background = "white"');
  await shown([0x6b6b6b, 0xffffff]);
  const panel = desk.robot.pixels(await editor.item("Open"));
  assert.ok(panel.some((pixel) => contrast(pixel, 0xffffff) > 3));
  desk.write(".Xdefaults", "");
  desk.configure('window.foreground = "#eeeeee"');
  await shown([0xeeeeee, 0x000000]);
  await editor.expectNoMessage();
});

atHome("a legacy encoding is named in each kind of file, but not in a comment", async (desk) => {
  const yes = "\xc4\xe0";
  desk.write("old", latin1(`ebuttons.label1: ${yes}\nebuttons.command1: (x)\n`));
  desk.write("importer", '#include "old"\n');
  assert.match((await desk.ebuttons(["import", "importer"])).stderr, /old:1: .*not UTF-8/);
  desk.write(".Xdefaults", latin1(`! ${yes}\nebuttons.title: ${yes}\n`));
  desk.write("form.toml", latin1(`# ${yes}\n\ntitle = "${yes}"\n`));
  desk.write("p.ts", latin1(`// ${yes}\n\n\nexport default () => "${yes}";\n`));
  desk.configure(latin1(`plugins = ["~/p.ts"]\n\n\n${one(yes, { form: "~/form.toml" })}`));
  const { status, stderr } = await desk.ebuttons(["check"]);
  assert.deepEqual(
    [status, ...stderr.match(/[^/]+:\d+(?=: warning: .*not UTF-8)/g)],
    [0, ".Xdefaults:2", "ebuttons.toml:5", "p.ts:4", "form.toml:3"],
  );
});

inEditor("a form's file and a field say what they could not take", {
  files: { "form.toml": latin1('fields = [{ label = "Caf\xe9" }]') },
  config: one("Ask", { form: "~/form.toml" }),
}, async ({ editor }) => {
  await editor.ctl("press", "Ask");
  await says(editor, /form.toml:1: warning: this is not UTF-8/);
  await assert.rejects(editor.ctl("set", "Café", "a".repeat(100_001)), /at most 100,000/);
  assert.equal((await editor.item("Café")).value, "");
});

onDesk(
  "the window follows a re-pointed link or a replaced folder on its file's path",
  async (desk) => {
    const at = (path) => `${desk.home}/${path}`;
    const point = (link, target) => {
      Deno.symlinkSync(target, at("new-link"));
      Deno.renameSync(at("new-link"), at(link));
    };
    for (const name of ["a", "b"]) desk.write(`store/${name}/ebuttons/ebuttons.toml`, one(name));
    desk.write("next/b/ebuttons/ebuttons.toml", one("next"));
    point("store/current", "a");
    point(".config", "store/a/../current");
    const editor = await Editor.start(desk);
    await until(() => labels(editor), ["a"]);
    point("store/current", "b");
    await until(() => labels(editor), ["b"]);
    Deno.renameSync(at("store/b"), at("store/old"));
    Deno.renameSync(at("next/b"), at("store/b"));
    await until(() => labels(editor), ["next"]);
    point(".config", at("store/a"));
    await until(() => labels(editor), ["a"]);
    desk.write("store/a/ebuttons/ebuttons.toml", one("saved"));
    await until(() => labels(editor), ["saved"]);
  },
);

onDesk("a file that cannot be watched is named, and can still be reloaded", async (desk) => {
  // A folder that may be entered but not listed cannot be watched, except with root's powers.
  const plain = Deno.uid() === 0 ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
  const binary = desk.write("plain", `#!/bin/sh\nexec ${plain} ${BINARY} "$@"\n`, 0o755);
  const folder = desk.configure(one("First")).replace(/\/[^/]*$/, "");
  Deno.chmodSync(folder, 0o300);
  try {
    const editor = await Editor.start(desk, { binary });
    await says(editor, /ebuttons.toml: warning: cannot watch it: Permission denied; use `ebut/);
    assert.match(editor.program.stderr, /cannot watch it/);
    desk.configure(one("Second"));
    await editor.ctl("reload");
    assert.deepEqual(await labels(editor), ["Second"]);
  } finally {
    Deno.chmodSync(folder, 0o700);
  }
});

atHome("elisp gives the cause of a failure, and minds no other damaged package", async (desk) => {
  const obstacle = desk.write(".emacs.d", "");
  const { status, stderr } = await desk.ebuttons(["elisp"]);
  assert.equal(status, 1);
  assert.match(stderr, /^ebuttons: Emacs could not install the package: [^\n(]*\.emacs\.d\S*\n$/);
  Deno.removeSync(obstacle);
  desk.write(".emacs.d/elpa/other-1/other-pkg.el", '(define-package "other');
  desk.write(".emacs.d/elpa/ebuttons-0.0.1/ebuttons-pkg.el", "(");
  assert.equal((await desk.ebuttons(["elisp"])).status, 0);
  assert.equal(desk.has(".emacs.d/elpa/ebuttons-0.0.1"), false);
});

atHome("the clone holds no project file to warn of", async (desk) => {
  const { stderr } = await desk.ebuttons(["check"], { cwd: ROOT });
  assert.ok(!stderr.includes(ROOT), stderr);
});
