import { utf8 } from "../base/bytes.ts";
import { decodeText } from "../base/text-decoding.ts";
import { cString } from "../posix/libc.ts";
import { libX11, pointerIn, terminatedBytesAt, xlib } from "./xlib.ts";

/** Lends `use` a look-up by full name and class in the resources; a later line beats an earlier. */
export function withResources<T>(
  text: string,
  use: (lookUp: (name: string, className: string) => string | undefined) => T,
): T {
  libX11.open();
  xlib.XrmInitialize();
  const database = xlib.XrmGetStringDatabase(utf8(`${text}\n\0`));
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
      // Octal escapes in a value may spell Latin-1 as well as UTF-8.
      return found ? decodeText(terminatedBytesAt(pointerIn(value, 1))) : undefined;
    });
  } finally {
    xlib.XrmDestroyDatabase(database);
  }
}
