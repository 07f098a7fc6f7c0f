/** What `ebuttons ctl` can ask. */
export const VERBS = {
  list: {
    operands: [],
    doc: "Prints all that is shown, open menus and forms too, as a JSON array.",
  },
  screen: { operands: [], doc: "Prints the terminal's text." },
  guesses: {
    operands: [],
    doc: "Prints the row that is drawn ahead of Emacs, and how well guessing has gone, as JSON.",
  },
  messages: { operands: [], doc: "Prints the footer's messages, one a line." },
  press: { operands: ["ID"], doc: "Does what a click on the item does." },
  set: { operands: ["ID", "VALUE"], doc: "Acts as if the value had been entered." },
  toggle: { operands: [], doc: "Hides or shows the panel, as SIGUSR1 does." },
  focus: { operands: [], doc: "Gives the keyboard to the panel." },
  reload: { operands: [], doc: "Reads the configuration again, and fails if it has errors." },
  plugins: {
    operands: [],
    doc: "Prints the configuration's path and each plugin's state, as JSON.",
  },
} as const satisfies Record<string, { operands: readonly string[]; doc: string }>;

export type Verb = keyof typeof VERBS;

export function isVerb(word: string): word is Verb {
  return Object.hasOwn(VERBS, word);
}
