import { UserError } from "../base/errors.ts";
import { CoreTypeface } from "./core-typeface.ts";
import type { Display } from "./display.ts";
import { FontPattern } from "./font-pattern.ts";
import { type OwnedTypeface, XftTypeface } from "./typeface.ts";

const GENERIC_FAMILIES = ["monospace", "mono", "sans", "sansserif", "serif", "systemui"];
const CELL_ALIAS = /^(\d+)x(\d+)(bold)?$/;

export interface FontRequest {
  readonly name: string;
  readonly dpi: number;
  /** The family to use when the name has none, or names one that is not installed. */
  readonly family: "monospace" | "sans-serif";
  /** The size in points when the name gives none. */
  readonly points: number;
}

export interface OpenedFont {
  readonly typeface: OwnedTypeface;
  /** The family that was used instead, when the one asked for is not installed. */
  readonly substitute?: string;
}

const plain = (family: string): string => family.toLowerCase().replace(/[ -]/g, "");

/** Opens a fontconfig pattern, an XLFD or a core alias. */
export function openFont(display: Display, request: FontRequest): OpenedFont {
  const { name, family } = request;
  const ofHeight = (height: number): OwnedTypeface =>
    openScalable(display, { ...request, name: `${family}:pixelsize=${Math.round(height * 0.8)}` })
      .typeface;
  const core = (): OpenedFont | undefined => {
    const typeface = name.length < 256 && CoreTypeface.open(display, name, ofHeight);
    return typeface ? { typeface } : undefined;
  };
  const alias = CELL_ALIAS.exec(name);
  if (alias) {
    return core() ?? { typeface: ofHeight(Math.min(200, Number(alias[2]))), substitute: family };
  }
  const isCoreName = name === "fixed" || /^[-*]/.test(name);
  const first = isCoreName ? core() : undefined;
  if (first !== undefined) return first;
  const scalable = openScalable(display, request);
  const second = scalable.substitute !== undefined && !isCoreName ? core() : undefined;
  if (second !== undefined) scalable.typeface.close();
  return second ?? scalable;
}

function openScalable(display: Display, request: FontRequest): OpenedFont {
  const parsed = FontPattern.parse(request.name);
  const pattern = parsed ?? FontPattern.parse(request.family)!;
  if (pattern.number("dpi") === undefined) pattern.withNumber("dpi", request.dpi);
  const size = pattern.number("pixelsize") ?? pattern.number("size");
  if (size === undefined || size < 1 || size > 400) {
    pattern.without("pixelsize").withNumber("size", request.points);
  }
  if (pattern.texts("family").length === 0) pattern.withText("family", request.family);
  const wanted = pattern.texts("family").map(plain);
  let match = pattern.copy().match(display);
  const installed = [...GENERIC_FAMILIES, ...match?.texts("family").map(plain) ?? []];
  const isKnown = parsed !== undefined && wanted.some((family) => installed.includes(family));
  if (!isKnown) {
    match?.destroy();
    match = pattern.withText("family", request.family).copy().match(display);
  }
  const substitute = isKnown ? undefined : match?.texts("family")[0];
  const font = match?.open(display);
  if (!font) throw new UserError("no usable font; install one (Debian: fonts-dejavu-core)");
  return { typeface: new XftTypeface(display, font, pattern), substitute };
}

/** Opens a font that is not installed. */
export function openFontFile(display: Display, path: string, pixels: number): OwnedTypeface {
  const font = FontPattern.parse(":antialias=true:hinting=false:rgba=none")!
    .withNumber("pixelsize", pixels).completed(display).withText("file", path).withInteger(
      "index",
      0,
    )
    .open(display);
  if (font === null) throw new UserError(`cannot read the font ${path}`);
  return new XftTypeface(display, font);
}
