import type { ConfigStore } from "../../../config/files/store.ts";
import type { EmacsLink } from "../../../emacs/link.ts";
import type { Footer } from "../../../panel/footer.ts";
import type { Panel } from "../../../panel/panel.ts";
import type { WindowPlugins } from "../../common/context.ts";
import type { Dialogs } from "../../common/dialogs.ts";
import type { Menus } from "../../common/menus.ts";

/** What editing needs of a window. */
export interface EditingParts {
  readonly store: ConfigStore;
  readonly panel: Panel;
  readonly menus: Menus;
  readonly dialogs: Dialogs;
  readonly footer: Footer;
  readonly link?: EmacsLink;
  readonly plugins: Pick<WindowPlugins, "items" | "statuses">;
  /** Hides the panel, leaving a tab that brings it back. */
  hide(): void;
  /** The name of the machine that Emacs is on, unless it is this one. */
  readonly host?: string;
}
