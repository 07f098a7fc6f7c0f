import { concat, utf8 } from "../../base/bytes.ts";
import { asWestern, decodeDocument, encodingOf } from "../../base/text-decoding.ts";

/** A part of the text, by its offsets. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Puts new text, and copies of other parts, in a span's place. */
export interface Splice extends Span {
  readonly pieces?: readonly (string | Span)[];
}

/**
 * A file's bytes, and the text that they are read as. Changes are given in terms of the text, and
 * all other bytes stay: marks, each line's own end, and letters in some legacy encoding.
 */
export class SourceText {
  readonly text: string;
  /** Some bytes are not UTF-8. The encoding is unknown, so only ASCII is safe to add. */
  readonly isLegacy: boolean;
  readonly #encoding: string;

  constructor(readonly bytes: Uint8Array) {
    let isLegacy = false;
    this.text = decodeDocument(bytes, (byte) => (isLegacy = true, asWestern(byte)));
    this.isLegacy = isLegacy;
    this.#encoding = encodingOf(bytes);
  }

  lineStart(at: number): number {
    return at === 0 ? 0 : this.text.lastIndexOf("\n", at - 1) + 1;
  }

  /** Where the next line starts. */
  lineEnd(at: number): number {
    return this.text.indexOf("\n", at) + 1 || this.text.length;
  }

  /** The spaces that start the line. */
  indentAt(at: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(at), at))![0];
  }

  /** The splices must not overlap. */
  spliced(...splices: Splice[]): SourceText {
    const { bytes, text } = this;
    const offsets = this.#byteOffsets();
    const copy = ({ from, to }: Span): Uint8Array => bytes.subarray(offsets[from], offsets[to]);
    const firstEnd = text.indexOf("\n");
    const lineEnd = firstEnd < 0 ? this.#encode("\n") : copy({ from: firstEnd, to: firstEnd + 1 });
    const encode = (added: string): Uint8Array[] =>
      added.split(/(\n)/).map((part) => part === "\n" ? lineEnd : this.#encode(part));
    const chunks = [bytes.subarray(0, offsets[0])];
    let done = 0;
    for (
      const { from, to, pieces = [] } of splices.toSorted((a, b) => a.from - b.from || a.to - b.to)
    ) {
      chunks.push(copy({ from: done, to: from }));
      chunks.push(...pieces.flatMap((one) => typeof one === "string" ? encode(one) : [copy(one)]));
      done = to;
    }
    return new SourceText(concat([...chunks, bytes.subarray(offsets[done])]));
  }

  #encode(text: string): Uint8Array {
    if (this.#encoding === "UTF-8") return utf8(text);
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) {
      view.setUint16(2 * at, text.charCodeAt(at), this.#encoding === "UTF-16LE");
    }
    return new Uint8Array(view.buffer);
  }

  /** Where each character of the text starts among the bytes, and where the last one ends. */
  #byteOffsets(): Uint32Array {
    const { bytes, text } = this;
    const offsets = new Uint32Array(text.length + 1);
    const encoded = new Map<string, Uint8Array>();
    let [index, at] = [0, 0];
    const skip = (char: string): boolean => {
      if (!encoded.has(char)) encoded.set(char, this.#encode(char));
      const wanted = encoded.get(char)!;
      const isThere = wanted.every((byte, step) => bytes[at + step] === byte);
      if (isThere) at += wanted.length;
      return isThere;
    };
    while (skip("\ufeff"));
    for (const char of text) {
      offsets[index] = at;
      index += char.length;
      if (char === "\n") {
        while (skip("\r"));
        skip("\n");
      } else if (!skip(char)) at++;
    }
    offsets[index] = at;
    return offsets;
  }
}
