import { Library, TYPES } from "./library.ts";

const { L, I, U, P, B } = TYPES;

const SYMBOLS = {
  XOpenDisplay: { parameters: [B], result: P },
  XCloseDisplay: { parameters: [P], result: I },
  XDisplayString: { parameters: [P], result: P },
  XConnectionNumber: { parameters: [P], result: I },
  XDefaultScreen: { parameters: [P], result: I },
  XDefaultRootWindow: { parameters: [P], result: L },
  XDefaultVisual: { parameters: [P, I], result: P },
  XDefaultColormap: { parameters: [P, I], result: L },
  XDefaultDepth: { parameters: [P, I], result: I },
  XDisplayWidth: { parameters: [P, I], result: I },
  XDisplayHeight: { parameters: [P, I], result: I },
  XDisplayHeightMM: { parameters: [P, I], result: I },
  XGetDefault: { parameters: [P, B, B], result: P },
  XResourceManagerString: { parameters: [P], result: P },
  XSetErrorHandler: { parameters: ["function"], result: P },
  XSetIOErrorHandler: { parameters: ["function"], result: P },
  XGetErrorText: { parameters: [P, I, B, I], result: I },
  XSynchronize: { parameters: [P, I], result: P },
  XFlush: { parameters: [P], result: I },
  XSync: { parameters: [P, I], result: I },
  XNextRequest: { parameters: [P], result: L },
  XLastKnownRequestProcessed: { parameters: [P], result: L },
  XEventsQueued: { parameters: [P, I], result: I },
  XNextEvent: { parameters: [P, B], result: I },
  XCheckTypedWindowEvent: { parameters: [P, L, I, B], result: I },
  XSendEvent: { parameters: [P, L, I, L, B], result: I },
  XSelectInput: { parameters: [P, L, L], result: I },
  XFree: { parameters: [P], result: I },
  XBell: { parameters: [P, I], result: I },
  XInternAtoms: { parameters: [P, B, I, I, B], result: I },
  XGetAtomName: { parameters: [P, L], result: P },
  XParseColor: { parameters: [P, L, B, B], result: I },
  XParseGeometry: { parameters: [B, B, B, B, B], result: I },

  XCreateWindow: { parameters: [P, L, I, I, U, U, U, I, U, P, L, B], result: L },
  XDestroyWindow: { parameters: [P, L], result: I },
  XMapRaised: { parameters: [P, L], result: I },
  XWithdrawWindow: { parameters: [P, L, I], result: I },
  XIconifyWindow: { parameters: [P, L, I], result: I },
  XMoveResizeWindow: { parameters: [P, L, I, I, U, U], result: I },
  XResizeWindow: { parameters: [P, L, U, U], result: I },
  XClearWindow: { parameters: [P, L], result: I },
  XSetWindowBackground: { parameters: [P, L, L], result: I },
  XGetGeometry: { parameters: [P, L, B, B, B, B, B, B, B], result: I },
  XTranslateCoordinates: { parameters: [P, L, L, I, I, B, B, B], result: I },
  XQueryTree: { parameters: [P, L, B, B, B, B], result: I },
  XQueryPointer: { parameters: [P, L, B, B, B, B, B, B, B], result: I },
  XSetInputFocus: { parameters: [P, L, I, L], result: I },
  XGetInputFocus: { parameters: [P, B, B], result: I },
  XGrabPointer: { parameters: [P, L, I, U, I, I, L, L, L], result: I },
  XGrabKeyboard: { parameters: [P, L, I, I, I, L], result: I },
  XCreateFontCursor: { parameters: [P, U], result: L },
  XCreateBitmapFromData: { parameters: [P, L, B, U, U], result: L },
  XCreatePixmapCursor: { parameters: [P, L, L, B, B, U, U], result: L },
  XRecolorCursor: { parameters: [P, L, B, B], result: I },
  XDefineCursor: { parameters: [P, L, L], result: I },

  XChangeProperty: { parameters: [P, L, L, L, I, I, B, I], result: I },
  XGetWindowProperty: { parameters: [P, L, L, "i64", "i64", I, L, B, B, B, B, B], result: I },
  XSetSelectionOwner: { parameters: [P, L, L, L], result: I },
  XGetSelectionOwner: { parameters: [P, L], result: L },
  XConvertSelection: { parameters: [P, L, L, L, L, L], result: I },

  XCreatePixmap: { parameters: [P, L, U, U, U], result: L },
  XFreePixmap: { parameters: [P, L], result: I },
  XCreateGC: { parameters: [P, L, L, P], result: P },
  XFreeGC: { parameters: [P, P], result: I },
  XSetGraphicsExposures: { parameters: [P, P, I], result: I },
  XCopyArea: { parameters: [P, L, L, P, I, I, U, U, I, I], result: I },
  XLoadQueryFont: { parameters: [P, B], result: P },
  XFreeFont: { parameters: [P, P], result: I },
  XGetFontProperty: { parameters: [P, L, B], result: I },
  XSetFont: { parameters: [P, P, L], result: I },
  XSetForeground: { parameters: [P, P, L], result: I },
  XSetClipRectangles: { parameters: [P, P, I, I, B, I, I], result: I },
  XDrawString16: { parameters: [P, L, P, I, I, B, I], result: I },

  XGetModifierMapping: { parameters: [P], result: P },
  XFreeModifiermap: { parameters: [P], result: I },
  XGetKeyboardMapping: { parameters: [P, "u8", I, B], result: P },
  XDisplayKeycodes: { parameters: [P, B, B], result: I },
  XRefreshKeyboardMapping: { parameters: [B], result: I },
  XKeysymToKeycode: { parameters: [P, L], result: "u8" },
  XKeysymToString: { parameters: [L], result: P },
  XLookupString: { parameters: [B, B, I, B, P], result: I },
  XSupportsLocale: { parameters: [], result: I },
  XSetLocaleModifiers: { parameters: [B], result: P },
  XOpenIM: { parameters: [P, P, P, P], result: P },
  XCloseIM: { parameters: [P], result: I },
  XRegisterIMInstantiateCallback: { parameters: [P, P, P, P, "function", P], result: I },
  // These five are variadic, and are declared with the arguments that we pass.
  XGetIMValues: { parameters: [P, B, B, P], result: P },
  XSetIMValues: { parameters: [P, B, B, P], result: P },
  XCreateIC: { parameters: [P, B, L, B, L, B, L, B, P, P], result: P },
  XSetICValues: { parameters: [P, B, P, P], result: P },
  XVaCreateNestedList: { parameters: [I, B, B, B, B, B, B, B, B, P], result: P },
  XDestroyIC: { parameters: [P], result: "void" },
  XSetICFocus: { parameters: [P], result: "void" },
  XUnsetICFocus: { parameters: [P], result: "void" },
  XFilterEvent: { parameters: [B, L], result: I },
  Xutf8LookupString: { parameters: [P, B, B, I, B, B], result: I },

  XrmInitialize: { parameters: [], result: "void" },
  XrmGetStringDatabase: { parameters: [B], result: P },
  XrmGetResource: { parameters: [P, B, B, B, B], result: I },
  XrmSetDatabase: { parameters: [P, P], result: "void" },
  XrmDestroyDatabase: { parameters: [P], result: "void" },
} as const;

export const libX11 = new Library("libX11.so.6", SYMBOLS, "Debian: libx11-6; Fedora, Arch: libX11");
export const xlib = libX11.functions;

export const EVENT = {
  KeyPress: 2,
  KeyRelease: 3,
  ButtonPress: 4,
  ButtonRelease: 5,
  MotionNotify: 6,
  EnterNotify: 7,
  LeaveNotify: 8,
  FocusIn: 9,
  FocusOut: 10,
  Expose: 12,
  DestroyNotify: 17,
  UnmapNotify: 18,
  MapNotify: 19,
  ConfigureNotify: 22,
  PropertyNotify: 28,
  SelectionClear: 29,
  SelectionRequest: 30,
  SelectionNotify: 31,
  ClientMessage: 33,
  MappingNotify: 34,
} as const;

export const MASK = {
  Keys: 0x3n,
  Buttons: 0xcn,
  Crossing: 0x30n,
  PointerMotion: 0x40n,
  Exposure: 0x8000n,
  StructureNotify: 0x20000n,
  SubstructureNotify: 0x80000n,
  SubstructureRedirect: 0x100000n,
  FocusChange: 0x200000n,
  PropertyChange: 0x400000n,
} as const;

export const CURRENT_TIME = 0n;

export function pointerIn(holder: BigUint64Array, index = 0): Deno.PointerValue {
  return Deno.UnsafePointer.create(holder[index]);
}

export function stringAt(pointer: Deno.PointerValue): string | undefined {
  return pointer === null ? undefined : Deno.UnsafePointerView.getCString(pointer);
}

export function bytesAt(pointer: Deno.PointerValue, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  if (pointer !== null && length > 0) Deno.UnsafePointerView.copyInto(pointer, bytes);
  return bytes;
}

/** A C string that may not be UTF-8. */
export function terminatedBytesAt(pointer: Deno.PointerValue): Uint8Array {
  if (pointer === null) return new Uint8Array(0);
  const view = new Deno.UnsafePointerView(pointer);
  let length = 0;
  while (view.getUint8(length) !== 0) length++;
  return bytesAt(pointer, length);
}
