// Reading a configuration takes time in proportion to its size. These are the caps that ensure it.

import { didYouMean } from "../../src/base/suggest.ts";
import { located } from "../../src/config/files/documents.ts";
import { readLayer } from "../../src/config/layer.ts";
import { danglingPresses, mergeButtons } from "../../src/config/merge.ts";
import { Preprocessor } from "../../src/config/preprocess.ts";
import { capped, describeProblem, Validation } from "../../src/config/problem.ts";
import { parseToml } from "../../src/config/toml.ts";
import { assert, fc, property, vocabulary } from "../support/fakes.ts";

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => many(count, make).join("\n");
const BUTTON = '[[button]]\nlabel = "A"\ncommand = "ignore"\n';

function problemsIn(text) {
  const validation = new Validation("F", vocabulary);
  const tables = parseToml(text, validation);
  if (tables) readLayer(tables, validation);
  return validation.problems;
}

const suggestions = (problems) => problems.filter(({ message }) => /did you mean/.test(message));

function assertOnly(problems, pattern) {
  assert.equal(problems.length, 1);
  assert.match(describeProblem(problems[0]), pattern);
}

Deno.test("of many mistakes all are found, and only the first get a suggestion", () => {
  const presses = Object.fromEntries(many(300, (index) => [index, { press: "sav" }]));
  const kinds = [
    problemsIn(lines(300, () => `${BUTTON}icon = "calender"`)),
    problemsIn(lines(300, () => `${BUTTON}hlep = "x"`)),
    problemsIn(lines(300, () => `${BUTTON}kind = "toggel"`)),
    danglingPresses("F", presses, [{ id: "save", kind: "button" }]),
  ];
  for (const problems of kinds) {
    assert.equal(problems.length, 300);
    assert.deepEqual(suggestions(problems), problems.slice(0, 20));
  }
});

/** The textbook table of edit distances. */
function distance(a, b) {
  const rows = many(a.length + 1, (i) => many(b.length + 1, (j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 11 });

property(
  "a suggestion is the first of the nearest words",
  word,
  fc.array(word),
  (typo, known) => {
    const [best] = known.toSorted((a, b) => distance(typo, a) - distance(typo, b));
    const allowed = Math.max(1, Math.min(3, Math.floor(typo.length / 3)));
    const isNear = best !== undefined && distance(typo, best) <= allowed;
    assert.equal(didYouMean(typo, known), isNear ? `; did you mean "${best}"?` : "");
  },
);

Deno.test("a hundred problems are shown with their lines, and the rest are counted", async () => {
  const text = lines(250, (index) => `${"k".repeat(200)}${index} = 1`);
  const shown = await located(text, problemsIn(text));
  assert.deepEqual(shown.map(({ line }) => line), [...many(100, (index) => index + 1), undefined]);
  assert.equal(describeProblem(shown.at(-1)), "F: and 150 more problems");
  assert.match(describeProblem(shown[0]), /^F:1: k{59}…: unknown key/);
});

Deno.test("in a file with very many values, a problem is shown without its line", async () => {
  const text = `x = [${"1,".repeat(60_000)}]`;
  assertOnly(await located(text, problemsIn(text)), /^F: x: unknown key/);
});

Deno.test("an error that is only counted still makes the whole an error", () => {
  const problem = (severity) => ({ severity, file: "F", path: [], message: "" });
  const warnings = many(150, () => problem("warning"));
  assert.equal(capped(warnings).at(-1).severity, "warning");
  assert.equal(capped([...warnings, problem("error")]).at(-1).severity, "error");
});

Deno.test("a key of very many parts is refused, with its line", () => {
  const key = `${"a.".repeat(20_000)}a`;
  for (const line of [`${key} = 1`, `[${key}]`, `[[${key}]]`, `x = { ${key} = 1 }`]) {
    assertOnly(problemsIn(`y = "${".".repeat(99)}"\n${line}`), /^F:2: it is nested too deeply/);
  }
});

Deno.test("a small file cannot stand for a huge configuration", () => {
  const long = "x".repeat(100_000);
  const entries = `items = [${many(100, (index) => `"${index}"`)}]`;
  const texts = [
    `[keymap]\n${lines(500, (index) => `"${index}" = "9999*a"`)}`,
    `[[button]]\nlabel = "${long}"\ncommand = "ignore"\n${entries}`,
    `[[button]]\nlabel = "A"\ncommand = "${long}"\n${entries}`,
    `${BUTTON}form.fields = [{ name = "a", value = "${long}", repeat = 100 }]`,
  ];
  for (const text of texts) assertOnly(problemsIn(text), /more than 4000000 characters by here/);
  const refused = problemsIn(`[keymap]\n${lines(900, (index) => `"${index}" = "9999*a 9*a"`)}`);
  assert.ok(refused.length < 410, `${refused.length} spellings were parsed`);
});

Deno.test("forms, plugins and fonts have limits", () => {
  const fields = many(51, (index) => `{ name = "${index}", repeat = 100 }`);
  assertOnly(
    problemsIn(`${BUTTON}form.fields = [${fields}]`),
    /form: it has more than 5000 fields/,
  );
  assertOnly(problemsIn(`plugins = [${many(101, () => '"git"')}]`), /plugins: .* more than 100,/);
  assertOnly(problemsIn(`panel.font = "${"a,".repeat(501)}"`), /font: it is longer than 1000/);
});

Deno.test("macros and #include cannot blow up X resources, nor shut out the next source", () => {
  const text = "a".repeat(9000);
  const sources = [`#define M ${text}\na:${" M".repeat(9000)}`, lines(900, () => '#include "x"')];
  for (const source of sources) {
    const preprocessor = new Preprocessor((file) => ({ file, text: `a: ${text}` }));
    preprocessor.add({ file: "F", text: source });
    preprocessor.add({ file: "G", text: "b: 1" });
    assertOnly(preprocessor.problems, /^F:\d+: macros and #include add more than 4000000/);
    assert.ok(preprocessor.lines.map((line) => line.text).join("").length < 4_100_000);
    assert.equal(preprocessor.lines.at(-1).text, "b: 1");
  }
});

Deno.test("separators that share an id all stay, under short ids", () => {
  const merged = mergeButtons([many(1000, () => ({ id: "separator", kind: "separator" }))]);
  assert.equal(merged.length, 1000);
  assert.ok(merged.every(({ id }) => id.length < 20));
});
