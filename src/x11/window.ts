import { Alarm } from "../base/timers.ts";
import type { Color } from "../graphics/color.ts";
import type { Caret } from "../graphics/composition.ts";
import { type Point, type Rect, rect, type Size } from "../graphics/geometry.ts";
import type { WindowEvent } from "../input/events.ts";
import { XK } from "../input/keysyms.ts";
import { WindowCanvas } from "./canvas.ts";
import { createWindow } from "./create-window.ts";
import type { Desktop, PointerShape } from "./desktop.ts";
import type { Display } from "./display.ts";
import { acceptDrops, type DropListener } from "./drop-target.ts";
import { AT, type XEvent } from "./event.ts";
import { Placer } from "./placer.ts";
import { setProperty, setTextProperty } from "./properties.ts";
import { askForFocus, isSupported } from "./window-manager.ts";
import { CURRENT_TIME, EVENT, MASK, xlib } from "./xlib.ts";

const REVERT_TO_PARENT = 2;
/** _NET_WM_USER_TIME is set this long after a key, so that the work does not delay the echo. */
const USER_TIME_MS = 15;
const NOTIFY_NORMAL = 0;
const NOTIFY_GRAB = 1;
const NOTIFY_UNGRAB = 2;
const ALL_EVENTS = MASK.Buttons | MASK.PointerMotion | MASK.Crossing | MASK.Keys | MASK.Exposure |
  MASK.StructureNotify | MASK.FocusChange;

/** X keeps sizes in 16 bits, and has no empty windows. */
function possible({ width, height }: Size): Size {
  const limit = (length: number): number => Math.max(1, Math.min(16384, Math.round(length)));
  return { width: limit(width), height: limit(height) };
}

const BUTTON_1_MASK = 1 << 8;

export interface WindowListener {
  event(event: WindowEvent): void;
  /** Without it, nothing can be dropped on the window. */
  readonly drops?: DropListener;
  /** Where an input method is to show its unfinished text. */
  caret?(): Caret | undefined;
  /** The window has been moved or sized, or has just been shown for the first time. */
  configured?(hasAppeared: boolean): void;
}

/** A top-level window. An unmanaged one is a menu or a tooltip. */
export class XWindow {
  readonly id: number;
  readonly canvas: WindowCanvas;
  readonly placer: Placer;
  size: Size;

  readonly #xid: bigint;
  readonly #display: Display;
  readonly #listener: WindowListener;
  readonly #receiveDrop: ((event: XEvent) => void) | undefined;
  #pointer: PointerShape | undefined;
  #focusBefore: number | undefined;
  /** It has been shown, but the window manager has yet to frame it. */
  #isAppearing = false;
  #untoldUserTime: number | undefined;
  readonly #userTimeAlarm: Alarm;
  #isDestroyed = false;
  #numLockIsDown = false;

  constructor(
    private readonly desktop: Desktop,
    area: Rect,
    listener: WindowListener,
    private readonly unmanaged = false,
  ) {
    this.#listener = listener;
    const display = this.#display = desktop.display;
    this.#userTimeAlarm = new Alarm(desktop.scheduler, () => this.#tellUserTime());
    this.size = possible(area);
    this.#xid = createWindow(display, { ...area, ...this.size }, ALL_EVENTS, unmanaged);
    this.id = Number(this.#xid);
    this.canvas = new WindowCanvas(display, this.#xid, this.size);
    display.receive(this.id, (event) => this.#receive(event));
    this.#receiveDrop = listener.drops && acceptDrops(desktop, this, listener.drops);
    this.placer = new Placer(display, desktop.monitors, this);
    if (unmanaged) return;
    desktop.placers.add(this.placer);
    desktop.inputMethod.serve(this);
  }

  get bounds(): Rect {
    return rect(0, 0, this.size.width, this.size.height);
  }

  get isAppearing(): boolean {
    return this.#isAppearing;
  }

  /** Where the window is on the screen. */
  origin(): Point {
    const [x, y] = [new Int32Array(1), new Int32Array(1)];
    const { handle, root } = this.#display;
    xlib.XTranslateCoordinates(handle, this.#xid, root, 0, 0, x, y, new BigUint64Array(1));
    return { x: x[0], y: y[0] };
  }

  caret(): Caret | undefined {
    return this.#listener.caret?.();
  }

  show(): void {
    const map = (): void => void xlib.XMapRaised(this.#display.handle, this.#xid);
    if (this.unmanaged) return map();
    this.#isAppearing = true;
    this.desktop.startup.showing(this.#display, this.id, map);
  }

  /** Asks the window manager not to give it the keyboard when it appears. */
  declineFocus(): void {
    setProperty(this.#display, this.id, "_NET_WM_USER_TIME", "CARDINAL", [0]);
  }

  hide(): void {
    xlib.XWithdrawWindow(this.#display.handle, this.#xid, this.#display.screen);
  }

  iconify(): void {
    xlib.XIconifyWindow(this.#display.handle, this.#xid, this.#display.screen);
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#display.receive(this.id, undefined);
    this.desktop.forget(this.id);
    this.desktop.placers.delete(this.placer);
    this.canvas.destroy();
    xlib.XDestroyWindow(this.#display.handle, this.#xid);
  }

  /**
   * Destroys the window, but still delivers the keys that X had already sent to it. The sync ends
   * its grab before a menu's choice is acted on, since the next click may be for another window.
   */
  dismiss(): void {
    this.destroy();
    xlib.XSync(this.#display.handle, 0);
    this.#display.receive(this.id, (event) => {
      if (event.type === EVENT.KeyPress) this.#receive(event);
      else if (event.type === EVENT.DestroyNotify) this.#display.receive(this.id, undefined);
    });
  }

  /** Moves and sizes a window that is unmanaged or not yet shown, which takes effect at once. */
  place(area: Rect): void {
    const { width, height } = possible(area);
    xlib.XMoveResizeWindow(this.#display.handle, this.#xid, area.x, area.y, width, height);
    this.placer.moved();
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
    const holder = this.#display.focusHolder();
    if (holder === this.id) return;
    this.#focusBefore = holder;
    this.#setFocus(this.id);
  }

  /** Brings it to the front with the keyboard, if the window manager agrees. */
  activate(): void {
    const display = this.#display;
    if (display.focusHolder() === this.id) return this.#raise();
    if (isSupported(display, "_NET_ACTIVE_WINDOW")) return askForFocus(display, this.id);
    this.#raise();
    this.#setFocus(this.id);
  }

  #raise(): void {
    xlib.XMapRaised(this.#display.handle, this.#xid);
  }

  /** Gives the keyboard back to whoever had it before `takeFocus`. */
  returnFocus(): void {
    if (this.#focusBefore !== undefined && this.#display.focusHolder() === this.id) {
      this.#setFocus(this.#focusBefore);
    }
    this.#focusBefore = undefined;
  }

  #setFocus(window: number): void {
    const { handle } = this.#display;
    this.#display.ignoringErrors(() =>
      xlib.XSetInputFocus(handle, BigInt(window), REVERT_TO_PARENT, CURRENT_TIME)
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
        this.#noteUserTime(event);
        const stroke = keyboard.lookUp(event);
        if (stroke?.keysym === XK.Num_Lock) this.#numLockIsDown = true;
        if (stroke) this.#listener.event({ type: "key", stroke });
        return this.#userTimeAlarm.pending ? undefined : this.#userTimeAlarm.set(USER_TIME_MS);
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
        const focused = event.type === EVENT.FocusIn;
        this.desktop.inputMethod.context(this.id)?.setFocus(focused);
        if (!focused) this.desktop.grab?.checkFocus();
        return this.#listener.event({ type: "focus", focused });
      }
      case EVENT.MapNotify:
        if (!this.#isAppearing) return;
        this.placer.refit();
        this.#isAppearing = false;
        return this.#listener.configured?.(true);
      case EVENT.UnmapNotify:
        return this.unmanaged ? undefined : this.desktop.grab?.lost(false);
      case EVENT.Expose: {
        const { x, y, width, height } = AT.expose;
        return this.canvas.present(
          rect(event.int(x), event.int(y), event.int(width), event.int(height)),
        );
      }
      case EVENT.ConfigureNotify:
        this.placer.moved();
        this.#resized({
          width: event.int(AT.configure.width),
          height: event.int(AT.configure.height),
        });
        return this.#listener.configured?.(false);
      case EVENT.ClientMessage:
        return this.#receiveMessage(event);
    }
  }

  #receiveMessage(event: XEvent): void {
    const display = this.#display;
    if (event.id(AT.client.messageType) !== display.atom("WM_PROTOCOLS")) {
      return this.#receiveDrop?.(event);
    }
    const protocol = event.id(AT.client.data);
    if (protocol === display.atom("WM_DELETE_WINDOW")) this.#listener.event({ type: "close" });
    else if (protocol === display.atom("_NET_WM_PING")) {
      const toManager = MASK.SubstructureNotify | MASK.SubstructureRedirect;
      event.set(AT.any.window, Number(display.root));
      xlib.XSendEvent(display.handle, display.root, 0, toManager, event.bytes);
    }
  }

  #noteUserTime(event: XEvent): void {
    // Events that an input method makes up have no time.
    const time = event.id(AT.input.time);
    if (time !== 0) this.#display.userTime = this.#untoldUserTime = time;
  }

  #tellUserTime(): void {
    const time = this.#untoldUserTime;
    if (time === undefined || this.unmanaged || this.#isDestroyed) return;
    this.#untoldUserTime = undefined;
    setProperty(this.#display, this.id, "_NET_WM_USER_TIME", "CARDINAL", [time]);
  }

  #receivePointer(event: XEvent): void {
    const { keyboard, clicks, multiClick } = this.desktop;
    const at = { x: event.int(AT.input.x), y: event.int(AT.input.y) };
    const modifiers = keyboard.modifiers(event);
    if (event.type === EVENT.MotionNotify) {
      const isLeftHeld = (event.int(AT.input.state) & BUTTON_1_MASK) !== 0;
      return this.#listener.event({ type: "move", ...at, modifiers, isLeftHeld });
    }
    const [button, time] = [event.int(AT.input.detail), event.id(AT.input.time)];
    const type = event.type === EVENT.ButtonPress ? "down" : "up";
    if (type === "down") {
      clicks.count(button, at, time, multiClick);
      this.#noteUserTime(event);
      this.#tellUserTime();
    }
    this.#listener.event({ type, ...at, button, clicks: clicks.clicks, modifiers, time });
  }
}
