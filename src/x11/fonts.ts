import { UserError } from "../base/errors.ts";
import { CELL_ALIAS, type FontName, readFontNames } from "../graphics/font-names.ts";
import { clamp } from "../graphics/geometry.ts";
import { CoreTypeface } from "./core-typeface.ts";
import type { Display } from "./display.ts";
import { FontPattern } from "./font-pattern.ts";
import { type OwnedTypeface, XftTypeface } from "./typeface.ts";

const GENERIC_FAMILIES = ["monospace", "mono", "sans", "sansserif", "serif", "systemui"];
/** The generic families, whose fonts fontconfig appends as fallbacks to any family of that sort. */
const SORTS = ["monospace", "sans-serif", "serif", "cursive", "fantasy", "system-ui"];
export const LARGEST_SIZE = 400;

export interface FontRequest {
  readonly name: string;
  readonly dpi: number;
  /** The family to use when the name has none, or names one that is not installed. */
  readonly family: "monospace" | "sans-serif";
  /** The size in points when the name gives none. */
  readonly points: number;
  /** The size in points, whatever the name gives. */
  readonly size?: number;
  /** What the size is multiplied by. */
  readonly zoom?: number;
}

export interface OpenedFont {
  readonly typeface: OwnedTypeface;
  readonly family: string;
  /** Its size, without the zoom. */
  readonly points: number;
  /** The family that was used instead, when none of those asked for is installed. */
  readonly substitute?: string;
  /** A size that the name gave, and that could not be used. */
  readonly refusedSize?: number;
}

interface Candidate {
  readonly pattern: FontPattern;
  readonly points: number;
  readonly refusedSize?: number;
}

const plain = (family: string): string => family.toLowerCase().replace(/[ -]/g, "");

/** Opens the first installed font that the request names, or else a substitute. */
export function openFont(display: Display, request: FontRequest): OpenedFont {
  const names = readFontNames(request.name);
  for (const [index, name] of names.entries()) {
    const core = (): OpenedFont | undefined => openCore(display, name, request);
    const scalable = (): OpenedFont | undefined =>
      openInstalled(display, name, names.slice(index + 1), request);
    const opened = name.prefersCore ? core() ?? scalable() : scalable() ?? core();
    if (opened !== undefined) return opened;
  }
  const [{ core = "", readings }] = names;
  const height = CELL_ALIAS.exec(core)?.[2];
  const reading = height ? ofHeight(Math.min(200, Number(height))) : readings.at(-1)!;
  return openSubstitute(display, reading, request);
}

const ofHeight = (height: number): string => `:pixelsize=${Math.round(height * 0.8)}`;

function openCore(
  display: Display,
  { core }: FontName,
  request: FontRequest,
): OpenedFont | undefined {
  if (core === undefined || core.length >= 256) return undefined;
  const typeface = CoreTypeface.open(
    display,
    core,
    (height) => openSubstitute(display, ofHeight(height), request).typeface,
  );
  if (typeface === undefined) return undefined;
  if (request.size === undefined && (request.zoom ?? 1) === 1) {
    return { typeface, family: core, points: typeface.height * 0.8 * 72 / request.dpi };
  }
  // A core font cannot be scaled, so a scalable one of the same height takes its place.
  const { height } = typeface;
  typeface.close();
  return { ...openSubstitute(display, ofHeight(height), request), substitute: undefined };
}

/** Opens the font if it is installed. The `later` names are its first fallbacks. */
function openInstalled(
  display: Display,
  { readings }: FontName,
  later: readonly FontName[],
  request: FontRequest,
): OpenedFont | undefined {
  for (const reading of readings) {
    const candidate = candidateFor(reading, request);
    if (candidate === undefined) continue;
    const { pattern } = candidate;
    const match = pattern.copy().match(display);
    if (match && isMeant(match.texts("family"), pattern.texts("family"))) {
      for (const family of later.flatMap(familiesOf)) pattern.addText("family", family);
      return opened(display, match, candidate);
    }
    match?.destroy();
    pattern.destroy();
  }
  return undefined;
}

/** The request's own family, in the size and style that the reading gives. */
function openSubstitute(display: Display, reading: string, request: FontRequest): OpenedFont {
  const candidate = candidateFor(reading, request) ?? candidateFor("", request)!;
  const match = candidate.pattern.withText("family", request.family).copy().match(display);
  const substitute = match?.texts("family")[0];
  return { ...opened(display, match, candidate), substitute };
}

function candidateFor(reading: string, request: FontRequest): Candidate | undefined {
  const pattern = FontPattern.parse(reading);
  if (pattern === undefined) return undefined;
  if (pattern.number("dpi") === undefined) pattern.withNumber("dpi", request.dpi);
  if (pattern.texts("family").length === 0) pattern.withText("family", request.family);
  const size = pattern.number("pixelsize") ?? pattern.number("size");
  const isUsable = size !== undefined && size >= 1 && size <= LARGEST_SIZE;
  const unit = pattern.number("pixelsize") === undefined ? 1 : 72 / pattern.number("dpi")!;
  const points = request.size ?? (isUsable ? size * unit : request.points);
  if (!isUsable || request.size !== undefined || (request.zoom ?? 1) !== 1) {
    const zoomed = clamp(points * (request.zoom ?? 1), 1, LARGEST_SIZE);
    pattern.without("pixelsize").withNumber("size", zoomed);
  }
  return { pattern, points, refusedSize: isUsable ? undefined : size };
}

function opened(
  display: Display,
  match: FontPattern | undefined,
  { pattern, points, refusedSize }: Candidate,
): OpenedFont {
  const family = match?.texts("family")[0] ?? "";
  const font = match?.open(display);
  if (!font) throw new UserError("no usable font; install one (Debian: fonts-dejavu-core)");
  return { typeface: new XftTypeface(display, font, pattern), family, points, refusedSize };
}

function familiesOf({ readings }: FontName): string[] {
  return readings.flatMap((reading) => {
    const pattern = FontPattern.parse(reading);
    const families = pattern?.texts("family") ?? [];
    pattern?.destroy();
    return families;
  });
}

/** fontconfig always finds some font. This says whether it is one that was asked for. */
function isMeant(found: readonly string[], wanted: readonly string[]): boolean {
  const meant = [...GENERIC_FAMILIES, ...found.map(plain)];
  const isAmong = (families: readonly string[]): boolean =>
    families.some((family) => meant.includes(plain(family)));
  return isAmong(wanted) || wanted.some((family) => isAmong(aliasesOf(family)));
}

/** What the family stands for in fontconfig's rules, without the fallbacks for its sort. */
function aliasesOf(family: string): string[] {
  const all = FontPattern.expansionOf(family).map(plain);
  const own = all.indexOf(plain(family));
  const startsOfFallbacks = SORTS.map((sort) => {
    const [first, second] = FontPattern.expansionOf(sort).map(plain);
    return all.findIndex((one, at) => at > own && one === first && all[at + 1] === second);
  }).filter((at) => at >= 0);
  return all.slice(0, startsOfFallbacks.length > 0 ? Math.min(...startsOfFallbacks) : own + 1);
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
