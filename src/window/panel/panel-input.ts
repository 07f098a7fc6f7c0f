import { contains, moved, type Point, type Rect, rect } from "../../graphics/geometry.ts";
import { type Dropped, type PointerEvent, shifted } from "../../input/events.ts";
import type { Key } from "../../input/keys.ts";
import type { Control, MenuOpener } from "../../panel/control.ts";
import { DropTarget } from "../../panel/controls/drop.ts";
import type { Footer } from "../../panel/footer.ts";
import { ItemDrag } from "../../panel/item-drag.ts";
import { keyEvent } from "../../panel/key-event.ts";
import type { Look } from "../../panel/look.ts";
import { type PanelTab, SHOW_PANEL } from "../../panel/panel-tab.ts";
import type { Panel } from "../../panel/panel.ts";
import type { XWindow } from "../../x11/window.ts";
import type { Dialogs } from "../common/dialogs.ts";
import type { AutoRepeat } from "./auto-repeat.ts";
import type { Editing } from "./editing.ts";
import type { Menus } from "../common/menus.ts";
import type { PanelMenus } from "./panel-menus.ts";
import { tipFor, type Tooltips } from "../common/tooltips.ts";

const MENU_KEYS = ["<menu>", "S-<f10>"];

export interface PanelParts {
  readonly window: XWindow;
  readonly panel: Panel;
  readonly tab: PanelTab;
  readonly footer: Footer;
  readonly menus: Menus;
  readonly panelMenus: PanelMenus;
  readonly dialogs: Dialogs;
  readonly tooltips: Tooltips;
  readonly editing: Editing;
  readonly autoRepeat: AutoRepeat;
  look(): Look;
}

/** Gives keys, clicks and drops to whichever of the panel's parts has a claim on them. */
export class PanelInput {
  #offeredTo: DropTarget | undefined;
  #count = 0;
  #keyReaders: ((spelling: string) => void)[] = [];
  readonly #drag: ItemDrag;

  constructor(private readonly parts: PanelParts) {
    this.#drag = new ItemDrag(parts.panel, parts.look);
  }

  get hasKeyboard(): boolean {
    const { menus, dialogs, panel } = this.parts;
    return menus.isOpen || dialogs.hasKeyboard || panel.focused !== undefined;
  }

  /** Grows with each key, and each click in the editor. */
  get count(): number {
    return this.#count;
  }

  /** Takes the next key. `hold` gives the window the keyboard meanwhile. Returns a way to stop waiting. */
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
    panel.settle();
    this.#count++;
    if (this.#keyReaders.length > 0) this.#keyReaders[0](keyEvent(key).key);
    else if (this.#drag.isActive) this.#drag.end();
    else if (dialogs.top && !menus.isOpen && dialogs.enterByKey(keyEvent(key).key)) return true;
    else if (!this.hasKeyboard) return false;
    else if (menus.isOpen) menus.key(keyEvent(key));
    else if (dialogs.hasKeyboard) dialogs.entered?.view.key(keyEvent(key));
    else {
      const event = keyEvent(key);
      if (MENU_KEYS.includes(event.key)) {
        return this.#offerEdits(panel.focused, panel.focused!.area, true);
      }
      const leaving = event.key === "ESC" || event.key === "C-g"
        ? panel.focus(undefined)
        : panel.key(event);
      if (leaving) panel.enter(leaving);
    }
    return true;
  }

  /** Returns false for an event that is neither the panel's nor the footer's. */
  pointer(event: PointerEvent): boolean {
    const { window, panel, footer, menus, tooltips, autoRepeat } = this.parts;
    if (menus.isOpen) {
      autoRepeat.stop();
      menus.pointer(event, window.origin());
      return true;
    }
    if (this.parts.tab.pointer(event)) {
      if (event.type !== "move") tooltips.hide();
      else tooltips.hover({ subject: this.parts.tab, text: SHOW_PANEL }, window, event);
      return true;
    }
    if (this.#dragged(event)) return true;
    const isInPanel = event.type !== "leave" && (panel.holdsPointer || contains(panel.area, event));
    const isInFooter = event.type !== "leave" && !isInPanel && contains(footer.area, event);
    if (event.type !== "move" || panel.holdsPointer) tooltips.hide();
    else if (isInFooter && footer.lines.length > 0) {
      tooltips.hover({ subject: footer, text: footer.lines.join("\n") }, window, event);
    } else {
      const control = panel.controlAt(event);
      tooltips.hover(control?.tipAt(event) ?? tipFor(control, this.parts.look()), window, event);
    }
    if (isInPanel && event.type === "down" && event.button === 3 && !panel.holdsPointer) {
      return this.#offerEdits(panel.controlAt(event), rect(event.x, event.y, 1, 1), false);
    }
    if (isInPanel || panel.isHovered) panel.pointer(isInPanel ? event : { type: "leave" });
    footer.pointer(isInFooter ? event : { type: "leave" });
    autoRepeat.pointer(event);
    return isInPanel || isInFooter;
  }

  /** A menu opens on the press and takes the pointer, yet its button can be dragged too. */
  pointerInMenu(onScreen: PointerEvent): void {
    this.parts.autoRepeat.stop();
    const { x, y } = this.parts.window.origin();
    const event = shifted(onScreen, { x: -x, y: -y });
    if (event.type === "up" || event.type === "down") this.#drag.end();
    else if (event.type === "move" && this.#drag.move(event)) this.parts.menus.close();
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
    const place = {
      anchor,
      below: button.arrangement.horizontal || button.arrangement.isIcon === true,
      byKeyboard,
    };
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

  /** Returns whether the event belongs to the drag of an item. */
  #dragged(event: PointerEvent): boolean {
    const drag = this.#drag;
    if (event.type === "move") return drag.move(event);
    if (event.type === "leave" || event.button !== 1) return false;
    if (event.type === "down") return (drag.press(event), false);
    const wasActive = drag.isActive;
    const drop = drag.end();
    if (drop) this.parts.editing.use((editor) => editor.drop(drop));
    return wasActive;
  }

  #offerEdits(control: Control | undefined, area: Rect, byKeyboard: boolean): true {
    const { window, panel, editing } = this.parts;
    const place = { anchor: moved(area, window.origin()), below: true, byKeyboard };
    panel.forgetPointer();
    editing.use((editor) => editor.openMenu(control, place));
    return true;
  }

  #targetAt(at: Point): DropTarget | undefined {
    const control = this.parts.panel.controlAt(at);
    return control instanceof DropTarget && control.usable ? control : undefined;
  }
}
