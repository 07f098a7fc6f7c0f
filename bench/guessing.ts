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

const TUTORIAL = { file: fromEmacs("tutorials/TUTORIAL"), from: "The first thing" };
const SIMPLE = '(locate-library "simple.el")';
/** The benchmark needs none of X's key codes from here on. Each can hold two characters. */
const FIRST_SPARE_KEY = 136;

interface Situation {
  readonly title: string;
  /** Lisp that prepares an empty buffer. */
  readonly setUp: string;
  /** Lisp for a file's name, and the text at which to begin in that file. */
  readonly file: string;
  readonly from: string;
  /** Makes what is to be typed out of the file's text. */
  readonly edit?: (text: string) => string;
}

const ascii = (text: string): string => text.replace(/[^ -~\n]/g, "");
const asParagraph = (text: string): string => ascii(text).replace(/\s+/g, " ");
const asCommands = (text: string): string =>
  text.replace(/[^a-z \n]/gi, "").replace(/\n+/g, "\n").replace(/^/gm, "echo ");

const SITUATIONS: readonly Situation[] = [
  { title: "Prose, with auto-fill", setUp: "(text-mode) (auto-fill-mode)", ...TUTORIAL },
  { title: "Org", setUp: "(org-mode)", file: fromEmacs("ORG-NEWS"), from: "** Important" },
  {
    title: "Emacs Lisp",
    setUp: "(emacs-lisp-mode)",
    file: SIMPLE,
    from: "(defun delete-indentation",
  },
  {
    title: "Emacs Lisp, with electric pairs",
    setUp: "(emacs-lisp-mode) (electric-pair-local-mode)",
    file: SIMPLE,
    from: "(defun kill-whole-line",
  },
  {
    title: "C",
    setUp: "(c-mode)",
    file: '"/usr/include/x86_64-linux-gnu/bits/stdio.h"',
    from: "/* Write formatted",
  },
  { title: "Shell", setUp: "(sh-mode)", file: '(executable-find "zgrep")', from: "while test" },
  {
    title: "Before inlay hints",
    setUp: `(save-excursion (insert " f(3, 4)"))
      (overlay-put (make-overlay 4 5 nil t) 'before-string "x: ")
      (overlay-put (make-overlay 7 8 nil t) 'before-string "y: ")
      (overlay-put (make-overlay 8 9 nil t) 'after-string ": int")`,
    ...TUTORIAL,
  },
  {
    title: "At a hint at the end of the line",
    setUp:
      `(overlay-put (make-overlay 1 1 nil t t) 'after-string (propertize "  unused" 'cursor 1))`,
    ...TUTORIAL,
  },
  { title: "Visual lines", setUp: "(visual-line-mode)", ...TUTORIAL, edit: asParagraph },
  {
    title: "Visual lines, inside a paragraph",
    setUp:
      `(visual-line-mode) (save-excursion (dotimes (_ 9) (insert " and so the text goes onwards")))`,
    ...TUTORIAL,
    edit: asParagraph,
  },
  {
    title: "Wide characters, inside a paragraph",
    setUp: '(save-excursion (dotimes (_ 30) (insert "漢字 and 仮名")))',
    file: fromEmacs("tutorials/TUTORIAL.ja"),
    from: "まず",
    edit: (text) => text.replace(/\n/g, ""),
  },
  { title: "`M-x shell`", setUp: "(shell (current-buffer))", ...TUTORIAL, edit: asCommands },
  { title: "Eshell", setUp: "(eshell)", ...TUTORIAL, edit: asCommands },
  { title: "`M-x term`", setUp: '(term "/bin/bash")', ...TUTORIAL, edit: asCommands },
];

/** Gives each character beyond ASCII a key, and returns their chords. */
async function addKeys(desk: Desk, text: string): Promise<Map<string, string>> {
  const letters = [...new Set(text.match(/[^\0-~]/gu))];
  const codeOf = (index: number): number => FIRST_SPARE_KEY + (index >> 1);
  const keysym = (letter = " "): string =>
    `U${letter.codePointAt(0)!.toString(16).padStart(4, "0")}`;
  const lines = letters.flatMap((letter, index) =>
    index % 2 ? [] : [`keycode ${codeOf(index)} = ${keysym(letter)} ${keysym(letters[index + 1])}`]
  );
  if (lines.length > 0) {
    // Some of those keys are modifiers to begin with.
    const input = ["clear mod1", "clear mod4", "clear mod5", ...lines, ""].join("\n");
    await desk.run(["xmodmap", "-"], { input });
  }
  return new Map(
    letters.map((letter, index) => [letter, `${index % 2 ? "S-" : ""}#${codeOf(index)}`]),
  );
}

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
  for (const { title, setUp, file, from, edit = ascii } of SITUATIONS) {
    const source = await emacs.eval<string>(`(with-temp-buffer (insert-file-contents ${file})
      (search-forward "${from}") (buffer-substring-no-properties (match-beginning 0) (point-max)))`);
    // The mode indents, as it would for its user.
    const text = edit(source.replace(/^[ \t]+/gm, "")).slice(0, KEYS);
    const chords = (await addKeys(desk, text)).set("\b", "BackSpace");
    await emacs.eval(`(bench-prose 0) ${setUp} t`);
    await pause(1000);
    const before = await tally();
    for (const [index, letter] of [...text].entries()) {
      const keys = index % KEYS_PER_SLIP === KEYS_PER_SLIP - 1 ? ["x", "\b", letter] : [letter];
      for (const key of keys) {
        if (chords.has(key)) desk.robot.keys(chords.get(key)!);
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
