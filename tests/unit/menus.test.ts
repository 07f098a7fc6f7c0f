import { rect } from "../../src/graphics/geometry.ts";
import { parseKeys } from "../../src/input/kbd.ts";
import { keyEvent } from "../../src/panel/key-event.ts";
import { MenuBar } from "../../src/panel/menu-bar.ts";
import { VISIT } from "../../src/panel/menu-entries.ts";
import { menuOf } from "../../src/panel/menu-sources.ts";
import { MenuStack } from "../../src/panel/menu-stack.ts";
import { outlinedMenu } from "../../src/panel/menu-tree.ts";
import { assert, FakeCanvas, FakeClock, fakeLook, readToml } from "../support/fakes.ts";
import { tomlPairs } from "../support/toml.ts";

const leaf = (id, more) => ({ id, label: id, kind: "button", enabled: true, choice: id, ...more });
const submenu = (id, entries) => ({ id, label: id, kind: "menu", enabled: true, entries });

function opened(entries, { byKeyboard = false, isLive = false, pressedAt } = {}) {
  const [clock, answers, helps] = [new FakeClock(), [], []];
  const stack = new MenuStack(
    { id: "M", entries, isLive },
    { anchor: rect(0, 0, 100, 20), below: false, byKeyboard, pressedAt },
    { closed: (choice) => answers.push(choice), help: (text) => helps.push(text) },
    fakeLook(),
    rect(0, 0, 800, 600),
    clock,
  );
  const type = (spelling) => parseKeys(spelling).forEach((key) => stack.key(keyEvent(key)));
  const at = (type, depth, index) =>
    stack.pointer({ type, button: 1, ...stack.levels[depth].list()[index] });
  const ids = () => stack.levels.flatMap((level) => level.list().map(({ id }) => id));
  return { stack, clock, answers, helps, type, at, ids };
}

Deno.test("a submenu opens after a pause, and survives a short cut across its neighbours", () => {
  const { stack, clock, answers, at } = opened([
    submenu("Sub", [leaf("a"), leaf("b"), leaf("c")]),
    leaf("other"),
  ]);
  at("move", 0, 0);
  assert.equal(stack.levels.length, 1);
  clock.advance(200);
  at("move", 0, 1);
  clock.advance(50);
  at("move", 1, 2);
  clock.advance(500);
  at("up", 1, 2);
  assert.deepEqual([answers, stack.levels], [["c"], []]);
});

Deno.test("a menu answers once: with the choice, even a false one, or with nothing", () => {
  const entries = [
    leaf("off", { enabled: false }),
    { id: "-", label: "", kind: "separator", enabled: true },
    submenu("Sub", [leaf("a"), leaf("zero", { kind: "radio", choice: 0 })]),
  ];
  for (const [keys, answer] of [["RET RET", "a"], ["<right> z RET", 0], ["RET ESC ESC"], ["C-g"]]) {
    const { stack, answers, type } = opened(entries, { byKeyboard: true });
    type(keys);
    stack.close();
    assert.deepEqual(answers, [answer], keys);
  }
});

Deno.test("a click that slips over an entry chooses nothing, but a drag does", () => {
  const pressedAt = { x: 130, y: 12 };
  for (const [slip, chosen] of [[3, []], [20, ["a"]]]) {
    const { stack, answers } = opened([leaf("a")], { pressedAt });
    for (const type of ["move", "up"]) stack.pointer({ type, button: 3, x: 130 + slip, y: 12 });
    assert.deepEqual(answers, chosen);
  }
});

Deno.test("an outline nests by depth, whatever the depths, and loses idle rules", () => {
  const shape = ({ entries }) => entries.map((one) => one.entries ? shape(one) : one.choice ?? "-");
  const kinds = { b: "button", m: "menu", s: "separator" };
  const outline = "s0 b0 s0 s0 m0 b7 s1 b-3 b2 s0".split(" ").map((word) => ({
    kind: kinds[word[0]],
    depth: Number(word.slice(1)),
    label: word[0] === "s" ? "" : "x",
  }));
  const menu = outlinedMenu("M", outline);
  assert.deepEqual(shape(menu), [1, "-", [5], 7, 8]);
  assert.equal(new Set(menu.entries.map(({ id }) => id)).size, 5);
});

Deno.test("every title stays within a narrow bar, and the short ones stay whole", () => {
  const [bar, look] = [new MenuBar(), fakeLook()];
  bar.setTitles(["A", "A very long title indeed", "Another long title", "B"]);
  bar.place(rect(0, 0, 160, 20), look, look.text);
  const listed = bar.list({ x: 0, y: 0 });
  assert(listed.at(-1).x + listed.at(-1).width <= 160);
  assert(listed[0].width > look.text.width("A"));
  assert.deepEqual(listed.map((one) => bar.indexAt(one)), [0, 1, 2, 3]);
});

Deno.test("help follows the highlight, and is taken back at the end", () => {
  const { helps, type } = opened([leaf("a", { help: "A" }), leaf("b"), leaf("c", { help: "C" })]);
  type("<down> <down> <down> RET");
  assert.deepEqual(helps, ["A", undefined, "C", undefined]);
});

Deno.test("a radio item gets a dot where a toggle gets a tick, and key hints are drawn", () => {
  const drawn = (more) => {
    const canvas = Object.assign(new FakeCanvas(), { shapes: 0, polygon: () => canvas.shapes++ });
    opened([leaf("a", more)]).stack.levels[0].paint(canvas);
    return [canvas.text.replace(/\p{Co}/u, "✓"), canvas.shapes];
  };
  const [, plain] = drawn({ kind: "radio", checked: false });
  assert.deepEqual(drawn({ kind: "toggle", checked: true, keyHint: "C-a" }), ["✓aC-a", plain]);
  assert.deepEqual(drawn({ kind: "radio", checked: true }), ["a", plain + 1]);
});

Deno.test("entries may come late, and only a live menu is asked again", () => {
  for (const isLive of [false, true]) {
    const asked = [];
    const { stack, ids } = opened((show) => asked.push(show), { isLive });
    assert.deepEqual(ids(), ["M/…"]);
    asked[0]([]);
    assert.deepEqual(ids(), ["M/(empty)"]);
    stack.refresh();
    assert.equal(asked.length, isLive ? 2 : 1);
  }
});

function entriesOf(menu) {
  let last;
  menu.entries((entries) => last = entries);
  return last;
}

function panelMenu(table, sources) {
  const { layer, problems } = readToml(`[[button]]\nlabel = "M"\n${tomlPairs(table).join("\n")}`);
  assert.deepEqual(problems, []);
  return entriesOf(menuOf(layer.button[0], { stateOf: () => ({}), askBindings() {}, ...sources }));
}

Deno.test("declared entries show what Emacs says of them, and its keys for their commands", () => {
  const states = { "M/A": { enabled: false }, "M/B": {}, "M/T": { value: 0 }, "M/L": { value: 7 } };
  const entries = panelMenu({
    items: [
      { label: "A", command: "save-buffer" },
      { label: "Hidden", command: "ignore" },
      { label: "B", command: "undo", key: "<f5>" },
      { label: "T", kind: "toggle", value: "(x)", command: "(y)" },
      { label: "L", kind: "label", value: "(z)" },
    ],
  }, {
    stateOf: ({ id }) => states[id],
    askBindings: (commands, answer) => answer(commands.map((name) => `keys of ${name}`)),
  });
  assert.deepEqual(entries.map(({ label, enabled, keyHint }) => [label, enabled, keyHint]), [
    ["A", false, "keys of save-buffer"],
    ["B", true, "<f5>"],
    ["T", true, undefined],
    ["7", true, undefined],
  ]);
  assert.deepEqual([entries[2].checked, entries[2].choice.value], [true, false]);
});

Deno.test("Lisp's rows do what their menu says, at any depth, unless they have a command", () => {
  const rows = [
    { label: "own", command: "undo", checked: null },
    { label: "", kind: "separator" },
    { label: "Sub", items: [{ label: "deep", value: 7 }] },
  ];
  const [own, rule, sub] = panelMenu({ items: "(rows)", command: "(use value)" }, {
    askLisp: (_menu, _source, answer) => answer(rows),
  });
  assert.deepEqual([own.choice.item.command, own.checked, rule.kind], ["undo", false, "separator"]);
  const { id, command, argument } = entriesOf(sub)[0].choice.item;
  assert.deepEqual([id, command, argument], ["M/Sub/deep", "(use value)", 7]);
});

Deno.test("a folder's menu has folders first, reads one level at a time, and visits files", () => {
  const read = [];
  const readFolder = (folder, _written, answer) => {
    read.push(folder);
    const file = (name, isFolder) => ({ name, path: `${folder}/${name}`, isFolder, canOpen: true });
    answer({ files: [file("a", false), file("b", true)], remark: "3 more" });
  };
  const entries = panelMenu({ directory: "d" }, { readFolder });
  assert.deepEqual([entries.map(({ id }) => id), read], [["M/b", "M/a", "M/(3 more)"], [
    "/here/d",
  ]]);
  const { command, argument } = entriesOf(entries[0])[1].choice.item;
  assert.deepEqual([command, argument], [VISIT, "/here/d/b/a"]);
  assert.equal(
    panelMenu({ directory: "d", command: "load" }, { readFolder })[1].choice.item.command,
    "load",
  );
});
