import { fromUtf8, latin1 } from "../base/bytes.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";
import type { Display } from "./display.ts";
import { AT, XEvent } from "./event.ts";
import { getProperty, setProperty } from "./properties.ts";
import { CURRENT_TIME, EVENT, MASK, xlib } from "./xlib.ts";

/** Fits in one request on every server. */
const CHUNK_BYTES = 200_000;
const DELETED = 1;
const PLAIN_UTF8 = "text/plain;charset=utf-8";
const TEXT_TARGETS = ["MULTIPLE", "UTF8_STRING", PLAIN_UTF8, "STRING", "TEXT"];
const TARGETS = ["TARGETS", "TIMESTAMP", ...TEXT_TARGETS];

/** Fetches text from elsewhere. It gives undefined if that fails. */
export type LateText = (receive: (text: Uint8Array | undefined) => void) => void;

export function withText({ text }: Offer, receive: Parameters<LateText>[0]): void {
  if (text instanceof Uint8Array) receive(text);
  else text(receive);
}

export interface Offer {
  readonly text: Uint8Array | LateText;
  /** It is not to be handed to a clipboard manager. */
  readonly endsWithUs?: boolean;
  /** Called when another program takes the selection, or an offer with another `lost` does. */
  readonly lost?: (name: string) => void;
}

interface Owned extends Offer {
  /** The serial number of the request that claimed the selection. */
  readonly serial: bigint;
  /** The server's time of the claim, or 0 until that is known. */
  since: number;
}

/** What a request is answered from. */
interface Content {
  readonly text: Uint8Array;
  readonly since: number;
}

interface Transfer {
  readonly requestor: number;
  readonly property: number;
  readonly type: string;
  readonly silence: Alarm;
  rest: Uint8Array;
}

/** Answers other programs' requests for our selections, as in section 2.2 of the ICCCM. */
export class SelectionOwner {
  readonly #owned = new Map<number, Owned>();
  #transfers: Transfer[] = [];

  constructor(
    private readonly display: Display,
    private readonly scheduler: Scheduler,
    readonly window: number,
    private readonly timeoutMs: () => number,
  ) {
    display.receive(window, (event) => {
      if (event.type === EVENT.SelectionRequest) this.#answer(event);
      else if (event.type === EVENT.SelectionClear) this.#cleared(event);
      else if (event.type === EVENT.PropertyNotify) this.#noteTime(event);
    });
  }

  get isTransferring(): boolean {
    return this.#transfers.length > 0;
  }

  offerOf(selection: number): Offer | undefined {
    const { display: { handle }, window } = this;
    const event = new XEvent();
    while (xlib.XCheckTypedWindowEvent(handle, BigInt(window), EVENT.SelectionClear, event.bytes)) {
      this.#cleared(event);
    }
    return this.#owned.get(selection);
  }

  /**
   * Claims the selection at CurrentTime: a kill in Emacs need not follow an X event with a time,
   * and asking for the time would block. The PropertyNotify for EBUTTONS_CLOCK then tells it.
   */
  own(selection: number, offer: Offer): void {
    const { display, window } = this;
    if (this.#owned.get(selection)?.lost !== offer.lost) this.#lose(selection);
    this.#owned.set(selection, { ...offer, serial: display.nextRequest, since: 0 });
    xlib.XSetSelectionOwner(display.handle, BigInt(selection), BigInt(window), CURRENT_TIME);
    setProperty(display, window, "EBUTTONS_CLOCK", "STRING", new Uint8Array(0));
  }

  disown(selection: number): void {
    if (this.offerOf(selection) === undefined) return;
    const { since } = this.#owned.get(selection)!;
    xlib.XSetSelectionOwner(this.display.handle, BigInt(selection), 0n, BigInt(since));
    this.#lose(selection);
  }

  #lose(selection: number): void {
    const owned = this.#owned.get(selection);
    this.#owned.delete(selection);
    owned?.lost?.(this.display.atomName(selection));
  }

  #noteTime(event: XEvent): void {
    for (const owned of this.#owned.values()) {
      if (owned.since === 0 && event.serial > owned.serial) {
        owned.since = event.id(AT.property.time);
      }
    }
  }

  #cleared(event: XEvent): void {
    const selection = event.id(AT.selectionClear.selection);
    // We may have taken it back since the event was sent.
    if (event.serial >= (this.#owned.get(selection)?.serial ?? 0n)) this.#lose(selection);
  }

  #answer(request: XEvent): void {
    const field = (name: keyof typeof AT.selectionRequest): number =>
      request.id(AT.selectionRequest[name]);
    const [requestor, target] = [field("requestor"), field("target")];
    // Programs older than the ICCCM name no property.
    const property = field("property") || target;
    const owned = this.#owned.get(field("selection"));
    const reply = new XEvent().set(AT.any.type, EVENT.SelectionNotify).set(AT.any.window, requestor)
      .set(AT.selection.selection, field("selection")).set(AT.selection.target, target)
      .set(AT.selection.time, field("time"));
    const isTarget = (name: string): boolean => target === this.display.atom(name);
    const answerWith = (text: Uint8Array | undefined): void =>
      this.display.ignoringErrors(() => {
        const content = owned && text && { text, since: owned.since };
        const converted = content !== undefined &&
          (isTarget("MULTIPLE")
            ? this.#convertEach(content, requestor, property)
            : this.#convert(content, requestor, target, property));
        reply.set(AT.selection.property, converted ? property : 0);
        xlib.XSendEvent(this.display.handle, BigInt(requestor), 0, 0n, reply.bytes);
      });
    if (owned && TEXT_TARGETS.some(isTarget)) withText(owned, answerWith);
    else answerWith(new Uint8Array(0));
  }

  #convertEach(content: Content, requestor: number, property: number): boolean {
    const list = getProperty(this.display, requestor, property);
    if (list === undefined) return false;
    const pairs = [...list.words];
    for (let at = 0; at + 1 < pairs.length; at += 2) {
      if (!this.#convert(content, requestor, pairs[at], pairs[at + 1])) pairs[at + 1] = 0;
    }
    setProperty(this.display, requestor, property, list.type, pairs);
    return true;
  }

  #convert({ text, since }: Content, requestor: number, target: number, property: number): boolean {
    const { display } = this;
    const name = TARGETS.find((known) => display.atom(known) === target);
    if (name === undefined || name === "MULTIPLE") return false;
    if (name === "TARGETS") {
      setProperty(
        display,
        requestor,
        property,
        "ATOM",
        TARGETS.map((known) => display.atom(known)),
      );
    } else if (name === "TIMESTAMP") setProperty(display, requestor, property, "INTEGER", [since]);
    else {
      const bytes = name === "STRING" ? latin1(fromUtf8(text)) : text;
      this.#send(requestor, property, name === "TEXT" ? "UTF8_STRING" : name, bytes);
    }
    return true;
  }

  #send(requestor: number, property: number, type: string, bytes: Uint8Array): void {
    const { display } = this;
    if (bytes.length <= CHUNK_BYTES) return setProperty(display, requestor, property, type, bytes);
    const isServed = this.#transfers.some((other) => other.requestor === requestor);
    // The requestor is a window of ours, whose event receiver must not be replaced.
    if (display.owns(requestor) && !isServed) return;
    const silence = new Alarm(this.scheduler, () => this.#end(transfer));
    const transfer: Transfer = { requestor, property, type, silence, rest: bytes };
    this.#transfers.push(transfer);
    silence.set(this.timeoutMs());
    xlib.XSelectInput(display.handle, BigInt(requestor), MASK.PropertyChange);
    display.receive(requestor, (event) => this.#sendMore(event));
    setProperty(display, requestor, property, "INCR", [bytes.length]);
  }

  #sendMore(event: XEvent): void {
    if (event.type !== EVENT.PropertyNotify || event.int(AT.property.state) !== DELETED) return;
    const transfer = this.#transfers.find(({ requestor, property }) =>
      requestor === event.window && property === event.id(AT.property.atom)
    );
    if (transfer === undefined) return;
    const { requestor, property, type } = transfer;
    const chunk = transfer.rest.subarray(0, CHUNK_BYTES);
    transfer.rest = transfer.rest.subarray(chunk.length);
    this.display.ignoringErrors(() => setProperty(this.display, requestor, property, type, chunk));
    if (chunk.length === 0) this.#end(transfer);
    else transfer.silence.set(this.timeoutMs());
  }

  #end(transfer: Transfer): void {
    const { requestor } = transfer;
    transfer.silence.cancel();
    this.#transfers = this.#transfers.filter((other) => other !== transfer);
    if (this.#transfers.some((other) => other.requestor === requestor)) return;
    this.display.receive(requestor, undefined);
    this.display.ignoringErrors(() =>
      xlib.XSelectInput(this.display.handle, BigInt(requestor), 0n)
    );
  }
}
