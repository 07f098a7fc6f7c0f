import { fromLatin1, fromUtf8 } from "../base/bytes.ts";
import { rawText } from "../base/raw-text.ts";
import type { Point } from "../graphics/geometry.ts";
import type { Dropped } from "../input/events.ts";
import { parseUriList } from "../input/uri-list.ts";
import type { Desktop } from "./desktop.ts";
import { AT, type XEvent } from "./event.ts";
import { getProperty, setProperty } from "./properties.ts";

const XDND_VERSION = 5;
const URI_LIST = "text/uri-list";
const TYPES = [URI_LIST, "UTF8_STRING", "text/plain;charset=utf-8", "text/plain", "STRING"];

export interface DropListener {
  /** Something is dragged over the point, or has left. Returns whether it can be dropped there. */
  hover(at: Point | undefined): boolean;
  drop(at: Point, dropped: Dropped): void;
  failed(reason: string): void;
}

/** Makes the window a target of the XDND protocol. Returns the receiver of its client messages. */
export function acceptDrops(
  desktop: Desktop,
  window: { readonly id: number; origin(): Point },
  listener: DropListener,
): (event: XEvent) => void {
  const { display, selections } = desktop;
  let type: string | undefined;
  let at: Point | undefined;
  const reply = (source: number, name: string, accepted: boolean, gap: number[]): void => {
    const action = accepted ? display.atom("XdndActionCopy") : 0;
    display.sendClientMessage(source, name, [window.id, Number(accepted), ...gap, action]);
  };
  const handlers: Readonly<Record<string, (words: number[]) => void>> = {
    XdndEnter: ([source, flags, ...few]) => {
      const offered = flags & 1
        ? display.ignoringErrors(() => getProperty(display, source, display.atom("XdndTypeList")))
          ?.words
        : few;
      type = TYPES.find((name) => offered?.includes(display.atom(name)));
    },
    XdndPosition: ([source, , position]) => {
      const origin = window.origin();
      const point = { x: (position >> 16) - origin.x, y: (position << 16 >> 16) - origin.y };
      at = type !== undefined && listener.hover(point) ? point : undefined;
      reply(source, "XdndStatus", at !== undefined, [0, 0]);
    },
    XdndLeave: () => listener.hover(at = undefined),
    XdndDrop: ([source, , time]) => {
      const [point, wanted] = [at, type];
      listener.hover(at = undefined);
      if (point === undefined || wanted === undefined) {
        return reply(source, "XdndFinished", false, []);
      }
      selections.get("XdndSelection", wanted, ({ bytes, error }) => {
        reply(source, "XdndFinished", bytes !== undefined, []);
        if (bytes === undefined) return listener.failed(error ?? "the drop held nothing");
        const dropped = wanted === URI_LIST
          ? parseUriList(rawText(bytes), Deno.hostname())
          : { text: wanted === "STRING" ? fromLatin1(bytes) : fromUtf8(bytes) };
        // Messages to Emacs are UTF-8, so such a name would arrive changed and name another file.
        const odd = "files" in dropped && dropped.files.find((file) => !file.isWellFormed());
        if (odd) listener.failed(`${odd.toWellFormed()} is not taken: its name is not UTF-8`);
        else listener.drop(point, dropped);
      }, time);
    },
  };
  setProperty(display, window.id, "XdndAware", "ATOM", [XDND_VERSION]);
  return (event) => {
    const name = Object.keys(handlers).find((key) =>
      display.atom(key) === event.id(AT.client.messageType)
    );
    if (name) handlers[name]([0, 1, 2, 3, 4].map((index) => event.id(AT.client.data + 8 * index)));
  };
}
