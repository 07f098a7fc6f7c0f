import { listOf, textOf } from "../../base/data.ts";
import { readMenuFolder } from "../../config/files/menu-folders.ts";
import { followsEmacs, type ItemOf } from "../../config/item.ts";
import type { RemoteHost } from "../../emacs/backend.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import { Control } from "../../panel/control.ts";
import { type Chosen, entriesForControls } from "../../panel/menu-entries.ts";
import { menuOf, type MenuSources } from "../../panel/menu-sources.ts";
import type { MenuPlace } from "../../panel/menu-stack.ts";
import type { Menu } from "../../panel/menu-tree.ts";
import type { PanelModel } from "../../panel/model.ts";
import { MORE_ID } from "../../panel/overflow.ts";
import type { Action } from "../common/action.ts";
import type { Menus } from "../common/menus.ts";

export interface PanelMenuParts {
  readonly menus: Menus;
  readonly model: PanelModel;
  readonly link?: EmacsLink;
  readonly askPlugin: MenuSources["askPlugin"];
  readonly remote?: RemoteHost;
  run(action: Action): void;
  report(text: string): void;
}

/** The panel's own menus: fills them from Emacs, folders and plugins, and runs what is chosen. */
export class PanelMenus {
  constructor(private readonly parts: PanelMenuParts) {
    parts.link?.on("state", () => parts.menus.refresh());
  }

  /** `closed` is called before the choice is run. */
  open(menu: ItemOf<"menu">, place: MenuPlace, closed: () => void): void {
    const { menus, model: { panel } } = this.parts;
    const tree = (item: ItemOf<"menu">): Menu<Chosen> => menuOf(item, this.#sources());
    const shown: Menu<Chosen | Control> = menu.id === MORE_ID
      ? { id: menu.id, entries: entriesForControls(panel.outOfView, tree) }
      : tree(menu);
    menus.open(shown, place, {
      closed: (chosen) => {
        closed();
        if (chosen instanceof Control) panel.goTo(chosen);
        else if (chosen) this.choose(chosen);
      },
    });
  }

  choose({ item, value }: Chosen): void {
    const { model, run } = this.parts;
    const accepted = (): void => {
      if (value !== undefined && !followsEmacs(item)) model.setValue(item.id, value);
    };
    run({ type: "item", item, value, accepted });
  }

  #sources(): MenuSources {
    const { model, link, remote, askPlugin, report } = this.parts;
    return {
      stateOf: ({ id, visible }) =>
        visible !== false && model.isShown(id) ? model.stateOf(id) : undefined,
      readFolder(path, written, answer) {
        if (remote) remote.readFolder(written, answer);
        else answer(readMenuFolder(path));
      },
      askPlugin,
      askLisp(menu, source, answer) {
        if (link === undefined) return answer([]);
        link.request({ type: "rows", source }, (outcome) => {
          if ("error" in outcome) report(`button "${menu.id}": items: ${outcome.error}`);
          answer("error" in outcome ? [] : listOf(outcome.value));
        });
      },
      askBindings(names, answer) {
        if (!link?.connected) return;
        link.request({ type: "bindings", names }, (outcome) => {
          if (!("error" in outcome)) answer(listOf(outcome.value).map(textOf));
        });
      },
    };
  }
}
