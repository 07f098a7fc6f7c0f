import { utf8 } from "../../src/base/bytes.ts";
import { rect } from "../../src/graphics/geometry.ts";
import { Pacer } from "../../src/terminal/pacer.ts";
import { Painter } from "../../src/terminal/painter.ts";
import { BACKGROUND, COLOR, CONTENT, FOREGROUND, Screen } from "../../src/terminal/screen.ts";
import { Widths } from "../../src/terminal/widths.ts";
import { assert, cutUp, FakeCanvas, fc, property, typeface } from "../support/fakes.ts";

function screenOf(columns, rows, heard = []) {
  const note = (name) => (detail) => heard.push(detail ?? name);
  return new Screen({ columns, rows }, {
    bell: note("bell"),
    flash: note("flash"),
    title: note(),
    query: note(),
  });
}

Deno.test("the private parts of @xterm/headless are as this version has them", () => {
  const screen = screenOf(10, 5);
  screen.markClean();
  screen.write(utf8("\x1b[?25l\x1b[3;1H\x1b[1;3;4;7;38;2;1;2;3m日e\u0301"));
  const [content, foreground, background] = screen.cells(2);
  assert.deepEqual([content & CONTENT.codePoint, content >>> CONTENT.widthShift], [0x65e5, 2]);
  assert.equal(
    foreground,
    COLOR.direct | 0x010203 | FOREGROUND.bold | FOREGROUND.underline | FOREGROUND.inverse,
  );
  assert.ok(background & BACKGROUND.italic);
  assert.ok(screen.cells(2)[6] & CONTENT.combined);
  assert.deepEqual([
    screen.cluster(2, 2),
    screen.cursorColumn,
    screen.cursorRow,
    screen.cursorHidden,
    screen.lastDirty,
  ], ["e\u0301", 3, 2, true, 2]);
});

Deno.test("cells advance by the widths that Emacs gave", () => {
  const screen = screenOf(10, 1);
  screen.useWidths(new Widths([0xe9, 0xe9, 2, 0x200d, 0x200d, 0, 0x65e5, 0x65e5, 1]));
  screen.write(utf8("é\x1b[1m\u200d日"));
  assert.equal(screen.cursorColumn, 3);
});

Deno.test("only bells, titles and three fixed questions get out of the screen", () => {
  const heard = [];
  screenOf(10, 2, heard).write(
    utf8("\x07\x1b]2;T\x07\x1b[>0c\x1b]11;?\x07\x1b[6n\x1b]52;c;?\x07\x1b[21t"),
  );
  assert.deepEqual(heard, ["secondary", "background", "bell", "T"]);
});

for (const { name } of Deno.readDirSync("tests/fixtures")) {
  if (!name.endsWith(".pty")) continue;
  const recording = Deno.readFileSync(`tests/fixtures/${name}`);
  const snapshot = Deno.readTextFileSync(`tests/fixtures/${name.replace(".pty", ".txt")}`);
  property(
    `the recording ${name} gives its snapshot wherever it is cut`,
    fc.array(fc.nat(), { maxLength: 40 }),
    (cuts) => {
      const screen = screenOf(60, 16);
      for (const piece of cutUp(recording, cuts)) screen.write(piece);
      assert.equal(`${screen.text()}\n`, snapshot);
    },
  );
}

Deno.test("a character is whole at whichever of its bytes the output is cut", () => {
  const text = "é—…\u4e00\u{1f000}\u{20000}x";
  const bytes = utf8(text);
  for (let at = 0; at < bytes.length; at++) {
    const screen = screenOf(20, 1);
    for (const piece of cutUp(bytes, [at, at + 1])) screen.write(piece);
    assert.equal(screen.text(), text, `cut at ${at}`);
  }
});

Deno.test("the screen knows whether all its text is ASCII", () => {
  for (
    const [text, isAscii] of [["\x1b[31ma~", true], ["é", false], ["字", false], ["e\u0301", false]]
  ) {
    const screen = screenOf(10, 3);
    screen.write(utf8(`\x1b[3;8H${text}`));
    assert.equal(screen.isAscii, isAscii, text);
  }
});

function painted(text) {
  const [screen, canvas] = [screenOf(20, 10), new FakeCanvas()];
  const style = {
    typeface,
    cell: { width: 8, height: 16 },
    foreground: 0,
    background: 1,
    bold: "bold",
    inverse: "enable",
    underline: "enable",
  };
  const painter = new Painter(canvas, screen, style, rect(0, 0, 160, 160), { x: 0, y: 0 });
  const show = (output) => {
    Object.assign(canvas, new FakeCanvas());
    screen.write(utf8(output));
    painter.paint({ shape: "none" });
    return canvas;
  };
  show(text);
  return show;
}

const lines = (first) =>
  `\x1b[H${Array.from({ length: 10 }, (_, row) => `line${first + row}\x1b[K`).join("\r\n")}`;

Deno.test("only what changed is painted", () => {
  const show = painted(lines(0));
  assert.deepEqual(show(lines(0)).presented, []);
  assert.deepEqual(show("\x1b[4;11Hx").presented, [rect(72, 48, 32, 16)]);
});

Deno.test("rows that have moved are copied, and only the new one is drawn", () => {
  const { shifts, text } = painted(lines(0))(lines(1));
  assert.deepEqual([shifts, text], [[-16], "ine10"]);
});

Deno.test("an echo is painted at once, half a frame waits, and a flood is painted at a steady rate", () => {
  const pacer = new Pacer();
  pacer.painted(0);
  pacer.typed();
  pacer.received(20, 1);
  assert.ok(pacer.delay(1, true) > 0);
  assert.equal(pacer.delay(1, false), 0);
  const paints = [];
  for (let now = 1; now < 100; now++) {
    pacer.received(4000, now);
    if (pacer.delay(now, false) <= 0) paints.push(now), pacer.painted(now);
  }
  assert.deepEqual(paints, [25, 50, 75]);
});

const EXTREME = fc.constantFrom("", "0", "1", "7", "65536", "2000000000", "99999999999999999999");
const finals = (letters) => fc.constantFrom(...letters);
const LETTERS = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ`abcdefghijklmnopqrstuvwxyz{|}~";
const anyOutput = fc.array(
  fc.oneof(
    fc.tuple(
      finals(["", "", "", "?", ">"]),
      fc.array(EXTREME, { maxLength: 3 }),
      finals(["", "", "", " ", "'", "$"]),
      finals(LETTERS),
    )
      .map(([prefix, numbers, between, final]) =>
        `\x1b[${prefix}${numbers.join(";")}${between}${final}`
      ),
    fc.tuple(finals("x日\u0301\u200d\u{e0001}\t\n\b\x07"), finals([1, 3, 5000]))
      .map(([text, times]) => text.repeat(times)),
    finals([..."78DEHMc", "#8", "[?1049h", "[?1049l", "]0;title\x07", "P$q\x1b\\"]).map((rest) =>
      `\x1b${rest}`
    ),
    fc.string({ unit: "binary" }),
  ),
  { maxLength: 60, size: "max" },
);

// Left to itself, the package would take hours over these numbers, or overflow the stack.
property(
  "any output leaves a screen of its size, with cells of bounded length",
  anyOutput,
  (pieces) => {
    let bells = 0;
    const listener = new Proxy({ bell: () => bells++ }, {
      get: (own, name) => own[name] ?? (() => {}),
    });
    const screen = new Screen({ columns: 20, rows: 6 }, listener);
    screen.useWidths(new Widths([0x301, 0x301, 0, 0x200d, 0x200d, 0, 0x65e5, 0x65e5, 2]));
    for (const piece of pieces) screen.write(utf8(piece));
    assert.ok(bells <= pieces.length);
    assert.equal(screen.text().split("\n").length, 6);
    for (let row = 0; row < 6; row++) {
      for (let column = 0; column < 20; column++) {
        assert.ok(
          screen.cluster(row, column).length < 70,
        );
      }
    }
  },
);

Deno.test("a huge count does what a count of the screen's size does", () => {
  const after = (output) => {
    const screen = new Screen({ columns: 20, rows: 6 }, {});
    screen.write(utf8(`one\r\ntwo\r\nthree\x1b[2;2H${output}`));
    return [screen.text(), screen.cursorColumn];
  };
  for (const final of "LMSTIZ@PX") {
    assert.deepEqual(after(`\x1b[2000000000${final}`), after(`\x1b[20${final}`), final);
  }
  assert.equal(after("\x1b[2000000000L")[0].trim(), "one");
});
