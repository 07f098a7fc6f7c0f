import { Peer } from "../../rig/x11/peer.ts";
import { middle } from "../../rig/x11/robot.ts";
import { utf8 } from "../../src/base/bytes.ts";
import {
  assert,
  buttons,
  clipboard,
  field,
  inEditor,
  labels,
  offer,
  until,
} from "../support/scenario.ts";

const RECORD = "(setq got value)";
const part = (editor, id, label) =>
  until(async () => (await editor.item(id)).items.find((one) => one.label === label));

inEditor("a toggle shows Emacs's state and changes it", {
  config: buttons({
    kind: "toggle",
    label: "Read only",
    command: "read-only-mode",
    value: "buffer-read-only",
  }, { kind: "toggle", label: "Own", command: RECORD }),
}, async ({ editor, emacs, robot }) => {
  await editor.click("Read only");
  await field(editor, "Read only", "value", true);
  robot.keys("C-x C-q");
  await field(editor, "Read only", "value", false);
  await editor.ctl("set", "Read only", "true");
  await emacs.until("buffer-read-only");
  await editor.click("Own");
  await emacs.until("got");
  await field(editor, "Own", "value", true);
});

inEditor("a choice picks one or several", {
  config: buttons(
    {
      kind: "choice",
      label: "Width",
      items: [2, 4, { label: "Eight", value: 8 }, { label: "No", enabled: false }],
      value: "tab-width",
      command: "(setq tab-width value)",
    },
    { kind: "choice", label: "Many", multiple: true, items: "'(a b c)", command: RECORD },
  ),
}, async ({ editor, emacs, robot }) => {
  await until(async () => (await part(editor, "Width", "Eight")).selected);
  robot.click(await part(editor, "Width", "4"));
  robot.click(await part(editor, "Width", "No"));
  await field(editor, "Width", "value", 4);
  for (const label of ["c", "a", "b", "c"]) robot.click(await part(editor, "Many", label));
  await emacs.until("(equal got '(a b))");
  await editor.ctl("set", "Many", '["c"]');
  await emacs.until("(equal got '(c))");
  await assert.rejects(editor.ctl("set", "Width", "No"), /no row "No" that is active/);
});

inEditor("a text field edits like Emacs, submits data, and gives the keyboard back", {
  config: buttons({ kind: "text", label: "One", command: "(insert value)" }, {
    kind: "text",
    label: "Two",
    lines: 3,
    command: RECORD,
  }),
}, async ({ desk, editor, emacs, robot }) => {
  await editor.click("One");
  robot.type('") (kill-emacs) x');
  robot.keys("BackSpace C-a C-d M-f C-k C-e S-Left S-Left M-w");
  await field(editor, "One", "value", ") (kill");
  await until(() => clipboard(desk), "ll");
  await offer(desk, "\\é");
  robot.keys("C-y Return Tab a S-Return b Up c Return Escape z");
  await editor.text(") (ki\\éllz");
  await emacs.until("got", "ac\nb");
  await desk.run(["setxkbmap", "de"]);
  robot.click(await editor.item("One"), 1, 3);
  robot.keys("#21 #26");
  await field(editor, "One", "value", "é");
});

inEditor("a number keeps to its limits, and its steppers leave the keyboard with Emacs", {
  config: buttons({
    kind: "number",
    label: "Fill",
    min: 60,
    max: 80,
    step: 5,
    value: "fill-column",
    command: "(setq fill-column value)",
  }),
}, async ({ editor, emacs, robot }) => {
  await field(editor, "Fill", "value", 70);
  robot.click(await part(editor, "Fill", "+"), 1, 3);
  robot.keys("x");
  await emacs.until("(list fill-column (buffer-string))", [80, "x"]);
  await editor.ctl("set", "Fill", "-4");
  await emacs.until("fill-column", 60);
  await assert.rejects(editor.ctl("set", "Fill", "many"), /takes a number/);
  await emacs.eval("(setq fill-column 66)");
  await field(editor, "Fill", "value", 66);
});

inEditor("a list of 10,000 rows scrolls, skips inactive rows and runs on a double click", {
  config: buttons({
    kind: "list",
    label: "Rows",
    // Made once, since a form that is slow twice running is set aside.
    items: `(or (bound-and-true-p rows) (setq rows (mapcar
      (lambda (n) (list (format "row %d" n) :value n :enabled (/= n 1))) (number-sequence 0 9999))))`,
    command: RECORD,
  }),
}, async ({ editor, emacs, robot }) => {
  await emacs.eval("(setq got nil)");
  robot.click(await part(editor, "Rows", "row 1"), 1, 2);
  robot.click(await part(editor, "Rows", "row 2"));
  await field(editor, "Rows", "value", 2);
  assert.equal(await emacs.eval("got"), null);
  robot.click(await part(editor, "Rows", "row 2"), 5, 2);
  robot.click(await part(editor, "Rows", "row 9"), 1, 2);
  await emacs.until("got", 9);
  const { x, y, width, height } = await editor.item("Rows");
  robot.move({ x: x + width - 6, y: y + height / 2 });
  robot.button(1, true);
  robot.move({ x: x + width - 6, y: y + height + 50 });
  robot.button(1, false);
  await part(editor, "Rows", "row 9999");
  await editor.ctl("set", "Rows", "row 5000");
  await emacs.until("got", 5000);
  await part(editor, "Rows", "row 5000");
});

inEditor("files and text can be dropped on a target, and a file on the editor", {
  config: buttons({ kind: "drop", label: "Drop", command: '(insert value "|")' }, {
    label: "Not",
    command: "ignore",
  }),
}, async ({ desk, editor, emacs, robot }) => {
  const [peer, window, target] = [
    new Peer(robot.display),
    await editor.window(),
    middle(await editor.item("Drop")),
  ];
  await peer.drop(window, target, "text/uri-list", utf8("file:///a%20b\r\nfile:///%C3%A9\r\n"));
  await peer.drop(window, target, "UTF8_STRING", utf8('"text'));
  await editor.text('/a b|/é|"text|');
  await peer.drop(window, target, "text/uri-list", utf8("file:///caf%E9\r\n"));
  await until(() => editor.ctl("messages"), /caf. is not taken: its name is not UTF-8/);
  assert.equal(
    await peer.drop(window, middle(await editor.item("Not")), "UTF8_STRING", utf8("x")),
    false,
  );
  await peer.drop(
    window,
    await editor.cell(9, 9),
    "text/uri-list",
    utf8(`file://${desk.write("[x] y.txt", "dropped")}`),
  );
  await editor.text("dropped");
  assert.equal(await emacs.eval("(buffer-name)"), "[x] y.txt");
});

inEditor("help shows the current binding, confirm asks, and an accelerator presses", {
  config: buttons({ label: "Save", command: "save-buffer", help: "Saves" }, {
    label: "Wipe",
    command: "erase-buffer",
    confirm: "Really?",
    key: "C-c w",
  }),
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(`(put 'erase-buffer 'disabled nil) (insert "text")`);
  robot.move(middle(await editor.item("Save")));
  await field(editor, "Saves", "value", "C-x C-s");
  await editor.click("Wipe");
  await editor.item("Really?");
  await editor.click("No");
  await until(() => labels(editor), ["Save", "Wipe"]);
  robot.move(await editor.cell(9, 9));
  robot.keys("s");
  await editor.text("texts");
  robot.keys("C-c w y");
  await editor.text("");
});

inEditor("a panel that does not fit scrolls, and can be worked from the keyboard", {
  config: buttons(
    ...Array.from(
      { length: 60 },
      (_, n) => ({ label: `B${n}`, command: `(insert "${n} ")`, enabled: n !== 1 }),
    ),
  ),
}, async ({ editor, robot }) => {
  await field(editor, "B59", "inView", false);
  robot.click(await editor.item("B2"), 5, 30);
  await field(editor, "B59", "inView", true);
  await editor.click("B59");
  robot.keys("C-F9");
  await field(editor, "B0", "focused", true);
  robot.keys("Down Return Up S-Tab space Escape x");
  await editor.text("59 2 59 x");
});

inEditor("a form from TOML alone hands its values to Lisp", {
  config:
    `[[button]]\nlabel = "New"\ncommand = "${RECORD}"\n[button.form]\nfields = [{ name = "who" }, { name = "age", kind = "number", value = 3 }, { name = "tag", repeat = 2 }]`,
}, async ({ editor, emacs, robot }) => {
  await emacs.eval("(setq got nil)");
  await editor.click("New");
  await editor.item("who");
  robot.keys("x Escape");
  await until(() => labels(editor), ["New"]);
  await editor.click("New");
  await editor.item("who");
  robot.keys("A Tab Up Tab Tab t");
  await editor.click("OK");
  await emacs.until(`(equal got '(:who "a" :age 4 :tag ("" "t")))`);
});

inEditor("controls that are painted one by one look as they do when all are painted", {
  config: buttons(
    { label: "Plain", icon: "save", command: "ignore" },
    { kind: "toggle", label: "Switch", command: RECORD },
    { kind: "choice", label: "Pick", items: [1, 2, 3], command: RECORD },
    { kind: "text", label: "Text", command: RECORD },
    { kind: "number", label: "Count", command: RECORD },
    { kind: "list", label: "Rows", items: ["a", "b"], command: RECORD },
    {
      kind: "label",
      id: "last",
      label: "Last",
      value: "(and (> (buffer-size) 0) (buffer-string))",
    },
  ),
}, async ({ editor, robot }) => {
  const items = (await editor.list()).filter(({ kind }) => kind !== "menubar");
  const [first, last] = [items[0], items.at(-1)];
  const area = {
    x: first.x - 4,
    y: first.y - 4,
    width: first.width + 8,
    height: last.y + last.height - first.y + 8,
  };
  for (const { x, y, width, height } of items.slice(0, 5)) {
    robot.click({ x: x + width - 4, y: y + height - 8, width: 0, height: 0 });
    await editor.list();
  }
  robot.move(middle(items[5]));
  robot.move(await editor.cell(20, 20));
  robot.keys("Escape e n d");
  await field(editor, "last", "value", "end");
  robot.move(middle(first));
  robot.move(await editor.cell(20, 20));
  await editor.painted();
  const piecemeal = robot.pixels(area).join();
  await editor.ctl("reload");
  await field(editor, "last", "value", "end");
  await editor.painted();
  assert.ok(robot.pixels(area).join() === piecemeal);
});
