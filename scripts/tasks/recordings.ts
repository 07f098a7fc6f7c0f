// Records what Emacs writes to our terminal in two short sittings, with the screen that it leaves.
// Read the snapshots before committing them: the tests take them for the truth.

import { Desk, ROOT } from "../../rig/desk.ts";
import { Editor } from "../../rig/session.ts";
import { until } from "../../rig/wait.ts";
import { writeWhole } from "../../src/base/files.ts";

const SITTINGS = {
  scrolling: {
    lisp:
      `(emacs-lisp-mode) (dotimes (n 60) (insert (format "(defvar v%d \\"text %d\\") ; note\\n" n n))) (goto-char 1)`,
    keys: "C-v C-v M-3 M-v C-k C-x 2 C-s v 3 Return",
  },
  "wide-text": {
    lisp:
      `(load-theme 'wombat t) (dotimes (n 5) (insert "日本語 e\u0301 ┌─┐ Ελληνικά 한글 " (make-string (* 9 n) ?=) "\\n"))`,
    keys: "Up Up C-d x C-x 3 M-S-comma",
  },
};

for (const [name, { lisp, keys }] of Object.entries(SITTINGS)) {
  await using desk = await Desk.withDisplay();
  const editor = await Editor.start(desk, { flags: ["-geometry", "60x16"] });
  await editor.emacs.eval(`${lisp} (open-termscript "~/recording") (redraw-display)
    (add-hook 'post-command-hook #'redisplay)
    (global-set-key [f5] (lambda () (interactive) (message "The end") (redisplay t) (open-termscript nil))) t`);
  desk.robot.keys(`${keys} F5`);
  const snapshot = await until(() => editor.ctl("screen"), /The end/);
  await editor.emacs.eval("t");
  writeWhole(`${ROOT}/tests/fixtures/${name}.pty`, Deno.readFileSync(`${desk.home}/recording`));
  writeWhole(`${ROOT}/tests/fixtures/${name}.txt`, `${snapshot}\n`);
}
