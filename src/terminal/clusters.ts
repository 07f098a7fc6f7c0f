// On a terminal Emacs gives each composition one cell, however wide its characters are, and the
// characters alone do not show where one ends. So elisp/ebuttons-text.el marks them with these.

/** Starts a cell whose picture is two cells wide. */
export const HEAD = 0xfdd0;
/** Is the other of those two cells. */
export const TAIL = 0xfdd1;
/** Puts the next character in the same cell, whatever its width. */
export const JOIN = 0xe0001;

const MARKERS = /\ufdd0|\ufdd1|\u{e0001}/gu;

export const withoutMarkers = (text: string): string => text.replace(MARKERS, "");
