import { VERSION } from "../../src/base/version.ts";
import { HELP_SECTIONS, type HelpSection, SUMMARY, SYNOPSIS } from "../../src/cli/help.ts";

const escaped = (text: string): string =>
  text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replace(/^[.']/, "\\&$&");

const OTHER_SECTIONS: readonly HelpSection[] = [
  {
    title: "Files",
    entries: [
      ["~/.config/ebuttons/ebuttons.toml", "The user's configuration. `ebuttons init` writes one."],
      [
        "ebuttons.toml",
        "A project's, at or above the working folder. It counts only after `ebuttons trust`.",
      ],
      ["~/.Xdefaults", "X resources."],
      ["~/.local/share/ebuttons/trust.json", "The trusted project files."],
      [
        "~/.cache/ebuttons",
        "The unpacked program and the compiled Lisp. It can be deleted when none is running.",
      ],
    ],
  },
  {
    title: "Environment",
    entries: [
      [
        "EBUTTONS_SOCKET",
        "The instance that `ebuttons ctl` talks to. It is set for Emacs and all that Emacs runs.",
      ],
      ["EBUTTONS_DEBUG", "If set, errors are printed with their stack traces."],
    ],
  },
];

export function manualPage(): string {
  const sections = [...HELP_SECTIONS, ...OTHER_SECTIONS].flatMap(({ title, entries }) => [
    `.SH "${title.toUpperCase()}"`,
    ...entries.map(([term, doc]) => `.TP\n\\fB${escaped(term)}\\fR\n${escaped(doc)}`),
  ]);
  return [
    `.TH EBUTTONS 1 "" "ebuttons ${VERSION}"`,
    ".ad l\n.nh",
    ".SH NAME\nebuttons \\- Emacs in an X window, beside a panel of buttons",
    `.SH SYNOPSIS\n${escaped(SYNOPSIS)}`,
    `.SH DESCRIPTION\n${escaped(SUMMARY)}`,
    ...sections,
    '.SH "SEE ALSO"\n.BR emacs (1),\nand the manual in share/doc/ebuttons\n',
  ].join("\n");
}
