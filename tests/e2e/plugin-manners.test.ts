import { FOLDER, withPlugins } from "../support/plugins.ts";
import {
  assert,
  atHome,
  Editor,
  field,
  inEditor,
  labels,
  onDesk,
  says,
  until,
  windowManager,
} from "../support/scenario.ts";

/** `cue(name)` waits until the test has made a file of that name. */
const CUE = `const cue = async (name) => {
  while (!(await Deno.stat(name).catch(() => false))) await new Promise((go) => setTimeout(go, 10));
};`;

const UNASKED = withPlugins({
  "p.ts": `${CUE}
    cue("notice").then(async () => eb.message("answered " + await eb.notice("Time", ["Rest", "Go"])));
    cue("form").then(async () => {
      const form = eb.form({ fields: [{ name: "late" }] });
      eb.message("filled " + (await form.run()).values.late);
      form.close();
    });
    eb.button({ label: "Ask", async onPress() {
      const form = eb.form({ fields: [{ name: "word" }] });
      eb.message("typed " + (await form.run()).values.word);
      form.close();
    } });`,
});

for (const manager of [undefined, "openbox"]) {
  onDesk(
    `what the user did not ask for leaves the keyboard alone, with ${manager ?? "no manager"}`,
    async (desk) => {
      const { robot } = desk;
      if (manager) await windowManager(desk, manager);
      for (const [path, content] of Object.entries(UNASKED.files)) desk.write(path, content);
      const editor = await Editor.start(desk, { config: UNASKED.config });
      desk.write("form", "");
      // A window manager moves it to the corner of its frame before it places that.
      await until(async () => (await editor.item("late")).x > 100);
      robot.move(await editor.item("late"));
      robot.keys("a space z Return");
      await editor.text("a z\n");
      const holder = robot.focused();
      await editor.click("late");
      await until(() => robot.focused() !== holder);
      robot.keys("b Return");
      await says(editor, /filled b/);

      await editor.click("Ask");
      await field(editor, "word", "focused", true);
      robot.keys("c");
      // Until a key has come, the user is taken to be waiting for this plugin.
      await field(editor, "word", "value", "c");
      desk.write("notice", "");
      await editor.item("Rest");
      robot.keys("space r Return");
      await says(editor, /typed c r/);
      await until(async () => (await labels(editor)).includes("word"), false);
      robot.move(await editor.cell(1, 1));
      robot.keys("space g");
      await editor.text("a z\n g");

      await editor.emacs.eval('(ebuttons-link-send (ebuttons-link-of) "focus-panel") t');
      await until(async () => (robot.keys("g"), await editor.ctl("messages")), /answered Go/);
    },
  );
}

inEditor(
  "what one handler does is one step to undo, and typing in between is not lost in it",
  withPlugins({
    "p.ts": `${CUE}
    eb.button({ label: "Replace", async onPress() {
      await eb.emacs.call("erase-buffer");
      await eb.emacs.eval('(insert "n") (undo-boundary) (insert "e")');
      await eb.emacs.call("point");
      await eb.emacs.call("insert", "w");
      eb.emacs.run('(insert "!")');
    } });
    eb.button({ label: "Add", onPress: () => eb.emacs.call("insert", "+") });
    eb.button({ label: "Slow", async onPress() {
      await eb.emacs.call("insert", "<");
      await cue("go");
      await eb.emacs.call("insert", ">");
    } });`,
  }),
  async ({ desk, editor, robot }) => {
    const undoesTo = async (...texts) => {
      for (const text of texts) robot.keys("C-slash"), await editor.text(text);
    };
    robot.keys("o l d");
    await editor.text("old");
    for (
      const [button, text] of [["Replace", "new!"], ["Add", "new!+"], ["Add", "new!++"], [
        "Slow",
        "new!++<",
      ]]
    ) {
      await editor.click(button);
      await editor.text(text);
    }
    robot.keys("x");
    await editor.text("new!++<x");
    desk.write("go", "");
    await editor.text("new!++<x>");
    await undoesTo("new!++<x", "new!++<", "new!++", "new!+", "new!", "old", "");
  },
);

inEditor(
  "a call that names its buffer lands there, or is refused if that is gone",
  withPlugins({
    "p.ts": `${CUE}
    eb.button({ label: "Late", async onPress() {
      const there = eb.emacs.inBuffer(await eb.emacs.call("buffer-name"));
      eb.message("waiting");
      await cue("go");
      await there.call("insert", "late");
      await cue("again");
      await there.eval("(insert 1)");
    } });`,
  }),
  async ({ desk, editor, emacs }) => {
    await editor.click("Late");
    await says(editor, /waiting/);
    await emacs.eval(`(switch-to-buffer "other") t`);
    desk.write("go", "");
    await emacs.until(`(with-current-buffer "work" (buffer-string))`, "late");
    await emacs.eval(`(kill-buffer "work")`);
    desk.write("again", "");
    await says(editor, /p.ts:\d+: There is no buffer "work"/);
    await editor.text("");
  },
);

const body = (text) => `export default (eb) => { ${text} };`;

const MISTAKES = [
  [`import { Ebuttons } from "ebuttons"; ${body("")}`, /write import type { Ebuttons }/],
  [`import { type Ebuttons } from "ebuttons"; ${body("")}`, /write import type { Ebuttons }/],
  [`import "lodash";`, /cannot import "lodash"; a plugin can import its own files/],
  [`require("fs");`, /use import/],
  [body(`eb.buton({});`), /did you mean "button"/],
  [body(`eb.call("undo");`), /did you mean "emacs.call"/],
  [body(`eb.on("save", () => {});`), /no event "save"; did you mean "saved"/],
  [
    body(`eb.button({ label: "a", onpress() {} });`),
    /onpress: unknown key; did you mean "onPress"/,
  ],
  [
    body(`eb.button({ label: "a", items: [{ label: "b", onClick() {} }] });`),
    /onClick: .*"onPress"/,
  ],
  [body(`eb.button({ label: "a", command() {} });`), /command: .*rename it onPress/],
  [body(`eb.button({ kind: "label", visible: () => true });`), /visible: .*update\(\)/],
  [body(`eb.form({ onSubmit() {} });`), /onSubmit: a form takes no functions/],
  [body(`eb.form({}).run({ feild: "a" });`), /feild: unknown key; did you mean "field"/],
  [body(`eb.readKey({ onidle() {} });`), /did you mean "onIdle"/],
];

atHome("each of a plugin's common slips gets its line and the likely fix", async (desk) => {
  // A few at a time, since each has a process and a time limit.
  for (let first = 0; first < MISTAKES.length; first += 4) {
    const some = MISTAKES.slice(first, first + 4);
    some.forEach(([source], index) => desk.write(`${FOLDER}/${index}.ts`, source));
    desk.configure(`plugins = ${JSON.stringify(some.map((_, index) => `./${index}.ts`))}`);
    const lines = (await desk.ebuttons(["check"])).stderr.trimEnd().split("\n");
    assert.equal(lines.length, some.length, lines.join("\n"));
    some.forEach(([, fix], index) => {
      assert.match(lines[index], new RegExp(`/${index}.ts:1: .*${fix.source}`));
    });
  }
});
