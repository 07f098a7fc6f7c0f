import { VERBS } from "../ctl/verbs.ts";
import { COMMANDS, OPTION_GROUPS } from "./options.ts";

export const SYNOPSIS = "ebuttons [OPTIONS] [+LINE[:COLUMN]] [FILE...] [-- EMACS-ARGUMENTS]";
export const SUMMARY =
  "Opens a window with Emacs in it and a panel of buttons beside it. Arguments that it does not know go to Emacs in order, and Emacs's exit status is its own.";

export interface HelpSection {
  readonly title: string;
  readonly entries: readonly (readonly [term: string, doc: string])[];
}

const described = (
  prefix: string,
  table: Record<string, { operands: readonly string[]; doc: string }>,
): HelpSection["entries"] =>
  Object.entries(table).map((
    [name, { operands, doc }],
  ) => [[prefix, name, ...operands].join(" "), doc]);

/** The help, the manual page and the reference are these sections in three formats. */
export const HELP_SECTIONS: readonly HelpSection[] = [
  { title: "Commands", entries: described("ebuttons", COMMANDS) },
  { title: "Verbs of ctl", entries: described("ctl", VERBS) },
  ...OPTION_GROUPS.map(({ title, options }) => ({
    title,
    entries: options.map(({ names, operands, doc }) =>
      [[names.join(", "), ...operands].join(" "), doc] as const
    ),
  })),
];

const WIDTH = 80;
const COLUMN = 30;

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)`, "g")) ?? [];
}

export function helpText(): string {
  const indent = `\n${" ".repeat(COLUMN)}`;
  const sections = HELP_SECTIONS.map(({ title, entries }) => {
    const lines = entries.map(([term, doc]) =>
      `  ${term.length < COLUMN - 3 ? term.padEnd(COLUMN - 2) : term + indent}${
        wrap(doc, WIDTH - COLUMN).join(indent)
      }`
    );
    return [`${title}:`, ...lines].join("\n");
  });
  return [`Usage: ${SYNOPSIS}`, wrap(SUMMARY, WIDTH).join("\n"), ...sections].join("\n\n");
}
