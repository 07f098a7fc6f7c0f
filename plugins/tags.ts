// The definitions in the current buffer, from Imenu. A click jumps to one.
import type { Ebuttons } from "ebuttons";

/** Yields the name and the position of each definition. */
const DEFINITIONS = `
(when (< (buffer-size) 2000000)
  (require 'imenu)
  (letrec ((flatten (lambda (entries)
                      (mapcan (lambda (entry)
                                (cond ((imenu--subalist-p entry) (funcall flatten (cdr entry)))
                                      (entry (let ((place (if (consp (cdr entry)) (cadr entry) (cdr entry))))
                                               (list (vector (car entry) (if (overlayp place) (overlay-start place) place)))))))
                              entries))))
    (ignore-errors (funcall flatten (save-excursion (save-restriction (widen) (funcall imenu-create-index-function)))))))`;

export default function (eb: Ebuttons): void {
  const definitions = async (): Promise<[name: string, position: number][]> =>
    (await eb.emacs.eval<[string, number][] | null>(DEFINITIONS) ?? []).sort((a, b) => a[1] - b[1]);

  const list = eb.button({
    id: "tags",
    kind: "list",
    label: "Definitions",
    items: [],
    lines: 10,
    clicks: 1,
    visible: false,
    // Edits since the list was made have moved things, so it is looked up again.
    async onChange(value) {
      const [name, then] = value as [string, number];
      const places = (await definitions()).filter(([other]) => other === name).map(([, position]) =>
        position
      );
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
    const items = (await definitions()).map((value) => ({ label: value[0], value }));
    list.update({ items, visible: items.length > 0 });
  }

  for (const event of ["buffer", "mode", "saved"] as const) eb.on(event, refresh);
}
