// The definitions in the current buffer, from Imenu. A click jumps to one.
import type { Ebuttons } from "ebuttons";

/** Yields the position of each definition, and then the names of its parents and its own. */
const DEFINITIONS = `
(when (< (buffer-size) 2000000)
  (require 'imenu)
  (letrec ((flatten
            (lambda (entries parents)
              (mapcan (lambda (entry)
                        (let* ((name (car entry))
                               (names (append parents (list name)))
                               (place (if (consp (cdr entry)) (cadr entry) (cdr entry))))
                          (cond ((not (stringp name)) nil)
                                ((not (imenu--subalist-p entry))
                                 (list (cons (if (overlayp place) (overlay-start place) place) names)))
                                ;; A title such as "Variables" only sorts the menu.
                                ((and (not parents) (assoc name imenu-generic-expression))
                                 (funcall flatten (cdr entry) nil))
                                (t (cons (cons (get-text-property 0 'org-imenu-marker name) names)
                                         (funcall flatten (cdr entry) names))))))
                      entries))))
    (ignore-errors
      (funcall flatten (save-excursion (save-restriction (widen) (funcall imenu-create-index-function))) nil))))`;

/** What modes call the entry that stands for a parent itself, such as "*class definition*". */
const ITSELF = /^(\*.* definition\*|\.| *)$/;
const LONGEST_PARENT = 14;

type Definition = [position: number, ...names: string[]];

/** The nearest parent comes first, cut short so that the name itself stays in sight. */
function labelOf([, ...names]: Definition): string {
  const [name, parent] = names.reverse();
  if (parent === undefined) return name;
  const letters = [...parent.replace(/ \(\w[\w ]*\)$/, "")];
  if (letters.length > LONGEST_PARENT) letters.splice(LONGEST_PARENT - 1, Infinity, "…");
  return `${letters.join("")} › ${name}`;
}

export default function (eb: Ebuttons): void {
  async function definitions(): Promise<Definition[]> {
    const all = await eb.emacs.eval<Definition[] | null>(DEFINITIONS) ?? [];
    for (const one of all) if (one.length > 2 && ITSELF.test(String(one.at(-1)))) one.pop();
    return all.filter(([position]) => typeof position === "number").sort((a, b) => a[0] - b[0]);
  }

  const list = eb.button({
    id: "tags",
    kind: "list",
    label: "Definitions",
    items: [],
    lines: 10,
    clicks: 1,
    visible: false,
    // Edits may have moved the definition since the list was made, so find it again.
    async onChange(value) {
      const [then, ...names] = value as Definition;
      const places = (await definitions())
        .filter(([, ...others]) => others.join("\n") === names.join("\n"))
        .map(([position]) => position);
      const nearest = places.sort((a, b) => Math.abs(a - then) - Math.abs(b - then))[0];
      if (nearest !== undefined) {
        eb.emacs.run(
          "(push-mark) (widen) (goto-char value) (run-hooks 'imenu-after-jump-hook)",
          nearest,
        );
      }
    },
  });

  async function refresh(): Promise<void> {
    const items = (await definitions()).map((value) => ({ label: labelOf(value), value }));
    list.update({ items, visible: items.length > 0 });
  }

  for (const event of ["buffer", "mode", "saved"] as const) eb.on(event, refresh);
}
