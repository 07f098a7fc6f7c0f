import { concat, fromLatin1 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { channels, type Color, parseNumericColor, rgb } from "../graphics/color.ts";
import { type Rect, rect } from "../graphics/geometry.ts";
import { cString } from "../posix/libc.ts";
import { Atoms } from "./atoms.ts";
import { AT, XEvent } from "./event.ts";
import { xft } from "./xft.ts";
import { EVENT, libX11, MASK, stringAt, terminatedBytesAt, xlib } from "./xlib.ts";
import type { XSettings } from "./xsettings.ts";

const QUEUED_ALREADY = 0;
const QUEUED_AFTER_READING = 1;

export interface DisplayListener {
  protocolError(description: string): void;
  /** The server has gone. Xlib ends the process if this returns. */
  lost(): void;
}

/** The connection to the X server. Its `handle` is for this folder only. */
export class Display {
  readonly handle: Deno.PointerObject;
  readonly screen: number;
  readonly root: bigint;
  readonly visual: Deno.PointerValue;
  readonly colormap: bigint;
  readonly depth: number;
  /** The server's time of the user's latest key or click, which decides who may take the focus. */
  userTime: number | undefined;
  /** What the desktop has published. xsettings-manager.ts keeps it up to date. */
  xsettings: XSettings = {};
  /** How often the server's resources or XSETTINGS have changed. */
  resourceChanges = 0;

  readonly #event = new XEvent();
  readonly #receivers = new Map<number, (event: XEvent) => void>();
  readonly #atoms: Atoms;
  #resources: Uint8Array | undefined;
  #hasListener = false;
  /** Ranges of serial numbers whose errors are ignored. The current one has no end yet. */
  #excused: { first: bigint; end?: bigint }[] = [];

  static open(name: string | undefined): Display {
    libX11.open();
    const wanted = name ?? Deno.env.get("DISPLAY");
    if (!wanted) {
      throw new UserError(
        "no X display: DISPLAY is not set. Start ebuttons from an X session (on Wayland, with " +
          "XWayland), or name a display with -display.",
      );
    }
    const handle = xlib.XOpenDisplay(cString(wanted));
    if (handle !== null) return new Display(handle);
    throw new UserError(
      `cannot open the X display "${wanted}". Check that its server is running and lets you in.`,
    );
  }

  private constructor(handle: Deno.PointerObject) {
    this.handle = handle;
    this.#atoms = new Atoms(handle);
    this.screen = xlib.XDefaultScreen(handle);
    this.root = xlib.XDefaultRootWindow(handle);
    this.visual = xlib.XDefaultVisual(handle, this.screen);
    this.colormap = xlib.XDefaultColormap(handle, this.screen);
    this.depth = xlib.XDefaultDepth(handle, this.screen);
  }

  get fd(): number {
    return xlib.XConnectionNumber(this.handle);
  }

  get name(): string {
    return stringAt(xlib.XDisplayString(this.handle)) ?? "";
  }

  /** The screen as it is now; monitors come and go. */
  get bounds(): Rect {
    return this.areaOf(this.root);
  }

  /** Where a window is in its parent, with its border. */
  areaOf(window: bigint): Rect {
    const [x, y, width, height, border] = [1, 2, 3, 4, 5].map(() => new Int32Array(1));
    const unused = new BigUint64Array(1);
    xlib.XGetGeometry(this.handle, window, unused, x, y, width, height, border, unused);
    return rect(x[0], y[0], width[0] + 2 * border[0], height[0] + 2 * border[0]);
  }

  focusHolder(): number {
    const holder = new BigUint64Array(1);
    xlib.XGetInputFocus(this.handle, holder, new Int32Array(1));
    return Number(holder[0]);
  }

  get physicalDpi(): number {
    const millimetres = xlib.XDisplayHeightMM(this.handle, this.screen);
    return millimetres > 0
      ? xlib.XDisplayHeight(this.handle, this.screen) * 25.4 / millimetres
      : 96;
  }

  /** What `xrdb` has loaded into the server. */
  get resources(): Uint8Array {
    return this.#resources ?? terminatedBytesAt(xlib.XResourceManagerString(this.handle));
  }

  /** Xlib and Xft read the resources only once, so they are given the new ones. */
  useResources(resources: Uint8Array): void {
    this.#resources = resources;
    this.resourceChanges++;
    const text = concat([resources, Uint8Array.of(10, 0)]);
    xlib.XrmSetDatabase(this.handle, xlib.XrmGetStringDatabase(text));
    xft.XftDefaultSet(this.handle, null);
  }

  /** From now on the root window's changes, which tell of resources and monitors, are events. */
  watchRoot(): void {
    xlib.XSelectInput(this.handle, this.root, MASK.PropertyChange | MASK.StructureNotify);
  }

  /** Until there is a listener, Xlib would end the process on any error, even an ignored one. */
  surviveErrors(): void {
    if (!this.#hasListener) this.listen({ protocolError() {}, lost() {} });
  }

  listen(listener: DisplayListener): void {
    this.#hasListener = true;
    const onError = new Deno.UnsafeCallback(
      { parameters: ["pointer", "pointer"], result: "i32" },
      (_, error) => {
        const view = new Deno.UnsafePointerView(error!);
        if (this.#isExcused(view.getBigUint64(AT.error.serial))) return 0;
        const text = new Uint8Array(128);
        xlib.XGetErrorText(this.handle, view.getUint8(AT.error.code), text, text.length);
        const description = fromLatin1(text.subarray(0, text.indexOf(0)));
        listener.protocolError(`${description} in request ${view.getUint8(AT.error.request)}`);
        return 0;
      },
    );
    const onLoss = new Deno.UnsafeCallback({ parameters: ["pointer"], result: "i32" }, () => {
      listener.lost();
      return 0;
    });
    xlib.XSetErrorHandler(onError.pointer);
    xlib.XSetIOErrorHandler(onLoss.pointer);
  }

  /** For requests that fail through no fault of ours, as when another program's window has gone. */
  ignoringErrors<T>(requests: () => T): T {
    const answered = xlib.XLastKnownRequestProcessed(this.handle);
    const run: { first: bigint; end?: bigint } = { first: this.nextRequest };
    this.#excused = [
      ...this.#excused.filter(({ end }) => end === undefined || end >= answered),
      run,
    ];
    try {
      return requests();
    } finally {
      run.end = this.nextRequest;
    }
  }

  /** The serial number that the next request will have. */
  get nextRequest(): bigint {
    return xlib.XNextRequest(this.handle);
  }

  synchronize(): void {
    xlib.XSynchronize(this.handle, 1);
  }

  close(): void {
    xlib.XCloseDisplay(this.handle);
  }

  receive(window: number, receiver: ((event: XEvent) => void) | undefined): void {
    if (receiver === undefined) this.#receivers.delete(window);
    else this.#receivers.set(window, receiver);
  }

  owns(window: number): boolean {
    return this.#receivers.has(window);
  }

  /** Reads the connection and hands each event to its window, unless `filter` has taken it. */
  dispatch(filter?: (event: XEvent) => boolean): void {
    const event = this.#event;
    for (let mode = QUEUED_AFTER_READING; xlib.XEventsQueued(this.handle, mode) > 0;) {
      mode = QUEUED_ALREADY;
      xlib.XNextEvent(this.handle, event.bytes);
      if (!filter?.(event)) this.#receivers.get(event.window)?.(event);
    }
  }

  /** Sends what is buffered. Returns true if events were read meanwhile, which poll cannot see. */
  flush(): boolean {
    xlib.XFlush(this.handle);
    return this.queued > 0;
  }

  /** How many events Xlib holds. */
  get queued(): number {
    return xlib.XEventsQueued(this.handle, QUEUED_ALREADY);
  }

  clientMessage(window: number, type: string, data: readonly number[]): XEvent {
    const event = new XEvent().set(AT.any.type, EVENT.ClientMessage).set(AT.any.window, window)
      .set(AT.client.messageType, this.atom(type)).set(AT.client.format, 32);
    data.forEach((word, index) => event.set(AT.client.data + 8 * index, word));
    return event;
  }

  sendClientMessage(window: number, type: string, data: readonly number[]): void {
    const event = this.clientMessage(window, type, data);
    this.ignoringErrors(() => xlib.XSendEvent(this.handle, BigInt(window), 0, 0n, event.bytes));
    xlib.XFlush(this.handle);
  }

  atom(name: string): number {
    return this.#atoms.number(name);
  }

  atomName(atom: number): string {
    return this.ignoringErrors(() => this.#atoms.name(atom));
  }

  bell(): void {
    xlib.XBell(this.handle, 0);
  }

  lookUpColor(name: string): Color | undefined {
    const numeric = parseNumericColor(name);
    if (numeric !== undefined) return numeric;
    const color = new Uint16Array(8);
    if (xlib.XParseColor(this.handle, this.colormap, cString(name), color) === 0) return undefined;
    return rgb(color[4] >> 8, color[5] >> 8, color[6] >> 8);
  }

  #isExcused(serial: bigint): boolean {
    return this.#excused.some(({ first, end }) => serial >= first && (!end || serial < end));
  }
}

/** An XColor structure. */
export function xColor(color: Color): Uint16Array<ArrayBuffer> {
  return Uint16Array.of(0, 0, 0, 0, ...channels(color).map((channel) => channel * 257), 0);
}
