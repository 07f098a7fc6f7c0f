import type { RemoteHost } from "../../emacs/backend.ts";
import { contains, type Point } from "../../graphics/geometry.ts";
import type { Dropped } from "../../input/events.ts";
import { visit } from "../common/action.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { TerminalView } from "../view/terminal-view.ts";

/** Decoding finds the kind of line ends, as it does for a drop on graphical Emacs. */
const INSERT = "(insert (decode-coding-string (encode-coding-string value 'utf-8-unix) 'utf-8))";

/** Files and text that are dropped on Emacs or on the panel. A host gets a copy of a file first. */
export class Drops {
  constructor(
    private readonly side: PanelSide,
    private readonly view: TerminalView,
    private readonly remote: RemoteHost | undefined,
  ) {}

  hover(at: Point | undefined): boolean {
    return this.side.input.dragOver(at) || (at !== undefined && contains(this.view.area, at));
  }

  drop(at: Point, dropped: Dropped): void {
    if (!this.remote || !("files" in dropped)) return this.#use(at, dropped);
    this.remote.copyOver(dropped.files, {
      cell: contains(this.view.area, at) ? this.view.cellAt(at) : undefined,
      use: (copy) => this.#use(at, { files: [copy] }),
    });
  }

  #use(at: Point, dropped: Dropped): void {
    const { side } = this;
    if (!contains(this.view.area, at)) return side.input.drop(at, dropped);
    if ("files" in dropped) return dropped.files.forEach((file) => side.run(visit(file)));
    side.run({ type: "emacs", command: { label: "Insert", command: INSERT, value: dropped.text } });
  }
}
