import { middle } from "../../rig/x11/robot.ts";
import { onHost } from "../support/far.ts";
import { visitThroughTramp, withPlugins } from "../support/plugins.ts";
import { assert, buttons, field, inEditor, says, until } from "../support/scenario.ts";
import { clickRow, rowsAre } from "../support/trees.ts";

const tree = (more) => ({ kind: "tree", label: "T", command: "(setq got value)", ...more });
const ZOO = `(setq got nil here nil zoo (copy-tree
  '(("Cats" :items (("Lion" . roar) ("Small" :items ("Lynx")))) ("Dog" :detail "barks"))))`;

inEditor("a tree opens, runs a leaf, shows its current row and stays open as rows change", {
  config: buttons(tree({ items: "(bound-and-true-p zoo)", value: "(bound-and-true-p here)" })),
}, async ({ editor, emacs }) => {
  await emacs.eval(`${ZOO} t`);
  await rowsAre(editor, "T", ["Cats", "Dog"]);
  await clickRow(editor, "T", "Cats");
  await rowsAre(editor, "T", ["Cats/", " Lion", " Small", "Dog"]);
  await clickRow(editor, "T", "Lion");
  await emacs.until("(eq got 'roar)");
  await emacs.eval(`(nconc zoo (list "Eel")) t`);
  await rowsAre(editor, "T", ["Cats/", " Lion", " Small", "Dog", "Eel"]);
  await emacs.eval(`(setq here "Lynx")`);
  await rowsAre(editor, "T", ["Cats/", " Lion", " Small/", "  Lynx*", "Dog", "Eel"]);
  await editor.ctl("set", "T", "Cats");
  await emacs.eval(`(push "Ant" zoo) t`);
  await rowsAre(editor, "T", ["Ant", "Cats", "Dog", "Eel"]);
  await editor.ctl("set", "T", "Lynx");
  await emacs.until("got", "Lynx");
  await assert.rejects(editor.ctl("set", "T", "Lyn"), /no row "Lyn".*Lynx/);
});

inEditor("a row's marker is followed as the text before it changes", {
  config: buttons(tree({ items: "(bound-and-true-p rows)" })),
}, async ({ editor, emacs }) => {
  await emacs.eval(
    `(erase-buffer) (insert "ab") (setq got nil rows \`(("b" . ,(copy-marker 2)))) t`,
  );
  await rowsAre(editor, "T", ["b"]);
  await emacs.eval(`(goto-char 1) (insert "xyz")`);
  await until(async () => (await editor.ctl("set", "T", "b"), emacs.eval("got")), 5);
});

const COUNTED = `(progn (setq asked (cons parent (bound-and-true-p asked)))
  (if parent (list (concat parent "1")) '(("a" :items t) ("b" :items t))))`;

inEditor("levels are read only while they are open and in view", {
  config: buttons(
    { kind: "label", label: "Turn", value: "(bound-and-true-p turn)" },
    { kind: "separator", label: "Group" },
    tree({ items: COUNTED, visible: "(not (bound-and-true-p hide))" }),
    { kind: "separator", label: "Rest" },
    ...Array.from({ length: 60 }, (_, n) => ({ label: `B${n}`, command: "ignore" })),
    tree({ label: "Far down", items: `(progn (setq far t) '("x"))` }),
  ),
}, async ({ editor, emacs }) => {
  let turn = 0;
  /** What is asked for in one whole update, which the label shows to have passed. */
  const asked = async () => {
    for (const lisp of ["", "(setq asked nil)", ""]) {
      await emacs.eval(`${lisp} (setq turn ${++turn})`);
      await field(editor, "Turn", "value", turn);
    }
    return await emacs.eval(`(format "%s" (sort (delete-dups asked) #'string<))`);
  };
  await rowsAre(editor, "T", ["a", "b"]);
  assert.equal(await asked(), "(nil)");
  await clickRow(editor, "T", "b");
  await rowsAre(editor, "T", ["a", "b/", " b1"]);
  assert.equal(await asked(), "(b nil)");
  await emacs.eval("(setq hide t)");
  assert.equal(await asked(), "nil");
  await emacs.eval("(setq hide nil)");
  await rowsAre(editor, "T", ["a", "b/", " b1"]);
  await editor.ctl("press", "Group");
  assert.equal(await asked(), "nil");
  await editor.ctl("press", "Group");
  await editor.ctl("set", "T", "b");
  assert.equal(await asked(), "(nil)");
  assert.equal(await emacs.eval("(boundp 'far)"), null);
  await emacs.eval("(ebuttons-focus-panel) t");
  await field(editor, "Group", "focused", true);
  editor.desk.robot.keys("S-Tab");
  await rowsAre(editor, "Far down", ["x"]);
});

inEditor("a tree is worked and searched from the keyboard", {
  config: buttons(tree({ items: "(bound-and-true-p zoo)" })),
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(`${ZOO} (ebuttons-focus-panel) t`);
  await rowsAre(editor, "T", ["Cats", "Dog"]);
  await field(editor, "T", "focused", true);
  robot.keys("Down Right Right Return");
  await emacs.until("(eq got 'roar)");
  robot.keys("Left Left");
  await rowsAre(editor, "T", ["Cats", "Dog"]);
  robot.type("bark");
  await rowsAre(editor, "T", ["Dog"]);
  robot.keys("BackSpace BackSpace BackSpace BackSpace");
  robot.type("nx l");
  await rowsAre(editor, "T", ["Cats/", " Small/", "  Lynx"]);
  robot.keys("Return");
  await emacs.until("got", "Lynx");
  await rowsAre(editor, "T", ["Cats/", " Lion", " Small/", "  Lynx*", "Dog"]);
});

const FILES = {
  "p/b10": "",
  "p/b9": "",
  "p/.dot": "",
  "p/b9~": "",
  "p/z/y/deep": "",
  "q/other": "",
};
const ofProject = buttons({
  kind: "tree",
  label: "T",
  directory: `(locate-dominating-file default-directory (lambda (d) (string-match-p "/[pq]/$" d)))`,
});

async function followsFiles(editor, emacs, write) {
  await emacs.eval(`(find-file "~/p/z/y/deep") t`);
  await rowsAre(editor, "T", ["z/", " y/", "  deep*", "b9", "b10"]);
  write("p/z/new (1)", "");
  await rowsAre(editor, "T", ["z/", " y/", "  deep*", " new (1)", "b9", "b10"]);
  await clickRow(editor, "T", "new (1)");
  await emacs.until("(buffer-name)", "new (1)");
  await emacs.eval(`(delete-directory "~/p/z/y" t)`);
  await rowsAre(editor, "T", ["z/", " new (1)*", "b9", "b10"]);
  await emacs.eval(`(find-file "~/q/other") t`);
  await rowsAre(editor, "T", ["other*"]);
  await emacs.until("(hash-table-count file-notify-descriptors)", 1);
}

inEditor("a folder's tree follows the project, the present file and the disk", {
  config: ofProject,
  files: FILES,
}, ({ desk, editor, emacs }) => followsFiles(editor, emacs, (name) => desk.write(name, "")));

onHost("so does that of a far folder", {
  config: ofProject,
  files: FILES,
}, ({ far, editor, emacs }) => followsFiles(editor, emacs, (name) => far.write(name, "")));

onHost("a large level from a host arrives, and so does the small one that replaces it", {
  config: buttons(tree({ items: "(bound-and-true-p rows)" })),
}, async ({ editor, emacs }) => {
  await emacs.eval("(setq rows (number-sequence 1 10000)) t");
  await until(async () => (await editor.item("T")).items[0]?.label, "1");
  await emacs.eval(`(setq rows '("few")) t`);
  await rowsAre(editor, "T", ["few"]);
});

inEditor("a tree says why it has no files, and never logs in for them", {
  config: buttons(
    { kind: "tree", label: "T", directory: "(identity default-directory)" },
    { kind: "tree", label: "Gone", directory: "~/gone" },
    { kind: "tree", label: "Wrong", items: "5" },
  ),
  files: { "a.txt": "" },
}, async ({ desk, editor, emacs }) => {
  await rowsAre(editor, "Gone", ["(No such file or directory)"]);
  await says(editor, /"Wrong": items is set aside: The items must be a list/);
  await visitThroughTramp(emacs, `${desk.home}/a.txt`);
  await rowsAre(editor, "T", ["(not read through TRAMP)"]);
});

inEditor(
  "a plugin gives a tree level by level, and an update keeps it open",
  withPlugins({
    "p.ts": `let suffix = "";
    const tree = eb.button({
      kind: "tree",
      label: "T",
      items: async (parent) => parent === null
        ? [{ label: "Up", value: 7, items: true }, { label: "Own", command: "(insert value)" }]
        : ["under " + parent + suffix],
      onChange(value) {
        eb.message("ran " + value);
        suffix = "!";
        tree.update({});
        tree.set("Own");
      },
    });`,
  }),
  async ({ editor }) => {
    await clickRow(editor, "T", "Up");
    await clickRow(editor, "T", "under 7");
    await says(editor, /ran under 7/);
    await rowsAre(editor, "T", ["Up/", " under 7!", "Own*"]);
    await clickRow(editor, "T", "Own");
    await editor.text(/Own/);
  },
);

inEditor("10,000 rows scroll to the current one, and are not exported again unchanged", {
  config: buttons(
    tree({ items: "(number-sequence 1 10000)", value: "(bound-and-true-p here)" }),
  ),
}, async ({ editor, emacs }) => {
  const shown = async () => (await editor.item("T")).items;
  await until(async () => (await shown()).length > 0);
  await emacs.eval(`(setq exports 0 here 9000)
    (advice-add 'ebuttons-data-export-rows :before (lambda (_) (setq exports (1+ exports))))`);
  await until(async () => (await shown()).find(({ selected }) => selected)?.label, "9000");
  assert.equal(await emacs.eval("exports"), 0);
});

inEditor("a list is as tall as its rows, and a row that is cut has a tooltip", {
  config: buttons(
    { kind: "list", label: "None", items: [], empty: "All is well" },
    { kind: "list", label: "One", items: ["a"] },
    { kind: "list", label: "Two", items: ["a", { label: "long ".repeat(30), detail: "why" }] },
  ),
}, async ({ editor, robot }) => {
  const [none, one, two] = await Promise.all(["None", "One", "Two"].map((id) => editor.item(id)));
  assert.deepEqual([none.height, two.height], [one.height, one.height + one.items[0].height]);
  robot.move(middle(two.items[1]));
  await field(editor, "tooltip", "label", `${"long ".repeat(30)}\nwhy`);
});
