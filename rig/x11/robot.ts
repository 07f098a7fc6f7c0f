import type { Color } from "../../src/graphics/color.ts";
import type { Point, Rect } from "../../src/graphics/geometry.ts";
import { cString, libc } from "../../src/posix/libc.ts";
import { Display } from "../../src/x11/display.ts";
import { AT, XEvent } from "../../src/x11/event.ts";
import { bytesAt, EVENT, MASK, pointerIn, xlib } from "../../src/x11/xlib.ts";

const extra = Deno.dlopen("libX11.so.6", {
  XStringToKeysym: { parameters: ["buffer"], result: "u64" },
  XAutoRepeatOff: { parameters: ["pointer"], result: "i32" },
  XGetImage: {
    parameters: ["pointer", "u64", "i32", "i32", "u32", "u32", "u64", "i32"],
    result: "pointer",
  },
  XDestroyImage: { parameters: ["pointer"], result: "i32" },
}).symbols;

const xtest = Deno.dlopen("libXtst.so.6", {
  XTestFakeKeyEvent: { parameters: ["pointer", "u32", "i32", "u64"], result: "i32" },
  XTestFakeButtonEvent: { parameters: ["pointer", "u32", "i32", "u64"], result: "i32" },
  XTestFakeMotionEvent: { parameters: ["pointer", "i32", "i32", "i32", "u64"], result: "i32" },
}).symbols;

const Z_PIXMAP = 2;
const IMAGE_DATA = 16;
const MODIFIER_KEYS: Readonly<Record<string, string>> = {
  C: "Control_L",
  M: "Alt_L",
  S: "Shift_L",
  s: "Super_L",
};
/** The characters that take Shift on an American keyboard, besides capitals. */
const SHIFTED = '~!@#$%^&*()_+{}|:"<>?';

/** A real keyboard, mouse and pair of eyes on a display, through the XTEST extension. */
export class Robot {
  readonly display: Display;

  constructor(name: string) {
    this.display = Display.open(name);
    this.display.listen({ protocolError: () => {}, lost: () => {} });
    extra.XAutoRepeatOff(this.display.handle);
    // The server takes up the XTEST keyboard's layout at its first event.
    this.keys("Shift_L");
  }

  /** Chords with spaces between them: X's names for keys, or `#` and a key code, after `C-M-S-s-`. */
  keys(chords: string): void {
    for (const chord of chords.split(" ")) {
      const [, prefixes, base] = /^((?:[CMSs]-)*)(.+)$/.exec(chord)!;
      const names = [
        ...prefixes.split("-").filter(Boolean).map((letter) => MODIFIER_KEYS[letter]),
        base,
      ];
      for (const name of names) this.key(name, true);
      for (const name of names.reverse()) this.key(name, false);
    }
    xlib.XFlush(this.display.handle);
  }

  key(name: string, down: boolean): void {
    const { handle } = this.display;
    const keysym = name.length === 1
      ? BigInt(name.charCodeAt(0))
      : extra.XStringToKeysym(cString(name));
    const code = /^#\d/.test(name) ? Number(name.slice(1)) : xlib.XKeysymToKeycode(handle, keysym);
    if (code === 0) throw new Error(`the keyboard has no key ${name}`);
    xtest.XTestFakeKeyEvent(handle, code, Number(down), 0n);
  }

  /** Sends a press straight to the window, as a program that types for the user may. */
  sendPress(window: number, keycode: number): void {
    const event = new XEvent().set(AT.any.type, EVENT.KeyPress).set(AT.any.window, window)
      .set(AT.input.detail, keycode);
    xlib.XSendEvent(this.display.handle, BigInt(window), 0, 0n, event.bytes);
    this.sync();
  }

  /** Types ASCII on an American layout. */
  type(text: string): void {
    const named: Record<string, string> = {
      " ": "space",
      "\n": "Return",
      "\t": "Tab",
      "<": "S-comma",
    };
    for (const char of text) {
      this.keys(named[char] ?? (SHIFTED.includes(char) || /[A-Z]/.test(char) ? `S-${char}` : char));
    }
  }

  move({ x, y }: Point): void {
    xtest.XTestFakeMotionEvent(this.display.handle, -1, Math.round(x), Math.round(y), 0n);
    xlib.XFlush(this.display.handle);
  }

  button(button: number, down: boolean): void {
    xtest.XTestFakeButtonEvent(this.display.handle, button, Number(down), 0n);
    xlib.XFlush(this.display.handle);
  }

  /** Clicks a point, or the middle of a rectangle. */
  click(target: Point | Rect, button = 1, times = 1): void {
    this.move("width" in target ? middle(target) : target);
    // Sent in one piece, so that no delay of ours can turn a double click into two single ones.
    for (let click = 0; click < times; click++) {
      for (const down of [1, 0]) xtest.XTestFakeButtonEvent(this.display.handle, button, down, 0n);
    }
    xlib.XFlush(this.display.handle);
  }

  /** Waits until the server has dealt with all that was sent. */
  sync(): void {
    xlib.XSync(this.display.handle, 0);
  }

  focus(window: number): void {
    xlib.XSetInputFocus(this.display.handle, BigInt(window), 1, 0n);
    this.sync();
  }

  focused(): number {
    const window = new BigUint64Array(1);
    xlib.XGetInputFocus(this.display.handle, window, new Int32Array(1));
    return Number(window[0]);
  }

  pixels({ x, y, width, height }: Rect): Color[] {
    const { handle, root } = this.display;
    const image = extra.XGetImage(handle, root, x, y, width, height, 0xffffffffn, Z_PIXMAP)!;
    const data = bytesAt(
      new Deno.UnsafePointerView(image).getPointer(IMAGE_DATA),
      width * height * 4,
    );
    extra.XDestroyImage(image);
    return Array.from(new Uint32Array(data.buffer), (pixel) => pixel & 0xffffff);
  }

  pixel({ x, y }: Point): Color {
    return this.pixels({ x, y, width: 1, height: 1 })[0];
  }

  /** What a window manager sends when its close button is clicked. */
  closeWindow(window: number): void {
    this.display.sendClientMessage(window, "WM_PROTOCOLS", [this.display.atom("WM_DELETE_WINDOW")]);
  }

  /** Sleeps until the server sends something, or for so long at most (under a second). */
  awaitEvent(milliseconds: number): void {
    const { handle, fd } = this.display;
    if (!this.display.flush()) {
      libc.ppoll(Int32Array.of(fd, 1), 1, Int32Array.of(0, 0, milliseconds * 1e6, 0), null);
    }
    const event = new XEvent();
    while (xlib.XEventsQueued(handle, 1) > 0) xlib.XNextEvent(handle, event.bytes);
  }

  /** How many windows, pixmaps, fonts and so on the program that made the window holds in the server. */
  resourcesOf(window: number): number {
    const library = Deno.dlopen("libXRes.so.1", {
      XResQueryClientResources: {
        parameters: ["pointer", "u64", "buffer", "buffer"],
        result: "i32",
      },
    }).symbols;
    const [count, types] = [new Int32Array(1), new BigUint64Array(1)];
    library.XResQueryClientResources(this.display.handle, BigInt(window), count, types);
    const pairs = new Uint32Array(bytesAt(pointerIn(types), count[0] * 16).buffer);
    xlib.XFree(pointerIn(types));
    return pairs.reduce((sum, word, index) => index % 4 === 2 ? sum + word : sum, 0);
  }

  /** Returns a function that counts the top-level windows that have been shown or destroyed since. */
  watchWindows(): () => { shown: number; destroyed: number } {
    const { display } = this;
    const counts = { shown: 0, destroyed: 0 };
    xlib.XSelectInput(display.handle, display.root, MASK.SubstructureNotify);
    display.receive(Number(display.root), ({ type }) => {
      if (type === EVENT.MapNotify) counts.shown++;
      if (type === EVENT.DestroyNotify) counts.destroyed++;
    });
    this.sync();
    return () => {
      display.dispatch();
      return counts;
    };
  }

  /** From now on, each change of the screen is an event. */
  watchScreen(): void {
    const damage = Deno.dlopen("libXdamage.so.1", {
      XDamageQueryExtension: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
      XDamageCreate: { parameters: ["pointer", "u64", "i32"], result: "u64" },
    }).symbols;
    damage.XDamageQueryExtension(this.display.handle, new Int32Array(1), new Int32Array(1));
    damage.XDamageCreate(this.display.handle, this.display.root, 0);
  }
}

export function middle({ x, y, width, height }: Rect): Point {
  return { x: x + (width >> 1), y: y + (height >> 1) };
}
