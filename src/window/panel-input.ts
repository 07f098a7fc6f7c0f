import { contains, moved, type Point } from "../graphics/geometry.ts";
import type { Dropped, PointerEvent } from "../input/events.ts";
import type { Key } from "../input/keys.ts";
import type { MenuOpener } from "../panel/control.ts";
import { DropTarget } from "../panel/controls/drop.ts";
import type { Footer } from "../panel/footer.ts";
import { keyEvent } from "../panel/key-event.ts";
import type { Look } from "../panel/look.ts";
import type { Panel } from "../panel/panel.ts";
import type { XWindow } from "../x11/window.ts";
import type { Dialogs } from "./dialogs.ts";
import type { Menus } from "./menus.ts";
import type { PanelMenus } from "./panel-menus.ts";
import { tipFor, type Tooltips } from "./tooltips.ts";

export interface PanelParts {
  readonly window: XWindow;
  readonly panel: Panel;
  readonly footer: Footer;
  readonly menus: Menus;
  readonly panelMenus: PanelMenus;
  readonly dialogs: Dialogs;
  readonly tooltips: Tooltips;
  look(): Look;
}

/** Gives keys, clicks and drops to whichever of the panel's parts has a claim on them. */
export class PanelInput {
  #offeredTo: DropTarget | undefined;
  #count = 0;
  #keyReaders: ((spelling: string) => void)[] = [];

  constructor(private readonly parts: PanelParts) {}

  get hasKeyboard(): boolean {
    const { menus, dialogs, panel } = this.parts;
    return menus.isOpen || dialogs.hasKeyboard || panel.focused !== undefined;
  }

  /** Grows with each key, and each click in the editor. */
  get count(): number {
    return this.#count;
  }

  /** Takes the next key. `hold` has keys come to the window meanwhile. The result ends the wait. */
  awaitKey(receive: (spelling: string) => void, hold: (held: boolean) => void): () => void {
    const stop = (): void => {
      this.#keyReaders = this.#keyReaders.filter((other) => other !== read);
      if (this.#keyReaders.length === 0) hold(false);
    };
    const read = (spelling: string): void => {
      stop();
      receive(spelling);
    };
    this.#keyReaders.push(read);
    hold(true);
    return stop;
  }

  /** Returns false for a key that is Emacs's. */
  key(key: Key): boolean {
    const { menus, dialogs, panel, tooltips } = this.parts;
    tooltips.hide();
    this.#count++;
    if (this.#keyReaders.length > 0) this.#keyReaders[0](keyEvent(key).key);
    else if (!this.hasKeyboard) return false;
    else if (menus.isOpen) menus.key(keyEvent(key));
    else if (dialogs.hasKeyboard) dialogs.entered?.view.key(keyEvent(key));
    else {
      const event = keyEvent(key);
      const leaving = event.key === "ESC" || event.key === "C-g"
        ? panel.focus(undefined)
        : panel.key(event);
      if (leaving) panel.enter(leaving);
    }
    return true;
  }

  /** Returns false for an event that is neither the panel's nor the footer's. */
  pointer(event: PointerEvent): boolean {
    const { window, panel, footer, menus, tooltips } = this.parts;
    if (menus.isOpen) {
      menus.pointer(event, window.origin());
      return true;
    }
    const isInPanel = event.type !== "leave" && (panel.holdsPointer || contains(panel.area, event));
    const isInFooter = event.type !== "leave" && !isInPanel && contains(footer.area, event);
    if (event.type !== "move" || panel.holdsPointer) tooltips.hide();
    else if (isInFooter && footer.messages.length > 0) {
      tooltips.hover({ subject: footer, text: footer.lines.join("\n") }, window, event);
    } else tooltips.hover(tipFor(panel.controlAt(event), this.parts.look()), window, event);
    if (isInPanel || panel.isHovered) panel.pointer(isInPanel ? event : { type: "leave" });
    if (isInFooter && event.type === "down" && event.button === 1) footer.dismiss();
    return isInPanel || isInFooter;
  }

  /** The user has turned to the editor. */
  giveUpKeyboard(): void {
    this.#count++;
    this.parts.panel.focus(undefined);
    this.parts.dialogs.hasKeyboard = false;
  }

  openMenu(button: MenuOpener, byKeyboard: boolean): void {
    const { window, panel, menus, panelMenus, tooltips } = this.parts;
    menus.close();
    tooltips.hide();
    panel.reveal(button);
    panel.forgetPointer();
    button.open = true;
    const anchor = moved(button.area, window.origin());
    const place = { anchor, below: button.arrangement.horizontal, byKeyboard };
    panelMenus.open(button.item, place, () => {
      button.open = false;
      panel.forgetPointer();
    });
  }

  /** Highlights the drop target at the point, and returns whether there is one. */
  dragOver(at: Point | undefined): boolean {
    const target = at && this.#targetAt(at);
    if (target !== this.#offeredTo) {
      if (this.#offeredTo) this.#offeredTo.offered = false;
      if (target) target.offered = true;
      this.#offeredTo = target;
      this.parts.panel.repaint();
    }
    return target !== undefined;
  }

  drop(at: Point, dropped: Dropped): void {
    this.#targetAt(at)?.receive(dropped);
  }

  #targetAt(at: Point): DropTarget | undefined {
    const control = this.parts.panel.controlAt(at);
    return control instanceof DropTarget && control.usable ? control : undefined;
  }
}
