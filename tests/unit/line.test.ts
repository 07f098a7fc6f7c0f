import { fromLatin1, latin1, utf8 } from "../../src/base/bytes.ts";
import { LineSplitter } from "../../src/base/lines.ts";
import { printSexp, readSexp } from "../../src/base/sexp.ts";
import { asWestern, decodeDocument } from "../../src/base/text-decoding.ts";
import { assert, cutUp, fc, property } from "../support/fakes.ts";

const text = fc.string({ unit: "binary" });
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true),
    fc.double().filter((n) => !Object.is(n, -0)),
    text,
    fc.array(tie("data")),
    fc.dictionary(fc.stringMatching(/^[ -~]+$/), tie("data"), { noNullPrototype: true }),
  ),
}));

property(
  "messages survive printing, being cut anywhere, and reading",
  fc.array(data),
  fc.array(fc.nat()),
  (messages, cuts) => {
    const received = [];
    const lines = new LineSplitter(Infinity, (line) => received.push(readSexp(line)));
    for (
      const piece of cutUp(
        utf8(messages.map((message) => `${printSexp(message)}\n`).join("")),
        cuts,
      )
    ) lines.push(piece);
    assert.deepEqual(received, structuredClone(messages));
  },
);

property(
  "anything else is read or refused, never more",
  fc.string({ unit: fc.constantFrom(...'()[]" \\:a1t.') }),
  (line) => {
    try {
      readSexp(line);
    } catch (error) {
      assert.ok(error instanceof SyntaxError);
    }
  },
);

Deno.test("a line that is too long is refused, however it arrives", () => {
  const lines = [];
  const splitter = new LineSplitter(4, (line) => lines.push(line));
  assert.deepEqual(["abcd\nab", "cd", "e"].map((piece) => splitter.push(utf8(piece))), [
    true,
    true,
    false,
  ]);
  assert.deepEqual(lines, ["abcd"]);
});

Deno.test("a file reads alike in each form that editors save", () => {
  const clean = 'label = "Café €"\nx = 1\n';
  const utf16 = (text, bigEndian) =>
    Uint8Array.from([...text].flatMap((char) => {
      const pair = [char.charCodeAt(0) & 255, char.charCodeAt(0) >> 8];
      return bigEndian ? pair.reverse() : pair;
    }));
  const forms = [
    utf8(`\ufeff${clean}`),
    utf8(clean.replaceAll("\n", "\r\n")),
    utf8(clean.replaceAll("\n", "\r")),
    utf16(`\ufeff${clean}`),
    utf16(`\ufeff${clean}`, true),
    utf16(clean),
    utf16(clean, true),
    latin1(clean.replace("€", "\x80")),
  ];
  for (const bytes of forms) assert.equal(decodeDocument(bytes, asWestern), clean);
  const mixed = Uint8Array.of(...utf8("Tîg"), 0xe4, 13, 10, 13, 0xed, 0xa0, 0x80);
  assert.equal(decodeDocument(mixed, (_, line) => line), "Tîg1\n\n333");
  assert.throws(() => decodeDocument(Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0)), /is UTF-32/);
  assert.throws(() => decodeDocument(Uint8Array.of(0xff, 0xfe, 97, 0, 98)), /damaged UTF-16LE/);
  assert.equal(fromLatin1(Uint8Array.of(0x80, 0xe9)), "\x80é");
});
