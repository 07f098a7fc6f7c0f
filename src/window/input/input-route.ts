import { Alarm, type Scheduler } from "../../base/timers.ts";
import type { AttachedEmacs } from "../../emacs/attached-emacs.ts";
import { changesText, type InputEvent } from "../../emacs/event-stream.ts";
import { CUE_BYTES } from "../../input/cues.ts";
import type { Encoder } from "../../input/encoder.ts";
import { type Key, modifierPrefix, QUIT } from "../../input/keys.ts";
import type { Cell, MouseButton } from "../../input/mouse.ts";
import { isMessage } from "../../terminal/screen.ts";
import type { TerminalView } from "../view/terminal-view.ts";
import { Quitting } from "./quitting.ts";
import { Takeover } from "./takeover.ts";

/** Keys wait this long for our Lisp, once Emacs has the screen or the link has broken. */
const LINK_WITHIN_MS = 5000;

const NO_LINK = "Emacs has no link to this window, so some keys, the mouse, the clipboard and " +
  "the panel do not work. `ebuttons doctor` may say why.";

export interface RouteListener {
  /** The routes of all the windows of this Emacs. */
  siblings(): readonly InputRoute[];
  /** Says why input does not reach Emacs as it should or, without a text, that it does again. */
  explain(text: string | undefined): void;
}

/** Gets input to whichever program reads the terminal, in the form that it understands. */
export class InputRoute {
  readonly quitting: Quitting;
  readonly takeover: Takeover;
  readonly #encoder: Encoder;
  readonly #linkOverdue: Alarm;
  #link: "expected" | "up" | "missing" = "expected";
  /** Our Lisp has connected at least once, and listens for cues. */
  #hearsCues = false;

  constructor(
    scheduler: Scheduler,
    private readonly emacs: AttachedEmacs,
    private readonly view: TerminalView,
    private readonly listener: RouteListener,
  ) {
    const [{ link, stream, protocol }, { screen }] = [emacs, view];
    this.#encoder = protocol.encoder(() => screen.modes);
    this.#linkOverdue = new Alarm(scheduler, () => this.#goWithoutLink());
    this.quitting = new Quitting(scheduler, emacs, {
      siblings: () => listener.siblings().map(({ quitting }) => quitting),
      send: (event) => this.event(event),
      output: (bytes) => view.write(bytes),
    });
    this.takeover = new Takeover(scheduler, emacs, {
      isEmacsShown: () => this.#hearsCues && screen.alternate && !this.quitting.escape.isWatching,
      explain: listener.explain,
    });
    link?.on("connected", () => this.#connected());
    link?.on("disconnected", () => {
      this.#link = "expected";
      this.#linkOverdue.set(LINK_WITHIN_MS);
    });
    link?.on("ready", ({ forecast, stalled }) => {
      view.answered(stalled ? undefined : forecast, stream!.unanswered);
    });
  }

  /** Whether input goes to our Lisp as events, now or once that has connected. */
  get takesEvents(): boolean {
    return this.emacs.protocol.hasEvents && this.view.screen.alternate && !this.takeover.isOn &&
      this.#link !== "missing";
  }

  /** Whether our Lisp is there, and is taking the events. */
  get isNative(): boolean {
    return this.#link === "up" && this.takesEvents;
  }

  /** The terminal's output comes through here. */
  output(bytes: Uint8Array): void {
    const { stream } = this.emacs;
    this.quitting.escape.write(bytes);
    if (!isMessage(bytes)) stream?.drew();
    if (this.#link !== "expected" || this.#linkOverdue.pending || !stream) return;
    if (this.view.screen.alternate) this.#linkOverdue.set(LINK_WITHIN_MS);
  }

  key(key: Key): void {
    if (this.emacs.isLockedOut) return this.#keyWhileLockedOut(key);
    if (key === QUIT) return this.#quit();
    this.takeover.checkLines();
    if (this.takesEvents) this.event({ type: "key", key });
    else this.#write(this.#encoder.key(key));
  }

  /** A key that Emacs has no event for. */
  keysym(keysym: number, modifiers: number): void {
    this.#write(this.#encoder.keysym?.(keysym, modifiers));
  }

  numLock(on: boolean): void {
    this.#write(this.#encoder.numLock?.(on));
  }

  button(event: MouseButton): void {
    if (!this.takesEvents) return this.#write(this.#encoder.button(event));
    this.event({ type: "button", ...event, modifiers: modifierPrefix(event.modifiers) });
  }

  drag(cell: Cell, button: number, modifiers: number): void {
    if (this.takesEvents) this.event({ type: "drag", ...cell });
    else this.#write(this.#encoder.drag(cell, button, modifiers));
  }

  /** Every event for our Lisp goes through here. A guess is drawn before Emacs is woken. */
  event(event: InputEvent): void {
    const { stream } = this.emacs;
    if (stream === undefined) return;
    if (changesText(event)) this.view.predict(event.type === "key" ? event.key : undefined);
    stream.send(event);
  }

  /** If Emacs is busy, only the terminal that it reads can interrupt it. */
  #keyWhileLockedOut(key: Key): void {
    const owner = this.listener.siblings().find(({ emacs }) => !emacs.isLockedOut);
    if (key === QUIT && owner && !this.emacs.stream!.isCaughtUp) owner.#quit();
    else this.event({ type: "key", key });
  }

  #quit(): void {
    this.takeover.end();
    this.quitting.quit();
  }

  #write(bytes: Uint8Array | undefined): void {
    if (bytes === undefined || bytes.length === 0) return;
    // Lisp that has lost its link would still take these control characters for parts of cues.
    const isLikeCue = this.#hearsCues && !this.takeover.isOn && this.view.screen.alternate &&
      CUE_BYTES.includes(bytes.at(-1)!);
    if (!isLikeCue) this.emacs.backend.write(bytes);
  }

  #connected(): void {
    const wasMissing = this.#link === "missing";
    this.#link = "up";
    this.#hearsCues = this.emacs.protocol.hasEvents;
    this.#linkOverdue.cancel();
    if (wasMissing) this.listener.explain(undefined);
    // Emacs took the screen before it connected, and that output may still be unread.
    this.emacs.backend.drain();
  }

  #goWithoutLink(): void {
    this.#link = "missing";
    this.listener.explain(NO_LINK);
    for (const key of this.emacs.stream!.withdraw()) this.key(key);
  }
}
