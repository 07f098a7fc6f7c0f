import {
  assert,
  atHome,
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
const resolved = async (desk, options = {}, ...flags) =>
  JSON.parse((await desk.ebuttons(["check", "--json", ...flags], options)).stdout);

atHome("with no file there is a default panel of at least eight buttons", async (desk) => {
  const { button } = await resolved(desk);
  assert.ok(button.filter(({ kind, modes }) => kind === "button" && !modes).length >= 8);
});

atHome(
  "layers: settings override, and buttons add up with a repeated id replacing",
  async (desk) => {
    desk.write(
      ".Xdefaults",
      "ebuttons.label1: A\nebuttons.command1: (a)\nebuttons.label2: B\nebuttons.command2: (b)\nWindow.Rows: 11\nWindow.Columns: 11\nWindow.Header: x\n",
    );
    desk.configure(`window = { rows = 22, columns = 22 }\n${one("C")}${one("A2", { id: "A" })}`);
    desk.write("project/ebuttons.toml", `window = { columns = 33, bell = "none" }\n${one("D")}`);
    const cwd = desk.write("project/deep/file", "").replace(/\/file$/, "");
    assert.deepEqual((await resolved(desk, { cwd })).button.map(({ label }) => label), [
      "A2",
      "B",
      "C",
    ]);
    await desk.ebuttons(["trust"], { cwd });
    const { window, button } = await resolved(desk, { cwd }, "-width", "44");
    assert.deepEqual([window.title, window.rows, window.bell, window.columns], [
      "x",
      22,
      "none",
      44,
    ]);
    assert.deepEqual(button.map(({ label }) => label), ["A2", "B", "C", "D"]);
  },
);

atHome(
  "check reports every error at once, each with its line, key, cause and fix",
  async (desk) => {
    const path = desk.configure(
      `[window]\ncolums = 80\nrows = "24"\nbackground = "blurple"\n[keymap]\n"C-foo" = "a"\n"<f5>" = { press = "sve" }\n${
        buttons({ id: "save", label: "S", command: "(save-buffer" })
      }`,
    );
    const { status, stderr } = await desk.ebuttons(["check"]);
    assert.equal(status, 1);
    assert.deepEqual(stderr.replaceAll(path, "F").trimEnd().split("\n"), [
      'F:2: window.colums: unknown key; did you mean "columns"?',
      'F:3: window.rows: expected a whole number from 4 to 500, found "24"; remove the quotes',
      'F:4: window.background: "blurple" is not a colour; use "#rrggbb" or an X colour name such as "navy"',
      'F:6: keymap.C-foo: C- must come before one character, not "foo"; a function key is spelt C-<foo>',
      'F:7: keymap."<f5>".press: no button has the id "sve"; did you mean "save"?',
      'F:11: button[1].command: unbalanced Lisp: a parenthesis is not closed; add ")"',
    ]);
  },
);

atHome("files past the limits are refused", async (desk) => {
  const nested = (depth) => depth === 0 ? '"x"' : `{ label = "m", items = [${nested(depth - 1)}] }`;
  const cases = [
    [`# ${"x".repeat(1 << 20)}`, /larger than 1 MB/],
    [one("x").repeat(5001), /more than 5000 buttons/],
    [
      `button = [{ label = "m", command = "ignore", items = [${nested(16)}] }]`,
      /nested more than 16 deep/,
    ],
    [`a = ${"[".repeat(50_000)}`, /nested too deeply/],
  ];
  for (const [text, message] of cases) {
    desk.configure(text);
    assert.match((await desk.ebuttons(["check"])).stderr, message);
  }
  assert.match(
    (await desk.ebuttons(["check", "--config", "/dev/zero"])).stderr,
    /larger than 1 MB/,
  );
  desk.configure(`button = [{ label = "m", command = "ignore", items = [${nested(15)}] }]`);
  assert.equal((await desk.ebuttons(["check"])).status, 0);
});

atHome("import prints TOML that means the same as the resources", async (desk) => {
  const resources =
    '! comment\r\n#define TOP (goto-char \\\r\n 1)\r\nebuttons.label7: Caf\xe9\r\nebuttons.command7: (insert \\\r\n"x")\r\nebuttons.label1: Top\r\nebuttons.command1: TOP\r\nebuttons.label9: Lone\r\nebuttons*font: 6x10\r\nebuttons*Command.borderWidth: 2\r\nWindow.ReverseVideo: Enabled\r\n';
  desk.write("Resources", Uint8Array.from(resources, (char) => char.charCodeAt(0)));
  const { status, stdout, stderr } = await desk.ebuttons(["import", "Resources"]);
  assert.equal(status, 0);
  assert.match(stderr, /Resources:9: warning: label9: there is no command9/);
  desk.write("imported.toml", stdout);
  const imported = await resolved(desk, {}, "--config", "imported.toml");
  assert.deepEqual(imported.button.map(({ label, command }) => [label, command]), [[
    "Top",
    "(goto-char   1)",
  ], ["Café", '(insert "x")']]);
  assert.deepEqual([
    imported.panel.font,
    imported.panel.border_width,
    imported.window.reverse_video,
  ], ["6x10", 2, true]);
  Deno.renameSync(`${desk.home}/Resources`, `${desk.home}/.Xdefaults`);
  assert.deepEqual(await resolved(desk), imported);
  desk.write("cpp", "#if WIDTH > 1000\nebuttons.label1: x\n#endif\n");
  assert.match(
    (await desk.ebuttons(["import", "cpp"])).stderr,
    /cpp:1: the preprocessor line "#if WIDTH > 1000" needs cpp/,
  );
});

atHome("init writes a starter that equals the default, and never overwrites", async (desk) => {
  const before = await resolved(desk);
  assert.equal((await desk.ebuttons(["init"])).status, 0);
  assert.deepEqual(await resolved(desk), before);
  assert.match(desk.read(".config/ebuttons/ebuttons.d.ts"), /^declare module "ebuttons"/);
  assert.equal(
    JSON.parse(desk.read(".config/ebuttons/ebuttons.schema.json")).properties.window.properties.rows
      .minimum,
    4,
  );
  desk.configure("# mine");
  assert.equal((await desk.ebuttons(["init"])).status, 1);
  assert.equal(desk.read(".config/ebuttons/ebuttons.toml"), "# mine");
});

const BUILT_IN = Deno.readTextFileSync(`${ROOT}/ebuttons.toml`);

atHome("the built-in default has no mistake", async (desk) => {
  const { status, stderr } = await desk.ebuttons(["check", "--config", `${ROOT}/ebuttons.toml`]);
  assert.deepEqual([status, stderr], [0, ""]);
});

atHome("a project's copy of the built-in default needs no trust and adds nothing", async (desk) => {
  desk.configure(one("Mine"));
  const alone = await resolved(desk);
  desk.write("ebuttons.toml", BUILT_IN);
  assert.equal((await desk.ebuttons(["check"])).stderr, "");
  assert.match((await desk.ebuttons(["doctor"])).stdout, /^ok +trust .* is the built-in default$/m);
  const { status, stdout } = await desk.ebuttons(["trust"]);
  assert.deepEqual([status, /needs no trust/.test(stdout)], [0, true]);
  assert.ok(!desk.has(".local/share/ebuttons/trust.json"));
  assert.deepEqual(await resolved(desk), alone);
  desk.write("ebuttons.toml", `${BUILT_IN}\n`);
  assert.match((await desk.ebuttons(["check"])).stderr, /is not trusted/);
});

atHome("a trust list of format 1 is read", async (desk) => {
  const file = desk.write("ebuttons.toml", one("Mine"));
  const projects = { [file]: "2c91dbb7960dd04c415d9bffe45ececa552ecd94adb4adffdb8675f864756755" };
  desk.write(".local/share/ebuttons/trust.json", JSON.stringify({ version: 1, projects }));
  assert.equal((await resolved(desk)).button.at(-1).label, "Mine");
});

onDesk("a project file waits for trust, and again after it or its plugin changes", async (desk) => {
  const plugin = (label) => desk.write("lib.ts", `export const label = "${label}";`);
  plugin("One");
  desk.write(
    "p.ts",
    `import { label } from "./lib.ts"; export default (eb) => eb.button({ label, command: "ignore" });`,
  );
  desk.write(
    "ebuttons.toml",
    `plugins = ["./p.ts"]\n${one("Project", { enabled: "(setq ran t)" })}`,
  );
  const editor = await Editor.start(desk, { config: one("User") });
  await says(editor, /is not trusted, and waits for `ebuttons trust`/);
  assert.deepEqual([await labels(editor), await editor.emacs.eval("(boundp 'ran)")], [
    ["User"],
    null,
  ]);
  await desk.ebuttons(["trust"]);
  await until(() => labels(editor), ["User", "Project", "One"]);
  await editor.expectNoMessage();
  plugin("Two");
  await says(editor, /has changed since it was trusted/);
  await until(() => labels(editor), ["User"]);
});

inEditor("a window on a broken file opens on the defaults, and follows each kind of save", {
  config: "[window\n",
}, async ({ desk, editor }) => {
  const path = `${desk.home}/.config/ebuttons/ebuttons.toml`;
  await says(editor, /ebuttons.toml:1: /);
  await editor.item("Save");
  Deno.writeTextFileSync(path, one("In place"));
  await until(() => labels(editor), ["In place"]);
  desk.configure(one("Renamed"));
  await until(() => labels(editor), ["Renamed"]);
  Deno.removeSync(path);
  Deno.symlinkSync(desk.write("dotfiles/e.toml", one("Linked")), path);
  await until(() => labels(editor), ["Linked"]);
  desk.write("dotfiles/e.toml", one("Target"));
  await until(() => labels(editor), ["Target"]);
  desk.write("dotfiles/e.toml", "[[button]]\nlabel = “Curly”\n");
  await says(editor, /ebuttons.toml:2: “ is a typographic \(curly\) quote/);
  await assert.rejects(editor.ctl("reload"), /typographic/);
  assert.deepEqual(await labels(editor), ["Target"]);
});

inEditor(
  "a file that appears later is picked up, and Emacs keeps its size",
  {},
  async ({ desk, editor, emacs }) => {
    desk.configure(`panel.side = "top"\n${one("New")}`);
    await until(() => labels(editor), ["New"]);
    await until(async () => (await editor.bounds()).width, 806);
    await emacs.until("(list (frame-width) (frame-total-lines))", [100, 40]);
  },
);
