// To Linux an argument, a variable or a file's name is any bytes. In a string, each byte that is
// not part of valid UTF-8 stands as a lone surrogate from U+DC80 to U+DCFF, as in Python.

import { concat, fromLatin1, fromUtf8, latin1, utf8 } from "./bytes.ts";

const STRAY = 0xdc00;
const STRAYS = /([\udc80-\udcff])/u;
const TAIL = "[\\x80-\\xbf]";
/** In Latin-1: a run of characters of UTF-8 beyond ASCII (RFC 3629), or else one stray byte. */
const BEYOND_ASCII = `((?:${
  [
    `[\\xc2-\\xdf]${TAIL}`,
    `(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef]${TAIL})${TAIL}`,
    `(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3]${TAIL})${TAIL}{2}`,
  ].join("|")
}){1,4096})|[\\x80-\\xff]`;

/** Text from which `rawBytes` gives these very bytes back. */
export function rawText(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  if (!text.includes("\ufffd")) return text;
  return fromLatin1(bytes).replace(
    new RegExp(BEYOND_ASCII, "g"),
    (found, valid?: string) =>
      valid ? fromUtf8(latin1(valid)) : String.fromCharCode(STRAY + found.charCodeAt(0)),
  );
}

/** The bytes of an argument or a variable as the user gave it. Any other text gives its UTF-8. */
export function rawBytes(text: string): Uint8Array<ArrayBuffer> {
  if (text.isWellFormed()) return utf8(text);
  const pieces = text.split(STRAYS).map((piece, index) =>
    index % 2 === 0 ? utf8(piece) : Uint8Array.of(piece.charCodeAt(0) - STRAY)
  );
  return concat(pieces).slice();
}
