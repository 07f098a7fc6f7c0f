import { utf8 } from "../../src/base/bytes.ts";
import { textOf } from "../../src/terminal/guess.ts";
import { Predictor } from "../../src/terminal/predictor.ts";
import { FOREGROUND, Screen, WORDS_PER_CELL } from "../../src/terminal/screen.ts";
import { Widths } from "../../src/terminal/widths.ts";
import { assert, fc, property } from "../support/fakes.ts";

const [LEFT, RIGHT] = [4, 40];
const widthOf = (chars) => chars.reduce((sum, char) => sum + (char === "字" ? 2 : 1), 0);
const code = (key) => key.length === 1 ? key.codePointAt(0) : key;

/** One line of an editor, in a window that has neighbours on both sides. */
class Editor {
  chars = [..."one two"];
  point = 3;

  /** F5 and the bracket do what no guess could foresee. */
  take(key) {
    if (key === "left") this.point = Math.max(0, this.point - 1);
    else if (key === "right") this.point = Math.min(this.chars.length, this.point + 1);
    else if (key === "backspace") this.point > 0 && this.chars.splice(--this.point, 1);
    else if (key === "f5") [this.chars, this.point] = [[..."new"], 1];
    else this.chars.splice(this.point++, 0, key, ...key === "(" ? ")" : "");
  }

  get column() {
    return LEFT + widthOf(this.chars.slice(0, this.point));
  }

  get row() {
    return `abc|${this.chars.join("")}${" ".repeat(RIGHT - LEFT - widthOf(this.chars))}|xyz`;
  }

  get forecast() {
    const { chars, point } = this;
    return {
      left: LEFT,
      right: RIGHT,
      before: point,
      after: chars.length - point,
      erasable: point,
      tail: widthOf(chars.slice(point)),
      erase: ["backspace"],
      back: ["left"],
      forward: ["right"],
      special: [code("(")],
    };
  }
}

function setUp() {
  const screen = new Screen({ columns: 50, rows: 3 }, {});
  screen.useWidths(new Widths([code("字"), code("字"), 2]));
  const [predictor, editor] = [new Predictor(screen), new Editor()];
  const draw = () => {
    screen.write(utf8(`\x1b[2;1H${editor.row}\x1b[K\x1b[2;${editor.column + 1}H`));
    predictor.drew();
  };
  const shown = (now) => {
    const { cells = screen.cells(1), column = screen.cursorColumn } = predictor.overlay(now) ?? {};
    return [textOf(cells), column];
  };
  draw();
  predictor.ready(editor.forecast, 0, 0);
  return { screen, predictor, editor, draw, shown };
}

const key = fc.constantFrom("a", "é", "字", " ", "(", "backspace", "left", "right", "f5");

property(
  "what is shown is always the line after some of the keys, and in the end Emacs's own",
  fc.array(fc.oneof(key, key, fc.constantFrom("draw", "report", "pause")), {
    maxLength: 14,
    size: "max",
  }),
  (steps) => {
    const { screen, predictor, editor, draw, shown } = setUp();
    const [future, waiting] = [new Editor(), []];
    const history = [[future.row, future.column]];
    let now = 0;
    const answer = (report) => {
      if (waiting.length > 0) editor.take(waiting.shift());
      draw();
      if (report) predictor.ready(editor.forecast, waiting.length, now);
    };
    for (const step of steps) {
      if (step === "pause") now += 200;
      else if (step === "draw" || step === "report") answer(step === "report");
      else {
        const before = screen.text();
        waiting.push(step);
        future.take(step);
        history.push([future.row, future.column]);
        if (predictor.input(code(step), now)) assert.deepEqual(shown(now), history.at(-1));
        assert.equal(screen.text(), before);
      }
      if (predictor.reconcile(now) > 0) continue;
      // Never behind Emacs, which would make a letter vanish.
      const since = history.slice(history.length - 1 - waiting.length).map(String);
      assert.ok(since.includes(String(shown(now))), `${shown(now)}`);
    }
    do answer(true); while (waiting.length > 0);
    assert.equal(predictor.overlay(now), undefined);
    assert.equal(predictor.tally.wrong, 0);
  },
);

Deno.test("letters that wait are kept while Emacs answers the ones before them", () => {
  const { predictor, editor, draw, shown } = setUp();
  for (const letter of "xyz") predictor.input(code(letter), 0);
  const all = shown(0);
  assert.match(all[0], /^abc\|onexyz two +\|xyz$/);
  editor.take("x");
  draw();
  assert.deepEqual([predictor.reconcile(1), shown(1)], [0, all]);
  predictor.ready(editor.forecast, 2, 2);
  assert.deepEqual(shown(2), all);
});

Deno.test("a wrong guess holds the screen until the report, but not for long", () => {
  const { predictor, editor, draw, shown } = setUp();
  for (const letter of "xy") predictor.input(code(letter), 0);
  editor.take("f5");
  draw();
  assert.ok(predictor.reconcile(1) > 0);
  assert.deepEqual([predictor.reconcile(100), shown(100)], [0, [editor.row, editor.column]]);
  predictor.ready(editor.forecast, 1, 101);
  assert.equal(predictor.overlay(101), undefined);
  editor.take("y");
  draw();
  predictor.ready(editor.forecast, 0, 102);
  assert.deepEqual(predictor.tally, { typed: 2, early: 2, wrong: 2 });
  assert.equal(predictor.input(code("z"), 103), true);
});

Deno.test("nothing is guessed behind a command, nor just after it, nor without a forecast", () => {
  const { predictor, editor } = setUp();
  predictor.input("f5", 0);
  assert.equal(predictor.input(code("-"), 1), false);
  predictor.ready(editor.forecast, 1, 100);
  assert.equal(predictor.overlay(100), undefined);
  predictor.ready(undefined, 0, 200);
  assert.equal(predictor.input(code("w"), 5000), false);
  predictor.input("f5", 5001);
  predictor.ready(editor.forecast, 0, 5100);
  assert.equal(predictor.input(code("a"), 5400), true);
});

Deno.test("every wrong guess counts, also beyond the text and under one report", () => {
  const { predictor, editor, draw } = setUp();
  for (const letter of "xyz") {
    predictor.input(code(letter), 0);
    editor.take(letter);
  }
  editor.chars.push(..."  hint");
  draw();
  predictor.ready(editor.forecast, 0, 1);
  assert.deepEqual(predictor.tally, { typed: 3, early: 3, wrong: 3 });
});

/** Types a key, has the editor take `echo` for it, and gives whether the key was drawn early. */
function typing(more) {
  const { predictor, editor, draw } = setUp();
  let now = 0;
  const report = () => predictor.ready({ ...editor.forecast, ...more }, 0, now);
  report();
  return (key, echo = key) => {
    const isDrawn = predictor.input(code(key), now += 200);
    if (echo) editor.take(echo);
    draw();
    report();
    return isDrawn;
  };
}

Deno.test("after a masked character nothing is drawn until a letter has appeared", () => {
  const type = typing();
  assert.equal(type("%", "*"), true);
  assert.deepEqual([type("b", "*"), type("*"), type("left"), type("c", "*")], Array(4).fill(false));
  assert.deepEqual([type("d"), type("e")], [false, true]);
});

Deno.test("proof is a letter that has appeared, and lasts until the next command", () => {
  const type = typing({ needsProof: true });
  assert.deepEqual([type("a", ""), type(" "), type("b"), type("c")], [false, false, false, true]);
  assert.deepEqual([type("f5"), type("d"), type("e")], [false, false, true]);
});

Deno.test("a program's echo is waited for, but not for ever", () => {
  const { predictor, editor, draw, shown } = setUp();
  const report = (now) =>
    predictor.ready({ ...editor.forecast, needsProof: true, echoesLater: true }, 0, now);
  report(0);
  predictor.input(code("a"), 0);
  report(5);
  assert.equal(predictor.input(code("b"), 10), false);
  report(15);
  editor.take("a");
  draw();
  report(100);
  assert.match(shown(100)[0], /\|oneab two/);
  predictor.ready(undefined, 0, 110);
  assert.match(shown(110)[0], /\|oneab two/);
  const end = predictor.changesAt(predictor.overdueAt);
  predictor.expire(end);
  assert.match(shown(end)[0], /\|onea two/);
  assert.equal(predictor.input(code("c"), end), false);
  assert.deepEqual(predictor.tally, { typed: 3, early: 1, wrong: 1 });
});

Deno.test("nothing is drawn on a row that a child frame covers", () => {
  assert.equal(typing({ coveredRows: [2] })("a"), true);
  assert.equal(typing({ coveredRows: [1, 2] })("a"), false);
});

Deno.test("a guess that waits long is marked, and only the guess", () => {
  const { predictor } = setUp();
  predictor.input(code("x"), 0);
  const underlined = (now) =>
    [...predictor.overlay(now).cells].flatMap((word, at) =>
      at % WORDS_PER_CELL === 1 && word & FOREGROUND.underline ? [(at - 1) / WORDS_PER_CELL] : []
    );
  assert.deepEqual([underlined(10), underlined(predictor.overdueAt)], [[], [LEFT + 3]]);
});

property(
  "no forecast, however wrong, makes a guess reach outside its window or fail",
  fc.array(fc.integer({ min: -70, max: 70 }), { minLength: 6, maxLength: 6 }),
  fc.array(key),
  ([left, right, before, after, erasable, tail], keys) => {
    const { screen, predictor, editor } = setUp();
    predictor.ready({ ...editor.forecast, left, right, before, after, erasable, tail }, 0, 0);
    for (const one of keys) predictor.input(code(one), 0);
    const outside = (cells) =>
      [...cells].filter((_, at) => at < left * WORDS_PER_CELL || at >= right * WORDS_PER_CELL);
    const { cells = screen.cells(1) } = predictor.overlay(0) ?? {};
    assert.deepEqual(outside(cells), outside(screen.cells(1)));
  },
);
