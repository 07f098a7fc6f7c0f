import { fromUtf8 } from "../base/bytes.ts";
import { sameData } from "../base/data.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";
import { type Caret, Composition, type Unfinished } from "../graphics/composition.ts";
import type { Size } from "../graphics/geometry.ts";
import { cString } from "../posix/libc.ts";
import { CompositionView } from "./composition-view.ts";
import type { Display } from "./display.ts";
import { bytesAt, terminatedBytesAt, xlib } from "./xlib.ts";

/** Who draws unfinished text: we do, the input method at our caret, or it where it likes. */
export const STYLES = {
  "XIMPreeditCallbacks | XIMStatusNothing": 0x402n,
  "XIMPreeditPosition | XIMStatusNothing": 0x404n,
  "XIMPreeditNothing | XIMStatusNothing": 0x408n,
} as const;
const [WE_DRAW] = Object.values(STYLES);

/** Offsets in the structures that the input method calls back with. */
export const PREEDIT = {
  XIMPreeditDrawCallbackStruct: { caret: 0, chg_first: 4, chg_length: 8, text: 16 },
  XIMPreeditCaretCallbackStruct: { position: 0, direction: 4 },
  XIMText: { length: 0, feedback: 8, encoding_is_wchar: 16, string: 24 },
} as const;
const REVERSE_OR_HIGHLIGHT = 0x5;
const [FORWARD_CHAR, BACKWARD_CHAR, LINE_START, LINE_END, ABSOLUTE] = [0, 1, 8, 9, 10];
const NO_LIMIT = -1;
/** Sending the caret's place blocks until the input method answers, so it waits for a pause. */
const PAUSE_MS = 60;
/** Xlib keeps pointers to these strings, so they must never be collected. */
const NAMES = ["Start", "Done", "Draw", "Caret"].map((name) => cString(`preedit${name}Callback`));
const SPOT = cString("spotLocation");

export const IM_CALLBACK = {
  parameters: ["pointer", "pointer", "pointer"],
  result: "i32",
} as const;

/** A window that text is typed into. */
export interface TypedInto {
  readonly id: number;
  readonly size: Size;
  /** Nothing while it is unknown, as when Emacs is in the middle of drawing. */
  caret(): Caret | undefined;
}

/** One window's conversation with the input method. */
export class InputContext {
  readonly handle: Deno.PointerValue;
  readonly #composition = new Composition();
  readonly #callbacks: Deno.UnsafeCallback<typeof IM_CALLBACK>[];
  readonly #pause: Alarm;
  #view: CompositionView | undefined;
  #caret: Caret | undefined;
  #spot: number[] | undefined;
  #hasChanged = false;
  /** The last key that went to the input method, unless it has come back. */
  #keyOut: { keycode: number; time: number } | undefined;

  constructor(
    private readonly display: Display,
    scheduler: Scheduler,
    method: Deno.PointerObject,
    style: bigint,
    private readonly window: TypedInto,
  ) {
    this.#pause = new Alarm(scheduler, () => this.#keyOut || this.#sendSpot());
    const clear = (): void => this.#composition.replace(0, Infinity, []);
    const handlers: ((data: Deno.PointerValue) => void)[] = style === WE_DRAW
      ? [clear, clear, (data) => this.#edit(data!), (data) => this.#moveCaret(data!)]
      : [];
    // Xlib is in the middle of a call when these run, so they only take notes.
    this.#callbacks = handlers.map((handle) =>
      new Deno.UnsafeCallback(IM_CALLBACK, (_context, _ours, data) => {
        handle(data);
        this.#hasChanged = true;
        return NO_LIMIT;
      })
    );
    const values = this.#callbacks.map(({ pointer }) => imCallback(pointer));
    const attributes = values.length > 0 ? nestedList(NAMES, values) : null;
    const id = BigInt(this.window.id);
    this.handle = xlib.XCreateIC(
      method,
      cString("inputStyle"),
      style,
      cString("clientWindow"),
      id,
      cString("focusWindow"),
      id,
      attributes && cString("preeditAttributes"),
      attributes,
      null,
    );
    xlib.XFree(attributes);
  }

  /** Brings the unfinished text, and the input method's own windows, to the caret. */
  follow(): void {
    const caret = this.window.caret() ?? this.#caret;
    if (caret === undefined) return;
    const hasMoved = !sameData(caret.area, this.#caret?.area);
    this.#caret = caret;
    if (!hasMoved && !this.#hasChanged) return;
    this.#hasChanged = false;
    if (this.#composition.chars.length === 0) {
      this.#hide();
      if (hasMoved) this.#pause.set(PAUSE_MS);
    } else {
      this.#view ??= new CompositionView(this.display, this.window.id);
      this.#view.show(this.#composition, caret, this.window.size);
      this.#sendSpot();
    }
  }

  /**
   * Tracks whether the input method is at work on a key. The caret's place is not sent meanwhile,
   * since Xlib would hold back the unfinished text that arrives. Keycode 0 is finished text.
   */
  noteKey(keycode: number, time: number, isTaken: boolean): void {
    if (isTaken) this.#keyOut = { keycode, time };
    else if (keycode === 0 || sameData(this.#keyOut, { keycode, time })) this.#keyOut = undefined;
  }

  setFocus(focused: boolean): void {
    if (this.handle === null) return;
    (focused ? xlib.XSetICFocus : xlib.XUnsetICFocus)(this.handle);
    // The window may have been moved meanwhile, and the spot is kept as a place on the screen.
    if (focused) this.#caret = this.#spot = undefined;
  }

  /** When the input method has died, Xlib frees the context itself. */
  end(isMethodAlive: boolean): void {
    this.#pause.cancel();
    this.#hide();
    if (isMethodAlive && this.handle !== null) xlib.XDestroyIC(this.handle);
    for (const callback of this.#callbacks) callback.close();
  }

  #hide(): void {
    this.#view?.destroy();
    this.#view = undefined;
  }

  #sendSpot(): void {
    const area = this.#caret?.area;
    const spot = area && [area.x, area.y + area.height];
    if (spot === undefined || sameData(spot, this.#spot) || this.handle === null) return;
    this.#spot = spot;
    const point = Int16Array.from(spot);
    const attributes = nestedList([SPOT], [point]);
    xlib.XSetICValues(this.handle, cString("preeditAttributes"), attributes, null);
    xlib.XFree(attributes);
  }

  #edit(data: Deno.PointerObject): void {
    const [view, at] = [new Deno.UnsafePointerView(data), PREEDIT.XIMPreeditDrawCallbackStruct];
    const [first, text] = [view.getInt32(at.chg_first), view.getPointer(at.text)];
    const composition = this.#composition;
    const chars = text === null ? [] : readText(text, composition.chars.slice(first));
    const isRestyling = text !== null &&
      new Deno.UnsafePointerView(text).getPointer(PREEDIT.XIMText.string) === null;
    const count = isRestyling && chars.length > 0 ? chars.length : view.getInt32(at.chg_length);
    composition.replace(first, count, chars);
    composition.position = view.getInt32(at.caret);
  }

  #moveCaret(data: Deno.PointerObject): void {
    const [view, at] = [new Deno.UnsafePointerView(data), PREEDIT.XIMPreeditCaretCallbackStruct];
    const { position, chars } = this.#composition;
    const places = {
      [FORWARD_CHAR]: position + 1,
      [BACKWARD_CHAR]: Math.max(0, position - 1),
      [LINE_START]: 0,
      [LINE_END]: chars.length,
      [ABSOLUTE]: view.getInt32(at.position),
    };
    this.#composition.position = places[view.getInt32(at.direction)] ?? position;
  }
}

/** An XIMCallback structure. */
export function imCallback(callback: Deno.PointerValue): BigUint64Array<ArrayBuffer> {
  return BigUint64Array.of(0n, Deno.UnsafePointer.value(callback));
}

/** Up to four names and values. The first name that is null ends the list. */
function nestedList(names: BufferSource[], values: BufferSource[]): Deno.PointerValue {
  const pair = (at: number): [BufferSource | null, BufferSource | null] => [
    names[at] ?? null,
    values[at] ?? null,
  ];
  return xlib.XVaCreateNestedList(0, ...pair(0), ...pair(1), ...pair(2), ...pair(3), null);
}

/** An XIMText. One without a string only gives new looks to the characters that are there. */
function readText(text: Deno.PointerObject, present: readonly Unfinished[]): Unfinished[] {
  const [view, at] = [new Deno.UnsafePointerView(text), PREEDIT.XIMText];
  const [length, string] = [view.getUint16(at.length), view.getPointer(at.string)];
  const chars = string === null
    ? present.slice(0, length).map(({ char }) => char)
    : view.getInt32(at.encoding_is_wchar)
    ? [...String.fromCodePoint(...new Uint32Array(bytesAt(string, 4 * length).buffer))]
    : [...fromUtf8(terminatedBytesAt(string))];
  const looks = new Uint32Array(bytesAt(view.getPointer(at.feedback), 8 * length).buffer);
  return chars.map((char, index) => ({
    char,
    isChosen: (looks[2 * index] & REVERSE_OR_HIGHLIGHT) !== 0,
  }));
}
