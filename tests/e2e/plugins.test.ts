import { childrenOf, isAlive } from "../../rig/processes.ts";
import { pluginVersion } from "../../src/plugins/messages.ts";
import {
  assert,
  atHome,
  BINARY,
  Editor,
  field,
  inEditor,
  labels,
  onDesk,
  says,
  until,
} from "../support/scenario.ts";
import { FOLDER, withPlugins } from "../support/plugins.ts";

const GOOD = `eb.button({ label: "Good", onPress: () => eb.emacs.call("insert", "g") });`;

inEditor(
  "a plugin has all of TypeScript, and relative and node: imports",
  withPlugins({ "p.ts": "" }, {
    [`${FOLDER}/lib.ts`]:
      "export enum Kind { A = 'enum' }\nexport class Box<T> { constructor(readonly value: T) {} }",
    [`${FOLDER}/p.ts`]:
      `import type { Ebuttons } from "ebuttons";\nimport { basename } from "node:path";\nimport { Box, Kind } from "./lib.ts";
    export default function (eb: Ebuttons): void {
      eb.button({ label: "Go", onPress: () => eb.emacs.call("insert", new Box(Kind.A).value, basename("/a/b")) });
      eb.remap("<f7>", "x y");
      eb.remap("<f8>", () => eb.emacs.call("insert", "!"));
      eb.remap("<f9>", { press: "Go" });
    }`,
    "deno.json": "{ broken",
    "package.json": "{ broken",
  }),
  async ({ editor, robot }) => {
    await editor.click("Go");
    await editor.text("enumb");
    robot.keys("F7 F8");
    await editor.text("enumbxy!");
    robot.keys("F9");
    await editor.text("enumbxy!enumb");
    // A call that reaches a busy Emacs together with earlier keys still comes after them.
    await editor.emacs.eval(`(local-set-key [f5] (lambda () (interactive)
      (let ((end (+ (float-time) 0.3))) (while (< (float-time) end))))) t`);
    robot.keys("F5 F7 F8");
    await editor.text("enumbxy!enumbxy!");
  },
);

inEditor(
  "values cross as data in both directions, and Lisp errors reject",
  withPlugins({
    "p.ts": String
      .raw`const sent = [null, true, 1.5, -7, '") (kill-emacs) \\ \n\0é😀', [1, [2]], { a: 1, "b c": [true] }];
    const results = [
      await eb.emacs.call("identity", sent),
      await eb.emacs.call("symbolp", eb.emacs.symbol("car")),
      await eb.emacs.eval("(list 'sym (current-buffer) '(1 . 2) (propertize \"x\" 'face 'bold))"),
      await eb.emacs.call("car", 1).catch((error) => error.message),
    ];
    await Deno.writeTextFile("results", JSON.stringify([sent, results]));`,
  }),
  async ({ desk }) => {
    const [sent, [echoed, isSymbol, [symbol, buffer, ...rest], error]] = await until(() =>
      JSON.parse(desk.read("results"))
    );
    assert.deepEqual([echoed, isSymbol, symbol, rest, error], [
      sent,
      true,
      "sym",
      [[1, 2], "x"],
      "Wrong type argument: listp, 1",
    ]);
    assert.match(buffer, /work|scratch/);
  },
);

inEditor(
  "handles update and remove items, and handlers serve every kind",
  withPlugins({
    "p.ts": `let opened = 0;
    const label = eb.button({ id: "out", kind: "label", label: "start" });
    const text = eb.button({ kind: "text", label: "Text", onChange: (value) => { label.update({ label: value }); text.set(""); } });
    const toggle = eb.button({ kind: "toggle", label: "Toggle", onChange: (on) => on && toggle.remove() });
    eb.button({ kind: "menu", label: "Menu", items: async () => [{ label: "Item " + ++opened, onPress: () => eb.message("chose " + opened) }] });`,
  }),
  async ({ editor, robot }) => {
    await editor.click("Text");
    robot.keys("h i Return Escape");
    await field(editor, "out", "label", "hi");
    await field(editor, "Text", "value", "");
    await editor.click("Toggle");
    await until(() => labels(editor), ["Own", "hi", "Text", "Menu"]);
    for (const count of [1, 2]) {
      await editor.click("Menu");
      await editor.click(`Item ${count}`);
      await says(editor, new RegExp(`p.ts: chose ${count}`));
    }
  },
);

inEditor(
  "events reach a plugin, and saving it reloads it after its clean-up",
  withPlugins({
    "p.ts": `const log = (line) => Deno.writeTextFileSync("log", line + "\\n", { append: true });
    for (const name of ["buffer", "mode", "saved", "focus", "numlock"]) eb.on(name, (event) => log(name + " " + (event.on ?? event.focused ?? event.buffer + " " + event.mode)));
    eb.onUnload(() => log("unload"));
    eb.remap("q", "w");
    ${GOOD}`,
  }),
  async ({ desk, editor, emacs, robot }) => {
    const logged = (line) =>
      until(() => desk.read("log"), new RegExp(`^${RegExp.escape(line)}$`, "m"));
    await logged("buffer work fundamental-mode");
    // The window hears of the button last, so by then it knows of every subscription.
    await until(() => labels(editor), ["Own", "Good"]);
    await emacs.eval(`(find-file "~/a.el") (insert "x") (save-buffer)`);
    robot.keys("Num_Lock");
    for (
      const line of [
        "buffer a.el emacs-lisp-mode",
        "mode a.el emacs-lisp-mode",
        "saved a.el emacs-lisp-mode",
        "numlock true",
      ]
    ) await logged(line);
    robot.focus(0);
    await logged("focus false");
    robot.focus(await editor.window());
    desk.write(
      `${FOLDER}/p.ts`,
      `export default (eb) => eb.button({ label: "New", command: "ignore" });`,
    );
    await until(() => labels(editor), ["Own", "New"]);
    await logged("unload");
    robot.keys("q");
    await editor.text(/q/);
    await until(() => childrenOf(editor.program.pid).length, 2);
  },
);

const FAULTS = {
  "has a syntax error": ["let = = 1;", /bad.ts is stopped: .*bad.ts:2: /],
  "throws at load": [`throw new Error("boom");`, /bad.ts is stopped: .*bad.ts:2: boom/],
  "throws in a handler": [
    `eb.button({ label: "Bad", onPress() { null.x; } });`,
    /plugin bad.ts: .*bad.ts:2: Cannot read/,
  ],
  "rejects": [`eb.emacs.call("car", 1);`, /plugin bad.ts: .*bad.ts:2: Wrong type argument/],
  "exits": ["Deno.exit(3);", /bad.ts is stopped: it exited with status 3/],
  "prints": [`console.log('{"type":"loaded"}');`, /plugin bad.ts printed: {"type"/],
  "adds a bad button": [
    `eb.button({ lable: "x" });`,
    /plugin bad.ts: .*bad.ts:2: lable: unknown key; did you mean "label"/,
  ],
  "floods": [`while (true) eb.message("more");`, /bad.ts is stopped: it flooded/],
  "prints for ever": [`while (true) console.log("more");`, /bad.ts is stopped: it flooded/],
  "spins at load": ["while (true);", /bad.ts is stopped: it stopped answering/],
  "spins in a handler": [
    `eb.button({ label: "Bad", async onPress() { await new Promise((go) => setTimeout(go, 1200)); while (true); } });`,
    /bad.ts is stopped: it stopped answering/,
  ],
};

for (const [fault, [body, message]] of Object.entries(FAULTS)) {
  inEditor(
    `a plugin that ${fault} is named, and the rest carry on`,
    withPlugins({ "bad.ts": body, "good.ts": GOOD }),
    async ({ desk, editor, robot }) => {
      if (body.includes('"Bad"')) await editor.click("Bad");
      robot.keys("k");
      await editor.text("k");
      await says(editor, message);
      await editor.click("Good");
      await editor.text("kg");
      if (String(message).includes("stopped")) {
        assert.match(
          (await desk.ebuttons(["plugins"])).stdout,
          /bad.ts +failed[^]*good.ts +running/,
        );
      }
    },
  );
}

onDesk("a spinning plugin does not outlive a killed ebuttons", async (desk) => {
  const { config, files } = withPlugins({
    "p.ts": `Deno.writeTextFileSync("pid", String(Deno.pid)); while (true);`,
  });
  for (const [path, content] of Object.entries(files)) desk.write(path, content);
  const editor = await Editor.start(desk, { config });
  const pid = Number(await until(() => desk.read("pid")));
  Deno.kill(editor.program.pid, "SIGKILL");
  await until(() => isAlive(pid), false);
});

atHome("check and plugins load the plugins without a window", async (desk) => {
  const { config, files } = withPlugins({ "good.ts": GOOD, "bad.ts": `throw new Error("boom");` });
  for (const [path, content] of Object.entries(files)) desk.write(path, content);
  desk.configure(
    `keymap."<f5>" = { press = "Good" }\nkeymap."<f6>" = { press = "Gone" }\n${config}`,
  );
  const { status, stderr } = await desk.ebuttons(["check"]);
  assert.equal(status, 1);
  assert.match(
    stderr,
    /^\S+bad.ts:2: boom\n\S+toml:2: keymap."<f6>".press: no button has the id "Gone"[^\n]*\n$/,
  );
  assert.match(
    (await desk.ebuttons(["plugins"])).stdout,
    /good.ts +loads +items: 1[^]*bad.ts +failed[^]*git +off/,
  );
  await until(() => desk.processes, []);
});

inEditor(
  "forms stack, and their fields can be read, written, focused and marked",
  withPlugins({
    "p.ts":
      `const log = (value) => Deno.writeTextFileSync("log", JSON.stringify(value) + "\\n", { append: true });
    eb.button({ label: "Open", async onPress() {
      let idled = false;
      const outer = eb.form({ fields: [{ name: "id", value: "7", read_only: true }, { name: "tag", repeat: 2 }], keys: ["<f2>"] });
      await outer.set("tag", "zero", 0);
      log(await outer.run({ field: "tag", index: 1, onIdle: () => idled ||= (eb.message("idle"), true) }));
      await outer.markWrong("tag", "too short", 1);
      const inner = eb.form("./inner.toml");
      log((await inner.run()).response);
      inner.close();
      log([await eb.readKey(), await outer.get("tag", 1), await outer.get("nope").catch((error) => error.message)]);
      log(await eb.notice("Done", ["Fine"]));
      outer.close();
    } });`,
  }, { [`${FOLDER}/inner.toml`]: `buttons = ["Deeper"]\n[[fields]]\nname = "inner"` }),
  async ({ desk, editor, robot }) => {
    const logged = (index) => until(() => JSON.parse(desk.read("log").split("\n")[index]));
    await editor.click("Open");
    await field(editor, "tag[1]", "focused", true);
    await says(editor, /idle/);
    await assert.rejects(editor.ctl("set", "id", "8"), /disabled/);
    robot.keys("x Return F2");
    assert.deepEqual(await logged(0), {
      values: { id: "7", tag: ["zero", "x"] },
      response: "<f2>",
      cancelled: false,
      field: "tag",
      index: 1,
    });
    await editor.click("Deeper");
    assert.equal(await logged(1), "Deeper");
    await field(editor, "tag[1]", "fault", "too short");
    await until(() => (robot.keys("C-M-Up"), desk.read("log").split("\n")[2]));
    assert.deepEqual(await logged(2), ["C-M-<up>", "x", 'the form has no field "nope"']);
    await editor.click("Fine");
    assert.equal(await logged(3), "Fine");
    await until(() => labels(editor), ["Own", "Open"]);
    robot.move(await editor.cell(9, 9));
    robot.keys("e");
    await editor.text("e");
  },
);

inEditor(
  "a response that comes before a form runs is kept for it",
  withPlugins({
    "p.ts": `eb.button({ label: "Open", async onPress() {
      const form = eb.form({ fields: [{ name: "word" }] });
      for (const cue of ["one", "two"]) {
        while (!(await eb.emacs.call("get-buffer", cue))) await new Promise((go) => setTimeout(go, 10));
        const { values, cancelled } = await form.run();
        await eb.emacs.call("insert", values.word, cancelled ? " cancelled" : " ");
      }
      form.close();
    } });`,
  }),
  async ({ editor, emacs, robot }) => {
    await editor.click("Open");
    await editor.item("word");
    robot.keys("a Return b");
    await field(editor, "word", "value", "ab");
    await emacs.eval(`(get-buffer-create "one") t`);
    await editor.text("a ");
    robot.keys("C-g");
    await until(() => labels(editor), ["Own", "Open"]);
    await emacs.eval(`(get-buffer-create "two") t`);
    await editor.text("a ab cancelled");
  },
);

atHome("a plugin's process greets, and reports what it cannot use", async (desk) => {
  const plugin = desk.write("p.ts", "export default () => {};");
  const sent = [
    { type: "dance" },
    { type: "call", id: "1" },
    { type: "event", event: "focus", details: { focused: 1 }, isReplay: false },
  ];
  desk.write("in", sent.map((message) => `${JSON.stringify(message)}\n`).join(""));
  await desk.run(["sh", "-c", 'exec "$0" --run-plugin "$1" $PPID 3<in 4>out', BINARY, plugin]);
  const [hello, ...rest] = desk.read("out").trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(hello, { type: "hello", version: pluginVersion() });
  assert.deepEqual(rest.filter(({ type }) => type === "error").map(({ text }) => text), [
    'ebuttons sent an unknown message, "dance"',
    'ebuttons sent a malformed "call" message: id: wanted an integer, found "1"',
    'ebuttons sent a malformed "focus" event: focused: wanted true or false, found 1',
  ]);
});
