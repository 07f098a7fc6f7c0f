import type { ActingItem } from "../config/item.ts";
import type { Remaps } from "../config/keymap.ts";
import type { Settings } from "../config/settings.ts";
import type { Backend } from "../emacs/backend.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { ButtonEvent, MotionEvent } from "../input/events.ts";
import { parseKeys } from "../input/kbd.ts";
import { Keymap } from "../input/keymap.ts";
import { functionKey, type Key, QUIT } from "../input/keys.ts";
import { type Cell, isWheel } from "../input/mouse.ts";
import { encodeEvent, nativeProtocol } from "../input/native.ts";
import { OemacsProtocol } from "../input/oemacs.ts";
import type { Protocol } from "../input/protocol.ts";
import type { Keystroke } from "../input/translate.ts";
import { xtermProtocol } from "../input/xterm.ts";
import { type Action, remapAction } from "./action.ts";
import type { TerminalView } from "./terminal-view.ts";

/** Less than the amount of unread input at which Emacs needs help: see ebuttons-input--resume. */
const BACKLOG_BYTES = 1900;
const WHEEL_NAMES = ["wheel-up", "wheel-down", "wheel-left", "wheel-right"];

export interface InputListener {
  run(action: Action): void;
  /** C-g is on its way. */
  quit(): void;
}

/** Sends keys and clicks to Emacs, after the keymap has had its say. */
export class EditorInput {
  #keymap = new Keymap<Action>([]);
  #hasLisp = false;
  #unmentionedBytes = 0;
  #unannounced: number[] = [];
  #held: number[] = [];
  #lastCell: Cell | undefined;
  readonly #xterm: Protocol;
  readonly #oemacs = new OemacsProtocol();
  readonly #pass = (key: Key): void => this.type(key);
  readonly #run = (action: Action): void => this.listener.run(action);

  constructor(
    private readonly backend: Backend,
    private readonly view: TerminalView,
    private readonly wanted: Settings["keyboard"]["protocol"],
    private readonly listener: InputListener,
    private readonly link?: EmacsLink,
  ) {
    this.#xterm = xtermProtocol(() => view.screen.modes);
    link?.on("connected", () => {
      this.#hasLisp = true;
      // Emacs drew its first screen before it connected, and that may still be unread.
      backend.drain();
      for (const id of this.#unannounced.splice(0)) this.announce(id);
    });
  }

  get holdsPointer(): boolean {
    return this.#held.length > 0;
  }

  /** Outside full-screen mode Emacs reads plain lines, as when it asks what to do after two C-gs. */
  get #protocol(): Protocol {
    if (this.wanted === "oemacs") return this.#oemacs;
    return this.wanted === "native" && this.#hasLisp && this.view.screen.alternate
      ? nativeProtocol
      : this.#xterm;
  }

  /** Remaps beat accelerators. */
  setKeymap(accelerated: readonly ActingItem[], remaps: Remaps): void {
    this.#keymap = new Keymap<Action>([
      ...accelerated.map(({ id, key }) => {
        const keys = parseKeys(key!);
        return [keys, { type: "press", id, otherwise: keys }] as const;
      }),
      ...Object.entries(remaps).map(([key, remap]) =>
        [parseKeys(key), remapAction(key, remap)] as const
      ),
    ]);
  }

  key(key: Key): void {
    this.#keymap.feed(key, this.#pass, this.#run);
  }

  /** A key that Emacs has no event for. */
  silentKey({ keysym, modifiers }: Keystroke): void {
    this.#write(this.#protocol.keysym?.(keysym, modifiers));
  }

  /** Bypasses the keymap. */
  type(key: Key): void {
    this.view.expectEcho();
    if (key !== QUIT) return this.#write(this.#protocol.key(key));
    this.listener.quit();
    this.backend.interrupt(QUIT);
  }

  /** Puts a command in its place among the keys. */
  announce(id: number): void {
    this.#keymap.release(this.#pass);
    this.view.expectEcho();
    if (!this.#hasLisp) this.#unannounced.push(id);
    else if (this.#protocol === nativeProtocol) this.#write(encodeEvent(["command", id]));
  }

  /** Input that means nothing, but ends a `while-no-input`. */
  nudge(): void {
    if (this.#protocol === nativeProtocol) this.#write(encodeEvent(null));
  }

  numLock(on: boolean): void {
    this.#write(this.#protocol.numLock?.(on));
  }

  button(event: ButtonEvent): void {
    const { button, modifiers, clicks, time } = event;
    const down = event.type === "down";
    const remapped = this.#keymap.lookup(functionKey(`mouse-${button}`, modifiers)) ??
      (isWheel(button)
        ? this.#keymap.lookup(functionKey(WHEEL_NAMES[button - 4], modifiers))
        : undefined);
    if (remapped !== undefined && !this.#held.includes(button)) {
      return down ? this.#run(remapped) : undefined;
    }
    if (!down && !this.#held.includes(button)) return;
    this.#held = this.#held.filter((other) => other !== button).concat(down ? [button] : []);
    this.#keymap.release(this.#pass);
    this.view.expectEcho();
    this.#lastCell = this.view.cellAt(event);
    this.#write(
      this.#protocol.button({ ...this.#lastCell, button, down, clicks, modifiers, time }),
    );
  }

  move(event: MotionEvent): void {
    const cell = this.view.cellAt(event);
    if (cell.column === this.#lastCell?.column && cell.row === this.#lastCell.row) return;
    this.#lastCell = cell;
    // In the stream, mere hovering would count as input and interrupt what Emacs does when idle.
    if (!this.holdsPointer) return this.link?.mention({ type: "motion", ...cell });
    this.view.expectEcho();
    this.#write(this.#protocol.drag(cell, this.#held[0], event.modifiers));
  }

  #write(bytes: Uint8Array | undefined): void {
    if (bytes === undefined || bytes.length === 0) return;
    this.backend.write(bytes);
    if ((this.#unmentionedBytes += bytes.length) < BACKLOG_BYTES) return;
    this.#unmentionedBytes = 0;
    this.link?.mention({ type: "backlog" });
  }
}
