import { fromLatin1 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { channels, type Color, parseNumericColor, rgb } from "../graphics/color.ts";
import { type Rect, rect } from "../graphics/geometry.ts";
import { cString } from "../posix/libc.ts";
import { AT, XEvent } from "./event.ts";
import { EVENT, libX11, stringAt, terminatedBytesAt, xlib } from "./xlib.ts";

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

  readonly #event = new XEvent();
  readonly #receivers = new Map<number, (event: XEvent) => void>();
  readonly #atoms = new Map<string, number>();
  #quiet = false;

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
    const [width, height, unused] = [new Int32Array(1), new Int32Array(1), new BigUint64Array(1)];
    xlib.XGetGeometry(
      this.handle,
      this.root,
      unused,
      unused,
      unused,
      width,
      height,
      unused,
      unused,
    );
    return rect(0, 0, width[0], height[0]);
  }

  get physicalDpi(): number {
    const millimetres = xlib.XDisplayHeightMM(this.handle, this.screen);
    return millimetres > 0
      ? xlib.XDisplayHeight(this.handle, this.screen) * 25.4 / millimetres
      : 96;
  }

  /** What `xrdb` has loaded into the server. */
  get resources(): Uint8Array {
    return terminatedBytesAt(xlib.XResourceManagerString(this.handle));
  }

  listen(listener: DisplayListener): void {
    const onError = new Deno.UnsafeCallback(
      { parameters: ["pointer", "pointer"], result: "i32" },
      (_, error) => {
        if (this.#quiet) return 0;
        const view = new Deno.UnsafePointerView(error!);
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
    const wasQuiet = this.#quiet;
    this.#quiet = true;
    try {
      return requests();
    } finally {
      xlib.XSync(this.handle, 0);
      this.#quiet = wasQuiet;
    }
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
    return xlib.XEventsQueued(this.handle, QUEUED_ALREADY) > 0;
  }

  sendClientMessage(window: number, type: string, data: readonly number[]): void {
    const event = new XEvent().set(AT.any.type, EVENT.ClientMessage).set(AT.any.window, window)
      .set(AT.client.messageType, this.atom(type)).set(AT.client.format, 32);
    data.forEach((word, index) => event.set(AT.client.data + 8 * index, word));
    this.ignoringErrors(() => xlib.XSendEvent(this.handle, BigInt(window), 0, 0n, event.bytes));
  }

  atom(name: string): number {
    if (!this.#atoms.has(name)) {
      this.#atoms.set(name, Number(xlib.XInternAtom(this.handle, cString(name), 0)));
    }
    return this.#atoms.get(name)!;
  }

  atomName(atom: number): string {
    const pointer = this.ignoringErrors(() => xlib.XGetAtomName(this.handle, BigInt(atom)));
    if (pointer === null) return "";
    const name = fromLatin1(terminatedBytesAt(pointer));
    xlib.XFree(pointer);
    return name;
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
}

/** An XColor structure. */
export function xColor(color: Color): Uint16Array<ArrayBuffer> {
  return Uint16Array.of(0, 0, 0, 0, ...channels(color).map((channel) => channel * 257), 0);
}
