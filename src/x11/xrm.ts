import { fromLatin1, utf8 } from "../base/bytes.ts";
import { cString } from "../posix/libc.ts";
import { libX11, pointerIn, terminatedBytesAt, xlib } from "./xlib.ts";

/** A resource's value, and the index of the entry that gave it. */
type Match = { bytes: Uint8Array; entry: number };

/** Builds an Xrm database, in which later entries win, and calls `use` with a look-up in it. */
export function withResources<T>(
  entries: readonly string[],
  use: (lookUp: (name: string, className: string) => Match | undefined) => T,
): T {
  libX11.open();
  xlib.XrmInitialize();
  // Xrm does not say which entry matched, so each value carries its number.
  const numbered = entries.map((entry, index) => entry.replace(":", `:${index} `));
  const database = xlib.XrmGetStringDatabase(utf8(`${numbered.join("\n")}\n\0`));
  try {
    return use((name, className) => {
      const value = new BigUint64Array(2);
      const found = xlib.XrmGetResource(
        database,
        cString(name),
        cString(className),
        new BigUint64Array(1),
        value,
      );
      if (!found) return undefined;
      const bytes = terminatedBytesAt(pointerIn(value, 1));
      const space = bytes.indexOf(0x20);
      const entry = Number(fromLatin1(bytes.subarray(0, space)));
      return { bytes: bytes.slice(space + 1), entry };
    });
  } finally {
    xlib.XrmDestroyDatabase(database);
  }
}
