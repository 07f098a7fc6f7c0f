import { utf8 } from "../base/bytes.ts";
import type { Display } from "./display.ts";
import { AT } from "./event.ts";
import { setProperty } from "./properties.ts";
import { MASK, xlib } from "./xlib.ts";

const MESSAGE_BYTES = 20;

/** The id that a desktop gives this start, in freedesktop.org's start-up notification protocol. */
export class StartupNotice {
  #id = Deno.env.get("DESKTOP_STARTUP_ID") || undefined;

  constructor() {
    // It is good for one window, so the programs that we start must not have it.
    Deno.env.delete("DESKTOP_STARTUP_ID");
  }

  /** The server's time of the click or key that started us, if the id holds it. */
  get time(): number | undefined {
    const digits = /_TIME(\d+)$/.exec(this.#id ?? "")?.[1];
    return Number(digits) % 2 ** 32 || undefined;
  }

  /** Calls `map`. The first window also takes the start-up id, and ends the busy pointer. */
  showing(display: Display, window: number, map: () => void): void {
    const id = this.#id;
    if (id === undefined) return map();
    this.#id = undefined;
    setProperty(display, window, "_NET_STARTUP_ID", "UTF8_STRING", utf8(id));
    map();
    const message = utf8(`remove: ID="${id.replace(/["\\]/g, "\\$&")}"\0`);
    for (let at = 0; at < message.length; at += MESSAGE_BYTES) {
      const type = at === 0 ? "_NET_STARTUP_INFO_BEGIN" : "_NET_STARTUP_INFO";
      const event = display.clientMessage(window, type, []).set(AT.client.format, 8);
      event.bytes.set(message.subarray(at, at + MESSAGE_BYTES), AT.client.data);
      xlib.XSendEvent(display.handle, display.root, 0, MASK.PropertyChange, event.bytes);
    }
  }
}
