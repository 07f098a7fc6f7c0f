import { utf8 } from "../../src/base/bytes.ts";
import { rect } from "../../src/graphics/geometry.ts";
import { Painter } from "../../src/terminal/painter.ts";
import { Screen } from "../../src/terminal/screen.ts";
import { Stamps } from "../../src/terminal/stamps.ts";
import { assert, FakeCanvas, typeface } from "../support/fakes.ts";

const ORIGIN = { x: 4, y: 2 };
const STYLE = {
  typeface,
  cell: { width: 8, height: 16 },
  foreground: 0,
  background: 1,
  bold: "bold",
  inverse: "enable",
  underline: "enable",
};

class FakeSheet extends FakeCanvas {
  glyphs = new Map();
  shown = [];
  resize() {}
  glyph({ codePoint }, x, _y, color) {
    this.glyphs.set(x, [String.fromCodePoint(codePoint), color]);
  }
  showAt(area, x, y) {
    this.shown.push([area, x, y]);
  }
}

function screenWith(output) {
  const screen = new Screen({ columns: 10, rows: 3 }, {});
  screen.write(utf8(`\n${output}`));
  return screen;
}

function overlayOf(output) {
  const screen = screenWith(output);
  return { row: screen.cursorRow, column: screen.cursorColumn, cells: screen.cells(1) };
}

function stampsFor(output, style = STYLE) {
  const [window, sheet] = [new FakeSheet(), new FakeSheet()];
  const stamps = new Stamps(window, sheet, screenWith(""), style, ORIGIN);
  stamps.prepare(overlayOf(output));
  return { stamps, window, sheet };
}

Deno.test("a stamp is the letter in its colour, with the cursor after it", () => {
  for (const letter of "!a~") {
    const { stamps, window, sheet } = stampsFor("\x1b[38;2;0;0;7mx");
    const overlay = overlayOf(`\x1b[38;2;0;0;7mx${letter}`);
    assert.ok(stamps.has(overlay));
    stamps.show(overlay);
    const [[from, ...to]] = sheet.shown;
    assert.deepEqual([sheet.glyphs.get(from.x), to], [[letter, 7], [12, 18]]);
    assert.deepEqual(window.shown, [[rect(12, 18, 8, 16), 20, 18]]);
  }
});

Deno.test("there is no stamp for another look, or for what depends on more than the cell", () => {
  const { stamps } = stampsFor("x");
  for (const output of ["é", "字", "\x1b[1mx", "\x1b[41mx"]) {
    assert.equal(stamps.has(overlayOf(output)), false, output);
  }
  assert.equal(stampsFor("\x1b[4mx").stamps.has(overlayOf("\x1b[4mx")), false);
  assert.equal(stampsFor("x", { ...STYLE, ligatures: true }).stamps.has(overlayOf("x")), false);
});

function painterOf(output, area = rect(0, 0, 88, 52)) {
  const canvas = new FakeCanvas();
  const painter = new Painter(canvas, screenWith(output), STYLE, area, ORIGIN);
  painter.paint({ shape: "box" });
  canvas.presented = [];
  return { painter, canvas };
}

Deno.test("a stamp is painted over even if its guess is dropped at once", () => {
  const { painter, canvas } = painterOf("ab");
  assert.ok(painter.yieldsTo(overlayOf("abc")));
  painter.paint({ shape: "box" });
  const [{ x, y, width }] = canvas.presented;
  assert.ok(y === 18 && x <= 20 && x + width >= 36);
});

Deno.test("nothing is stamped where the cursor would look different, or outside the area", () => {
  assert.equal(painterOf("abz\b").painter.yieldsTo(overlayOf("abcz\b")), false);
  assert.equal(painterOf("ab").painter.yieldsTo(overlayOf("abc\x1b[41m \b")), false);
  assert.equal(painterOf("ab").painter.yieldsTo(overlayOf("abcd")), false);
  assert.equal(painterOf("ab", rect(0, 0, 30, 52)).painter.yieldsTo(overlayOf("abc")), false);
});
