// To Linux an argument, a variable or a file's name is any bytes. In a string, each byte that is
// not part of valid UTF-8 stands as a lone surrogate from U+DC80 to U+DCFF, as in Python.

import { concat, utf8 } from "./bytes.ts";
import { decodeUtf8 } from "./text-decoding.ts";

const STRAY = 0xdc00;
const STRAYS = /([\udc80-\udcff])/u;

/** Text from which `rawBytes` gives these very bytes back. */
export function rawText(bytes: Uint8Array): string {
  return decodeUtf8(bytes, (byte) => String.fromCharCode(STRAY + byte));
}

/** The bytes of an argument or a variable as the user gave it. Any other text gives its UTF-8. */
export function rawBytes(text: string): Uint8Array<ArrayBuffer> {
  if (text.isWellFormed()) return utf8(text);
  const pieces = text.split(STRAYS).map((piece, index) =>
    index % 2 === 0 ? utf8(piece) : Uint8Array.of(piece.charCodeAt(0) - STRAY)
  );
  return concat(pieces).slice();
}
