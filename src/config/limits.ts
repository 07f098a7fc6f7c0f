export const MOST_FILE_BYTES = 1 << 20;
export const MOST_BUTTONS = 5000;
export const DEEPEST_MENU = 16;
export const MOST_PROBLEMS_SHOWN = 100;
