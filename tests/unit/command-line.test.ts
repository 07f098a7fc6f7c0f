import { helpText } from "../../src/cli/help.ts";
import { ALL_OPTIONS } from "../../src/cli/options.ts";
import { parseCommandLine } from "../../src/cli/parse.ts";
import { assert } from "../support/fakes.ts";

const parse = (line) => parseCommandLine(line.split(" "));

Deno.test("what is not ours goes to Emacs in order", () => {
  const { command, operands, flags } = parse(
    "+42 a.tex -width 80 --eval -fn check -Q --geometry=80x24 -- -bg x",
  );
  assert.deepEqual([command, operands], ["edit", [
    "+42",
    "a.tex",
    "--eval",
    "-fn",
    "check",
    "-Q",
    "-bg",
    "x",
  ]]);
  assert.deepEqual(flags.settings.window, { columns: 80, geometry: "80x24" });
});

Deno.test("XView's forms: triples, pairs, negative numbers and the + forms", () => {
  const { settings, resources } =
    parse("-background 1 2 3 -Wf 0 0 255 -Wp -5 10 -rv +rv -Wx Large -Wd a.b c -xrm d:e -visual x")
      .flags;
  assert.deepEqual(settings.window, {
    background: "#010203",
    foreground: "#0000ff",
    x: -5,
    y: 10,
    reverse_video: false,
    scale: "Large",
  });
  assert.deepEqual(resources, ["a.b: c", "d:e"]);
  assert.equal(parse("-background navy").flags.settings.window.background, "navy");
});

Deno.test("--config goes before or after a command, and ctl's values are taken as they are", () => {
  assert.deepEqual([parse("--config f check").command, parse("check --config f").flags.config], [
    "check",
    "f",
  ]);
  assert.deepEqual(parse("ctl set id -fn --socket s").operands, ["set", "id", "-fn"]);
});

Deno.test("a usage error names its cause and exits 2", () => {
  const cases = {
    "-width": /-width needs COLUMNS/,
    "-width wide": /-width: expected a whole number/,
    "-Wf 0 0 256": /is not a colour/,
    "check --jsno": /unknown option --jsno; did you mean "--json"/,
    "--json": /does not go with the editor/,
    "ctl press": /usage: ebuttons ctl press ID/,
    "import": /usage: ebuttons import FILE/,
    "panel file": /takes no file/,
  };
  for (const [line, message] of Object.entries(cases)) {
    assert.throws(() => parse(line), { message, status: 2 });
  }
});

Deno.test("the help names every option, within 80 columns", () => {
  const help = helpText();
  for (const name of ALL_OPTIONS.flatMap(({ names }) => names)) {
    assert.ok(help.includes(name), name);
  }
  assert.deepEqual(help.split("\n").filter((line) => line.length > 80), []);
});
