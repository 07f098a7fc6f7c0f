import { fieldId, pluginItemId } from "../../src/config/ids.ts";
import { withDescendants } from "../../src/config/item.ts";
import { lispSyntaxFault } from "../../src/config/lisp-syntax.ts";
import { mergeButtons, mergeLayers } from "../../src/config/merge.ts";
import { Preprocessor } from "../../src/config/preprocess.ts";
import { describeProblem } from "../../src/config/problem.ts";
import { lineFinder } from "../../src/config/toml-lines.ts";
import { wantedSize } from "../../src/config/window-size.ts";
import { readResources } from "../../src/config/files/resource-files.ts";
import { parseGeometry } from "../../src/x11/geometry.ts";
import { assert, fc, property, readToml, vocabulary } from "../support/fakes.ts";
import { tomlPairs } from "../support/toml.ts";

const button = (lines) => `[[button]]\nlabel = "A"\n${lines}`;

Deno.test("each kind of mistake gets its cause and its likely fix", () => {
  const cases = [
    ['font = "x"', /^F: font: unknown key; it belongs under \[window\] or \[panel\]$/],
    ...[
      "[panel]",
      "[keymap]",
      '[[button]]\nlabel = "a"',
      '[[button]]\nlabel = "a"\nkeys = "a"\n[button.form]',
    ].map((
      table,
    ) => [`${table}\nplugins = ["git"]`, /plugins: .*move it above the first table/]),
    ['[button]\nlabel = "x"', /write \[\[button\]\]/],
    ['panel.side = "lfet"', /did you mean "left"\?/],
    ["panel.side = left", /^F:1: panel.side: .*needs quotes, as in "left"/],
    ["window.decorations = True", /write true/],
    ['window.decorations = "no"', /expected true or false/],
    ['window.geometry = "80 x 24"', /is not a geometry/],
    ["window.title = ‘x’", /^F:1: ‘ is a typographic/],
    ['plugins = ["gti"]', /did you mean "git"\?/],
    ['keymap."<retrun>" = "a"', /did you mean "return"\?/],
    ['keymap."<pageup>" = "a"', /write <prior>/],
    ['keymap.F5 = "a"', /write "<f5>"/],
    ['keymap."ctrl+s" = "a"', /modifiers are spelt C-/],
    ['keymap.a = { press = "x", command = "y" }', /exactly one of/],
    [button(""), /a button needs a command or keys/],
    [button('comand = "x"'), /button\[1\].comand: unknown key; did you mean "command"\?/],
    [button('command = "(insert “x”)"'), /“ is a typographic/],
    [button('command = "insert x"'), /neither a command's name nor Lisp/],
    [button('command = "x"\nkeys = "y"'), /both command and keys/],
    [button('command = "x"\nicon = "svae"'), /did you mean "save"\?/],
    [button('command = "x"\nmin = 1'), /a button has no use for it/],
    [button('kind = "number"\nmin = 2\nmax = 1'), /2 is above max/],
    [button('kind = "list"'), /a list needs items/],
    [button('items = [{ kind = "text" }]'), /a menu cannot hold a text/],
    [
      button('id = "a"\ncommand = "x"\n').repeat(2),
      /button\[2\].id: "a" is the id of an earlier button/,
    ],
    [
      button('command = "x"\nform.fields = [{ name = "a" }, { name = "a" }]'),
      /two fields are named "a"/,
    ],
  ];
  for (const [text, message] of cases) {
    const { problems } = readToml(text);
    assert.equal(problems.length, 1, `${text}: ${problems}`);
    assert.match(problems[0], message);
  }
});

Deno.test("enumerated values may be in any case, and buttons that share a label get ids of their own", () => {
  const { layer } = readToml(`panel.side = "TOP"\n${button('kind = "Toggle"\n').repeat(2)}`);
  assert.deepEqual([layer.panel.side, layer.button.map(({ id, kind }) => `${id} ${kind}`)], [
    "top",
    ["A toggle", "A#2 toggle"],
  ]);
});

Deno.test("made-up ids stay as people's keymaps and scripts know them", () => {
  const { layer } = readToml(`button = [
    { icon = "save", command = "x" }, { kind = "separator" }, { kind = "separator" },
    { label = "M", command = "x", items = ["a", "a", { label = "S", items = [{ kind = "label" }] }] },
  ]`);
  const ids = (...lists) => withDescendants(mergeButtons(lists)).map(({ id }) => id).join(" ");
  assert.equal(ids(layer.button), "save separator separator#2 M M/a M/a#2 M/S M/S/label");
  assert.match(ids(layer.button, layer.button), /^save .* M\/S\/label separator\+ separator#2\+$/);
  const added = new Map([[1, { id: "Old" }]]);
  assert.deepEqual(
    [pluginItemId("New", 1, added), pluginItemId("Old", 2, added), pluginItemId("New", 2, added)],
    ["Old", "Old#2", "New"],
  );
  const fields = [{ name: "a" }, { name: "b", repeat: 3 }, { name: "", kind: "label" }];
  assert.deepEqual(fields.map((one, at) => fieldId(one, at, 1)), ["a", "b[1]", "label#3"]);
});

Deno.test("brackets in strings, comments and characters do not count", () => {
  for (
    const source of ['(a ")" ?) ?\\( ?\\C-) ?" \\) "\\"(“") ; (\n[b]', "(string-empty-p? (a))"]
  ) assert.equal(lispSyntaxFault(source), undefined);
  assert.match(lispSyntaxFault("(a [b"), /add "\]\)"/);
  assert.match(lispSyntaxFault("(a))"), /closes nothing/);
  assert.match(lispSyntaxFault('(a "b)'), /string is not closed/);
});

property(
  "no document makes validation throw",
  fc.dictionary(
    fc.constantFrom("button", "window", "keymap", "plugins", "__proto__"),
    fc.letrec((tie) => ({
      any: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(1, true, "", "menu", "(", "x"),
        fc.array(tie("any"), { maxLength: 3 }),
        fc.dictionary(
          fc.constantFrom(
            "kind",
            "items",
            "label",
            "form",
            "fields",
            "command",
            "modes",
            "constructor",
            "handlers",
          ),
          tie("any"),
        ),
      ),
    })).any,
  ),
  (document) => {
    assert.ok(
      readToml(tomlPairs(document).join("\n")).problems.every((problem) => problem.startsWith("F")),
    );
  },
);

Deno.test("a key's line is found inside tables, arrays and inline tables", () => {
  const lineOf = lineFinder(
    '[[button]]\nlabel = "a"\n\n[[button]]\nitems = [\n  "x",\n  { label = "y" },\n]\n',
  );
  assert.deepEqual(
    [["button", 0, "label"], ["button", 1, "missing"], ["button", 1, "items", 1, "label"]].map(
      lineOf,
    ),
    [2, 4, 7],
  );
});

Deno.test("the built-in buttons give way to the user's, but not to a project's", () => {
  const named = (label) =>
    readToml(`[[button]]\nlabel = "${label}"\ncommand = "x"\n[[button]]\nkind = "separator"`).layer;
  const labels = (layers) =>
    mergeLayers({ builtIn: named("in"), ...layers }).button.map(({ label }) => label);
  assert.deepEqual(labels({ project: named("project") }), ["in", "", "project", ""]);
  assert.deepEqual(labels({ user: named("user") }), ["user", ""]);
});

const offset = fc.tuple(fc.constantFrom("+", "-"), fc.nat(5000));

property(
  "a geometry gives its size in cells or pixels, and its place",
  fc.integer({ min: 1, max: 3000 }),
  fc.integer({ min: 1, max: 3000 }),
  offset,
  offset,
  (width, height, x, y) => {
    const geometry = `${width}x${height}${x.join("")}${y.join("")}`;
    assert.deepEqual(readToml(`window.geometry = "${geometry}"`).problems, []);
    const wanted = wantedSize(
      [{ geometry, pixel_width: 7, x: 7 }, { columns: 7 }],
      true,
      parseGeometry,
    );
    assert.deepEqual(wanted.width, { amount: width, unit: height < 200 ? "cells" : "pixels" });
    assert.deepEqual(
      [Math.abs(wanted.offset.x), wanted.offset.fromRight, wanted.offset.fromBottom],
      [x[1], x[0] === "-", y[0] === "-"],
    );
    assert.equal(
      wantedSize([{ pixel_geometry: geometry }], true, parseGeometry).height.unit,
      "pixels",
    );
  },
);

const resources = (text) => readResources([{ file: "R", text }], "ebuttons", vocabulary);

Deno.test("XView's resources become settings, in its words and units", () => {
  const { tables } = resources(
    `Window.Iconic: Activated\nwindow.reverseVideo: cleared\nWindow.Color.Foreground: 0 0 255\nterm.boldStyle: Offset_X
term.underlineStyle: Same_as_bold\nText.LineSpacing: 15\nOpenWindows.beep: never\nOpenWindows.multiClickTimeout: 3\nmouse.multiclick.space: 9
OpenWindows.windowColor: #cccccc\nXft.dpi: 191.5\nebuttons.Font.Name: 9x15\nFont.Name: other\nxterm*background: navy`,
  );
  assert.deepEqual(tables, {
    window: {
      font: "9x15",
      dpi: 192,
      line_spacing: 15,
      foreground: "#0000ff",
      reverse_video: false,
      bold_style: "bold",
      underline_style: "same_as_bold",
      iconic: true,
      bell: "none",
      multi_click_time: 300,
      multi_click_space: 9,
    },
    panel: { background: "#cccccc" },
  });
  assert.equal(
    resources("alarm.visible: True\nOpenWindows.beep: always").tables.window.bell,
    "visible",
  );
});

Deno.test("numbered buttons come in numeric order, with gaps and beyond 50, and a bad value is passed over", () => {
  const { tables, problems } = resources(
    [100, 9, 51].map((n) => `ebuttons.label${n}: L${n}\n*command${n}: (c)\n`).join("") +
      "ebuttons*Box.vSpace: wide\nebuttons.command4: (x)",
  );
  assert.deepEqual(tables.button.map(({ label }) => label), ["L9", "L51", "L100"]);
  assert.deepEqual(problems.map(describeProblem), [
    'R:7: warning: vSpace: expected a whole number from 0 to 200, found "wide"',
    "R:8: warning: command4: there is no label4, and a button needs both",
  ]);
});

Deno.test("the preprocessor handles macros, conditions, comments and includes", () => {
  const preprocessor = new Preprocessor((name) => ({
    file: name,
    text: name === "self" ? '#include "self"' : "b: BG",
  }));
  preprocessor.add({
    file: "R",
    text:
      '/* one\ntwo */\n#define BG navy\n#ifndef BG\na: no\n#else\na: BG "BG"\n#endif\n#include "other"\n#include "self"\n#ifdef X',
  });
  assert.deepEqual(preprocessor.lines.map(({ text }) => text), ['a: navy "BG"', "b: navy"]);
  assert.deepEqual(preprocessor.problems.map(describeProblem), [
    "self:1: #include is nested more than 16 deep",
    "R:11: this preprocessor line has no #endif",
  ]);
});
