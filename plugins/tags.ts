// An outline of the current buffer, which follows point and edits. A click jumps.
import type { Ebuttons } from "ebuttons";

export default function (eb: Ebuttons): void {
  const visible = "(ebuttons-outline-useful-p)";
  eb.button({ id: "tags-heading", kind: "separator", label: "Outline", visible });
  eb.button({
    id: "tags",
    kind: "tree",
    label: "Definitions",
    visible,
    items: "(ebuttons-outline-rows)",
    value: "(ebuttons-outline-here)",
    command: "(ebuttons-outline-visit value)",
    empty: "Looking…",
  });
}
