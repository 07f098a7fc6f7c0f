import type { Form } from "../../config/form.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { FormResult, FormView } from "../../panel/form.ts";

export interface ServedForm {
  readonly view: FormView;
  close(): void;
}

/** A window, as plugins use it. Each function that starts something returns one that ends it. */
export interface ServedWindow {
  /** Missing if Emacs will never have our Lisp. */
  readonly link: EmacsLink | undefined;
  /** The machine that Emacs and its files are on, unless it is this one. */
  readonly host: string | undefined;
  /** Grows with each key, and each click in the editor. */
  inputCount(): number;
  run(command: EmacsCommand): void;
  bell(): void;
  /** Shows in the footer that work is under way. */
  startWork(label: string): () => void;
  /** Takes the window's next key. */
  awaitKey(receive: (spelling: string) => void): () => void;
  /** `answer` gets the chosen button's label, or nothing if the notice was dismissed. */
  notice(
    text: string,
    buttons: string[],
    answer: (label?: string) => void,
    takesKeyboard: boolean,
  ): () => void;
  openForm(form: Form, responded: (result: FormResult) => void, takesKeyboard: boolean): ServedForm;
}
