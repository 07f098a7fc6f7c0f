import type { EventLoop } from "../../posix/loop.ts";
import type { PanelEditor } from "./editing/panel-editor.ts";
import type { EditingParts } from "./editing/parts.ts";

/** Stands in for the code that edits the panel, which is loaded when it is first used. */
export class Editing {
  #editor: Promise<PanelEditor> | undefined;

  constructor(private readonly loop: EventLoop, private readonly parts: EditingParts) {
    parts.link?.on("add-button", (request) => this.use((editor) => editor.addForEmacs(request)));
  }

  /** Brings any open form up to date with the configuration and the plugins. */
  refresh(): void {
    if (this.#editor) this.use((editor) => editor.refresh());
  }

  use(work: (editor: PanelEditor) => void | Promise<void>): void {
    const { loop, parts } = this;
    this.#editor ??= import("./editing/panel-editor.ts")
      .then(({ PanelEditor }) => new PanelEditor(loop, parts));
    loop.hold(this.#editor.then(work));
  }
}
