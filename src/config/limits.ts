// These keep the time to read and show a configuration in proportion to its size.

export const MOST_FILE_BYTES = 1 << 20;
export const MOST_BUTTONS = 5000;
export const MOST_PLUGINS = 100;
export const DEEPEST_MENU = 16;
/** Of tables and lists. Each menu takes two levels. */
export const DEEPEST_VALUE = 4 * DEEPEST_MENU;
/** The characters and keys that a source may grow by, through repeats and inheritance. */
export const MOST_GROWTH = 4_000_000;
export const LONGEST_FONT_NAME = 1000;
export const MOST_PROBLEMS_SHOWN = 100;

/** In pixels at 96 dpi. The least holds one icon. */
export const PANEL_WIDTHS = { least: 44, most: 2000 };
