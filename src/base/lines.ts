import { concat, fromUtf8 } from "./bytes.ts";

const NEWLINE = 10;

/** Cuts a byte stream into UTF-8 lines, however the reads fall. */
export class LineSplitter {
  #pieces: Uint8Array[] = [];
  #length = 0;

  constructor(public limit: number, private readonly onLine: (line: string) => void) {}

  /** Returns false once a line has outgrown the limit; that line is dropped. */
  push(chunk: Uint8Array): boolean {
    let start = 0;
    while (start < chunk.length) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline < 0 ? chunk.length : newline;
      this.#pieces.push(chunk.slice(start, end));
      this.#length += end - start;
      const fits = this.#length <= this.limit;
      if (fits && newline < 0) break;
      const pieces = this.#pieces;
      this.#pieces = [];
      this.#length = 0;
      if (!fits) return false;
      this.onLine(fromUtf8(concat(pieces)));
      start = end + 1;
    }
    return true;
  }
}
