function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Our formats begin with ASCII, so UTF-16 without a mark still shows in the first character.
  if (bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    return bytes[0] === 0 ? "utf-16be" : "utf-16le";
  }
  return "utf-8";
}

/** The text of a file in UTF-8, UTF-16 or, failing those, Windows-1252 (which includes Latin-1). */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(hasMark ? 3 : 0));
  }
}

/** The same, with Unix line ends and without the marks that editors leave at either end. */
export function decodeDocument(bytes: Uint8Array): string {
  // deno-lint-ignore no-control-regex
  return decodeText(bytes).replace(/^\ufeff+|\x1a$/g, "").replace(/\r+\n?/g, "\n");
}
