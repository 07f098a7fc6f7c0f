import { concat, latin1, utf8 } from "../../src/base/bytes.ts";
import { applyEdit, buttonTablesOf } from "../../src/config/editing/apply-edit.ts";
import { edited } from "../../src/config/editing/edit.ts";
import { additionTo } from "../../src/config/editing/placement.ts";
import {
  switchedOffPlugins,
  withoutPlugin,
  withPlugin,
} from "../../src/config/editing/plugin-list.ts";
import { SourceText } from "../../src/config/editing/source-text.ts";
import tags from "lucide-static/tags.json" with { type: "json" };
import { originsOf } from "../../src/config/origins.ts";
import { consentForm } from "../../src/window/panel/editing/consent.ts";
import { searchIcons } from "../../src/window/panel/editing/icon-search.ts";
import { assert, fc, property, readToml } from "../support/fakes.ts";

const after = (text, ...edits) => edits.reduce(applyEdit, new SourceText(utf8(text))).text;
const plain = (data) => JSON.parse(JSON.stringify(data));

const utf16 = (text) =>
  new Uint8Array(Uint16Array.from(text.split(""), (c) => c.charCodeAt(0)).buffer);
const swapped = (bytes) => bytes.map((_, at) => bytes[at ^ 1]);
const ENCODINGS = [
  utf8,
  (text) => utf8(`\ufeff${text}`),
  (text) => utf16(`\ufeff${text}`),
  (text) => swapped(utf16(`\ufeff${text}`)),
  utf16,
  latin1,
  (text) => concat([utf8(text), Uint8Array.of(0x1a)]),
];

const TABLES = [
  (n) => `[[button]]\nlabel = "é${n}"\ncommand = "c${n}"\n`,
  (n) =>
    `# note ${n}\n[[ button ]]  # head\n  label='b${n}'   # tail\n  command = """\n# (x)\n[[button]]"""\n`,
  (n) =>
    `[["button"]]\n"label" = "b${n}"\nform.title = "t"\ncommand = "c"\n# help = "off ${n}"\n\n`,
  (n) => `[[button]]\nlabel = "b${n}"\n\n[[button.items]]\nlabel = "i"\ncommand = "c"\n`,
  (n) =>
    `[[button]]\nlabel = "b${n}"\ncommand = "c"\n[other${n}]\nx = 1\n[button.form]\ntitle = "t"\n`,
  (n) => `# free ${n}\n\n[[button]]\nlabel = "b${n}"\nitems = [\n  "a", # first\n]\n`,
];
const ELEMENTS = [
  (n) => `{ label = "é${n}", command = "c" }`,
  (n) => `{label='b${n}',form.title="],"}`,
  (n) => `{\n    label = "b${n}", # inner\n    command = "c"\n  }`,
];
const picks = (forms) =>
  fc.array(fc.constantFrom(...forms), { minLength: 1, maxLength: 5 })
    .map((chosen) => chosen.map((form, n) => form(n)));
const tables = fc.tuple(
  picks(TABLES),
  fc.constantFrom("", "\n"),
  fc.constantFrom("", "# top\n", "a.b = 1\n\n"),
)
  .map(([blocks, gap, head]) => head + blocks.join(gap));
const array = fc.tuple(
  picks(ELEMENTS),
  fc.constantFrom(
    (all) => `button = [${all.join(", ")}]\n`,
    (all) => `button = [\n${all.map((one, n) => `  ${one}, # note ${n}\n`).join("")}]\n[window]\n`,
    (all) => `# top\nbutton = [\n  ${all.join(",\n  ")}\n]\n`,
    (all) => `button = [ ${all.join("\n  , ")}\n  ]\n`,
  ),
).map(([all, join]) => join(all));
const files = fc.tuple(
  fc.oneof(tables, array),
  fc.boolean(),
  fc.constantFrom("\n", "\r\n"),
  fc.constantFrom(...ENCODINGS),
)
  .map(([text, isEnded, end, encode]) =>
    new SourceText(encode((isEnded ? text : text.trimEnd()).replaceAll("\n", end)))
  );
const words = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.string({ unit: fc.constantFrom(..."'\"\\\n\r\t#é\x7f") }),
);
const slotIn = (source, number, after) => ({
  index: number % buttonTablesOf(source.text).length,
  after,
});

property(
  "adding a button and removing it gives back the same bytes",
  files,
  fc.nat(),
  fc.boolean(),
  words,
  (source, number, isAfter, label) => {
    const slot = slotIn(source, number, isAfter);
    const added = applyEdit(source, { type: "insert", table: { label, modes: ["a"] }, slot });
    const index = slot.index + Number(isAfter);
    assert.equal(buttonTablesOf(added.text)[index].label, label);
    const back = applyEdit(added, { type: "remove", index });
    assert.equal(back.text, source.text);
    assert.deepEqual(back.bytes, source.bytes);
  },
);

property(
  "setting a key and taking it out gives back the same bytes",
  files,
  fc.nat(),
  words,
  words,
  (source, number, first, second) => {
    const { index } = slotIn(source, number);
    const set = (file, help) => applyEdit(file, { type: "change", index, changes: { help } });
    const changed = set(set(source, first), second);
    assert.equal(buttonTablesOf(changed.text)[index].help, second);
    assert.deepEqual(set(changed, undefined).bytes, source.bytes);
  },
);

property(
  "a move loses no character, and a removal no comment outside the button",
  files,
  fc.nat(),
  fc.nat(),
  fc.boolean(),
  (source, from, to, isAfter) => {
    const { index } = slotIn(source, from);
    const move = { type: "move", index, slot: slotIn(source, to, isAfter) };
    const moved = applyEdit(source, move);
    assert.deepEqual(
      plain(buttonTablesOf(moved.text)),
      plain(edited(buttonTablesOf(source.text), move)),
    );
    assert.deepEqual(moved.bytes.toSorted(), source.bytes.toSorted());
    const outside = ({ text }) => text.match(/^# (note|free|top|help).*/gm);
    assert.deepEqual(outside(applyEdit(source, { type: "remove", index })), outside(source));
  },
);

const MENUS = [
  '[[button]]\nlabel = "m"\nitems = [\n  "a", # note a\n  { label = "b", items = ["c"] }, # note b\n]\n',
  'button = [{ label = "m", items = ["a", { label = "b", items = [] }] }]\n',
  '[[button]]\nlabel = "m"\n\n# note a\n[[button.items]]\nlabel = "a"\n\n[[button.items]]\nlabel = "b"\n' +
  '  [[button.items.items]]\n  label = "c"\n\n[[button]]\nlabel = "z"\n[[button.items]]\nlabel = "y"\n',
];

property(
  "any run of edits to a menu's entries can be made, however they are written",
  fc.constantFrom(...MENUS),
  fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.nat(), fc.boolean(), fc.boolean(), words), {
    maxLength: 8,
  }),
  (text, steps) => {
    let source = new SourceText(utf8(text));
    for (const [type, one, other, isAfter, isDeep, label] of steps) {
      const { items } = buttonTablesOf(source.text)[0];
      const inner = isDeep ? items.findIndex((entry) => entry.items) : -1;
      const { length } = inner < 0 ? items : items[inner].items;
      const [index, slot] = [one % length, { index: other % length, after: isAfter }];
      const edit = {
        within: inner < 0 ? [0] : [0, inner],
        ...length === 0 ? { type: "insert", table: { label } } : [
          { type: "insert", table: isAfter ? { label } : { label, items: [{ label }] }, slot },
          { type: "remove", index },
          { type: "move", index, slot },
          {
            type: "change",
            index,
            changes: isAfter ? { label } : { label: undefined, help: label },
          },
        ][type],
      };
      const wanted = plain(edited(buttonTablesOf(source.text), edit));
      source = applyEdit(source, edit);
      assert.deepEqual(plain(buttonTablesOf(source.text)), wanted);
    }
  },
);

Deno.test("an entry's comment moves with it, and a bare label stays bare", () => {
  const within = [0];
  assert.equal(
    after(
      MENUS[0],
      { type: "move", within, index: 0, slot: { index: 1, after: true } },
      { type: "change", within, index: 1, changes: { label: "A" } },
    ),
    '[[button]]\nlabel = "m"\nitems = [\n  { label = "b", items = ["c"] }, # note b\n  "A", # note a\n]\n',
  );
});

property("switching a plugin on and off touches only the list", files, words, (source, name) => {
  const on = withPlugin(withPlugin(source, "git"), `./${name}`);
  const off = withoutPlugin(on, `./${name}`, true);
  assert.deepEqual(switchedOffPlugins(off.text), [`./${name}`]);
  assert.deepEqual(withPlugin(off, `./${name}`).bytes, on.bytes);
  assert.equal(on.text.replace(/^plugins = \[[^]*?["']\]\n\n/m, ""), source.text);
});

Deno.test("a new list of plugins goes above the tables, and an old one keeps its layout", () => {
  const on = (text) => withPlugin(new SourceText(utf8(text)), "git").text;
  assert.equal(on(""), 'plugins = ["git"]\n');
  assert.equal(on("# mine\n\n# font\n[window]"), '# mine\n\nplugins = ["git"]\n\n# font\n[window]');
  assert.equal(on("#:schema x\n[window]\n"), '#:schema x\nplugins = ["git"]\n\n[window]\n');
  assert.equal(
    on("# plugins = []\n\n[window]\n"),
    '# plugins = []\nplugins = ["git"]\n\n[window]\n',
  );
  assert.equal(
    on('plugins = [\n  "cua", # keys\n]\n'),
    'plugins = [\n  "cua", # keys\n  "git",\n]\n',
  );
});

Deno.test("a changed value keeps its quotes, its spacing and its comment", () => {
  const text = '[[button]]\n  label=\'a\'   # one\n  icon = "x" # two\n  command = "c"\n';
  assert.equal(
    after(text, {
      type: "change",
      index: 0,
      changes: { label: "b", icon: undefined, help: 'say "hi"' },
    }),
    "[[button]]\n  label='b'   # one\n  # two\n  command = \"c\"\n  help = 'say \"hi\"'\n",
  );
});

Deno.test("a button's own comments move with it, and the file's stay", () => {
  const [a, b] = ['[[button]]\nlabel = "a"\n# key = "x"\n', '# about b\n[[button]]\nlabel = "b"\n'];
  assert.equal(
    after(`#:schema x\n${a}\n${b}\n# the end\n`, {
      type: "move",
      index: 0,
      slot: { index: 1, after: true },
    }),
    `#:schema x\n${b}\n${a}\n# the end\n`,
  );
});

Deno.test("a file in a legacy encoding gets only ASCII", () => {
  const source = new SourceText(latin1("# caf\xe9\r\nbutton = []\r\n"));
  assert.deepEqual(
    applyEdit(source, { type: "insert", table: { label: "é😀" } }).bytes,
    latin1('# caf\xe9\r\n\r\n[[button]]\r\nlabel = "\\u00e9\\U0001f600"\r\n'),
  );
});

Deno.test("a new button never lands in a group that comes and goes", () => {
  const read = (text) => readToml(text).layer.button;
  const items = read(`button = [
    { id = "undo", label = "Undo", command = "undo" },
    { id = "quit", label = "Quit", command = "kill-emacs" },
    { kind = "separator", label = "Code", modes = ["prog-mode"] },
    { id = "comment", label = "Comment", command = "comment-line", modes = ["prog-mode"] },
    { kind = "separator", label = "Folder", modes = ["dired-mode"] },
    { id = "details", label = "Details", command = "ignore", modes = ["dired-mode"] },
    { kind = "toolbar" },
  ]`);
  const follows = (table, near) => {
    const [{ slot }] = additionTo(items, table, items.findIndex(({ id }) => id === near));
    return items[slot.index].id;
  };
  assert.equal(follows({}), "quit");
  assert.equal(follows({}, "undo"), "undo");
  assert.equal(follows({}, "comment"), "quit");
  assert.equal(follows({}, "toolbar"), "quit");
  assert.equal(follows({ modes: ["dired-mode"] }), "details");
  assert.equal(follows({ modes: ["c-mode"] }, "comment"), "quit");
  const headed = read('[[button]]\nkind = "separator"\nlabel = "Git"');
  assert.deepEqual(additionTo(headed, {}, -1)[0].slot, { index: 0, after: false });
  assert.deepEqual(additionTo(headed, {}, 0)[0].slot, { index: 0, after: true });
});

Deno.test("each item's origin is the last source that has its id", () => {
  const layer = (...ids) => ({
    button: ids.map((id) => ({ id, kind: id === "separator" ? id : "button" })),
  });
  const layers = {
    builtIn: layer("z"),
    user: layer("a", "separator"),
    project: layer("separator", "a"),
  };
  assert.deepEqual([...originsOf(layers)], [
    ["a", { source: "project", index: 1, replaces: true }],
    ["separator", { source: "user", index: 1, replaces: false }],
    ["separator+", { source: "project", index: 0, replaces: false }],
  ]);
});

Deno.test("icons are found by their names and by what they mean", () => {
  assert.equal(searchIcons("Trash", "", tags)[0], "trash");
  assert.ok(searchIcons("garbage", "", tags).includes("trash"));
  assert.deepEqual(searchIcons("qqqq", "", tags), []);
  assert.equal(searchIcons("", "calendar", tags)[0], "calendar");
});

Deno.test("a host's button is shown whole, or is refused", () => {
  const { fields } = consentForm("far", { label: "a\u202e", command: "x\n  (y)" });
  assert.deepEqual(fields.slice(1).map(({ label }) => label), [
    "Label: a\\u{202e}",
    "Command: x\\u{a} \\u{20}(y)",
  ]);
  assert.throws(() => consentForm("far", { label: "a", command: "x".repeat(400) }), /too long/);
});
