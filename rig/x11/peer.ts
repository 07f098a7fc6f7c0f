import { type Point, rect } from "../../src/graphics/geometry.ts";
import { createWindow } from "../../src/x11/create-window.ts";
import type { Display } from "../../src/x11/display.ts";
import { AT, XEvent } from "../../src/x11/event.ts";
import { setProperty } from "../../src/x11/properties.ts";
import { EVENT, xlib } from "../../src/x11/xlib.ts";
import { until } from "../wait.ts";

/** Another X program, which owns selections and drags things. */
export class Peer {
  readonly #window: number;
  readonly #heard = new Map<string, number>();
  #offer: { type: string; bytes: Uint8Array } | undefined;

  constructor(private readonly display: Display) {
    this.#window = Number(createWindow(display, rect(0, 0, 1, 1), 0n, true));
    display.receive(this.#window, (event) => {
      if (event.type === EVENT.SelectionRequest) this.#answer(event);
      if (event.type !== EVENT.ClientMessage) return;
      this.#heard.set(
        display.atomName(event.id(AT.client.messageType)),
        event.id(AT.client.data + 8),
      );
    });
  }

  /** It answers only for the one type, and only while `serveUntil` runs. */
  own(selection: string, type: string, bytes: Uint8Array): void {
    const { display } = this;
    this.#offer = { type, bytes };
    xlib.XSetSelectionOwner(
      display.handle,
      BigInt(display.atom(selection)),
      BigInt(this.#window),
      0n,
    );
    xlib.XSync(display.handle, 0);
  }

  serveUntil(isDone: () => unknown): Promise<unknown> {
    return until(() => {
      this.display.dispatch();
      this.display.flush();
      return isDone();
    });
  }

  /** Drops by XDND, and resolves with whether the window took it. */
  async drop(window: number, { x, y }: Point, type: string, bytes: Uint8Array): Promise<boolean> {
    const { display } = this;
    this.own("XdndSelection", type, bytes);
    this.#heard.clear();
    display.sendClientMessage(window, "XdndEnter", [this.#window, 5 << 24, display.atom(type)]);
    display.sendClientMessage(window, "XdndPosition", [
      this.#window,
      0,
      x << 16 | y,
      0,
      display.atom("XdndActionCopy"),
    ]);
    await this.serveUntil(() => this.#heard.has("XdndStatus"));
    if (!(this.#heard.get("XdndStatus")! & 1)) return false;
    display.sendClientMessage(window, "XdndDrop", [this.#window, 0, 0]);
    await this.serveUntil(() => this.#heard.has("XdndFinished"));
    return true;
  }

  #answer(request: XEvent): void {
    const { display } = this;
    const [requestor, selection, target, property, time] = Object.values(AT.selectionRequest).map((
      at,
    ) => request.id(at));
    const { type, bytes } = this.#offer!;
    const isOffered = target === display.atom(type);
    if (isOffered) setProperty(display, requestor, property, type, bytes);
    const reply = new XEvent().set(AT.any.type, EVENT.SelectionNotify).set(AT.any.window, requestor)
      .set(AT.selection.selection, selection).set(AT.selection.target, target)
      .set(AT.selection.property, isOffered ? property : 0).set(AT.selection.time, time);
    xlib.XSendEvent(display.handle, BigInt(requestor), 0, 0n, reply.bytes);
  }
}
