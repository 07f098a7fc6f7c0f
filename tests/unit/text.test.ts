import { utf8 } from "../../src/base/bytes.ts";
import { EMPTY, rect } from "../../src/graphics/geometry.ts";
import { Lettering } from "../../src/panel/text.ts";
import { Painter } from "../../src/terminal/painter.ts";
import { Screen } from "../../src/terminal/screen.ts";
import { assert, FakeCanvas, fc, property, typeface } from "../support/fakes.ts";

const lettering = new Lettering(typeface);

function drawn(text) {
  const canvas = new FakeCanvas();
  lettering.drawAt(canvas, text, 0, 0, 0);
  return canvas.text;
}

Deno.test("the panel's text is drawn in the order in which it is read", () => {
  assert.equal(drawn("אבג דה"), "הד גבא");
  assert.equal(drawn("go אב 12 גד now"), "go דג 12 בא now");
  assert.equal(drawn("אב (x) 😀 גד"), "דג 😀 (x) בא");
});

Deno.test("the caret, a click and a selection follow the text's direction", () => {
  const text = "ab אבג";
  assert.deepEqual([0, 2, 4, 6].map((at) => lettering.xOf(text, at)), [0, 16, 40, 24]);
  assert.deepEqual([1, 25, 41].map((x) => lettering.positionAt(text, x)), [0, 6, 4]);
  assert.deepEqual(lettering.spans(text, 2, 4), [[16, 24], [40, 48]]);
});

const mixed = fc.array(fc.constantFrom("a", " ", "1", "א", "ع", "e\u0301", "👩‍🚀", "(", "\u200f"))
  .map((pieces) => pieces.join(""));

property("wrapped lines hold all of the text, and fit", mixed, (text) => {
  const lines = lettering.lines(text, 40).map(({ start, end }) => text.slice(start, end));
  assert.equal(lines.join(""), text);
  assert.ok(lines.every((line) => lettering.width(line.trimEnd()) <= 40));
});

Deno.test("each style and colour of underline is drawn, also when nothing else changes", () => {
  const screen = new Screen({ columns: 10, rows: 4 }, {});
  const canvas = new FakeCanvas();
  const cell = { width: 8, height: 16 };
  const style = { typeface, cell, foreground: 1, background: 2, underline: "enable" };
  const painter = new Painter(canvas, screen, style, rect(0, 0, 80, 64), EMPTY);
  const lines = (attributes) => {
    const fills = [];
    canvas.fill = (...fill) => fill[4] !== 2 && fills.push(fill);
    screen.write(utf8(`\x1b[H\x1b[${attributes}mab\x1b[m`));
    painter.paint({ shape: "none" });
    return fills;
  };
  const styles = [1, 2, 3, 4, 5].map((number) => lines(`4:${number}`));
  assert.equal(new Set(styles.map(String)).size, 5);
  assert.ok(styles.flat().every(([x, y, width, height]) => x + width <= 16 && y + height <= 16));
  assert.deepEqual(lines("4"), styles[0]);
  assert.deepEqual(lines("4:3;58:2::255:0:9"), styles[2].map((fill) => fill.with(4, 0xff0009)));
});
