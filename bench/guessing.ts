// Retypes real text on the slow line, and counts how many keys are drawn early and how many wrongly.

import { BINARY, type Desk } from "../rig/desk.ts";
import { Editor, FONT } from "../rig/session.ts";
import { pause } from "../rig/wait.ts";
import type { Tally } from "../src/terminal/predictor.ts";
import type { Host } from "./host.ts";
import { printTable } from "./table.ts";

const KEYS = 400;
const KEYS_PER_SECOND = 7;
const KEYS_PER_SLIP = 40;

const fromEmacs = (name: string): string => `(expand-file-name "${name}" data-directory)`;

/** Lisp for the modes, for a file's name, and the text at which to begin in that file. */
const TEXTS: readonly [title: string, modes: string, file: string, from: string][] = [
  [
    "Prose, with auto-fill",
    "(text-mode) (auto-fill-mode)",
    fromEmacs("tutorials/TUTORIAL"),
    "The first thing",
  ],
  ["Org", "(org-mode)", fromEmacs("ORG-NEWS"), "** Important"],
  ["Emacs Lisp", "(emacs-lisp-mode)", '(locate-library "simple.el")', "(defun delete-indentation"],
  [
    "Emacs Lisp, with electric pairs",
    "(emacs-lisp-mode) (electric-pair-local-mode)",
    '(locate-library "simple.el")',
    "(defun kill-whole-line",
  ],
  ["C", "(c-mode)", '"/usr/include/x86_64-linux-gnu/bits/stdio.h"', "/* Write formatted"],
  ["Shell", "(sh-mode)", '(executable-find "zgrep")', "while test"],
];

export async function measureGuessing(desk: Desk, host: Host): Promise<void> {
  const { emacs } = host;
  const editor = await new Editor(desk, desk.spawn([BINARY, "-fn", FONT, "--ssh", "far"]), emacs)
    .ready();
  const tally = async (): Promise<Tally> => JSON.parse(await editor.ctl("guesses"));
  const row = (title: string, before: Tally, after: Tally): string[] => {
    const [typed, early] = [after.typed - before.typed, after.early - before.early];
    const wrong = after.wrong - before.wrong;
    return [title, `${typed}`, (100 * early / typed).toFixed(1), (100 * wrong / early).toFixed(1)];
  };
  const rows: string[][] = [];
  const first = await tally();
  for (const [title, modes, file, from] of TEXTS) {
    const source = await emacs.eval<string>(`(with-temp-buffer (insert-file-contents ${file})
      (search-forward "${from}") (buffer-substring-no-properties (match-beginning 0) (point-max)))`);
    await emacs.eval(`(bench-prose 0) ${modes} t`);
    await pause(1000);
    const before = await tally();
    // The mode indents, as it would for its user.
    const text = source.replace(/^[ \t]+|[^ -~\n]/gm, "").slice(0, KEYS);
    for (const [index, letter] of [...text].entries()) {
      const keys = index % KEYS_PER_SLIP === KEYS_PER_SLIP - 1 ? ["x", "\b", letter] : [letter];
      for (const key of keys) {
        if (key === "\b") desk.robot.keys("BackSpace");
        else desk.robot.type(key);
        await pause(1000 / KEYS_PER_SECOND * (0.5 + Math.random()));
      }
    }
    await pause(500);
    rows.push(row(title, before, await tally()));
  }
  printTable(["Text", "Keys", "Drawn early (%)", "Of those, wrong (%)"], [
    ...rows,
    row("All", first, await tally()),
  ]);
  await desk.endPrograms();
}
