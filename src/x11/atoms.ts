import { fromLatin1 } from "../base/bytes.ts";
import { cString } from "../posix/libc.ts";
import { terminatedBytesAt, xlib } from "./xlib.ts";

/** The atoms that starting, typing and selecting need. One round trip fetches them all. */
const EVERYDAY = `
  ATOM CARDINAL INTEGER STRING UTF8_STRING WINDOW FONT RESOURCE_MANAGER
  WM_NAME WM_ICON_NAME WM_CLASS WM_CLIENT_MACHINE WM_HINTS WM_NORMAL_HINTS WM_SIZE_HINTS
  WM_PROTOCOLS WM_DELETE_WINDOW WM_TRANSIENT_FOR _MOTIF_WM_HINTS
  _NET_WM_NAME _NET_WM_ICON_NAME _NET_WM_ICON _NET_WM_PID _NET_WM_PING _NET_WM_USER_TIME
  _NET_WM_WINDOW_TYPE _NET_WM_WINDOW_TYPE_NORMAL _NET_WM_WINDOW_TYPE_DIALOG
  _NET_WM_WINDOW_TYPE_POPUP_MENU _NET_WM_WINDOW_TYPE_TOOLTIP
  _NET_WM_STATE _NET_WM_STATE_FULLSCREEN _NET_WM_STATE_MAXIMIZED_HORZ _NET_WM_STATE_MAXIMIZED_VERT
  _NET_WORKAREA _NET_CURRENT_DESKTOP _NET_CLIENT_LIST _NET_ACTIVE_WINDOW _NET_FRAME_EXTENTS
  _NET_WM_STRUT_PARTIAL _NET_STARTUP_ID _NET_STARTUP_INFO _NET_STARTUP_INFO_BEGIN XdndAware
  MANAGER _XSETTINGS_S0 _XSETTINGS_SETTINGS
  PRIMARY SECONDARY CLIPBOARD TARGETS TIMESTAMP MULTIPLE TEXT INCR text/plain;charset=utf-8
  EBUTTONS_CLOCK EBUTTONS_SELECTION`;

/** The server's numbers for names, each asked for once. */
export class Atoms {
  readonly #numbers = new Map<string, number>();

  constructor(private readonly display: Deno.PointerObject) {}

  number(name: string): number {
    if (this.#numbers.size === 0) this.#intern(EVERYDAY.trim().split(/\s+/));
    if (!this.#numbers.has(name)) this.#intern([name]);
    return this.#numbers.get(name)!;
  }

  /** Empty, after an X error, for a number that is no atom. */
  name(atom: number): string {
    for (const [name, number] of this.#numbers) if (number === atom) return name;
    const pointer = xlib.XGetAtomName(this.display, BigInt(atom));
    if (pointer === null) return "";
    const name = fromLatin1(terminatedBytesAt(pointer));
    xlib.XFree(pointer);
    return name;
  }

  #intern(names: readonly string[]): void {
    const strings = names.map(cString);
    const addresses = BigUint64Array.from(
      strings,
      (string) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(string)),
    );
    const atoms = new BigUint64Array(names.length);
    xlib.XInternAtoms(this.display, addresses, names.length, 0, atoms);
    // Walking the strings, not the names, keeps them from being collected during the call.
    strings.forEach((_, index) => this.#numbers.set(names[index], Number(atoms[index])));
  }
}
