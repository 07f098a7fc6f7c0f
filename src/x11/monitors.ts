import { sameData } from "../base/data.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";
import {
  intersection,
  isEmpty,
  type Point,
  type Rect,
  rect,
  type Size,
} from "../graphics/geometry.ts";
import { monitorOf, withoutStruts } from "../graphics/placement.ts";
import type { Display } from "./display.ts";
import { AT, type XEvent } from "./event.ts";
import { getWords } from "./properties.ts";
import { EVENT, xlib } from "./xlib.ts";
import { readMonitors } from "./xrandr.ts";

/** A change of monitors comes in several steps, and the window manager's answer follows them. */
const SETTLE_MS = 150;
/** A window within this fraction of the rough work area does not need the exact one. */
const ROOMY = 0.9;

interface Arrangement {
  readonly monitors: readonly Rect[];
  /** _NET_WORKAREA: four numbers for each desktop. */
  readonly workAreas: readonly number[];
}

/** The monitors, and the part of each that docks leave free. The server is asked once per change. */
export class Monitors {
  screen: Size;
  #arrangement: Arrangement | undefined;
  /** The arrangement that windows were last fitted to. */
  #settled: Arrangement | undefined;
  #desktop: number | undefined;
  #clients: readonly number[] | undefined;
  #struts = new Map<number, readonly number[]>();
  readonly #settling: Alarm;

  constructor(private readonly display: Display, scheduler: Scheduler, changed: () => void) {
    const { handle, screen } = display;
    this.screen = {
      width: xlib.XDisplayWidth(handle, screen),
      height: xlib.XDisplayHeight(handle, screen),
    };
    this.#settling = new Alarm(scheduler, () => {
      if (this.#settled === undefined || sameData(this.#settled, this.#current)) return;
      this.#settled = this.#current;
      changed();
    });
  }

  /** The work area of the monitor that shows the point, or most of the rectangle. */
  workArea(near: Point | Rect): Rect {
    const monitor = this.#monitorOf(near);
    const struts = this.#current.monitors.length > 1 ? this.#readStruts() : [];
    return struts.length > 0 ? withoutStruts(monitor, struts, this.screen) : this.#rough(monitor);
  }

  /** As `workArea`, but uses the rough one if the window fits easily, which saves round trips. */
  roomFor(near: Rect, window: Rect): Rect {
    const rough = this.#rough(this.#monitorOf(near));
    const isEasy = window.width <= rough.width * ROOMY && window.height <= rough.height * ROOMY;
    return isEasy && sameData(intersection(window, rough), window) ? rough : this.workArea(near);
  }

  /** The monitor that the pointer is on, which is where window managers put a new window. */
  active(): Rect {
    const { monitors } = this.#current;
    if (monitors.length === 1) return this.#rough(monitors[0]);
    const [x, y, unused] = [new Int32Array(1), new Int32Array(1), new BigUint64Array(1)];
    const { handle, root } = this.display;
    xlib.XQueryPointer(handle, root, unused, unused, x, y, unused, unused, unused);
    return this.#rough(this.#monitorOf({ x: x[0], y: y[0] }));
  }

  /** Takes the root window's events. RandR configures the root whenever a monitor changes. */
  receive(event: XEvent): void {
    const isOf = (name: string): boolean =>
      event.type === EVENT.PropertyNotify && event.id(AT.property.atom) === this.display.atom(name);
    if (event.type === EVENT.ConfigureNotify) {
      this.screen = {
        width: event.int(AT.configure.width),
        height: event.int(AT.configure.height),
      };
      this.#forget();
    } else if (isOf("_NET_WORKAREA")) this.#forget();
    else if (isOf("_NET_CURRENT_DESKTOP")) this.#desktop = undefined;
    else if (isOf("_NET_CLIENT_LIST")) this.#clients = undefined;
  }

  #forget(): void {
    this.#arrangement = undefined;
    this.#struts.clear();
    this.#settling.set(SETTLE_MS);
  }

  get #current(): Arrangement {
    if (this.#arrangement !== undefined) return this.#arrangement;
    const monitors = readMonitors(this.display);
    if (monitors.length === 0) monitors.push(rect(0, 0, this.screen.width, this.screen.height));
    this.#arrangement = { monitors, workAreas: this.#ofRoot("_NET_WORKAREA") };
    this.#settled ??= this.#arrangement;
    return this.#arrangement;
  }

  #monitorOf(near: Point | Rect): Rect {
    const area = "width" in near && !isEmpty(near) ? near : rect(near.x, near.y, 1, 1);
    return monitorOf(this.#current.monitors, area);
  }

  /** _NET_WORKAREA is one rectangle for all monitors, so a dock on one may cut into the others. */
  #rough(monitor: Rect): Rect {
    const { workAreas } = this.#current;
    const differ = workAreas.some((number, index) => number !== workAreas[index % 4]);
    const desktop = differ ? this.#desktop ??= this.#ofRoot("_NET_CURRENT_DESKTOP")[0] ?? 0 : 0;
    const [x, y, width, height] = workAreas.slice(4 * desktop);
    if (height === undefined) return monitor;
    const shared = intersection(monitor, rect(x, y, width, height));
    return isEmpty(shared) ? monitor : shared;
  }

  #readStruts(): (readonly number[])[] {
    const { display } = this;
    const strutOf = (client: number): readonly number[] =>
      this.#struts.get(client) ??
        display.ignoringErrors(() => getWords(display, client, "_NET_WM_STRUT_PARTIAL"));
    this.#clients ??= this.#ofRoot("_NET_CLIENT_LIST");
    this.#struts = new Map(this.#clients.map((client) => [client, strutOf(client)]));
    return [...this.#struts.values()].filter((strut) => strut.length === 12);
  }

  #ofRoot(name: string): readonly number[] {
    return getWords(this.display, Number(this.display.root), name);
  }
}
