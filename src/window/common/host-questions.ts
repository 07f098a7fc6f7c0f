import { UserError } from "../../base/errors.ts";
import type { FormField } from "../../config/form.ts";
import type { HostQuestion } from "../../emacs/surroundings.ts";
import { type Dialog, type Dialogs, ENTERING_KEY } from "./dialogs.ts";

const LONGEST_DETAILS = 4000;

/** Spells out what could hide or reorder a part of the text. */
export function spelt(text: string): string {
  const unclear = /[^ -~\p{L}\p{N}]|\p{DI}|(?<= ) /gu;
  return text.replace(unclear, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`);
}

/** The notices that ask whether a host may do something here. All of its windows have one at most. */
export class HostQuestions {
  #last: { readonly dialogs: Dialogs; readonly dialog: Dialog } | undefined;

  ask(dialogs: Dialogs, question: HostQuestion, answer: (label?: string) => void): void {
    if (this.#last?.dialogs.isOpen(this.#last.dialog)) {
      throw new UserError("The window is still asking about something else");
    }
    const { title, text, buttons } = question;
    const details = question.details.map((detail) => spelt(detail.slice(0, LONGEST_DETAILS + 1)));
    if (details.join("").length > LONGEST_DETAILS) {
      throw new UserError("That is too long to be shown and confirmed");
    }
    const fields = [text, ...details, `To answer with keys, press ${ENTERING_KEY}.`]
      .map((label): FormField => ({ name: "", kind: "label", label }));
    const form = { title, fields, buttons: [...buttons, "Cancel"], keys: ["ESC"], isGuarded: true };
    const dialog = dialogs.open(form, ({ response }) => {
      dialogs.close(dialog);
      answer(buttons.includes(response) ? response : undefined);
    }, false);
    this.#last = { dialogs, dialog };
  }
}
