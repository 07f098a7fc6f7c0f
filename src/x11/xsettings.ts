// XSETTINGS is how GNOME, Xfce and others publish their settings: see freedesktop.org's
// "XSETTINGS protocol". This file reads the property, and xsettings-manager.ts fetches it.

import { fromLatin1 } from "../base/bytes.ts";

/** What we take from the desktop's settings. Any may be missing, or out of range. */
export interface XSettings {
  readonly dpi?: number;
  readonly doubleClickMs?: number;
  readonly doubleClickPixels?: number;
  /** Properties of a fontconfig pattern. */
  readonly rendering?: Readonly<Record<string, number | boolean | undefined>>;
}

const [INTEGER, STRING, COLOR] = [0, 1, 2];

/** The words for a property, in the order of fontconfig's numbers for them. */
const HINT_STYLES = ["hintnone", "hintslight", "hintmedium", "hintfull"];
const SUBPIXEL_ORDERS = ["unknown", "rgb", "bgr", "vrgb", "vbgr", "none"];
const LCD_FILTERS = ["lcdnone", "lcddefault", "lcdlight", "lcdlegacy"];

/** The integers and strings by name. Throws a RangeError if the property is malformed. */
function valuesIn(bytes: Uint8Array): Map<string, number | string> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint8(0) > 1) throw new RangeError("no byte order");
  const isLittle = view.getUint8(0) === 0;
  let at = 12;
  const skip = (length: number): number => {
    const start = at;
    if ((at += Math.ceil(length / 4) * 4) > bytes.length) throw new RangeError("cut short");
    return start;
  };
  const text = (length: number): string =>
    fromLatin1(bytes.subarray(skip(length)).subarray(0, length));
  const values = new Map<string, number | string>();
  for (let left = view.getUint32(8, isLittle); left > 0; left--) {
    const head = skip(4);
    const [type, name] = [bytes[head], text(view.getUint16(head + 2, isLittle))];
    // The serial number of its last change.
    skip(4);
    if (type === INTEGER) values.set(name, view.getInt32(skip(4), isLittle));
    else if (type === STRING) values.set(name, text(view.getUint32(skip(4), isLittle)));
    else if (type === COLOR) skip(8);
    else throw new RangeError("unknown type");
  }
  return values;
}

/** A malformed property counts as empty: it is another program's mistake, which no user can mend. */
export function parseXSettings(bytes: Uint8Array): XSettings {
  let values = new Map<string, number | string>();
  try {
    values = valuesIn(bytes);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  // -1 asks for the default.
  const number = (name: string): number | undefined => {
    const value = values.get(name);
    return typeof value === "number" && value >= 0 ? value : undefined;
  };
  const flag = (name: string): boolean | undefined =>
    number(name) === undefined ? undefined : number(name) !== 0;
  const choice = (name: string, words: readonly string[]): number | undefined => {
    const index = words.findIndex((word) => word === values.get(name));
    return index < 0 ? undefined : index;
  };
  const dpi = number("Xft/DPI");
  return {
    dpi: dpi && Math.round(dpi / 1024),
    doubleClickMs: number("Net/DoubleClickTime"),
    doubleClickPixels: number("Net/DoubleClickDistance"),
    rendering: {
      antialias: flag("Xft/Antialias"),
      hinting: flag("Xft/Hinting"),
      hintstyle: choice("Xft/HintStyle", HINT_STYLES),
      rgba: choice("Xft/RGBA", SUBPIXEL_ORDERS),
      lcdfilter: choice("Xft/lcdfilter", LCD_FILTERS),
    },
  };
}
