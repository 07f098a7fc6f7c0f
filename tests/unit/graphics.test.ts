import { contrast, parseNumericColor } from "../../src/graphics/color.ts";
import { parseIconFile } from "../../src/graphics/icon-file.ts";
import { derivePalette } from "../../src/panel/palette.ts";
import { assert, fc, property } from "../support/fakes.ts";

const color = fc.nat(0xffffff);

property(
  "whatever the theme, enabled text has a contrast of 4.5 on every fill",
  color,
  color,
  color,
  fc.option(color, { nil: undefined }),
  (foreground, background, accent, chosen) => {
    const palette = derivePalette({ foreground, background, accent }, { background: chosen });
    for (const ink of ["text", "muted", "accent", "error"]) {
      for (const fill of ["surface", "raised", "hover", "pressed", "selected", "field"]) {
        assert.ok(contrast(palette[ink], palette[fill]) >= 4.5, `${ink} on ${fill}`);
      }
    }
  },
);

Deno.test("numeric colours are read in each of X's forms", () => {
  assert.deepEqual(
    ["#f80", "#FF8800", "#ffff88880000", "rgb:f/88/0", "#ff88", "red"].map(parseNumericColor),
    [0xff8800, 0xff8800, 0xff8800, 0xff8800, undefined, undefined],
  );
});

const bitmap = fc.integer({ min: 1, max: 40 }).chain((width) =>
  fc.array(fc.array(fc.boolean(), { minLength: width, maxLength: width }), {
    minLength: 1,
    maxLength: 5,
  })
);

function words(rows, bits, bitOf) {
  return rows.flatMap((row) =>
    Array.from(
      { length: Math.ceil(row.length / bits) },
      (_, word) =>
        `0x${
          row.slice(word * bits, (word + 1) * bits).reduce(
            (sum, on, x) => sum | (on ? 1 << bitOf(x) : 0),
            0,
          ).toString(16)
        }`,
    )
  );
}

property("a picture reads back from either icon format", bitmap, (rows) => {
  const [width, height] = [rows[0].length, rows.length];
  const xbm = `#define a_width ${width}\n#define a_height ${height}\nstatic char a_bits[] = {${
    words(rows, 8, (x) => x)
  }};`;
  const sun =
    `/* Format_version=1, Width=${width}, Height=${height}, Depth=1, Valid_bits_per_item=16\n */\n${
      words(rows, 16, (x) => 15 - x)
    }`;
  for (const text of [xbm, sun]) {
    assert.deepEqual(parseIconFile(text).pixels.map((pixel) => pixel === 0xff000000), rows.flat());
  }
});

Deno.test("a bad icon file says what is wrong with it", () => {
  assert.throws(() => parseIconFile("GIF89a"), /neither a Sun icon nor an X bitmap/);
  assert.throws(
    () => parseIconFile("/* Format_version=1 */ 0x1"),
    /has 1 numbers, and its size needs 256/,
  );
  assert.throws(() => parseIconFile("#define a_width 99999\n#define a_height 1"), /from 1 to 512/);
});
