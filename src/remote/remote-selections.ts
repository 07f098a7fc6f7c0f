import { sameData } from "../base/data.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { Desktop } from "../emacs/surroundings.ts";
import { SHARED_SELECTIONS } from "./guard.ts";

/** Tells Emacs who holds the selections before it asks, as menus do to enable Paste. */
export class RemoteSelections {
  #told: unknown;

  constructor(private readonly link: EmacsLink, private readonly desktop: Desktop) {
    link.on("connected", () => {
      this.#told = undefined;
      this.tell();
    });
    // Lisp assumes that it holds what it has set, so it must be told even if nothing seems changed.
    link.on("set-selection", () => this.#told = undefined);
  }

  tell(): void {
    if (!this.link.connected) return;
    const { selections } = this.desktop;
    const holders = SHARED_SELECTIONS.map((name) => ({ name, holder: selections.holder(name) }));
    if (!sameData(holders, this.#told)) this.link.send({ type: "selection-holders", holders });
    this.#told = holders;
  }
}
