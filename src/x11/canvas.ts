import type { Canvas, Glyph } from "../graphics/canvas.ts";
import type { Color } from "../graphics/color.ts";
import {
  intersection,
  isEmpty,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../graphics/geometry.ts";
import type { CoreGlyph } from "./core-typeface.ts";
import type { Display } from "./display.ts";
import type { XftGlyph } from "./xft-font.ts";
import { xft } from "./xft.ts";
import { xlib } from "./xlib.ts";

const PICT_OP_OVER = 3;
const STANDARD_A8 = 2;
const FIXED_ONE = 65536;
const MOST_COLORS = 1024;
const BATCH = 512;
const FAR_CORNER = 32767;
const EVERYTHING = Int16Array.of(0, 0, FAR_CORNER, FAR_CORNER);

/** A window's picture, kept in a pixmap and copied to the window as areas are finished. */
export class WindowCanvas implements Canvas {
  #pixmap = 0n;
  #draw: Deno.PointerValue = null;
  readonly #copier: Deno.PointerValue;
  #corePen: Deno.PointerValue = null;
  readonly #colors = new Map<Color, BigUint64Array<ArrayBuffer>>();
  readonly #clip = new Int16Array(4);
  #clipArea: Rect | undefined;
  /** XftGlyphFontSpec structures waiting to be drawn in `#batchColor`. */
  readonly #batch = new Int32Array(BATCH * 4);
  #batched = 0;
  #batchColor: Color = 0;
  /** The box round all that is finished but not yet shown. */
  #left = FAR_CORNER;
  #top = FAR_CORNER;
  #right = 0;
  #bottom = 0;

  constructor(private readonly display: Display, private readonly window: bigint, size: Size) {
    this.#copier = xlib.XCreateGC(display.handle, window, 0n, null);
    xlib.XSetGraphicsExposures(display.handle, this.#copier, 0);
    this.resize(size);
  }

  resize({ width, height }: Size): void {
    const { handle, depth, visual, colormap } = this.display;
    this.#release();
    this.#pixmap = xlib.XCreatePixmap(handle, this.window, width, height, depth);
    this.#draw = xft.XftDrawCreate(handle, this.#pixmap, visual, colormap);
    this.#clipArea = undefined;
  }

  destroy(): void {
    this.#release();
    xlib.XFreeGC(this.display.handle, this.#copier);
    if (this.#corePen !== null) xlib.XFreeGC(this.display.handle, this.#corePen);
  }

  pixel(color: Color): bigint {
    return this.#color(color)[0];
  }

  fill(x: number, y: number, width: number, height: number, color: Color): void {
    if (width <= 0 || height <= 0) return;
    this.#drawBatch();
    xft.XftDrawRect(this.#draw, this.#color(color), x, y, width, height);
  }

  polygon(corners: readonly Point[], color: Color): void {
    this.#drawBatch();
    const { handle } = this.display;
    xft.XRenderCompositeTriFan(
      handle,
      PICT_OP_OVER,
      xft.XftDrawSrcPicture(this.#draw, this.#color(color)),
      xft.XftDrawPicture(this.#draw),
      xft.XRenderFindStandardFormat(handle, STANDARD_A8),
      0,
      0,
      Int32Array.from(corners.flatMap(({ x, y }) => [x * FIXED_ONE, y * FIXED_ONE])),
      corners.length,
    );
  }

  glyph(glyph: Glyph, x: number, y: number, color: Color): void {
    if (!("index" in glyph)) return this.#coreGlyph(glyph as CoreGlyph, x, y, color);
    if (color !== this.#batchColor || this.#batched === BATCH) this.#drawBatch();
    const { fontLow, fontHigh, index } = glyph as XftGlyph;
    const at = this.#batched++ * 4;
    this.#batchColor = color;
    this.#batch[at] = fontLow;
    this.#batch[at + 1] = fontHigh;
    this.#batch[at + 2] = index;
    this.#batch[at + 3] = y << 16 | x & 0xffff;
  }

  clip(area: Rect | undefined): void {
    this.#drawBatch();
    this.#clipArea = area;
    if (area === undefined) return void xft.XftDrawSetClip(this.#draw, null);
    this.#clip[0] = area.x;
    this.#clip[1] = area.y;
    this.#clip[2] = area.width;
    this.#clip[3] = area.height;
    xft.XftDrawSetClipRectangles(this.#draw, 0, 0, this.#clip, 1);
  }

  within(area: Rect, draw: () => void): void {
    const outer = this.#clipArea;
    const inner = outer ? intersection(outer, area) : area;
    if (isEmpty(inner)) return;
    this.clip(inner);
    draw();
    this.clip(outer);
  }

  shift(area: Rect, down: number): void {
    this.#copy(area, this.#pixmap, area.y + down);
  }

  present(area: Rect): void {
    if (isEmpty(area)) return;
    this.#left = Math.min(this.#left, area.x);
    this.#top = Math.min(this.#top, area.y);
    this.#right = Math.max(this.#right, area.x + area.width);
    this.#bottom = Math.max(this.#bottom, area.y + area.height);
  }

  /** Copies all that was presented in one request, so that a frame never tears. */
  show(): void {
    if (this.#right === 0) return;
    const [x, y] = [this.#left, this.#top];
    this.#copy(rect(x, y, this.#right - x, this.#bottom - y), this.window, y);
    this.#left = this.#top = FAR_CORNER;
    this.#right = this.#bottom = 0;
  }

  #copy({ x, y, width, height }: Rect, target: bigint, top: number): void {
    const { handle } = this.display;
    this.#drawBatch();
    xlib.XCopyArea(handle, this.#pixmap, target, this.#copier, x, y, width, height, x, top);
  }

  #release(): void {
    if (this.#draw === null) return;
    this.#batched = 0;
    xft.XftDrawDestroy(this.#draw);
    xlib.XFreePixmap(this.display.handle, this.#pixmap);
  }

  #drawBatch(): void {
    if (this.#batched === 0) return;
    xft.XftDrawGlyphFontSpec(this.#draw, this.#color(this.#batchColor), this.#batch, this.#batched);
    this.#batched = 0;
  }

  #coreGlyph({ fontId, code, overstrike }: CoreGlyph, x: number, y: number, color: Color): void {
    const { handle } = this.display;
    const pen = this.#corePen ??= xlib.XCreateGC(handle, this.window, 0n, null);
    xlib.XSetClipRectangles(handle, pen, 0, 0, this.#clipArea ? this.#clip : EVERYTHING, 1, 0);
    xlib.XSetFont(handle, pen, fontId);
    xlib.XSetForeground(handle, pen, this.pixel(color));
    const char = Uint8Array.of(code >> 8, code);
    xlib.XDrawString16(handle, this.#pixmap, pen, x, y, char, 1);
    if (overstrike) xlib.XDrawString16(handle, this.#pixmap, pen, x + 1, y, char, 1);
  }

  /** An XftColor structure. */
  #color(color: Color): BigUint64Array<ArrayBuffer> {
    let structure = this.#colors.get(color);
    if (structure !== undefined) return structure;
    if (this.#colors.size >= MOST_COLORS) this.#colors.clear();
    const value = Uint16Array.of(color >> 16, color >> 8 & 255, color & 255, 255).map((c) =>
      c * 257
    );
    const { handle, visual, colormap } = this.display;
    xft.XftColorAllocValue(handle, visual, colormap, value, structure = new BigUint64Array(2));
    this.#colors.set(color, structure);
    return structure;
  }
}
