import { fromLatin1, fromUtf8, latin1 } from "./bytes.ts";
import { UserError } from "./errors.ts";

/** Decodes one byte that is not valid UTF-8. This is a guess, since files name no encoding. */
export type LegacyReader = (byte: number, line: number) => string;

export const LEGACY_WARNING =
  "this is not UTF-8, and was read as Windows-1252; save the file as UTF-8";

let western: string | undefined;

/** Windows-1252, which includes Latin-1. */
export function asWestern(byte: number): string {
  western ??= new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, n) => n));
  return western[byte];
}

export function encodingOf(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 4).toHex();
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) return "UTF-32";
  if (start.startsWith("fffe")) return "UTF-16LE";
  if (start.startsWith("feff")) return "UTF-16BE";
  // Our formats begin with ASCII, so UTF-16 without a mark still shows in the first character.
  if (bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    return bytes[0] === 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return "UTF-8";
}

const TAIL = "[\\x80-\\xbf]";
const UTF8_CHARACTER = [
  `[\\xc2-\\xdf]${TAIL}`,
  `(?!\\xe0[\\x80-\\x9f]|\\xed[\\xa0-\\xbf])[\\xe0-\\xef]${TAIL}{2}`,
  `(?!\\xf0[\\x80-\\x8f]|\\xf4[\\x90-\\xbf])[\\xf0-\\xf4]${TAIL}{3}`,
].join("|");
const PIECE = new RegExp(`(\\r+\\n?|\\n)|(${UTF8_CHARACTER})|[\\x80-\\xff]`, "g");

/** UTF-8, with `readLegacy` for each byte that is not. */
export function decodeUtf8(bytes: Uint8Array, readLegacy: LegacyReader): string {
  const text = fromUtf8(bytes);
  if (!text.includes("\ufffd")) return text;
  let line = 1;
  return fromLatin1(bytes).replace(PIECE, (piece, lineEnd?: string, character?: string) => {
    if (character !== undefined) return fromUtf8(latin1(character));
    if (lineEnd === undefined) return readLegacy(piece.charCodeAt(0), line);
    line++;
    return lineEnd;
  });
}

function decodeWide(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const what = encoding === "UTF-32" ? encoding : `damaged ${encoding}`;
    throw new UserError(`it is ${what}, or not text; save it as UTF-8`);
  }
}

/**
 * Decodes UTF-8 or UTF-16, makes the line ends Unix's, and drops a byte-order mark or a final
 * Control-Z. Throws a UserError for UTF-32 or damaged UTF-16.
 */
export function decodeDocument(bytes: Uint8Array, readLegacy: LegacyReader): string {
  const encoding = encodingOf(bytes);
  const text = encoding === "UTF-8" ? decodeUtf8(bytes, readLegacy) : decodeWide(bytes, encoding);
  // deno-lint-ignore no-control-regex
  return text.replace(/^\ufeff+|\x1a$/g, "").replace(/\r+\n?/g, "\n");
}
