import { generatedDocs } from "../../scripts/tasks/reference.ts";
import { exists, namesIn } from "../../src/base/files.ts";
import { dirname, resolve } from "../../src/base/paths.ts";
import { assert, atHome, Editor, field, onDesk, ROOT, until } from "../support/scenario.ts";

const PAGES = [
  "README.md",
  ...namesIn(`${ROOT}/docs`).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];
const read = (page) => Deno.readTextFileSync(`${ROOT}/${page}`);
const examples = (page, language) =>
  read(page).match(new RegExp(`(?<=\`\`\`${language}\n)[^]*?(?=\`\`\`)`, "g")) ?? [];
const FOLDER = ".config/ebuttons";
const [STAMP, COUNTER, RENAME] = examples("docs/plugins.md", "ts");

Deno.test("the generated pages are up to date, and every link leads somewhere", () => {
  for (const [path, text] of generatedDocs()) {
    assert.ok(read(path) === text, `run \`deno task docs\` for ${path}`);
  }
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/(?:\]\(|src=")(?!http|#)([^)#"]+)/g)) {
      assert.ok(exists(resolve(dirname(`${ROOT}/${page}`), target)), `${page}: ${target}`);
    }
  }
});

atHome("every TOML example passes check", async (desk) => {
  desk.write(`${FOLDER}/stamp.ts`, STAMP);
  const all = PAGES.flatMap((page) => examples(page, "toml"));
  assert.ok(all.length >= 10, `found ${all.length} examples`);
  for (const example of all) {
    desk.configure(example);
    const { status, stderr } = await desk.ebuttons(["check"]);
    assert.deepEqual([status, stderr], [0, ""], example);
  }
});

atHome("every TypeScript example has the types that init writes, and loads", async (desk) => {
  await desk.ebuttons(["init"]);
  const files = PAGES.flatMap((page) => examples(page, "ts")).map((source, index) =>
    desk.write(`${FOLDER}/${index}.ts`, source)
  );
  desk.write(`${FOLDER}/deno.json`, '{ "compilerOptions": { "types": ["./ebuttons.d.ts"] } }');
  const typed = await desk.run([Deno.execPath(), "check", ...files], {
    cwd: `${desk.home}/${FOLDER}`,
  });
  assert.equal(typed.status, 0, typed.stderr);
  desk.configure(`plugins = ${JSON.stringify(files)}`);
  assert.equal((await desk.ebuttons(["check"])).stderr, "");
});

onDesk("a new user gets from the README to a button, a remapped key and a plugin", async (desk) => {
  const editor = await Editor.start(desk);
  await desk.ebuttons(["init"]);
  const starter = desk.read(`${FOLDER}/ebuttons.toml`);
  const [button, remap] = examples("README.md", "toml");
  desk.write(`${FOLDER}/stamp.ts`, STAMP);
  desk.configure(
    `${examples("docs/plugins.md", "toml")[0]}${
      starter.replace(/^\[keymap\].*\n/m, remap)
    }\n${button}`,
  );
  await editor.click("Date");
  desk.robot.keys("x C-h");
  await editor.text(/^\d{4}-\d\d-\d\d$/);
  await editor.click("Stamp");
  await editor.text(/^[\d-]+T[\d:.]+Z$/);
  await editor.item("Save");
});

onDesk("the other plugins in the manual do what it says", async (desk) => {
  desk.write(`${FOLDER}/counter.ts`, COUNTER);
  desk.write(`${FOLDER}/rename.ts`, RENAME);
  const editor = await Editor.start(desk, {
    config: 'plugins = ["./counter.ts", "./rename.ts"]',
    emacsArguments: ["-Q", "f.txt"],
  });
  await editor.item("words");
  desk.robot.type("one two");
  await editor.click("Save");
  await field(editor, "words", "label", "2 words");
  await editor.click("Rename");
  await field(editor, "name", "value", "f.txt");
  desk.robot.keys("C-a C-k Return");
  await field(editor, "name", "fault", "it cannot be empty");
  desk.robot.type("new\n");
  await editor.emacs.until("(buffer-name)", "new");
});

onDesk("the panel page's examples work together", async (desk) => {
  const editor = await Editor.start(desk, {
    config: examples("docs/panel.md", "toml").join("\n"),
    emacsArguments: ["-Q", "f.txt"],
  });
  await editor.item("Line 1");
  await editor.ctl("set", "Indent with", "Spaces");
  await until(async () => (await editor.item("Indent with")).items[0].selected);
  await editor.ctl("set", "Themes", "wombat");
  await editor.emacs.until("(list indent-tabs-mode (car custom-enabled-themes))", [null, "wombat"]);
  await editor.click("Header");
  await editor.item("author");
  await editor.ctl("set", "author", "A");
  await editor.click("OK");
  await editor.text(";; Untitled by A\n");
  await editor.expectNoMessage();
});
