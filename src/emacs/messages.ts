import {
  data,
  type Fields,
  flag,
  integer,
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

export const FROM_EMACS = {
  /** The outcome of `eval`, `call`, `rows` or `bindings`. */
  reply: { id: integer, value: optional(data), error: optional(text) },
  error: { text },

  /** The command loop has taken up a command, and has finished it. */
  began: { id: integer },
  done: { id: integer },

  /** New values of the forms that are being watched. */
  state: {
    changes: list(record({
      id: text,
      enabled: optional(flag),
      visible: optional(flag),
      value: optional(data),
      items: optional(data),
    })),
  },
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
  },
  /** First, last and width, for each run of characters that are not one cell wide. */
  widths: { ranges: list(integer) },

  /** Without bytes, it withdraws the selection. */
  "set-selection": { name: text, base64: optional(text), endsWithUs: flag },
  /** These two are questions, which get an `answer`. Without a target, text is wanted. */
  "get-selection": { id: integer, name: text, target: optional(text) },
  "selection-holder": { id: integer, name: text },

  /** The key of an item was typed in an Emacs that has a panel on its own. */
  accelerator: { id: text },
  toggle: {},
  "focus-panel": {},
  iconify: {},
} satisfies Record<string, Fields>;

export const TO_EMACS = {
  eval: { id: integer, source: text },
  call: { id: integer, name: text, arguments: list(data) },
  /** Evaluates Lisp that yields the rows of a menu. */
  rows: { id: integer, source: text },
  /** Which keys run these commands? */
  bindings: { id: integer, names: list(text) },

  /** If it is `ordered`, it waits until an event among the keys says that its turn has come. */
  command: {
    id: integer,
    item: optional(text),
    command: optional(text),
    keys: optional(list(data)),
    value: optional(data),
    typed: optional(list(data)),
    ordered: flag,
  },
  /** The user has quit, which drops the commands that are waiting. */
  cancel: {},

  /** The forms to keep evaluating. `menus` are those that the item is in. */
  watch: {
    items: list(record({
      id: text,
      menus: list(text),
      enabled: optional(text),
      visible: optional(text),
      modes: optional(list(text)),
      value: optional(text),
      items: optional(text),
    })),
  },
  accelerators: { keys: list(record({ id: text, key: text })) },

  answer: {
    id: integer,
    holder: optional(oneOf("self", "other", "none")),
    base64: optional(text),
    atoms: optional(list(text)),
    error: optional(text),
  },

  /** A selection that Emacs set is no longer its own. */
  "selection-lost": { name: text },

  /** Whether the window's own background is dark. */
  background: { dark: flag },
  focus: { focused: flag },
  /** The pointer has moved with no button down. */
  motion: { column: integer, row: integer },
  /** So much has been typed that Emacs may have stopped reading. */
  backlog: {},
  redraw: {},
} satisfies Record<string, Fields>;

export type FromEmacs = MessageOf<typeof FROM_EMACS>;
export type ToEmacs = MessageOf<typeof TO_EMACS>;

/** The release, and a digest of both tables. Lisp gives its own in the greeting. */
export function linkVersion(): string {
  let digest = 0;
  for (const [type, fields] of [...Object.entries(FROM_EMACS), ...Object.entries(TO_EMACS)]) {
    const description = type + record(fields).description;
    for (let at = 0; at < description.length; at++) {
      digest = Math.imul(digest, 31) + description.charCodeAt(at) >>> 0;
    }
  }
  return `${VERSION}+${digest.toString(36)}`;
}
