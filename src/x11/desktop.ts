import type { Scheduler } from "../base/timers.ts";
import { type Color } from "../graphics/color.ts";
import { ClickCounter, isWheel, type MultiClick } from "../input/mouse.ts";
import { type Display, xColor } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { Grab } from "./grab.ts";
import { InputMethod } from "./input-method.ts";
import { Keyboard } from "./keyboard.ts";
import { Monitors } from "./monitors.ts";
import type { Placer } from "./placer.ts";
import { getProperty } from "./properties.ts";
import { Selections } from "./selections.ts";
import { StartupNotice } from "./startup-notice.ts";
import { EVENT, xlib } from "./xlib.ts";
import { XSettingsFollower } from "./xsettings-manager.ts";

/** X's None and PointerRoot, which are no program's window. */
const LAST_PSEUDO_FOCUS = 1;
const POINTER_GLYPHS = { arrow: 68, text: 152, resize: 108 } as const;

export type PointerShape = keyof typeof POINTER_GLYPHS | "none";

export interface DesktopListener {
  numLockChanged(on: boolean): void;
  /** `display.resources` or `display.xsettings` has changed. */
  resourcesChanged(): void;
}

/** What the windows on one display share. */
export class Desktop {
  readonly inputMethod: InputMethod;
  readonly keyboard: Keyboard;
  readonly selections: Selections;
  readonly monitors: Monitors;
  readonly startup = new StartupNotice();
  /** The placers of the managed windows, to refit when the monitors change. */
  readonly placers = new Set<Placer>();
  readonly clicks = new ClickCounter();
  multiClick: MultiClick = { milliseconds: 400, pixels: 4 };
  /** When the user last pressed a key or a mouse button in a window of ours. */
  inputAt = -Infinity;
  /** Whether that was a mouse button. */
  usesMouse = false;
  readonly #pointers = new Map<PointerShape, bigint>();
  #pointerColors: readonly [Color, Color] | undefined;
  #grab: Grab | undefined;
  readonly #xsettings: XSettingsFollower;

  constructor(
    readonly display: Display,
    readonly scheduler: Scheduler,
    private readonly listener: DesktopListener,
  ) {
    this.inputMethod = new InputMethod(display, scheduler);
    this.keyboard = new Keyboard(display, this.inputMethod, (on) => listener.numLockChanged(on));
    this.selections = new Selections(display, scheduler);
    this.monitors = new Monitors(display, scheduler, () => {
      this.#grab?.lost(false);
      for (const placer of this.placers) placer.refit();
    });
    this.#xsettings = new XSettingsFollower(display, () => listener.resourcesChanged());
    // They may have changed since the start, and the listener is not ready to hear that yet.
    scheduler.after(0, () => this.#xsettings.refresh());
    display.userTime = this.startup.time;
    display.receive(Number(display.root), (event) => this.#receive(event));
    // While it waits for an input method, Xlib overwrites our event mask on the root window.
    display.watchRoot();
  }

  /** False while another program's window has the keyboard. */
  get hasKeyboard(): boolean {
    const holder = this.display.focusHolder();
    return holder <= LAST_PSEUDO_FOCUS || this.display.owns(holder);
  }

  get grab(): Grab | undefined {
    return this.#grab;
  }

  startGrab(window: number, lost: (isRefused: boolean) => void): void {
    this.#grab?.end();
    this.#grab = new Grab(this.display, this.scheduler, window, this.pointer("arrow"), lost);
  }

  /** The window is being destroyed. */
  forget(window: number): void {
    this.inputMethod.forget(window);
    if (this.#grab?.window !== window) return;
    this.#grab.end();
    this.#grab = undefined;
  }

  noteInput(isClick: boolean): void {
    this.inputAt = performance.now();
    this.usesMouse = isClick;
  }

  /** Reads the connection and hands each event to its window. */
  dispatch(): void {
    this.display.dispatch((event) => {
      const isClick = event.type === EVENT.ButtonPress && !isWheel(event.int(AT.input.detail));
      if (isClick || event.type === EVENT.KeyPress) this.noteInput(isClick);
      return this.keyboard.filter(event);
    });
  }

  pointer(shape: PointerShape): bigint {
    if (!this.#pointers.has(shape)) {
      this.#pointers.set(shape, this.#newPointer(shape));
      if (this.#pointerColors) this.colorPointers(...this.#pointerColors);
    }
    return this.#pointers.get(shape)!;
  }

  colorPointers(foreground: Color, background: Color): void {
    this.#pointerColors = [foreground, background];
    for (const pointer of this.#pointers.values()) {
      xlib.XRecolorCursor(this.display.handle, pointer, xColor(foreground), xColor(background));
    }
  }

  #receive(event: XEvent): void {
    const { display } = this;
    this.monitors.receive(event);
    this.#xsettings.receive(event);
    if (event.type !== EVENT.PropertyNotify) return;
    const atom = event.id(AT.property.atom);
    if (atom === display.atom("_NET_ACTIVE_WINDOW")) this.#grab?.checkFocus();
    if (atom !== display.atom("RESOURCE_MANAGER")) return;
    const resources = getProperty(display, event.window, atom)?.bytes ?? new Uint8Array(0);
    if (resources.toBase64() === display.resources.toBase64()) return;
    display.useResources(resources);
    this.listener.resourcesChanged();
  }

  #newPointer(shape: PointerShape): bigint {
    const { handle, root } = this.display;
    if (shape !== "none") return xlib.XCreateFontCursor(handle, POINTER_GLYPHS[shape]);
    const blank = xlib.XCreateBitmapFromData(handle, root, new Uint8Array(1), 1, 1);
    const pointer = xlib.XCreatePixmapCursor(handle, blank, blank, xColor(0), xColor(0), 0, 0);
    xlib.XFreePixmap(handle, blank);
    return pointer;
  }
}
