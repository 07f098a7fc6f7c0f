import type { Data } from "../base/data.ts";
import { printSexp } from "../base/sexp.ts";
import { commandName } from "../config/item.ts";
import { parseKeys } from "../input/kbd.ts";
import { type Key, META, RET } from "../input/keys.ts";
import type { EmacsLink } from "./link.ts";

export interface EmacsCommand {
  /** For the footer, while it runs. */
  readonly label: string;
  readonly item?: string;
  readonly command?: string;
  readonly keys?: string;
  readonly value?: Data;
  /** The keys that were remapped to it. After a prefix key they keep the meaning that Emacs gives them. */
  readonly typed?: readonly Key[];
}

/** Presses that our Lisp runs in the command loop. */
export class LinkedCommands {
  /** Marks a press's place among the typed keys. Without it, presses run as they arrive. */
  announce: ((id: number) => void) | undefined;
  onRunningChange: (label: string | undefined) => void = () => {};
  #last = 0;
  readonly #unfinished = new Map<number, { label: string; began?: () => void }>();

  constructor(private readonly link: EmacsLink) {
    link.on("began", ({ id }) => this.#unfinished.get(Number(id))?.began?.());
    link.on("done", ({ id }) => {
      this.#unfinished.delete(Number(id));
      this.#changed();
    });
    link.on("disconnected", () => {
      this.#unfinished.clear();
      this.#changed();
    });
  }

  /** `began` is called when Emacs takes it up. */
  run({ label, item, command, keys, value, typed }: EmacsCommand, began?: () => void): void {
    const id = ++this.#last;
    this.#unfinished.set(id, { label, began });
    const ordered = this.announce !== undefined;
    this.link.send("press", {
      id,
      item,
      command,
      keys: keys === undefined ? undefined : parseKeys(keys),
      value,
      typed,
      ordered,
    });
    this.announce?.(id);
    this.#changed();
  }

  /** The user has typed C-g, which discards all input that Emacs has yet to read. */
  cancel(): void {
    if (this.#unfinished.size > 0) this.link.send("cancel");
  }

  #changed(): void {
    this.onRunningChange([...this.#unfinished.values()].at(-1)?.label);
  }
}

const codesOf = (text: string): number[] => Array.from(text, (char) => char.codePointAt(0)!);

/** A value as a Lisp expression in printable ASCII, so that typing it can press no other key. */
function literal(value: Data): string {
  if (Array.isArray(value)) return `(list ${value.map(literal).join(" ")})`;
  if (typeof value === "string") return `(string ${codesOf(value).join(" ")})`;
  if (typeof value !== "object" || value === null) return printSexp(value);
  return `(list ${
    Object.entries(value).map(([key, one]) =>
      `(intern ${literal(`:${key}`)}) ${literal(one ?? null)}`
    ).join(" ")
  })`;
}

/** The keys that run a press in an Emacs without our Lisp. */
export function typedCommand({ command = "", keys, value }: EmacsCommand): Key[] {
  if (keys !== undefined) return parseKeys(keys);
  const name = commandName({ command });
  if (name !== undefined) return [META | 0x78, ...codesOf(name), RET];
  // Typed as codes, the source meets no electric pairs, completion or newlines.
  const form = `(eval (read ${literal(`(progn ${command}\n)`)}) (list (cons 'value ${
    literal(value ?? null)
  })))`;
  return [META | 0x3a, ...codesOf(`(progn ${form} nil)`), RET];
}

/** A press in the 1992 protocol: the command as it was written, inside a `let` if it has a value. */
export function commandText({ command = "", keys, value }: EmacsCommand): string {
  if (keys !== undefined) return `(execute-kbd-macro (kbd ${printSexp(keys)}))`;
  if (value === undefined || commandName({ command }) !== undefined) return command;
  return `(let ((value ${
    typeof value === "string" ? printSexp(value) : literal(value)
  })) ${command})`;
}
