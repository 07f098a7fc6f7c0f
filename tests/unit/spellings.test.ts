import { latin1 } from "../../src/base/bytes.ts";
import { chosenColors, completed, underTheme } from "../../src/config/color-pair.ts";
import { readResources, serverResources } from "../../src/config/files/resource-files.ts";
import { warningsOf } from "../../src/config/form.ts";
import { describeProblem } from "../../src/config/problem.ts";
import { contrast } from "../../src/graphics/color.ts";
import { readFontNames } from "../../src/graphics/font-names.ts";
import { assert, fc, property, readToml, vocabulary } from "../support/fakes.ts";

Deno.test("a font's name is read as Emacs, GTK, urxvt and X spell it", () => {
  const cases = {
    "sans-serif": ["sans\\-serif"],
    "Go-Mono-10.5:semi-bold:slant=normal": ["Go\\-Mono-10.5:weight=180:slant=0"],
    '"Hack-9"': ["Hack-9"],
    "Exo 2": ["Exo 2", "Exo:size=2"],
    "Hack Bold 15px": ["Hack Bold 15px", "Hack Bold:pixelsize=15", "Hack:pixelsize=15:weight=200"],
    "Hack, Mono 9": ["Hack, Mono:size=9", "Hack, Mono 9"],
    "xft:A,B:size=9, [codeset=X]xft:C": ["A,B:size=9", "C"],
    "-PfEd-Hack-normal-r-*--15-*": ["-*-Hack-regular-r-*-*-15-*-*-*-*-*-*-*"],
  };
  for (const [name, readings] of Object.entries(cases)) {
    assert.deepEqual(readFontNames(name).flatMap((one) => one.readings), readings, name);
  }
  assert.deepEqual(
    readFontNames("9x15bold, x:terminus, xft:fixed,fixed").map((one) =>
      one.prefersCore && one.core
    ),
    ["9x15bold", "terminus", false, "fixed"],
  );
});

Deno.test("a colour may have urxvt's opacity", () => {
  const read = (color) => readToml(`window.background = "${color}"`).layer.window.background;
  assert.deepEqual(
    ["[90]#202020", "[5]navy", "rgba:2020/2020/2020/e000", "[90]", "rgba:1/2/3"].map(read),
    ["#202020", "navy", "rgb:2020/2020/2020", undefined, undefined],
  );
});

const color = fc.option(fc.nat(0xffffff), { nil: undefined });

property(
  "colours from two sources can be read, on the background that was given",
  color,
  color,
  (foreground, background) => {
    const pair = completed(chosenColors([{ foreground }, { background }]));
    assert.ok(contrast(pair.foreground, pair.background) >= 3);
    assert.equal(pair.background, background ?? pair.background);
  },
);

Deno.test("a theme with only one colour keeps it, and gets a partner that suits", () => {
  const own = { foreground: 0x111111, background: 0xeeeeee };
  assert.deepEqual(
    [{ foreground: 0xdddddd }, { background: 0x222222 }, { foreground: 0x000080 }].map((theme) =>
      Object.values(underTheme(theme, own))
    ),
    [[0xdddddd, 0x000000], [0xffffff, 0x222222], [0x000080, 0xeeeeee]],
  );
});

Deno.test("a faint pair from one source is kept, unless it is invisible", () => {
  const faint = { foreground: 0xaaaaaa, background: 0xffffff };
  assert.deepEqual(completed(chosenColors([faint])), faint);
  assert.equal(chosenColors([{ foreground: 0, background: 0 }]).foreground, 0x808080);
});

function resources(bytes) {
  const source = { ...serverResources(latin1(bytes)), file: "R" };
  const { tables, problems, unreadLines } = readResources([source], "ebuttons", vocabulary);
  return { ...tables, said: [...unreadLines, ...problems].map(describeProblem).join("\n") };
}

Deno.test("Emacs's resources count below ours, and above those for every program", () => {
  const { window, panel } = resources(
    `ebuttons.foreground: #111\nEmacs.foreground: #222\n*foreground: #111
emacs*background: #333\n*.background: #444\nEmacs.font: Hack 9`,
  );
  assert.deepEqual(window, { font: "Hack 9", foreground: "#111", background: "#333" });
  assert.deepEqual(panel, { foreground: "#111", background: "#444" });
});

Deno.test("resources are not misread or passed over in silence", () => {
  const button = (label) => `ebuttons.command1: (x)\nebuttons.label1: ${label}`;
  const cases = [
    [button("\xc4\xe0"), /^R:2: warning: label1: this is not UTF-8/],
    [button("\\304\\340"), /^R:2: warning: label1: this is not UTF-8/],
    [`#define YES \xc4\xe0\n${button("YES")}`, /^R:3: warning: label1: this is not UTF-8/],
    [`! Ren\xe9\nxterm.title: \xe9\n${button("\\303\\251")}`, /^$/],
    ["ebuttons.font = 9x15", /^R:1: warning: this line is passed over/],
    ["\xc2\xa0ebuttons.font: 9x15", /^R:1: warning: the line has a no-break/],
    [`a: \0\n${button("A")}`, /^R:1: this line holds a NUL/],
    [`#define LONG ${"x".repeat(10_001)}`, /^R:1: LONG is longer than 10000/],
    ["*background: blurple\nxterm.background: navy", /^R:1: warning: background: "blurple"[^\n]*$/],
  ];
  for (const [text, said] of cases) assert.match(resources(text).said, said, text.slice(0, 60));
  assert.equal(resources(button("Caf\xe9")).button[0].label, "Café");
});

Deno.test("a form says what it will leave out", () => {
  const fields = [
    { name: "a", repeat: 2, value: [1, 2, 3] },
    { name: "b", repeat: 2, value: [1] },
    { name: "c", repeat: 2 },
  ];
  assert.deepEqual(warningsOf({ title: "T", fields, keys: ["F5", "<f5>"] }), [
    'the form "T": warning: the value of "a" must be a list of at most 2',
    'the form "T": warning: "F5" is several keys, and the first alone ends the form',
  ]);
});
