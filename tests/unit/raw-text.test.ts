import { utf8 } from "../../src/base/bytes.ts";
import { rawBytes, rawText } from "../../src/base/raw-text.ts";
import { assert, fc, property } from "../support/fakes.ts";

const AWKWARD = [
  0,
  0x41,
  0x80,
  0xa0,
  0xb2,
  0xbb,
  0xbd,
  0xbf,
  0xc0,
  0xc3,
  0xe0,
  0xed,
  0xef,
  0xf0,
  0xf4,
];

property(
  "any bytes come back from their raw text",
  fc.oneof(fc.uint8Array(), fc.array(fc.constantFrom(...AWKWARD), { size: "medium" })),
  (bytes) => assert.deepEqual([...rawBytes(rawText(Uint8Array.from(bytes)))], [...bytes]),
);

property(
  "valid text reads as itself, also beside a stray byte",
  fc.string({ unit: "binary" }),
  (text) => {
    assert.equal(rawText(utf8(text)), text);
    assert.equal(
      rawText(Uint8Array.of(0xe9, 0x20, ...utf8(`${text}\ufffd`))),
      `\udce9 ${text}\ufffd`,
    );
  },
);
