import { asset } from "../../base/assets.ts";
import { sameData } from "../../base/data.ts";
import { underTheme } from "../../config/color-pair.ts";
import type { Config } from "../../config/merge.ts";
import type { Typeface } from "../../graphics/canvas.ts";
import type { Color } from "../../graphics/color.ts";
import { clamp } from "../../graphics/geometry.ts";
import { Look } from "../../panel/look.ts";
import { derivePalette, type Palette, type Theme } from "../../panel/palette.ts";
import type { TerminalStyle } from "../../terminal/cell-painter.ts";
import type { Display } from "../../x11/display.ts";
import {
  type FontRequest,
  LARGEST_SIZE,
  type OpenedFont,
  openFont,
  openFontFile,
} from "../../x11/fonts.ts";
import type { OwnedTypeface } from "../../x11/typeface.ts";
import { panelColors, windowColors } from "./window-colors.ts";

const SCALE_POINTS = { small: 10, medium: 12, large: 14, extra_large: 19 };
const EDITOR_POINTS = 11;
/** The panel's font is this much of the editor's, unless it names a size. */
const PANEL_SHARE = 0.87;
/** And that of badges is this much of the panel's. */
const BADGE_SHARE = 0.82;

/** What Lisp has asked for: a font, its height in tenths of a point, and the zoom. */
export interface EmacsFont {
  readonly name?: string;
  readonly height?: number;
  readonly percent: number;
}

/** Beyond these, no window holds a line of text, or none can be read. */
const EMACS_POINTS = { least: 2, most: 150 };

interface RequestedFont extends OpenedFont {
  readonly request: FontRequest;
  readonly resourceChanges: number;
}

/** The fonts and colours that follow from the configuration and from Emacs's theme. */
export class Appearance {
  look!: Look;
  #settings!: Config;
  #emacsTheme: Partial<Theme> = {};
  #emacsFont: EmacsFont = { percent: 100 };
  /** The editor's font as the configuration has it, and the size that it came to. */
  #ownFont: { request: FontRequest; points: number } | undefined;
  /** A font of Lisp's that is not installed. */
  #missingFont: string | undefined;
  #colors!: { own: Theme; panel: Partial<Theme> };
  readonly #fonts = new Map<FontRequest["family"], RequestedFont>();
  #small: { of: RequestedFont; typeface: OwnedTypeface } | undefined;
  readonly #icons = new Map<number, OwnedTypeface>();

  constructor(
    private readonly display: Display,
    settings: Config,
    private readonly hasEditor: boolean,
  ) {
    this.configure(settings);
  }

  /** One for each font that is not as it was asked for. */
  get warnings(): string[] {
    return [...this.#fonts.values()].flatMap(({ request, substitute, refusedSize }) => {
      const font = `warning: the font "${request.name}"`;
      if (substitute !== undefined) return `${font} is not installed; using ${substitute}`;
      if (refusedSize === undefined) return [];
      return `${font} has no size from 1 to ${LARGEST_SIZE}; using the usual size`;
    });
  }

  get theme(): Theme {
    const pair = underTheme(this.#emacsTheme, this.#colors.own);
    return { ...pair, accent: this.#emacsTheme.accent };
  }

  get ownBackground(): Color {
    return this.#colors.own.background;
  }

  get emacsFont(): EmacsFont {
    return this.#emacsFont;
  }

  /** The editor's font, as Emacs describes a face. */
  get fontInUse(): { family: string; height: number } {
    const { family, points } = this.#fonts.get("monospace")!;
    return { family, height: Math.round(points * 10) };
  }

  get terminal(): TerminalStyle {
    const { typeface } = this.#fonts.get("monospace")!;
    const { line_spacing, bold_style: bold, inverse_style: inverse, underline_style: underline } =
      this.#settings.window;
    const cell = {
      width: typeface.width,
      height: Math.round(typeface.height * (1 + line_spacing / 100)),
    };
    const { ligatures } = this.#settings.window;
    return { typeface, cell, ...this.theme, bold, inverse, underline, ligatures };
  }

  configure(settings: Config): void {
    const { window, panel } = settings;
    this.#settings = settings;
    this.#colors = {
      own: windowColors(settings, this.display),
      panel: panelColors(settings, this.display),
    };
    // Servers report all sorts of sizes near 96, and some report nonsense.
    const physical = clamp(this.display.physicalDpi, 72, 400);
    const dpi = window.dpi ?? (physical < 110 ? 96 : Math.round(physical));
    const points = window.scale ? SCALE_POINTS[window.scale] : EDITOR_POINTS;
    if (this.hasEditor) this.#editorFont({ name: window.font, family: "monospace", points, dpi });
    const typeface = this.#font({
      name: panel.font,
      family: "sans-serif",
      points: points * PANEL_SHARE,
      dpi,
    });
    const measures = {
      dpi,
      spacing: panel.spacing,
      padding: panel.padding,
      borderWidth: panel.border_width,
    };
    this.look = new Look(
      this.#palette(),
      typeface,
      (pixels) => this.#iconFont(pixels),
      measures,
      (name) => this.display.lookUpColor(name),
      () => this.#smallFont(),
    );
  }

  /** Returns whether anything has changed. */
  followEmacs(theme: Partial<Theme>): boolean {
    if (sameData(theme, this.#emacsTheme)) return false;
    this.#emacsTheme = theme;
    this.look.colors = this.#palette();
    return true;
  }

  /** Returns false if the font is not installed, in which case the configured one stands in. */
  useEmacsFont(font: EmacsFont): boolean {
    this.#emacsFont = font;
    this.#editorFont(this.#ownFont!.request);
    return font.name === undefined || font.name !== this.#missingFont;
  }

  destroy(): void {
    for (const { typeface } of this.#fonts.values()) typeface.close();
    for (const icons of this.#icons.values()) icons.close();
    this.#small?.typeface.close();
  }

  #editorFont(own: FontRequest): void {
    if (!sameData(own, this.#ownFont?.request ?? null)) {
      this.#font(own);
      this.#ownFont = { request: own, points: this.#fonts.get("monospace")!.points };
    }
    const { name, height, percent } = this.#emacsFont;
    const { least, most } = EMACS_POINTS;
    const sized = {
      ...own,
      ...height !== undefined && { size: clamp(height / 10, least, most) },
      ...percent !== 100 && { zoom: clamp(percent / 100, 0.25, 8) },
    };
    if (name !== undefined && name !== this.#missingFont) {
      this.#font({ ...sized, name, points: this.#ownFont!.points });
      if (this.#fonts.get("monospace")!.substitute === undefined) return;
      this.#missingFont = name;
    }
    this.#font(sized);
  }

  #palette(): Palette {
    return derivePalette(this.theme, this.#colors.panel);
  }

  #font(request: FontRequest): Typeface {
    const old = this.#fonts.get(request.family);
    // Hinting and antialiasing come from the server's resources.
    const { resourceChanges } = this.display;
    if (old?.resourceChanges === resourceChanges && sameData(old.request, request)) {
      return old.typeface;
    }
    const opened = openFont(this.display, request);
    this.#fonts.set(request.family, { ...opened, request, resourceChanges });
    old?.typeface.close();
    return opened.typeface;
  }

  #smallFont(): Typeface {
    const of = this.#fonts.get("sans-serif")!;
    if (this.#small?.of !== of) {
      this.#small?.typeface.close();
      const { typeface } = openFont(this.display, { ...of.request, zoom: BADGE_SHARE });
      this.#small = { of, typeface };
    }
    return this.#small.typeface;
  }

  #iconFont(pixels: number): Typeface {
    if (!this.#icons.has(pixels)) {
      this.#icons.set(pixels, openFontFile(this.display, asset("lucide.ttf"), pixels));
    }
    return this.#icons.get(pixels)!;
  }
}
