import { iconCodePoint } from "../config/icons.ts";
import { COLOR_ROLES } from "../config/marks.ts";
import { BOLD, type Canvas, REGULAR, type Typeface } from "../graphics/canvas.ts";
import { type Color, legible, parseNumericColor } from "../graphics/color.ts";
import { centred, type Rect } from "../graphics/geometry.ts";
import type { Palette } from "./palette.ts";
import { Lettering } from "./text.ts";

const MOST_COLOR_NAMES = 1000;

export interface Measures {
  readonly dpi: number;
  readonly spacing: number;
  readonly padding: number;
  readonly borderWidth: number;
}

/** The fonts, colours and lengths that all controls share. */
export class Look {
  readonly text: Lettering;
  readonly strong: Lettering;
  readonly iconSize: number;
  readonly spacing: number;
  readonly padding: number;
  readonly borderWidth: number;
  readonly radius: number;
  /** Between a control's edge and its text. */
  readonly inset: number;
  readonly hairline: number;
  readonly buttonHeight: number;
  readonly rowHeight: number;
  /** The width of a button that shows only its icon. */
  readonly iconButtonWidth: number;
  /** The screen's pixels for one at 96 dpi. */
  readonly scale: number;
  #small: Lettering | undefined;
  /** Looking a name up is a round trip to the X server. */
  readonly #named = new Map<string, Color | undefined>();

  constructor(
    public colors: Palette,
    typeface: Typeface,
    private readonly iconsOfSize: (pixels: number) => Typeface,
    measures: Measures,
    private readonly lookUpColor: (name: string) => Color | undefined = parseNumericColor,
    private readonly openSmall: () => Typeface = () => typeface,
  ) {
    // Half steps keep lines on whole pixels.
    this.scale = Math.max(1, Math.round(measures.dpi / 48) / 2);
    this.text = new Lettering(typeface);
    this.strong = new Lettering(typeface, BOLD);
    this.iconSize = Math.max(12, 2 * Math.round(typeface.height / 2));
    this.spacing = this.px(measures.spacing);
    this.padding = this.px(measures.padding);
    this.borderWidth = this.px(measures.borderWidth);
    this.radius = this.px(5);
    this.inset = this.px(8);
    this.hairline = Math.floor(this.scale);
    this.buttonHeight = this.iconSize + 2 * Math.round(typeface.height * 0.36) +
      2 * this.borderWidth;
    this.iconButtonWidth = this.iconSize + 2 * (this.inset + this.borderWidth);
    this.rowHeight = typeface.height + this.px(8);
  }

  /** For badges. The font is opened only if there is one. */
  get small(): Lettering {
    return this.#small ??= new Lettering(this.openSmall());
  }

  /** A length given for 96 dpi. */
  px(length: number): number {
    return Math.round(length * this.scale);
  }

  /** An item's colour, made light or dark enough to read. Nothing for a name that is none. */
  colorCalled(name: string): Color | undefined {
    const { colors } = this;
    const role = COLOR_ROLES.find((one) => one === name);
    if (role) return colors[role];
    if (!/^[\w #:/]{1,40}$/.test(name)) return undefined;
    if (this.#named.size > MOST_COLOR_NAMES) this.#named.clear();
    if (!this.#named.has(name)) this.#named.set(name, this.lookUpColor(name));
    const color = this.#named.get(name);
    return color === undefined ? color : legible(color, [colors.surface, colors.hover]);
  }

  drawIcon(canvas: Canvas, name: string, within: Rect, color: Color, size = this.iconSize): void {
    const codePoint = iconCodePoint(name);
    if (codePoint === undefined) return;
    const { x, y } = centred({ width: size, height: size }, within);
    // An icon fills the em square that stands on the baseline.
    canvas.glyph(this.iconsOfSize(size).glyph(codePoint, REGULAR), x, y + size, color);
  }

  /** The size of arrows and other marks that should not compete with icons. */
  get markSize(): number {
    return 2 * Math.round(this.iconSize * 0.375);
  }
}
