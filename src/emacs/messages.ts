import {
  data,
  digestOf,
  type Fields,
  flag,
  integer,
  integerOrText,
  list,
  type MessageOf,
  oneOf,
  optional,
  record,
  text,
} from "../base/shape.ts";
import { VERSION } from "../base/version.ts";

// Every message on the link is declared here and nowhere else. After a change, run
// `deno task messages`, which writes elisp/ebuttons-messages.el from these tables.

const color = optional(integer);
const buffer = { buffer: text, file: optional(text), directory: optional(text), mode: text };

const modifier = optional(oneOf("ctrl", "alt", "meta", "super", "hyper"));
const key = integerOrText;
const cell = { column: integer, row: integer };
/** A distance from the screen's edge: so much of the room that the window leaves, and so many pixels. */
const edge = optional(record({ permille: integer, pixels: integer }));
const windowState = oneOf("normal", "maximized", "fullboth", "fullwidth", "fullheight");
const grid = { columns: optional(integer), rows: optional(integer) };
const command = {
  id: integer,
  item: optional(text),
  command: optional(text),
  keys: optional(list(key)),
  value: optional(data),
  typed: optional(list(key)),
  clicked: optional(flag),
  step: optional(text),
};

export const FROM_EMACS = {
  /** The init file has finished or was cut short, now or before this connection. */
  started: {},
  /**
   * Emacs waits for input, and has drawn what came of the events up to `taken`. If it is
   * `stalled`, the later events were discarded. This one comes among the terminal's output.
   */
  ready: {
    taken: integer,
    stalled: flag,
    /** See terminal/guess.ts. `place` changes with the text round the cursor. */
    forecast: optional(record({
      left: integer,
      right: integer,
      before: integer,
      after: integer,
      erasable: integer,
      tail: integer,
      margin: optional(integer),
      breaks: optional(list(integer)),
      coveredRows: optional(list(integer)),
      needsProof: optional(flag),
      echoesLater: optional(flag),
      fillColumn: optional(integer),
      erase: list(key),
      back: list(key),
      forward: list(key),
      special: list(integer),
    })),
    place: optional(integer),
  },
  /** These events have lost their cues. */
  "cue-again": { first: integer, last: integer },
  /**
   * Emacs has discarded more than it could hold, and has been `idle` for so many milliseconds since.
   * The `answer` gives the number of the last event that was typed ahead.
   */
  "typed-ahead": { id: integer, idle: integer },
  /** The variables that say how keys and clicks count. */
  "input-settings": {
    modifiers: optional(
      record({ ctrl: modifier, alt: modifier, meta: modifier, super: modifier, hyper: modifier }),
    ),
    clickTime: optional(integer),
    clickFuzz: optional(integer),
    hidesPointer: flag,
    ignoresFocusClick: flag,
  },

  /** The outcome of `eval`, `call`, `rows` or `bindings`. */
  reply: { id: integer, value: optional(data), error: optional(text) },
  error: { text },

  /** The command loop has taken up a command, and has finished it. */
  began: { id: integer },
  done: { id: integer },

  /** News of a job. All but `folder-changed` come at most once. */
  /** Comes ahead of `exec-ended`, whose output may take long on a narrow line. */
  "exec-exited": { job: integer },
  "exec-ended": { job: integer, status: integer, stdout: text, stderr: text },
  watching: { job: integer },
  "folder-changed": { job: integer },
  "job-failed": { job: integer, error: text },

  /** New values of the forms that are being watched. */
  state: {
    changes: list(record({
      id: text,
      enabled: optional(flag),
      visible: optional(flag),
      badge: optional(data),
      color: optional(data),
      value: optional(data),
      items: optional(data),
    })),
  },
  /** What one of the `levels` has now. A folder has `{ folder, names, remark }`. */
  level: { number: integer, value: optional(data) },
  /** Each form of the latest `watch` has had its first turn. */
  settled: {},
  "set-aside": { id: text, key: text, reason: text },
  context: buffer,
  saved: buffer,

  theme: { foreground: color, background: color, accent: color },
  frame: {
    title: text,
    cursor: oneOf("box", "hollow", "bar", "underline", "none"),
    cursorColor: color,
    cursorSize: optional(integer),
    blinking: optional(record({ delay: integer, interval: integer, blinks: optional(integer) })),
  },
  /** The default face's font, its height in tenths of a point, and the zoom. */
  font: { name: optional(text), height: optional(integer), percent: integer },
  /** `isChosen` is false if the side is only that Emacs's default. See terminal/scroll-bar.ts. */
  "scroll-bars": {
    side: oneOf("usual", "left", "right"),
    isChosen: flag,
    bars: list(record({
      left: integer,
      right: integer,
      top: integer,
      rows: integer,
      start: integer,
      end: integer,
      /** The sides on which a child frame lies where the bar would be. */
      covered: optional(list(oneOf("left", "right"))),
    })),
  },
  /** A wish for the window, which gets a `geometry` and then an `answer`. */
  place: {
    id: integer,
    ...grid,
    left: edge,
    top: edge,
    state: optional(windowState),
    isInitial: flag,
    /** The size counts only while the window still has these columns and rows. */
    whileAt: optional(list(integer)),
  },
  /** The `answer` has the new window's terminal, and the token for its link. */
  "open-window": { id: integer, ...grid },
  "frame-deleted": {},
  /** From `ebuttons-detach`. */
  detach: {},
  raise: {},
  /** Emacs is reading only another window's terminal, or no longer. See ebuttons-several-frames.el. */
  "locked-out": { isOut: flag },
  /** First, last and width, for each run of characters that are not one cell wide. */
  widths: { ranges: list(integer) },

  /**
   * An Emacs on another machine gives the number of a `promise` in place of the bytes. With neither,
   * it withdraws the selection.
   */
  "set-selection": {
    name: text,
    base64: optional(text),
    promise: optional(integer),
    endsWithUs: flag,
  },
  /** Keeps a promise or, without bytes, breaks it. That for PRIMARY waits for `selection-wanted`. */
  "selection-text": { name: text, promise: integer, base64: optional(text) },
  /** Emacs no longer waits for the answer to `get-selection`. */
  "paste-given-up": {},
  /** These two are questions, which get an `answer`. Without a target, text is wanted. */
  "get-selection": { id: integer, name: text, target: optional(text) },
  "selection-holder": { id: integer, name: text },
  /** A file of Lisp has gone. The `answer` comes once it is back, or cannot be put back. */
  "mend-cache": { id: integer },

  /** Without titles, the frame has no menu bar. */
  "menu-bar": { titles: optional(list(text)) },
  /**
   * Emacs waits until one of these two is `chosen` from, and drops the input after `taken`. A menu
   * hangs from the bar's `title`, or else is `at` a cell, or else at the pointer.
   */
  menu: {
    id: integer,
    taken: integer,
    title: optional(integer),
    at: optional(record(cell)),
    byKeyboard: flag,
    entries: list(record({
      depth: integer,
      kind: oneOf("button", "toggle", "radio", "menu", "label", "separator"),
      label: text,
      enabled: optional(flag),
      checked: optional(flag),
      keys: optional(text),
      help: optional(text),
    })),
  },
  question: { id: integer, taken: integer, text, buttons: list(text), informs: flag },
  /** Emacs waits no longer. */
  withdraw: { id: integer },
  /** Without a text, it hides the tooltip. The times are in milliseconds. */
  tooltip: { text: optional(text), delay: integer, duration: integer },

  /** The key of an item was typed in an Emacs that has a panel on its own. */
  accelerator: { id: text },
  /** From `ebuttons-add-button`. It gets an `answer`. */
  "add-button": {
    id: integer,
    command: text,
    label: text,
    help: optional(text),
    /** For a minor mode, the variable that says whether it is on. */
    state: optional(text),
    modes: optional(list(text)),
  },
  /** From an Emacs on another machine. The `answer` comes at once, and not when the user has chosen. */
  "open-link": { id: integer, url: text },
  "forward-port": { id: integer, port: integer },
  "list-ports": { id: integer },
  /** From `ebuttons-download`. A `source` is what Lisp wants back with each call for a piece. */
  download: { files: list(record({ name: text, size: integer, source: text })) },
  toggle: {},
  "focus-panel": {},
  iconify: {},
} satisfies Record<string, Fields>;

export const TO_EMACS = {
  /** Changes that have the same `step` are undone together. */
  eval: { id: integer, source: text, buffer: optional(text), step: optional(text) },
  call: {
    id: integer,
    name: text,
    arguments: list(data),
    buffer: optional(text),
    step: optional(text),
  },
  /** Evaluates Lisp that yields the rows of a menu. */
  rows: { id: integer, source: text },
  /** Which keys run these commands? */
  bindings: { id: integer, names: list(text) },

  /** Jobs, which go on in the background. `limit` is in bytes of output. */
  exec: {
    job: integer,
    argv: list(text),
    buffer: optional(text),
    directory: optional(text),
    environment: list(text),
    limit: integer,
    mayPrompt: flag,
  },
  "watch-folder": { job: integer, directory: text },
  "stop-job": { job: integer },

  /** Comes ahead of the events. A window that takes up another's Emacs counts from 1 again. */
  numbering: { series: text },
  /** Those with a number are events, which take their turns in order: see event-stream.ts. */
  key: { number: integer, key },
  button: {
    number: integer,
    ...cell,
    button: integer,
    down: flag,
    clicks: integer,
    modifiers: text,
    time: integer,
  },
  drag: { number: integer, ...cell },
  command: { number: integer, ...command },
  "open-title": {
    number: integer,
    index: integer,
    title: text,
    how: oneOf("click", "hover", "key"),
  },
  /** Without an index, the menu or the question was dismissed. */
  chosen: { number: integer, id: integer, index: optional(integer), refused: flag },
  /** Input that means nothing, but ends a `while-no-input`. */
  nudge: { number: integer },
  focus: { number: integer, focused: flag },
  /** C-g was typed, which drops all that is ahead of it. */
  quit: { number: integer, forced: flag },
  /** A command for an Emacs whose keys do not come as events. */
  "command-now": command,

  /** The forms to keep evaluating. `menus` are those that the item is in. */
  watch: {
    items: list(record({
      id: text,
      menus: list(text),
      enabled: optional(text),
      visible: optional(text),
      modes: optional(list(text)),
      badge: optional(text),
      color: optional(text),
      value: optional(text),
      items: optional(text),
    })),
  },
  /**
   * The open levels and the values of the trees in view, to keep reading until the next `watch` or
   * `levels`. `source` has `parent` bound. Without a source, the parent is the folder.
   */
  levels: {
    levels: list(record({
      number: integer,
      id: text,
      kind: oneOf("rows", "folder", "value", "file"),
      source: optional(text),
      parent: optional(data),
    })),
  },
  /** The forms of the latest `watch` that nobody can see the values of, and which can wait. */
  rest: { forms: list(record({ id: text, keys: list(text) })) },
  accelerators: { keys: list(record({ id: text, key: text })) },

  answer: {
    id: integer,
    number: optional(integer),
    holder: optional(oneOf("self", "other", "none")),
    base64: optional(text),
    atoms: optional(list(text)),
    device: optional(text),
    token: optional(text),
    error: optional(text),
  },

  /** A menu or a question will not be shown, and the input since is still Emacs's. */
  refused: { id: integer },
  /** The help of the highlighted entry, which Emacs shows in its own way. */
  "menu-help": { text: optional(text) },

  /** A selection that Emacs set is no longer its own. */
  "selection-lost": { name: text },
  /** A program asks for the text that Emacs has promised. */
  "selection-wanted": { name: text, promise: integer },
  /** Sent unasked to an Emacs on another machine, for which a question takes a round trip. */
  "selection-holders": {
    holders: list(record({ name: text, holder: oneOf("self", "other", "none") })),
  },

  /** Whether the window's own background is dark. */
  background: { dark: flag },
  /** How the window is. `cell` and `room` are a width and a height in pixels. */
  geometry: {
    columns: integer,
    rows: integer,
    left: integer,
    top: integer,
    state: windowState,
    cell: list(integer),
    room: list(integer),
  },
  "font-in-use": { family: text, height: integer },
  /** A window that is locked out has sent an event. */
  "event-waiting": {},
  /** The pointer has moved with no button down. */
  motion: cell,
  redraw: {},
  /** Whether `ready` is to carry a forecast. */
  predict: { wanted: flag },
} satisfies Record<string, Fields>;

export type FromEmacs = MessageOf<typeof FROM_EMACS>;
export type ToEmacs = MessageOf<typeof TO_EMACS>;

/** The release, and a digest of both tables. Lisp gives its own in the greeting. */
export function linkVersion(): string {
  return `${VERSION}+${digestOf(FROM_EMACS, TO_EMACS)}`;
}
