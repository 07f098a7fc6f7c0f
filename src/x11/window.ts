import type { Color } from "../graphics/color.ts";
import { type Point, type Rect, rect, type Size } from "../graphics/geometry.ts";
import type { WindowEvent } from "../input/events.ts";
import { XK } from "../input/keysyms.ts";
import { WindowCanvas } from "./canvas.ts";
import { createWindow } from "./create-window.ts";
import type { Desktop, PointerShape } from "./desktop.ts";
import type { Display } from "./display.ts";
import { acceptDrops, type DropListener } from "./drop-target.ts";
import { AT, type XEvent } from "./event.ts";
import { setTextProperty } from "./properties.ts";
import { CURRENT_TIME, EVENT, MASK, xlib } from "./xlib.ts";

const REVERT_TO_PARENT = 2;
const ASYNCHRONOUS = 1;
const NOTIFY_NORMAL = 0;
const NOTIFY_GRAB = 1;
const NOTIFY_UNGRAB = 2;
const POINTER_EVENTS = MASK.Buttons | MASK.PointerMotion | MASK.Crossing;
const ALL_EVENTS = POINTER_EVENTS | MASK.Keys | MASK.Exposure | MASK.StructureNotify |
  MASK.FocusChange;

/** X keeps sizes in 16 bits, and has no empty windows. */
function possible({ width, height }: Size): Size {
  const limit = (length: number): number => Math.max(1, Math.min(16384, Math.round(length)));
  return { width: limit(width), height: limit(height) };
}

export interface WindowListener {
  event(event: WindowEvent): void;
  /** Without it, nothing can be dropped on the window. */
  readonly drops?: DropListener;
}

/** A top-level window. An unmanaged one is a menu or a tooltip. */
export class XWindow {
  readonly id: number;
  readonly canvas: WindowCanvas;
  size: Size;

  readonly #xid: bigint;
  readonly #display: Display;
  readonly #listener: WindowListener;
  readonly #receiveDrop: ((event: XEvent) => void) | undefined;
  #pointer: PointerShape | undefined;
  #focusBefore: bigint | undefined;
  #numLockIsDown = false;

  constructor(
    private readonly desktop: Desktop,
    area: Rect,
    listener: WindowListener,
    unmanaged = false,
  ) {
    this.#listener = listener;
    const display = this.#display = desktop.display;
    this.size = possible(area);
    this.#xid = createWindow(display, { ...area, ...this.size }, ALL_EVENTS, unmanaged);
    this.id = Number(this.#xid);
    this.canvas = new WindowCanvas(display, this.#xid, this.size);
    display.receive(this.id, (event) => this.#receive(event));
    this.#receiveDrop = listener.drops && acceptDrops(desktop, this, listener.drops);
    if (!unmanaged) desktop.keyboard.serve(this.id);
  }

  get bounds(): Rect {
    return rect(0, 0, this.size.width, this.size.height);
  }

  /** Where the window is on the screen. */
  origin(): Point {
    const [x, y] = [new Int32Array(1), new Int32Array(1)];
    const { handle, root } = this.#display;
    xlib.XTranslateCoordinates(handle, this.#xid, root, 0, 0, x, y, new BigUint64Array(1));
    return { x: x[0], y: y[0] };
  }

  show(): void {
    xlib.XMapRaised(this.#display.handle, this.#xid);
  }

  hide(): void {
    xlib.XWithdrawWindow(this.#display.handle, this.#xid, this.#display.screen);
  }

  iconify(): void {
    xlib.XIconifyWindow(this.#display.handle, this.#xid, this.#display.screen);
  }

  destroy(): void {
    this.#display.receive(this.id, undefined);
    this.desktop.keyboard.forget(this.id);
    this.canvas.destroy();
    xlib.XDestroyWindow(this.#display.handle, this.#xid);
  }

  /** Asks for a size; the window manager has the last word, and a resize event follows. */
  requestSize(size: Size): void {
    const { width, height } = possible(size);
    xlib.XResizeWindow(this.#display.handle, this.#xid, width, height);
  }

  /** Moves and sizes a window that is unmanaged or not yet shown, which takes effect at once. */
  place(area: Rect): void {
    const { width, height } = possible(area);
    xlib.XMoveResizeWindow(this.#display.handle, this.#xid, area.x, area.y, width, height);
    this.#resized({ width, height });
  }

  setTitle(title: string, iconTitle: string = title): void {
    setTextProperty(this.#display, this.id, "WM_NAME", title);
    setTextProperty(this.#display, this.id, "WM_ICON_NAME", iconTitle);
  }

  /** What the server shows in newly uncovered parts until we have drawn them. */
  setBackground(color: Color): void {
    xlib.XSetWindowBackground(this.#display.handle, this.#xid, this.canvas.pixel(color));
  }

  setPointer(shape: PointerShape): void {
    if (shape === this.#pointer) return;
    this.#pointer = shape;
    xlib.XDefineCursor(this.#display.handle, this.#xid, this.desktop.pointer(shape));
  }

  takeFocus(): void {
    const holder = this.#focusHolder();
    if (holder === this.#xid) return;
    this.#focusBefore = holder;
    this.#setFocus(this.#xid);
  }

  /** Gives the keyboard back to whoever had it before `takeFocus`. */
  returnFocus(): void {
    if (this.#focusBefore !== undefined && this.#focusHolder() === this.#xid) {
      this.#setFocus(this.#focusBefore);
    }
    this.#focusBefore = undefined;
  }

  /** Has all pointer and key events come here, as they must for a menu, until it is destroyed. */
  grab(): void {
    const { handle } = this.#display;
    const events = Number(POINTER_EVENTS);
    const pointer = this.desktop.pointer("arrow");
    xlib.XGrabPointer(
      handle,
      this.#xid,
      0,
      events,
      ASYNCHRONOUS,
      ASYNCHRONOUS,
      0n,
      pointer,
      CURRENT_TIME,
    );
    xlib.XGrabKeyboard(handle, this.#xid, 0, ASYNCHRONOUS, ASYNCHRONOUS, CURRENT_TIME);
  }

  #focusHolder(): bigint {
    const holder = new BigUint64Array(1);
    xlib.XGetInputFocus(this.#display.handle, holder, new Int32Array(1));
    return holder[0];
  }

  #setFocus(window: bigint): void {
    const { handle } = this.#display;
    this.#display.ignoringErrors(() =>
      xlib.XSetInputFocus(handle, window, REVERT_TO_PARENT, CURRENT_TIME)
    );
  }

  #resized(size: Size): void {
    if (size.width === this.size.width && size.height === this.size.height) return;
    this.size = size;
    this.canvas.resize(size);
    this.#listener.event({ type: "resize" });
  }

  #receive(event: XEvent): void {
    const { keyboard } = this.desktop;
    switch (event.type) {
      case EVENT.KeyPress: {
        const stroke = keyboard.lookUp(event);
        if (stroke?.keysym === XK.Num_Lock) this.#numLockIsDown = true;
        return stroke && this.#listener.event({ type: "key", stroke });
      }
      case EVENT.KeyRelease:
        if (this.#numLockIsDown) keyboard.checkNumLock();
        this.#numLockIsDown = false;
        return;
      case EVENT.ButtonPress:
      case EVENT.ButtonRelease:
      case EVENT.MotionNotify:
        return this.#receivePointer(event);
      case EVENT.EnterNotify:
        if (event.int(AT.crossing.mode) === NOTIFY_NORMAL) this.#listener.event({ type: "enter" });
        return;
      case EVENT.LeaveNotify:
        if (event.int(AT.crossing.mode) !== NOTIFY_GRAB) this.#listener.event({ type: "leave" });
        return;
      case EVENT.FocusIn:
      case EVENT.FocusOut: {
        const mode = event.int(AT.focus.mode);
        if (mode === NOTIFY_GRAB || mode === NOTIFY_UNGRAB) return;
        keyboard.setFocus(this.id, event.type === EVENT.FocusIn);
        return this.#listener.event({ type: "focus", focused: event.type === EVENT.FocusIn });
      }
      case EVENT.Expose: {
        const { x, y, width, height } = AT.expose;
        return this.canvas.present(
          rect(event.int(x), event.int(y), event.int(width), event.int(height)),
        );
      }
      case EVENT.ConfigureNotify:
        return this.#resized({
          width: event.int(AT.configure.width),
          height: event.int(AT.configure.height),
        });
      case EVENT.ClientMessage: {
        const isClose = event.id(AT.client.messageType) === this.#display.atom("WM_PROTOCOLS") &&
          event.id(AT.client.data) === this.#display.atom("WM_DELETE_WINDOW");
        return isClose ? this.#listener.event({ type: "close" }) : this.#receiveDrop?.(event);
      }
    }
  }

  #receivePointer(event: XEvent): void {
    const { keyboard, clicks, multiClick } = this.desktop;
    const at = { x: event.int(AT.input.x), y: event.int(AT.input.y) };
    const modifiers = keyboard.modifiers(event);
    if (event.type === EVENT.MotionNotify) {
      return this.#listener.event({ type: "move", ...at, modifiers });
    }
    const [button, time] = [event.int(AT.input.detail), event.id(AT.input.time)];
    const type = event.type === EVENT.ButtonPress ? "down" : "up";
    if (type === "down") clicks.count(button, at, time, multiClick);
    this.#listener.event({ type, ...at, button, clicks: clicks.clicks, modifiers, time });
  }
}
