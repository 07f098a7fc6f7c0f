import { fromUtf8 } from "../../src/base/bytes.ts";
import { type Rect, rect } from "../../src/graphics/geometry.ts";
import { createWindow } from "../../src/x11/create-window.ts";
import type { Display } from "../../src/x11/display.ts";
import { AT, XEvent } from "../../src/x11/event.ts";
import { getWords, setProperty } from "../../src/x11/properties.ts";
import { EVENT, MASK, xlib } from "../../src/x11/xlib.ts";
import { until } from "../wait.ts";

/** The rest of a desktop: its launcher, docks, and managers of the clipboard and of settings. */
export class DesktopPeer {
  /** What has been said in the start-up notification protocol. */
  startupMessages = "";
  /** The stamps of the pings that were answered. */
  readonly pongs: number[] = [];
  readonly #window: number;
  #saveRequest: number[] | undefined;

  constructor(private readonly display: Display) {
    this.#window = this.#newWindow(rect(0, 0, 1, 1));
    xlib.XSelectInput(display.handle, display.root, MASK.PropertyChange | MASK.SubstructureNotify);
    xlib.XSync(display.handle, 0);
  }

  listenUntil(isDone: () => unknown): Promise<unknown> {
    return until(() => {
      xlib.XSync(this.display.handle, 0);
      this.display.dispatch((event) => (this.#hear(event), true));
      return isDone();
    });
  }

  ping(window: number, stamp: number): void {
    const { display } = this;
    display.sendClientMessage(window, "WM_PROTOCOLS", [
      display.atom("_NET_WM_PING"),
      stamp,
      window,
    ]);
  }

  /** `strut` holds the twelve numbers of _NET_WM_STRUT_PARTIAL. */
  dock(area: Rect, strut: readonly number[]): void {
    const { display } = this;
    const window = this.#newWindow(area);
    const type = [display.atom("_NET_WM_WINDOW_TYPE_DOCK")];
    setProperty(display, window, "_NET_WM_WINDOW_TYPE", "ATOM", type);
    setProperty(display, window, "_NET_WM_STRUT_PARTIAL", "CARDINAL", strut);
    xlib.XMapRaised(display.handle, BigInt(window));
    display.flush();
  }

  holdKeyboard(): void {
    xlib.XGrabKeyboard(this.display.handle, this.display.root, 0, 1, 1, 0n);
  }

  manageClipboard(): void {
    const { display } = this;
    const selection = BigInt(display.atom("CLIPBOARD_MANAGER"));
    xlib.XSetSelectionOwner(display.handle, selection, BigInt(this.#window), 0n);
    xlib.XSync(display.handle, 0);
  }

  /** Becomes the XSETTINGS manager, and announces that. */
  manageSettings(bytes: Uint8Array): void {
    const { display } = this;
    const selection = display.atom("_XSETTINGS_S0");
    this.publishSettings(bytes);
    xlib.XSetSelectionOwner(display.handle, BigInt(selection), BigInt(this.#window), 0n);
    const news = display.clientMessage(Number(display.root), "MANAGER", [
      0,
      selection,
      this.#window,
    ]);
    xlib.XSendEvent(display.handle, display.root, 0, MASK.StructureNotify, news.bytes);
    xlib.XSync(display.handle, 0);
  }

  publishSettings(bytes: Uint8Array): void {
    setProperty(this.display, this.#window, "_XSETTINGS_SETTINGS", "_XSETTINGS_SETTINGS", bytes);
    xlib.XSync(this.display.handle, 0);
  }

  end(): void {
    xlib.XDestroyWindow(this.display.handle, BigInt(this.#window));
    xlib.XSync(this.display.handle, 0);
  }

  get wasAsked(): boolean {
    return this.#saveRequest !== undefined;
  }

  /** The targets that the clipboard manager has been asked to save, if it has been. */
  get targetsToSave(): string[] | undefined {
    const { display } = this;
    if (this.#saveRequest === undefined) return undefined;
    const [requestor, , target, property] = this.#saveRequest;
    if (target !== display.atom("SAVE_TARGETS")) return undefined;
    return getWords(display, requestor, display.atomName(property))
      .map((atom) => display.atomName(atom));
  }

  saved(): void {
    const [requestor, selection, target, property] = this.#saveRequest!;
    const reply = new XEvent().set(AT.any.type, EVENT.SelectionNotify).set(AT.any.window, requestor)
      .set(AT.selection.selection, selection).set(AT.selection.target, target)
      .set(AT.selection.property, property);
    xlib.XSendEvent(this.display.handle, BigInt(requestor), 0, 0n, reply.bytes);
    this.display.flush();
  }

  #newWindow(area: Rect): number {
    return Number(createWindow(this.display, area, 0n, false));
  }

  #hear(event: XEvent): void {
    const { display } = this;
    if (event.type === EVENT.SelectionRequest) {
      this.#saveRequest = Object.values(AT.selectionRequest).map((at) => event.id(at));
    }
    if (event.type !== EVENT.ClientMessage) return;
    const type = display.atomName(event.id(AT.client.messageType));
    if (type.startsWith("_NET_STARTUP_INFO")) {
      const piece = event.bytes.subarray(AT.client.data, AT.client.data + 20);
      this.startupMessages += fromUtf8(piece).replace(/\0+$/, "\n");
    } else if (type === "WM_PROTOCOLS" && event.window === Number(display.root)) {
      this.pongs.push(event.id(AT.client.data + 8));
    }
  }
}
