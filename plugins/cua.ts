// Familiar desktop keys. C-c and C-x are Emacs's prefix keys, so copy and cut take Shift, as they
// do in terminals.
import type { Ebuttons } from "ebuttons";

const COMMANDS = {
  "C-a": "mark-whole-buffer",
  "C-f": "isearch-forward",
  "C-o": "find-file",
  "C-s": "save-buffer",
  "C-S-s": "write-file",
  "C-z": "undo-only",
  "C-S-z": "undo-redo",
  "C-S-c": "kill-ring-save",
  "C-S-x": "kill-region",
};

export default function (eb: Ebuttons): void {
  // A remap applies wherever its key is typed, and C-x C-f and C-x C-s must stay what they are.
  for (const [key, command] of Object.entries(COMMANDS)) eb.remap(key, { command });
  eb.remap("C-v", "C-y");
  eb.remap("C-S-v", "C-y");
}
