import { rawBytes, rawText } from "../base/raw-text.ts";
import type { Dropped } from "./events.ts";

/** Unlike decodeURIComponent, this puts up with a stray percent sign. */
function percentDecoded(text: string): string {
  const bytes = text.split(/(%[\da-f]{2})/i).flatMap((piece, index) =>
    index % 2 === 1 ? [parseInt(piece.slice(1), 16)] : [...rawBytes(piece)]
  );
  return rawText(Uint8Array.from(bytes));
}

/** The local files in a text/uri-list, as raw text; failing any, its addresses. */
export function parseUriList(list: string, hostname: string): Dropped {
  const uris = list.split(/[\r\n\0]+/).filter((line) => line !== "" && !line.startsWith("#"));
  const files = uris.flatMap((uri) => {
    const [, host = "", path] = /^file:(?:\/\/([^/]*))?(\/.*)$/.exec(uri) ?? [];
    return path !== undefined && ["", "localhost", hostname].includes(host)
      ? [percentDecoded(path)]
      : [];
  });
  return files.length > 0 ? { files } : { text: uris.join("\n") };
}
