import type { Choice } from "../../emacs/surroundings.ts";
import type { Dialogs } from "../common/dialogs.ts";

const MOST_LINES = 10;

/** Shows a list with its first row selected. Return stands for the first button. */
export function offerChoice(
  dialogs: Dialogs,
  { text, rows, buttons }: Choice,
  answer: (button: string | undefined, row: number) => void,
): void {
  const items = rows.map((label, value) => ({ label, value, enabled: true }));
  const lines = Math.min(rows.length, MOST_LINES);
  const dialog = dialogs.open({
    title: "ebuttons",
    fields: [
      { name: "", kind: "label", label: text },
      { name: "row", kind: "list", label: "", items, lines, value: 0 },
    ],
    buttons: [...buttons, "Cancel"],
    keys: ["RET", "ESC"],
  }, ({ response, cancelled, values }) => {
    dialogs.close(dialog);
    answer(cancelled ? undefined : response === "RET" ? buttons[0] : response, Number(values.row));
  });
}
