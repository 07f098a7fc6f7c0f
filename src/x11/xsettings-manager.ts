import { sameData } from "../base/data.ts";
import type { Display } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { getProperty } from "./properties.ts";
import { EVENT, MASK, xlib } from "./xlib.ts";
import { parseXSettings } from "./xsettings.ts";

const selectionOf = (display: Display): number => display.atom(`_XSETTINGS_S${display.screen}`);

/**
 * Brings `display.xsettings` up to date, and asks for the events of the window that holds them.
 * Returns that window, if the desktop has an XSETTINGS manager.
 */
export function loadXSettings(display: Display): number | undefined {
  const owner = xlib.XGetSelectionOwner(display.handle, BigInt(selectionOf(display)));
  if (owner === 0n || owner === display.root) return void (display.xsettings = {});
  // The manager may end at any moment, and its window with it.
  display.surviveErrors();
  const property = display.ignoringErrors(() => {
    xlib.XSelectInput(display.handle, owner, MASK.PropertyChange | MASK.StructureNotify);
    return getProperty(display, Number(owner), display.atom("_XSETTINGS_SETTINGS"));
  });
  display.xsettings = property ? parseXSettings(property.bytes) : {};
  return Number(owner);
}

/** Follows the settings as they change, and as managers come and go. */
export class XSettingsFollower {
  #owner: number | undefined;

  constructor(private readonly display: Display, private readonly changed: () => void) {}

  /** Takes the root window's events, among which a new manager announces itself. */
  receive(event: XEvent): void {
    const isAnnouncement = event.type === EVENT.ClientMessage &&
      event.id(AT.client.messageType) === this.display.atom("MANAGER") &&
      event.id(AT.client.data + 8) === selectionOf(this.display);
    if (isAnnouncement) this.refresh();
  }

  refresh(): void {
    const { display } = this;
    const before = display.xsettings;
    if (this.#owner !== undefined) display.receive(this.#owner, undefined);
    this.#owner = loadXSettings(display);
    if (this.#owner !== undefined) display.receive(this.#owner, () => this.refresh());
    if (sameData(before, display.xsettings)) return;
    display.resourceChanges++;
    this.changed();
  }
}
