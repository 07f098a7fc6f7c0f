// Familiar desktop keys. C-c and C-x are Emacs's prefix keys, so copy and cut take Shift, as they
// do in terminals.
import type { Ebuttons } from "ebuttons";

const COMMANDS = {
  "C-a": "mark-whole-buffer",
  "C-f": "isearch-forward",
  "C-o": "find-file",
  "C-s": "save-buffer",
  "C-S-s": "write-file",
  "C-v": "yank",
  "C-S-v": "yank",
  "C-z": "undo-only",
  "C-S-z": "undo-redo",
  "C-S-c": "kill-ring-save",
  "C-S-x": "kill-region",
};

export default function (eb: Ebuttons): void {
  // After a prefix key such as C-x, these keep their usual meanings.
  for (const [key, command] of Object.entries(COMMANDS)) eb.remap(key, { command });
}
