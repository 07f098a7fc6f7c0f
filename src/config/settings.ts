import { LONGEST_FONT_NAME, PANEL_WIDTHS } from "./limits.ts";
import {
  boolean,
  color,
  either,
  type Field,
  type Fields,
  filePath,
  geometry,
  integer,
  isString,
  listOfType,
  oneOf,
  type Table,
  text,
  type ValueType,
  word,
} from "./value-types.ts";

// Each setting is declared here and nowhere else. Validation, X resources, the reference page and
// the JSON Schema all come from this table.

export interface Setting<T = unknown> extends Field<T> {
  readonly default?: T;
  /** The X resources that set it; the first found wins, but one like `*font` comes last. */
  readonly resources?: readonly string[];
}

const words = either(isString, word, listOfType(text, "a list of words"));

const commandLine: ValueType<string[]> = {
  ...words,
  name: "a list of words",
  read(raw, place) {
    const read = words.read(raw, place);
    if (read === undefined) return undefined;
    const list = typeof read === "string" ? [read] : read;
    return list[0] ? list : place.fail('it names no program; write ["emacs"]');
  },
};

const fontName: ValueType<string> = {
  ...word,
  read: (raw, place) =>
    isString(raw) && raw.length > LONGEST_FONT_NAME
      ? place.fail(`it is longer than ${LONGEST_FONT_NAME} characters, which is the limit`)
      : word.read(raw, place),
};

const coordinate = integer(-32768, 32767);
const emphasis = oneOf("enable", "disable", "same_as_bold");

export const SETTINGS = {
  emacs: {
    command: {
      type: commandLine,
      default: ["emacs"],
      doc: "The program to run, and arguments that go before `-nw`.",
    },
  },
  remote: {
    ssh: {
      type: commandLine,
      default: ["ssh"],
      doc: "For `--ssh`: the program that connects, and arguments that go before the host.",
    },
    emacs: {
      type: commandLine,
      default: ["emacs"],
      doc: "The Emacs to run on the host, and arguments that go before `-nw`.",
    },
    login: {
      type: boolean,
      default: true,
      doc: "Whether that Emacs is found on the path of a login shell, and gets its environment.",
    },
  },
  window: {
    font: {
      type: fontName,
      default: "monospace",
      resources: ["Font.Name", "font", "Emacs.font"],
      doc: "The text's font, [spelt](configuration.md#fonts) as for Emacs, GTK, urxvt or X.",
    },
    scale: {
      type: oneOf("small", "medium", "large", "extra_large"),
      resources: ["Window.Scale"],
      doc: "10, 12, 14 or 19 points, for a font that names no size. Without it, 11.",
    },
    dpi: {
      type: integer(36, 960),
      resources: ["Xft.dpi"],
      doc:
        "Dots per inch, for fonts and the panel's measures. Without it, the desktop's or the screen's.",
    },
    line_spacing: {
      type: integer(0, 200),
      default: 0,
      resources: ["Text.LineSpacing"],
      doc: "Space between lines, in percent of the font's height.",
    },
    ligatures: {
      type: boolean,
      default: false,
      doc: "Draws the font's ligatures, such as an arrow for `->`. It needs HarfBuzz.",
    },
    columns: {
      type: integer(10, 1000),
      default: 100,
      resources: ["Window.Columns"],
      doc: "The editor's width in cells.",
    },
    rows: {
      type: integer(4, 500),
      default: 40,
      resources: ["Window.Rows"],
      doc: "The editor's height in cells.",
    },
    geometry: {
      type: geometry,
      resources: ["geometry"],
      doc: "`WIDTHxHEIGHT+X+Y` in pixels; for the editor, in cells if the height is under 200.",
    },
    pixel_geometry: {
      type: geometry,
      resources: ["Window.Geometry"],
      doc: "The same, always in pixels. Both beat the next four.",
    },
    pixel_width: {
      type: integer(1, 16384),
      resources: ["Window.Width"],
      doc: "The window's width.",
    },
    pixel_height: {
      type: integer(1, 16384),
      resources: ["Window.Height"],
      doc: "The window's height.",
    },
    x: { type: coordinate, resources: ["Window.X"], doc: "The window's left edge." },
    y: { type: coordinate, resources: ["Window.Y"], doc: "The window's top edge." },
    title: {
      type: text,
      resources: ["Window.Header", "title"],
      doc: "A fixed title. Without it, the title follows `frame-title-format`.",
    },
    foreground: {
      type: color,
      default: "black",
      resources: ["Window.Color.Foreground", "foreground", "Emacs.foreground"],
      doc: "The text's colour, unless an Emacs theme sets one.",
    },
    background: {
      type: color,
      default: "white",
      resources: ["Window.Color.Background", "background", "Emacs.background"],
      doc: "The background, unless an Emacs theme sets one.",
    },
    reverse_video: {
      type: boolean,
      default: false,
      resources: ["Window.ReverseVideo"],
      doc: "Swaps those two colours, and the pointer's.",
    },
    bold_style: {
      type: oneOf("bold", "none", "invert"),
      default: "bold",
      resources: ["Term.BoldStyle"],
      doc: "How bold text is shown.",
    },
    inverse_style: {
      type: emphasis,
      default: "enable",
      resources: ["Term.InverseStyle"],
      doc: "How inverse text is shown.",
    },
    underline_style: {
      type: emphasis,
      default: "enable",
      resources: ["Term.UnderlineStyle"],
      doc: "How underlined text is shown.",
    },
    decorations: {
      type: boolean,
      default: true,
      doc: "Whether the window manager adds a title bar and border.",
    },
    iconic: {
      type: boolean,
      default: false,
      resources: ["Window.Iconic"],
      doc: "Starts iconified.",
    },
    icon: {
      type: filePath,
      resources: ["Icon.Pixmap"],
      doc: "A Sun `.icon` or XBM file to use as the window's icon.",
    },
    icon_label: { type: text, resources: ["Icon.Footer"], doc: "The title while iconified." },
    icon_x: { type: coordinate, resources: ["Icon.X"], doc: "The icon's left edge." },
    icon_y: { type: coordinate, resources: ["Icon.Y"], doc: "The icon's top edge." },
    scroll_bar: {
      type: oneOf("left", "right"),
      resources: ["OpenWindows.ScrollbarPlacement"],
      doc: "The side of Emacs's scroll bars, unless Lisp chooses one. Without either, the right.",
    },
    focus_follows_mouse: {
      type: boolean,
      default: false,
      doc: "Takes the keyboard when the pointer enters the editor's window.",
    },
    bell: {
      type: oneOf("audible", "visible", "none"),
      default: "audible",
      resources: ["OpenWindows.Beep", "Alarm.Visible"],
      doc: "What Emacs's bell does.",
    },
    multi_click_time: {
      type: integer(50, 10_000),
      default: 400,
      resources: ["OpenWindows.MultiClickTimeout", "OpenWindows.MulticlickTimeout"],
      doc:
        "The longest gap in a double click, in milliseconds (the resource counts tenths of a second). In Emacs it counts only if it is given and `double-click-time` is unchanged.",
    },
    multi_click_space: {
      type: integer(0, 500),
      default: 4,
      resources: ["Mouse.Multiclick.Space"],
      doc:
        "How many pixels the pointer may move in a double click. In Emacs it yields likewise to `double-click-fuzz`.",
    },
    selection_timeout: {
      type: integer(1, 600),
      default: 3,
      resources: ["Selection.Timeout"],
      doc: "Seconds to wait for the program that owns the clipboard.",
    },
    synchronous: {
      type: boolean,
      default: false,
      resources: ["Window.Synchronous"],
      doc: "Waits for the X server after each request, for debugging.",
    },
  },
  panel: {
    side: {
      type: oneOf("left", "right", "top", "bottom"),
      default: "left",
      resources: ["Box.Orientation"],
      doc: "Where the panel is. On its own, `top` and `bottom` make it horizontal.",
    },
    width: {
      type: integer(PANEL_WIDTHS.least, PANEL_WIDTHS.most),
      doc:
        "A column's width in pixels at 96 dpi, until you drag its edge. Without it, it follows the labels.",
    },
    font: {
      type: fontName,
      default: "sans-serif",
      resources: ["Box.Command.Font", "font"],
      doc: "The labels' font.",
    },
    foreground: {
      type: color,
      resources: ["Box.Command.Foreground", "foreground"],
      doc: "The labels' colour. Without it, derived from the Emacs theme.",
    },
    background: {
      type: color,
      resources: ["Box.Command.Background", "background", "OpenWindows.WindowColor"],
      doc: "The panel's colour. Without it, derived from the Emacs theme.",
    },
    spacing: {
      type: integer(0, 200),
      default: 2,
      resources: ["Box.VSpace"],
      doc: "Pixels between items, at 96 dpi (`Box.hSpace` if the panel is horizontal).",
    },
    padding: {
      type: integer(0, 200),
      default: 6,
      resources: ["Box.HSpace"],
      doc: "Pixels round the items (`Box.vSpace` if the panel is horizontal).",
    },
    border_width: {
      type: integer(0, 50),
      default: 0,
      resources: ["Box.Command.BorderWidth"],
      doc: "The width of each button's outline.",
    },
    quit_label: {
      type: word,
      default: "Quit",
      resources: ["Box.Quit.Label"],
      doc: "The label of the last button of a panel on its own.",
    },
  },
  keyboard: {
    protocol: {
      type: oneOf("native", "xterm", "oemacs"),
      default: "native",
      doc: "How keys and clicks are sent to Emacs. A change needs a restart.",
    },
    predict: { type: boolean, default: true, doc: "Draws typed text before Emacs has answered." },
  },
} as const satisfies Record<string, Record<string, Setting>>;

type Declared = typeof SETTINGS;

export type Section = keyof Declared;

/** The settings that one source gives. */
export type PartialSettings = { -readonly [S in Section]?: Table<Declared[S]> };

type WithDefaults<F extends Fields> =
  & Table<F>
  & { [K in keyof F as F[K] extends { default: unknown } ? K : never]-?: NonNullable<Table<F>[K]> };

export type Settings = { readonly [S in Section]: WithDefaults<Declared[S]> };

export const SECTIONS = Object.keys(SETTINGS) as Section[];

export function settingsOf(section: Section): [string, Setting][] {
  return Object.entries(SETTINGS[section]);
}

/** Layers go from the weakest to the strongest. */
export function mergeSettings(layers: readonly PartialSettings[]): Settings {
  return Object.fromEntries(SECTIONS.map((section) => {
    const defaults = settingsOf(section).filter(([, setting]) => "default" in setting)
      .map(([key, setting]) => [key, setting.default]);
    return [
      section,
      Object.assign(Object.fromEntries(defaults), ...layers.map((layer) => layer[section])),
    ];
  })) as Settings;
}
