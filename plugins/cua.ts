// Familiar desktop keys for open, save, find, paste and undo. C-c and C-x are Emacs's prefix keys,
// so copy and cut take Shift, as they do in terminals.
import type { Ebuttons } from "ebuttons";

/** Replaces the selection itself, so as to work in the minibuffer and without the hook below. */
const PASTE = `(progn (require 'delsel)
                      (when (and (use-region-p) (not buffer-read-only)) (delete-selection-helper 'yank))
                      (call-interactively (setq this-command (or (command-remapping 'yank) 'yank))))`;

/** Delete Selection mode itself would also change the user's frames outside ebuttons. */
const REPLACE_BY_TYPING = `
(require 'delsel)
(defun ebuttons-cua-replace-selection ()
  "In an ebuttons window, do as Delete Selection mode does."
  (when (and mark-active (not delete-selection-mode) (ebuttons-link-of))
    (let ((delete-selection-mode t)) (delete-selection-pre-hook))))
(add-hook 'pre-command-hook #'ebuttons-cua-replace-selection)
nil`;

const COMMANDS = {
  "C-a": "mark-whole-buffer",
  "C-f": "isearch-forward",
  "C-o": "find-file",
  "C-s": "save-buffer",
  "C-S-s": "write-file",
  "C-v": PASTE,
  "C-S-v": PASTE,
  "C-z": "undo-only",
  "C-S-z": "undo-redo",
  "C-S-c": "kill-ring-save",
  "C-S-x": "kill-region",
};

export default function (eb: Ebuttons): void {
  // After a prefix key such as C-x, these keep their usual meanings.
  for (const [key, command] of Object.entries(COMMANDS)) eb.remap(key, { command });
  // Each window may have an Emacs of its own.
  eb.on("buffer", () => eb.emacs.eval(REPLACE_BY_TYPING));
  eb.onUnload(() => {
    eb.emacs.eval("(remove-hook 'pre-command-hook 'ebuttons-cua-replace-selection) nil").catch(
      () => {},
    );
  });
}
