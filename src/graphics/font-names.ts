// The ways in which people name fonts, turned into the two that libraries know: fontconfig's and X's.

export interface FontName {
  /** What to ask the X server for, if it could be one of its fonts. */
  readonly core?: string;
  /** Whether the server's font of that name is meant, even if fontconfig has one too. */
  readonly prefersCore: boolean;
  /** What to ask fontconfig for: each way to read the name, the likeliest first. */
  readonly readings: readonly string[];
}

/** Such as 9x15. */
export const CELL_ALIAS = /^(\d+)x(\d+)(bold)?$/;

const XLFD = /^[-*]/;
const XLFD_FIELDS = 14;
/** A comma between two names. Commas also separate families, so a name's start must follow. */
const LIST_COMMA = /\s*,\s*(?=\[|xft:|x:|-[^\d]|\*|\d+x\d+|fixed\s*(?:,|$))/i;

/** The words that GTK and Emacs have for styles, without hyphens, and fontconfig's numbers for them. */
const STYLES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  weight: {
    thin: 0,
    ultralight: 40,
    extralight: 40,
    light: 50,
    semilight: 55,
    demilight: 55,
    book: 75,
    normal: 80,
    regular: 80,
    medium: 100,
    semibold: 180,
    demibold: 180,
    bold: 200,
    ultrabold: 205,
    extrabold: 205,
    heavy: 210,
    black: 210,
    ultraheavy: 215,
  },
  slant: { normal: 0, roman: 0, italic: 100, oblique: 110 },
  width: {
    ultracondensed: 50,
    extracondensed: 63,
    condensed: 75,
    semicondensed: 87,
    normal: 100,
    semiexpanded: 113,
    expanded: 125,
    extraexpanded: 150,
    ultraexpanded: 200,
  },
};

/** One name, or a list as urxvt and xterm take it, in order of preference. */
export function readFontNames(spelling: string): FontName[] {
  const unquoted = spelling.trim().replace(/^(["'])(.*)\1$/s, "$2");
  return unquoted.split(LIST_COMMA).map((entry) => readName(entry.replace(/^\[[^\]]*\]/, "")));
}

function readName(entry: string): FontName {
  const [, prefix = "", name] = /^(xft:|x:)?\s*(.*)$/is.exec(entry)!;
  if (XLFD.test(name)) return { core: name, prefersCore: true, readings: [scalableXlfd(name)] };
  const readings = [...new Set([asPattern(name), ...gtkReadings(name)])];
  // In "A, B 12" the first family would be found as it stands, and the size lost.
  if (name.includes(",")) readings.reverse();
  if (prefix.toLowerCase() === "xft:") return { prefersCore: false, readings };
  const prefersCore = prefix !== "" || name === "fixed" || CELL_ALIAS.test(name);
  return { core: name, prefersCore, readings };
}

/**
 * Adapts an XLFD for Xft: fills in every field, calls the weight "normal" "regular", and drops the
 * foundry, which fontconfig would rank above the family.
 */
function scalableXlfd(name: string): string {
  const [, , ...given] = name.split("-");
  const fields = Array.from({ length: XLFD_FIELDS - 1 }, (_, index) => given[index] || "*");
  if (fields[1] === "normal") fields[1] = "regular";
  return `-*-${fields.join("-")}`;
}

/** A style word as a property of a pattern, if it is one. */
function styleProperty(word: string, only?: string): string | undefined {
  const plain = word.toLowerCase().replaceAll("-", "");
  const found = Object.entries(STYLES).find(([property, words]) =>
    (only ?? property) === property && Object.hasOwn(words, plain)
  );
  return found && `${found[0]}=${found[1][plain]}`;
}

const escaped = (families: string): string => families.replace(/(?<!\\)-/g, "\\-");

/** `FAMILY-SIZE:PROPERTY=VALUE`. To Emacs only a hyphen before the size ends the family. */
function asPattern(name: string): string {
  const [head, ...properties] = name.split(/(?<!\\):/);
  const [, families, size = ""] = /^(.*?)((?<!\\)-[\d.,]*)?\s*$/s.exec(head)!;
  const styles = properties.map((property) => {
    const [key, value] = property.split("=").map((part) => part.trim());
    return (value === undefined ? styleProperty(key) : styleProperty(value, key)) ?? property;
  });
  return [escaped(families) + size, ...styles].join(":");
}

/** `FAMILY STYLE... SIZE`. A style's word or a number may also be the end of a family's name. */
function gtkReadings(name: string): string[] {
  const [head, ...properties] = name.split(":");
  const words = head.trim().split(/\s+/);
  const readings: string[] = [];
  while (words.length > 1) {
    const word = words.pop()!;
    const size = readings.length === 0 ? /^(\d+(?:\.\d+)?)(px|pt)?$/.exec(word) : null;
    const property = size ? `${size[2] === "px" ? "pixelsize" : "size"}=${size[1]}` : word;
    if (!size && styleProperty(word) === undefined) break;
    properties.push(property);
    readings.push(asPattern([words.join(" ").replace(/,$/, ""), ...properties].join(":")));
  }
  return readings;
}
