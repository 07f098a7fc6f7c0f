import { sameData } from "../../src/base/data.ts";
import { parseXSettings } from "../../src/x11/xsettings.ts";
import { assert, fc, property } from "../support/fakes.ts";
import { xsettingsBytes } from "../support/xsettings.ts";

const DESKTOP = {
  "Net/ThemeName": "Adwaita",
  "Gtk/Color": [1, 2, 3, 4],
  "Xft/DPI": 147_500,
  "Xft/Antialias": 1,
  "Xft/Hinting": 0,
  "Xft/HintStyle": "hintslight",
  "Xft/RGBA": "none",
  "Xft/lcdfilter": "lcdlight",
  "Net/DoubleClickTime": 250,
  "Net/DoubleClickDistance": 0,
};
const NONE = parseXSettings(xsettingsBytes({}));

Deno.test("settings are read in either byte order", () => {
  for (const isLittle of [true, false]) {
    assert.deepEqual(parseXSettings(xsettingsBytes(DESKTOP, isLittle)), {
      dpi: 144,
      doubleClickMs: 250,
      doubleClickPixels: 0,
      rendering: { antialias: true, hinting: false, hintstyle: 1, rgba: 5, lcdfilter: 2 },
    });
  }
});

Deno.test("a default, a wrong type and an unknown word count as not set", () => {
  const odd = { "Xft/DPI": -1, "Xft/Hinting": -1, "Xft/RGBA": "x", "Net/DoubleClickTime": "250" };
  assert.deepEqual(parseXSettings(xsettingsBytes(odd)), NONE);
});

Deno.test("a property that is cut short anywhere counts as empty", () => {
  const whole = xsettingsBytes(DESKTOP);
  for (let length = 0; length < whole.length; length++) {
    assert.ok(sameData(parseXSettings(whole.subarray(0, length)), NONE), `${length} bytes`);
  }
});

property("no damage makes the reader throw", fc.nat(), fc.nat(255), (at, byte) => {
  const whole = xsettingsBytes(DESKTOP);
  parseXSettings(whole.with(at % whole.length, byte));
});
