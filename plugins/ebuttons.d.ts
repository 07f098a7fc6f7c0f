// The plugin API of ebuttons. A plugin's default export is called once with an `Ebuttons`.

/** What can be passed to Lisp and comes back from it. Arrays are lists, objects property lists. */
export type Value = null | boolean | number | string | readonly Value[] | ValueRecord;

export interface ValueRecord {
  readonly [key: string]: Value | undefined;
}

/** One option of a choice, or one row of a list or a tree. */
export type Row = string | number | {
  label: string;
  /** What the handler or the command gets. Defaults to the label. */
  value?: Value;
  enabled?: boolean;
  /** The name of a Lucide icon. */
  icon?: string;
  /** The icon's colour. */
  color?: string;
  /** Dim text after the label. */
  detail?: string;
  help?: string;
  /** Runs in place of the item's own command or handler. A parent with one is closed by its arrow. */
  command?: string;
  /** In a tree, the rows under it. With `true`, the tree's `items` is asked when the row opens. */
  items?: Row[] | true;
  /** Shows those rows from the start. */
  open?: boolean;
};

/** A handler may be asynchronous. What it throws or rejects with is shown in the footer. */
export type Handler<Arguments extends unknown[] = []> = (...values: Arguments) => unknown;

/** One that follows the theme, "#rrggbb", an X colour name, or Lisp in parentheses for any of these. */
export type Color =
  | "accent"
  | "success"
  | "warning"
  | "error"
  | "muted"
  | string & NonNullable<unknown>;

interface Common {
  /** Its name for `press` and `ctl`. Defaults to the label. */
  id?: string;
  label?: string;
  /** The name of a Lucide icon. */
  icon?: string;
  /** A small count or word: Lisp, a number, or text as it is. `undefined` takes it away. */
  badge?: string | number | { text: string };
  color?: Color;
  help?: string;
  /** Lisp, or a constant. */
  enabled?: string | boolean;
  /** Lisp, or a constant. */
  visible?: string | boolean;
  modes?: string | string[];
}

interface Active extends Common {
  /** A command's name, or Lisp in which `value` is what the user gave. */
  command?: string;
  keys?: string;
  confirm?: string | boolean;
  /** An accelerator. */
  key?: string;
}

/** Its group is the plugin's items that follow it, up to the next separator. */
interface Heading extends Common {
  /** Whether the group starts folded. */
  folded?: boolean;
  /** With "icons", the group's buttons are a wrapping row of icons. */
  layout?: "labels" | "icons";
}

interface Valued<T> extends Active {
  /** Lisp that yields the state to show. For data, use `initial` and the handle's `set`. */
  value?: string | number | boolean;
  initial?: T;
  onChange?: Handler<[value: T]>;
}

interface Listing extends Valued<Value> {
  /** The most rows that it shows without scrolling. */
  lines?: number;
  clicks?: 1 | 2;
  /** What it says while it has no rows. */
  empty?: string;
}

export type MenuItem = string | Item;

/** Any `[[button]]` table, with handlers allowed in place of Lisp. */
export type Item =
  | Active & {
    kind?: "button";
    form?: FormDefinition | string;
    /** Repeats while it is held, each time after the last press has finished. */
    auto_repeat?: boolean;
    onPress?: Handler<[values: Value]>;
  }
  | Valued<boolean> & { kind: "toggle" }
  | Valued<Value> & { kind: "choice"; items: Row[] | string; multiple?: boolean }
  | Listing & { kind: "list"; items: Row[] | string }
  | Listing & {
    kind: "tree";
    /**
     * A function gives one level: the top for `null`, else that under the row with this value. It
     * is called when the level comes into view, and again after `update`. Lisp has `parent` bound
     * in the same way, and is evaluated after each command while the level is in view.
     */
    items?: Row[] | string | ((parent: Value) => Row[] | Promise<Row[]>);
    /** A folder, or Lisp in parentheses that yields one or nil. */
    directory?: string;
  }
  | Valued<string> & { kind: "text"; lines?: number }
  | Valued<number> & { kind: "number"; min?: number; max?: number; step?: number }
  | Active & { kind: "drop"; onChange?: Handler<[fileOrText: string]> }
  | Common & { kind: "label"; value?: string; initial?: Value; lines?: number }
  | Heading & { kind: "separator" }
  | Heading & { kind: "toolbar" }
  | Active & {
    kind: "menu";
    /** A function is called each time the menu opens. */
    items?: MenuItem[] | string | (() => MenuItem[] | Promise<MenuItem[]>);
    directory?: string;
    /** Gets the label of an item that has nothing of its own to do, or a chosen file's path. */
    onPress?: Handler<[choice: string]>;
  };

type AnyKeyOf<T> = T extends unknown ? Partial<T> : never;

export interface ItemHandle {
  /** Changes some of the item's keys. With only `badge` and `color`, a list keeps its place. */
  update(changes: AnyKeyOf<Item>): void;
  /** Shows a value, without calling the handler. */
  set(value: Value): void;
  remove(): void;
}

export interface FormField {
  /** Defaults to the label. */
  name?: string;
  /** Defaults to "text". */
  kind?: "text" | "number" | "toggle" | "choice" | "list" | "label" | "separator";
  label?: string;
  /** What it holds at first; a list of them if it repeats. */
  value?: Value;
  items?: Row[];
  /** Makes this many fields of one name, numbered from 0. */
  repeat?: number;
  read_only?: boolean;
  help?: string;
  multiple?: boolean;
  min?: number;
  max?: number;
  step?: number;
  lines?: number;
}

export interface FormDefinition {
  title?: string;
  fields?: FormField[];
  /** Defaults to OK and Cancel. */
  buttons?: string[];
  /** The response keys, as `kbd` spells them. Defaults to RET and ESC. */
  keys?: string[];
}

export interface FormResult {
  /** By field name. A field that repeats gives an array. */
  values: Record<string, Value>;
  /** The button's label, or the key as `keys` spells it. */
  response: string;
  /** True for Cancel, No, ESC, C-g and closing the window. */
  cancelled: boolean;
  /** The field that the caret was in, and its number if it repeats. */
  field: string | null;
  index: number;
}

export interface Waiting {
  /** Called about ten times a second until the wait ends. */
  onIdle?: Handler;
}

export interface RunOptions extends Waiting {
  /** Where to put the caret first. */
  field?: string;
  index?: number;
  bell?: boolean;
  /** Replaces the form's response keys. */
  keys?: string[];
}

/** An open form. It stays open, above any opened before it, until `close`. */
export interface Form {
  /** Waits for a response key or button. Can be called again, as after finding a wrong field. */
  run(options?: RunOptions): Promise<FormResult>;
  get(field: string, index?: number): Promise<Value>;
  set(field: string, value: Value, index?: number): Promise<void>;
  focus(field: string, index?: number): Promise<void>;
  /** Marks the field as wrong until it is changed; `null` takes the mark away. */
  markWrong(field: string, reason?: string | null, index?: number): Promise<void>;
  close(): void;
}

export interface BufferInfo {
  buffer: string;
  file: string | null;
  directory: string | null;
  /** The major mode's name. */
  mode: string;
}

export interface Events {
  /** Another buffer is being edited. Also sent at once, for the present one. */
  buffer: BufferInfo;
  /** The major mode in use has changed. Also sent at once, for the present one. */
  mode: BufferInfo;
  saved: BufferInfo;
  focus: { focused: boolean };
  numlock: { on: boolean };
}

/** All that one run of a handler changes in a buffer is one step to undo. */
export interface EmacsCalls {
  /** Calls a function in the buffer being edited. Arguments are data. A Lisp error rejects. */
  call<T = Value>(name: string, ...values: Value[]): Promise<T>;
  /** Evaluates Lisp. Never build the source from text that you did not write: use `call`. */
  eval<T = Value>(source: string): Promise<T>;
}

export interface Emacs extends EmacsCalls {
  /** The same calls in the buffer of this name, wherever the user is. They reject if it is gone. */
  inBuffer(name: string): EmacsCalls;
  /** The name of the machine that Emacs and its files are on, or null for this one. */
  host(): Promise<string | null>;
  /** Runs a command as a button would, so that it can prompt. `value` is bound to the value. */
  run(command: string, value?: Value): void;
  /** A Lisp symbol, to pass as an argument. Symbols come back as their names. */
  symbol(name: string): Value;
}

export interface ExecOptions {
  /** The name of the buffer whose folder it runs in. Defaults to the one being edited. */
  buffer?: string;
  /** Another folder, as Emacs names it. A relative one starts from the buffer's. */
  directory?: string;
  /** More environment variables. */
  env?: Record<string, string>;
  /** Milliseconds after which it is stopped. Defaults to a minute. */
  timeout?: number;
}

export interface ExecResult {
  /** The exit status, or 128 plus the number of a fatal signal. */
  status: number;
  stdout: string;
  stderr: string;
}

export type Remap = string | { keys: string } | { command: string } | { press: string } | Handler;

export interface Ebuttons {
  readonly emacs: Emacs;
  /**
   * Has Emacs run a program where the buffer's files are, with no shell and no input. It rejects if
   * the program cannot start, runs out of time or writes more than 4 MB, but not for its status.
   */
  exec(argv: readonly string[], options?: ExecOptions): Promise<ExecResult>;
  /** Calls the handler when a file in one of Emacs's folders changes. The result ends the watch. */
  watch(folder: string, handler: Handler): Promise<() => void>;
  button(item: Item): ItemHandle;
  /** Adds a `[keymap]` entry. */
  remap(key: string, to: Remap): void;
  /** Returns a function that ends the subscription. */
  on<Name extends keyof Events>(name: Name, handler: Handler<[event: Events[Name]]>): () => void;
  /** Runs before the plugin is reloaded or ebuttons ends, for half a second at most. It can call Emacs. */
  onUnload(handler: Handler): void;
  /** Shows a line in the footer for a while. */
  message(text: string): void;
  /** Resolves with the label of the chosen button, or null if the notice was dismissed. */
  notice(text: string, buttons?: string[]): Promise<string | null>;
  /** Opens a form, given inline or as the path of a TOML file relative to the plugin. */
  form(definition: FormDefinition | string): Form;
  /** Takes the next key, which Emacs then does not get, and resolves with its `kbd` spelling. */
  readKey(options?: Waiting): Promise<string>;
  bell(): void;
}
