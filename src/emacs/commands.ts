import type { Data } from "../base/data.ts";
import { parseKeys } from "../input/kbd.ts";
import type { Key } from "../input/keys.ts";
import type { InputEvent } from "./event-stream.ts";
import type { EmacsLink } from "./link.ts";

/** What a button, a remapped key or a plugin has Emacs's command loop do. */
export interface EmacsCommand {
  /** For the footer, while it runs. */
  readonly label: string;
  readonly item?: string;
  readonly command?: string;
  readonly keys?: string;
  readonly value?: Data;
  /** The keys that were remapped to it. After a prefix key they keep the meaning that Emacs gives them. */
  readonly typed?: readonly Key[];
  /** It came of the mouse, so Emacs puts its questions in dialogs. */
  readonly clicked?: boolean;
  /** What a plugin's handler does is undone together. */
  readonly step?: string;
  /** Called when it has finished or, where Emacs cannot say so, has been sent. */
  readonly done?: () => void;
}

export interface CommandListener {
  /** Gives a command its place among the typed keys. Without it, commands run as they arrive. */
  order?(event: InputEvent): void;
  /** The label of the latest command that has not finished, if there is one. */
  running(label: string | undefined): void;
}

/** Commands that our Lisp runs. */
export class LinkedCommands {
  #last = 0;
  readonly #unfinished = new Map<
    number,
    { label: string; began?: () => void; done?: () => void }
  >();

  constructor(private readonly link: EmacsLink, private readonly listener: CommandListener) {
    link.on("began", ({ id }) => this.#unfinished.get(id)?.began?.());
    link.on("done", ({ id }) => {
      this.#unfinished.get(id)?.done?.();
      this.#unfinished.delete(id);
      this.#changed();
    });
    link.on("disconnected", () => {
      this.#unfinished.clear();
      this.#changed();
    });
  }

  /** `began` is called when Emacs takes it up. */
  run(wanted: EmacsCommand, began?: () => void): void {
    const { label, item, command, keys, value, typed, clicked, step } = wanted;
    const id = ++this.#last;
    this.#unfinished.set(id, { label, began, done: wanted.done });
    const fields = {
      id,
      item,
      command,
      keys: keys === undefined ? keys : parseKeys(keys),
      value,
      typed,
      clicked,
      step,
    };
    if (this.listener.order) this.listener.order({ type: "command", ...fields });
    else this.link.send({ type: "command-now", ...fields });
    this.#changed();
  }

  #changed(): void {
    this.listener.running([...this.#unfinished.values()].at(-1)?.label);
  }
}
