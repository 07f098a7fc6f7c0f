const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** The length of the bytes without any incomplete UTF-8 character at their end. */
export function endOfWholeUtf8(bytes: Uint8Array): number {
  const { length } = bytes;
  for (let at = length - 1; at >= length - 3 && bytes[at] >= 0x80; at--) {
    // The leading ones of a character's first byte count its bytes.
    if (bytes[at] >= 0xc0) return at + Math.clz32(~bytes[at] << 24) > length ? at : length;
  }
  return length;
}

/** One byte for each character; a character beyond Latin-1 becomes a question mark. */
export function latin1(text: string): Uint8Array {
  const narrow = text.replace(/[\u0100-\u{10ffff}]/gu, "?");
  const bytes = new Uint8Array(narrow.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = narrow.charCodeAt(at);
  return bytes;
}

export function fromLatin1(bytes: Uint8Array): string {
  // TextDecoder's "latin1" is really Windows-1252, so widen the bytes instead.
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}

export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
