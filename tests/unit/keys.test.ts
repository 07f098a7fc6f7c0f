import { readSexp } from "../../src/base/sexp.ts";
import { KeySpellingError, parseKeys } from "../../src/input/kbd.ts";
import { Keymap } from "../../src/input/keymap.ts";
import { ALT, CONTROL, describeKey, HYPER, META, SHIFT, SUPER } from "../../src/input/keys.ts";
import { FUNCTION_KEY_NAMES, XK } from "../../src/input/keysyms.ts";
import { lookupState, modifierMasks, modifiersOf } from "../../src/input/modifiers.ts";
import { ClickCounter } from "../../src/input/mouse.ts";
import { translate } from "../../src/input/translate.ts";
import { assert, fc, property } from "../support/fakes.ts";

const SPELLINGS = [
  "C-x C-s",
  "C-M-a",
  "M-C-a",
  "C-S-a",
  "S-a",
  "C-%",
  "C-@",
  "C-?",
  "C-SPC",
  "M-RET",
  "<RET>",
  "C-<SPC>",
  "TAB",
  "NUL",
  "LFD",
  "ESC x",
  "DEL",
  "<f5>",
  "<C-f5>",
  "C-<f5>",
  "C-M-<up>",
  "H-s-é",
  "A-x",
  "^A",
  "M-^A",
  "\\101",
  "C-\\101",
  "M-123",
  "M--1",
  "3*ab",
  "2*C-f",
  "abc def",
  "<",
  ">",
  "<>",
  "C--",
  "C-<",
  "-",
  "<<ignore>>",
  "a ;; comment\nb",
  "a REM b",
  "<mouse-8>",
  "<as df>",
  "日本",
  "C-😀",
];

Deno.test("every spelling means what it means to kbd", () => {
  const program = `(dolist (spelling command-line-args-left)
    (prin1 (vconcat (mapcar (lambda (key) (if (symbolp key) (symbol-name key) key)) (read-kbd-macro (substring spelling 1) t)))) (terpri))`;
  const args = [
    "-Q",
    "--batch",
    "--eval",
    `(progn ${program} (kill-emacs))`,
    ...SPELLINGS.map((one) => `=${one}`),
  ];
  const { stdout } = new Deno.Command("emacs", { args, env: { LC_ALL: "C.UTF-8" } }).outputSync();
  const wanted = new TextDecoder().decode(stdout).trim().split("\n").map(readSexp);
  assert.deepEqual(
    SPELLINGS.map((one) => [one, parseKeys(one)]),
    SPELLINGS.map((one, index) => [one, wanted[index]]),
  );
});

const modifierMix = fc.subarray([ALT, CONTROL, HYPER, META, SHIFT, SUPER]).map((bits) =>
  bits.reduce((a, b) => a | b, 0)
);
const keysym = fc.oneof(
  fc.integer({ min: 32, max: 126 }),
  fc.integer({ min: 0xa1, max: 0xff }),
  fc.constantFrom(...FUNCTION_KEY_NAMES.keys()),
);

property(
  "any key that can be pressed is spelt in a way that reads back as itself",
  keysym,
  modifierMix,
  (keysym, modifiers) => {
    const [key] = translate({ keysym, text: "", modifiers });
    assert.deepEqual(parseKeys(describeKey(key)), [key]);
  },
);

property(
  "any text is either keys or a spelling error",
  fc.string({ unit: fc.constantFrom(..."CM-<>^\\*019 af;😀") }),
  (text) => {
    try {
      assert.ok(parseKeys(text).every((key) => typeof key === "string" || key >= 0));
    } catch (error) {
      assert.ok(error instanceof KeySpellingError, error);
    }
  },
);

Deno.test("key presses become the events of graphical Emacs", () => {
  const cases = [
    [0x61, "a", CONTROL, "C-a"],
    [0x41, "A", CONTROL, "C-a"],
    [0x41, "A", CONTROL | SHIFT, "C-S-a"],
    [0x67, "g", CONTROL | SHIFT, "C-g"],
    [0x61, "a", META | SHIFT, "M-A"],
    [0x25, "%", CONTROL | SHIFT, "C-%"],
    [0x20, " ", SHIFT, "S-SPC"],
    [0x5b, "[", CONTROL, "ESC"],
    [0x6c6, "ф", CONTROL, "C-ф"],
    [0x10020ac, "€", 0, "€"],
    [0xff0d, "\r", META | SHIFT, "M-S-<return>"],
    [0xffab, "+", 0, "<kp-add>"],
    [0, "日本", 0, "日 本"],
    [XK.Shift_L, "", 0, ""],
  ];
  for (const [keysym, text, modifiers, wanted] of cases) {
    assert.equal(translate({ keysym, text, modifiers }).map(describeKey).join(" "), wanted);
  }
  assert.deepEqual(
    translate({ keysym: 0x1008ff26, keysymName: "XF86Back", text: "", modifiers: SUPER }),
    ["s-XF86Back"],
  );
});

Deno.test("the modifier map is read by Emacs's rules", () => {
  const masks = (...rows) => modifierMasks([[], [], [], ...rows]);
  const usual = masks([XK.Alt_L, XK.Meta_L], [XK.Num_Lock], [], [XK.Super_L, XK.Hyper_L], [
    XK.ISO_Level3_Shift,
  ]);
  assert.deepEqual(usual, { meta: 8, alt: 0, super: 64, hyper: 0, numLock: 16 });
  assert.equal(masks([XK.Alt_L]).meta, 8);
  const all = masks([XK.Alt_L], [XK.Meta_L], [XK.Hyper_L]);
  assert.equal(modifiersOf(8 | 16 | 32, all), ALT | META | HYPER);
  assert.equal(lookupState(0x2000 | 128 | 64 | 8 | 4 | 1, usual), 0x2000 | 128 | 1);
});

Deno.test("a keymap matches sequences, and passes on in order what does not match", () => {
  const keymap = new Keymap(
    ["C-c s", "RET", "ESC x", "S-q"].map((spelling) => [parseKeys(spelling), spelling]),
  );
  const out = [];
  for (const key of parseKeys("C-c s a C-c <return> <return> M-x Q")) {
    keymap.feed(key, (one) => out.push(describeKey(one)), (target) => out.push(`[${target}]`));
  }
  assert.equal(out.join(" "), "[C-c s] a C-c <return> [RET] [ESC x] [S-q]");
});

Deno.test("clicks count up only with one button, close in time and place", () => {
  const counter = new ClickCounter();
  const presses = [[1, 0, 0xffffff00], [1, 2, 10], [1, 2, 300], [1, 9, 310], [1, 9, 800], [
    3,
    9,
    810,
  ]];
  assert.deepEqual(
    presses.map(([button, x, time]) =>
      counter.count(button, { x, y: 0 }, time, { milliseconds: 400, pixels: 4 })
    ),
    [1, 2, 3, 1, 1, 1],
  );
});
