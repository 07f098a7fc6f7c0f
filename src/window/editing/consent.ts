import { type DataRecord, listOf, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";

/** Even in the widest letters, this many fit in a notice. */
const LONGEST = 300;

/** Spells out what could hide or reorder a part of the text. */
function spelt(text: string): string {
  return text.replace(
    /[^ -~\p{L}\p{N}]|\p{DI}|(?<= ) /gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
}

/** What the user is asked before a host's button goes into their file. It shows all of the button. */
export function consentQuestion(host: string, { label, command, modes }: DataRecord): string {
  const details = [
    `Label: ${spelt(textOf(label))}`,
    `Command: ${spelt(textOf(command))}`,
    ...modes === undefined ? [] : [`Modes: ${spelt(listOf(modes).map(textOf).join(", "))}`],
  ].join("\n");
  if (details.length > LONGEST) {
    throw new UserError("That is too long to be confirmed; add it with a right click on the panel");
  }
  return `${host} asks to add a button to your panel. It would run in your other Emacs sessions ` +
    `too, whenever you press it. Add it?\n\n${details}`;
}
