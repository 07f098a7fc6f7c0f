import { fromLatin1, fromUtf8 } from "../../src/base/bytes.ts";
import { commandText, typedCommand } from "../../src/emacs/command-text.ts";
import { parseKeys } from "../../src/input/kbd.ts";
import { CONTROL, META, SHIFT } from "../../src/input/keys.ts";
import { XK } from "../../src/input/keysyms.ts";
import { OemacsEncoder } from "../../src/input/oemacs.ts";
import { parseUriList } from "../../src/input/uri-list.ts";
import { xtermEncoder } from "../../src/input/xterm.ts";
import { assert, fc, property } from "../support/fakes.ts";

function table(protocol, decode, cases) {
  const sent = Object.keys(cases).map((
    spelling,
  ) => [spelling, decode(protocol.key(parseKeys(spelling)[0]))]);
  assert.deepEqual(Object.fromEntries(sent), cases);
}

const click = (button, down, more = {}) => ({
  button,
  down,
  column: 18,
  row: 28,
  clicks: 1,
  modifiers: 0,
  time: 0,
  ...more,
});

Deno.test("xterm: keys", () => {
  table(xtermEncoder(() => ({})), fromUtf8, {
    "é": "é",
    "C-a": "\x01",
    "M-x": "\x1bx",
    "C-SPC": "\0",
    "C-/": "\x1f",
    "<return>": "\r",
    "<backspace>": "\x7f",
    "C-<backspace>": "\b",
    "M-<backspace>": "\x1b\x7f",
    "<tab>": "\t",
    "S-<iso-lefttab>": "\x1b[Z",
    "<up>": "\x1b[A",
    "C-S-<left>": "\x1b[1;6D",
    "<kp-home>": "\x1b[H",
    "<f1>": "\x1bOP",
    "M-<f4>": "\x1b[1;3S",
    "<f5>": "\x1b[15~",
    "C-<f12>": "\x1b[24;5~",
    "<delete>": "\x1b[3~",
    "<kp-add>": "+",
    "<kp-enter>": "\r",
    "C-.": ".",
    "<pause>": "",
  });
  table(xtermEncoder(() => ({ applicationCursor: true, modifyOtherKeys: true })), fromUtf8, {
    "<up>": "\x1bOA",
    "C-.": "\x1b[27;5;46~",
    "C-<return>": "\x1b[27;5;13~",
    "S-<return>": "\x1b[27;2;13~",
    "C-a": "\x01",
  });
});

Deno.test("xterm: the mouse is reported only as far as it was asked for", () => {
  const reports = (mouse) => {
    const protocol = xtermEncoder(() => ({ mouse }));
    const all = [
      click(1, true),
      click(3, false, { modifiers: CONTROL }),
      click(5, true),
      click(5, false),
      click(8, true),
    ].map(protocol.button);
    return [...all, protocol.drag({ column: 0, row: 0 }, 1, 0)].map(fromUtf8).join("").replaceAll(
      "\x1b[<",
      " ",
    );
  };
  assert.equal(reports("none"), "");
  assert.equal(reports("drags"), " 0;19;29M 18;19;29m 65;19;29M 128;19;29M 32;1;1M");
});

Deno.test("oemacs: function keys under all eight modifier mixes", () => {
  table(new OemacsEncoder(), fromLatin1, {
    "<f4>": "\x18*dt",
    "S-<f4>": "\x18*dT",
    "C-<f4>": "\x18*d4",
    "C-S-<f4>": "\x18*d\x14",
    "M-<f4>": "\x18*d\xf4",
    "M-S-<f4>": "\x18*d\xd4",
    "C-M-<f4>": "\x18*d\xb4",
    "C-M-S-<f4>": "\x18*d\x94",
    "<undo>": "\x18*dl",
    "C-<f13>": "\x18*a,",
    "<next>": "\x18*or",
    "C-<up>": "\x18*h2",
    "<help>": "\x18*ab",
    "C-<kp-add>": '\x18*g"',
  });
});

Deno.test("oemacs: characters, Meta, composed characters and the six stand-ins", () => {
  const protocol = new OemacsEncoder();
  table(protocol, fromLatin1, {
    "a": "a",
    "M-x": "\xf8",
    "C-M-a": "\x81",
    "C-SPC": "\0",
    "<backspace>": "\x7f",
    "<delete>": "\x7f",
    "M-<return>": "\x8d",
    "ä": "\x11\xe4",
    "¦": "\x11\xa6",
    "€": "",
    "¾": "\x18*br",
    "½": "\x18*hb",
    "¹": "\x18*db",
  });
  assert.equal(fromLatin1(protocol.keysym(XK.ISO_Level3_Shift, 0)), "\x18*cb");
  assert.deepEqual([true, false].map((on) => fromLatin1(protocol.numLock(on))), [
    "\xf8turn-numlock-on\r",
    "\xf8turn-numlock-off\r",
  ]);
});

Deno.test("oemacs: mouse reports have the column before the row, and the time since the last", () => {
  const protocol = new OemacsEncoder();
  const events = [
    click(1, true, { time: 5 }),
    click(1, false, { time: 146 }),
    click(3, true, { time: 20_000, modifiers: SHIFT | CONTROL | META }),
    click(4, true),
  ];
  assert.deepEqual(events.map((event) => fromLatin1(protocol.button(event))), [
    "\x18\0(1 18 28 9999)\r",
    "\x18\0(129 18 28 141)\r",
    "\x18\0(60 18 28 9999)\r",
    "",
  ]);
});

property(
  "a value that is typed into a bare Emacs can press no key of its own",
  fc.jsonValue(),
  (value) => {
    const keys = typedCommand({ command: "(insert value)", value }).slice(1, -1);
    assert.ok(keys.every((key) => key >= 32 && key < 127 && key !== 34));
  },
);

Deno.test("the 1992 protocol gets the command's text, and a value as a string on the same line", () => {
  assert.equal(commandText({ command: "(save-buffer)" }), "(save-buffer)");
  assert.equal(
    commandText({ command: "(insert value)", value: '")\n' }),
    '(let ((value "\\")\\012")) (insert value))',
  );
});

Deno.test("a dropped list gives its local files, or else its text", () => {
  assert.deepEqual(
    parseUriList("# note\r\nfile://me/a%20b\r\nfile:/100%\r\nfile://far/c\r\n", "me"),
    { files: ["/a b", "/100%"] },
  );
  assert.deepEqual(parseUriList("https://example.com/\r\n", "me"), {
    text: "https://example.com/",
  });
});
