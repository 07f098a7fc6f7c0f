import { cString } from "../posix/libc.ts";
import type { Display } from "./display.ts";
import { xft } from "./xft.ts";
import { bytesAt, pointerIn, stringAt, xlib } from "./xlib.ts";

const MATCH_PATTERN = 0;
const NO_MATCH = 1;
/** The rendering settings that have a resource of the same name, such as `Xft.rgba`. */
const FLAGS = ["antialias", "hinting", "autohint"];
const CHOICES = ["rgba", "hintstyle", "lcdfilter"];

/** A fontconfig pattern. Whoever makes one calls `destroy`, or `open`, which takes it over. */
export class FontPattern {
  private constructor(private readonly pointer: Deno.PointerObject) {}

  /** Reads a fontconfig name or an XLFD. */
  static parse(name: string): FontPattern | undefined {
    const text = cString(name);
    const pointer = name.startsWith("-") ? xft.XftXlfdParse(text, 0, 0) : xft.FcNameParse(text);
    return pointer === null ? undefined : new FontPattern(pointer);
  }

  /** The families that fontconfig's rules would try for this one, in order. */
  static expansionOf(family: string): string[] {
    const pattern = FontPattern.parse("")!.withText("family", family);
    xft.FcConfigSubstitute(null, pattern.pointer, MATCH_PATTERN);
    const families = pattern.texts("family");
    pattern.destroy();
    return families;
  }

  static copyOf(pointer: Deno.PointerObject): FontPattern {
    return new FontPattern(xft.FcPatternDuplicate(pointer)!);
  }

  copy(): FontPattern {
    return FontPattern.copyOf(this.pointer);
  }

  destroy(): void {
    xft.FcPatternDestroy(this.pointer);
  }

  without(property: string): this {
    xft.FcPatternDel(this.pointer, cString(property));
    return this;
  }

  withInteger(property: string, value: number): this {
    xft.FcPatternAddInteger(this.without(property).pointer, cString(property), value);
    return this;
  }

  withNumber(property: string, value: number): this {
    xft.FcPatternAddDouble(this.without(property).pointer, cString(property), value);
    return this;
  }

  withFlag(property: string, value: boolean): this {
    xft.FcPatternAddBool(this.without(property).pointer, cString(property), value ? 1 : 0);
    return this;
  }

  withText(property: string, value: string): this {
    return this.without(property).addText(property, value);
  }

  /** Adds a value after those that the property has. */
  addText(property: string, value: string): this {
    xft.FcPatternAddString(this.pointer, cString(property), cString(value));
    return this;
  }

  /** How its glyphs are transformed: xx, xy, yx and yy. */
  get matrix(): ArrayLike<number> & Iterable<number> {
    const found = new BigUint64Array(1);
    return xft.FcPatternGetMatrix(this.pointer, cString("matrix"), 0, found) === 0
      ? new Float64Array(bytesAt(pointerIn(found), 32).buffer)
      : [1, 0, 0, 1];
  }

  /** An outline font gets a new size, so that it is hinted well. A bitmap font is only scaled. */
  scaled(across: number, down: number): this {
    const size = this.#flag("outline") ? down : 1;
    const [x, y] = [across / size, down / size];
    const [xx, xy, yx, yy] = this.matrix;
    const matrix = Float64Array.of(xx * x, xy * x, yx * y, yy * y);
    xft.FcPatternAddMatrix(this.without("matrix").pointer, cString("matrix"), matrix);
    return this.withNumber("pixelsize", (this.number("pixelsize") ?? 1) * size);
  }

  covering(codePoints: readonly number[]): this {
    const characters = xft.FcCharSetCreate();
    for (const codePoint of codePoints) xft.FcCharSetAddChar(characters, codePoint);
    xft.FcPatternAddCharSet(this.without("charset").pointer, cString("charset"), characters);
    xft.FcCharSetDestroy(characters);
    return this;
  }

  covers(codePoint: number): boolean {
    const found = new BigUint64Array(1);
    return xft.FcPatternGetCharSet(this.pointer, cString("charset"), 0, found) === 0 &&
      xft.FcCharSetHasChar(pointerIn(found), codePoint) !== 0;
  }

  texts(property: string): string[] {
    const values: string[] = [];
    const found = new BigUint64Array(1);
    while (xft.FcPatternGetString(this.pointer, cString(property), values.length, found) === 0) {
      values.push(stringAt(pointerIn(found))!);
    }
    return values;
  }

  number(property: string): number | undefined {
    const found = new Float64Array(1);
    return xft.FcPatternGetDouble(this.pointer, cString(property), 0, found) === 0
      ? found[0]
      : undefined;
  }

  /** Fills in the user's and the display's rendering settings. */
  completed(display: Display): this {
    this.#takeResources(display);
    this.#takeXSettings(display);
    xft.FcConfigSubstitute(null, this.pointer, MATCH_PATTERN);
    xft.XftDefaultSubstitute(display.handle, display.screen, this.pointer);
    return this;
  }

  /** The installed font that suits this pattern best. Takes this one over. */
  match(display: Display): FontPattern | undefined {
    const best = xft.FcFontMatch(null, this.completed(display).pointer, new Int32Array(1));
    this.destroy();
    return best === null ? undefined : new FontPattern(best);
  }

  open(display: Display): Deno.PointerValue {
    const font = xft.XftFontOpenPattern(display.handle, this.pointer);
    if (font === null) this.destroy();
    return font;
  }

  #flag(property: string): boolean {
    const found = new Int32Array(1);
    xft.FcPatternGetBool(this.pointer, cString(property), 0, found);
    return found[0] !== 0;
  }

  /** Xft alone would let the defaults in the system's fontconfig files outrank the user's resources. */
  #takeResources({ handle, screen }: Display): void {
    const given = [...FLAGS, ...CHOICES]
      .filter((name) => xlib.XGetDefault(handle, cString("Xft"), cString(name)) !== null);
    if (given.length === 0) return;
    const asked = this.copy();
    xft.XftDefaultSubstitute(handle, screen, asked.pointer);
    for (const name of given) {
      if (FLAGS.includes(name)) this.withFlag(name, asked.#flag(name));
      else this.withInteger(name, asked.number(name) ?? 0);
    }
    asked.destroy();
  }

  /** Fills in what neither the font's name nor a resource has set. */
  #takeXSettings({ xsettings }: Display): void {
    for (const [name, value] of Object.entries(xsettings.rendering ?? {})) {
      const result = xft.FcPatternGetBool(this.pointer, cString(name), 0, new Int32Array(1));
      if (result !== NO_MATCH) continue;
      if (typeof value === "boolean") this.withFlag(name, value);
      else if (value !== undefined) this.withInteger(name, value);
    }
  }
}
