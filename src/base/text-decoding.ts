import { fromLatin1, latin1 } from "./bytes.ts";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Our formats begin with ASCII, so UTF-16 without a mark still shows in the first character.
  if (bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    return bytes[0] === 0 ? "utf-16be" : "utf-16le";
  }
  return "utf-8";
}

const UTF8_RUNS =
  /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;
/** Western text seldom has this many accents in a row; Chinese or Russian in a code page always has. */
const NOT_WESTERN = /[\x80-\xff]{4}/;

/**
 * The text of a file in UTF-8 or UTF-16. Bytes that fit neither are taken for Windows-1252, which
 * includes Latin-1, and `doubt` is told the line if they do not look like it.
 */
export function decodeText(bytes: Uint8Array, doubt?: (line: number) => void): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    const raw = fromLatin1(bytes);
    const isGarbled = (line: string): boolean =>
      NOT_WESTERN.test(line) &&
      line.split(UTF8_RUNS).some((run, index) => index % 2 === 0 && NOT_WESTERN.test(run));
    const garbled = raw.split("\n").findIndex(isGarbled);
    if (garbled >= 0) doubt?.(garbled + 1);
    const decoders = [new TextDecoder("windows-1252"), new TextDecoder()];
    return raw.split(UTF8_RUNS).map((run, index) => decoders[index % 2].decode(latin1(run))).join(
      "",
    );
  }
}

/** The same, with Unix line ends and without the marks that editors leave at either end. */
export function decodeDocument(bytes: Uint8Array, doubt?: (line: number) => void): string {
  // deno-lint-ignore no-control-regex
  return decodeText(bytes, doubt).replace(/^\ufeff+|\x1a$/g, "").replace(/\r+\n?/g, "\n");
}
