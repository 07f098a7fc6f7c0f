import { type DataRecord, listOf, textOf } from "../../../base/data.ts";
import { UserError } from "../../../base/errors.ts";
import type { Form, FormField } from "../../../config/form.ts";
import { spelt } from "../../common/host-questions.ts";

/** Even in the widest letters, this many fit in the lines that a form gives a label. */
const LONGEST = 240;

/** The question before a host's button goes into the user's file. It shows all of the button. */
export function consentForm(host: string, { label, command, value, modes }: DataRecord): Form {
  const question = `${host} asks to add a button to your panel. ` +
    "A press would run it in your other Emacs sessions too. Add it?";
  const details = [
    `Label: ${textOf(label)}`,
    `Command: ${textOf(command)}`,
    ...value === undefined ? [] : [`On when: ${textOf(value)}`],
    ...modes === undefined ? [] : [`Modes: ${listOf(modes).map(textOf).join(", ")}`],
  ].map(spelt);
  if (details.some(({ length }) => length > LONGEST)) {
    throw new UserError("That is too long to be confirmed; add it with a right click on the panel");
  }
  const fields = [question, ...details].map((label): FormField => ({
    name: "",
    kind: "label",
    label,
  }));
  return { title: "Add button", fields, buttons: ["Yes", "No"], keys: ["ESC"] };
}
