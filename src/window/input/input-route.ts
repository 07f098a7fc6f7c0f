import { utf8 } from "../../base/bytes.ts";
import { Alarm, type Scheduler } from "../../base/timers.ts";
import type { Settings } from "../../config/settings.ts";
import type { Backend } from "../../emacs/backend.ts";
import { EventStream, type InputEvent } from "../../emacs/event-stream.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import { CUE_BYTES } from "../../input/cues.ts";
import { type Key, modifierPrefix, QUIT } from "../../input/keys.ts";
import type { Cell, MouseButton } from "../../input/mouse.ts";
import { OemacsProtocol } from "../../input/oemacs.ts";
import type { Protocol } from "../../input/protocol.ts";
import { xtermProtocol } from "../../input/xterm.ts";
import { EmergencyEscape } from "../../terminal/emergency.ts";
import { isMessage, type Screen } from "../../terminal/screen.ts";
import type { TerminalView } from "../view/terminal-view.ts";

/** Keys wait this long for our Lisp, once Emacs has the screen or the link has broken. */
const LINK_WITHIN_MS = 5000;
/** Nothing tells us when a program has set the terminal back. */
const LINES_CHECK_MS = 50;
const INSIST_EVERY_MS = 500;

const NO_LINK = "Emacs has no link to this window, so some keys, the mouse, the clipboard and " +
  "the panel do not work. `ebuttons doctor` may say why.";
const TAKEN_OVER = "Another program has the terminal, and Emacs waits. C-g goes back to Emacs.";

export interface RouteContext {
  readonly scheduler: Scheduler;
  readonly backend: Pick<Backend, "write" | "interrupt" | "signal" | "readsLines" | "drain">;
  readonly screen: Pick<Screen, "alternate" | "modes">;
  readonly protocol: Settings["keyboard"]["protocol"];
  readonly link?: EmacsLink;
  readonly echo: Pick<TerminalView, "predict" | "answered">;
  /** The routes of all the windows of this Emacs. */
  siblings(): readonly InputRoute[];
  /** The terminal's output, to be shown. */
  output(bytes: Uint8Array): void;
  /** Says why input does not reach Emacs as it should or, without a text, that it does again. */
  explain(text: string | undefined): void;
}

/** Gets input to whichever program reads the terminal, in the form that it understands. */
export class InputRoute {
  /** Missing when Emacs will never have our Lisp. */
  readonly stream: EventStream | undefined;
  readonly #xterm: Protocol;
  readonly #oemacs = new OemacsProtocol();
  readonly #emergency: EmergencyEscape;
  readonly #linkOverdue: Alarm;
  readonly #linesCheck: Alarm;
  #link: "expected" | "up" | "missing" = "expected";
  #hasCues = false;
  /** How another program was seen to have the terminal. */
  #takeover: "screen" | "lines" | undefined;
  #lastQuit = 0;
  #insistedAt = 0;
  /** The window in which C-g was last typed. */
  #quitter: InputRoute = this;
  /** Emacs is reading only another window's terminal, and takes our events from the link. */
  #isLockedOut = false;

  constructor(private readonly context: RouteContext) {
    const { scheduler, backend, screen, link } = context;
    this.#xterm = xtermProtocol(() => screen.modes);
    this.#linkOverdue = new Alarm(scheduler, () => this.#goWithoutLink());
    this.#linesCheck = new Alarm(scheduler, () => this.#takeover && this.#checkLines());
    this.#emergency = new EmergencyEscape(scheduler, {
      output: (bytes) => context.output(bytes),
      decline: () => backend.write(utf8("n\n")),
      resumed: (times) => times > 1 && this.#insist(times === 2),
    });
    link?.on("connected", () => this.#connected());
    link?.on("disconnected", () => {
      this.#link = "expected";
      this.#linkOverdue.set(LINK_WITHIN_MS);
    });
    this.stream = link && new EventStream(link, {
      write: (bytes) =>
        this.#isLockedOut ? link.send({ type: "event-waiting" }) : backend.write(bytes),
      mayCue: () => this.#protocol === undefined,
      drain: () => backend.drain(),
      sent: (key) => context.echo.predict(key),
      answered: ({ forecast }, waiting) => context.echo.answered(forecast, waiting),
    });
    link?.on("locked-out", ({ isOut }) => this.#isLockedOut = isOut);
    link?.on("ready", ({ taken }) => taken >= this.#lastQuit && this.#emergency.rest());
  }

  /** Whether keys go to our Lisp as events. */
  get isNative(): boolean {
    return this.#link === "up" && this.#protocol === undefined;
  }

  /** How input is spelt in the terminal, unless it goes as events. */
  get #protocol(): Protocol | undefined {
    const { protocol, screen } = this.context;
    if (protocol === "oemacs") return this.#oemacs;
    const isEmacs = protocol === "native" && screen.alternate && this.#takeover === undefined;
    return isEmacs && this.#link !== "missing" ? undefined : this.#xterm;
  }

  /** The terminal's output comes through here. */
  output(bytes: Uint8Array): void {
    this.#emergency.write(bytes);
    if (!isMessage(bytes)) this.stream?.drew();
    if (this.#link !== "expected" || this.#linkOverdue.pending || !this.stream) return;
    if (this.context.screen.alternate) this.#linkOverdue.set(LINK_WITHIN_MS);
  }

  /** There will be no more output. */
  ended(): void {
    this.#emergency.flush();
  }

  /** Another full-screen program has started on top of Emacs, or has ended. */
  screenTaken(isTaken: boolean): void {
    if (this.context.protocol !== "native") return;
    this.#setTakeover(isTaken ? "screen" : undefined);
    if (!isTaken) this.context.link?.send({ type: "redraw" });
  }

  key(key: Key): void {
    if (this.#isLockedOut) return this.#keyWhileLockedOut(key);
    if (key === QUIT) return this.#quit();
    this.#checkLines();
    const protocol = this.#protocol;
    if (protocol === undefined) this.stream!.send({ type: "key", key });
    else this.#write(protocol.key(key));
  }

  /** A key that Emacs has no event for. */
  keysym(keysym: number, modifiers: number): void {
    this.#write(this.#protocol?.keysym?.(keysym, modifiers));
  }

  numLock(on: boolean): void {
    this.#write(this.#protocol?.numLock?.(on));
  }

  button(event: MouseButton): void {
    const protocol = this.#protocol;
    if (protocol) return this.#write(protocol.button(event));
    this.stream!.send({ type: "button", ...event, modifiers: modifierPrefix(event.modifiers) });
  }

  drag(cell: Cell, button: number, modifiers: number): void {
    const protocol = this.#protocol;
    if (protocol) this.#write(protocol.drag(cell, button, modifiers));
    else this.stream!.send({ type: "drag", ...cell });
  }

  /** An event that only our Lisp can make anything of. */
  event(event: InputEvent): void {
    this.stream?.send(event);
  }

  /** The third C-g of graphical Emacs, which overrides `inhibit-quit`. See ebuttons-quit.el. */
  forceQuit(): void {
    this.context.backend.signal("SIGUSR2");
    this.stream?.send({ type: "quit", forced: true });
  }

  /** A signal on the heels of another would interrupt our Lisp as it reads the link. */
  #insist(isFirst: boolean): void {
    if (!isFirst && performance.now() - this.#insistedAt < INSIST_EVERY_MS) return;
    this.#insistedAt = performance.now();
    this.#quitter.forceQuit();
  }

  /** If Emacs is busy, only the terminal that it reads can interrupt it. */
  #keyWhileLockedOut(key: Key): void {
    const owner = this.context.siblings().find((route) => !route.#isLockedOut);
    if (key === QUIT && owner && !this.stream!.isCaughtUp) owner.#quit();
    else this.stream!.send({ type: "key", key });
  }

  /** Only the terminal's driver can interrupt a busy Emacs, so C-g goes as itself. */
  #quit(): void {
    const { stream, context } = this;
    this.#setTakeover(undefined);
    // Our message wakes Emacs, and only an Emacs that is asleep is sure to read C-g as a key. But
    // where there are events to drop, the message has to be there first.
    const goesFirst = stream?.isCaughtUp ?? true;
    if (goesFirst) context.backend.interrupt(QUIT);
    if (stream) {
      stream.send({ type: "quit", forced: false });
      this.#lastQuit = stream.last;
      // Emacs asks its questions on the first terminal, whichever had the C-g.
      for (const route of context.siblings()) {
        route.#quitter = this;
        route.#emergency.watch();
      }
    }
    if (!goesFirst) context.backend.interrupt(QUIT);
  }

  #write(bytes: Uint8Array | undefined): void {
    if (bytes === undefined || bytes.length === 0) return;
    // Lisp that has lost its link would still take these for cues.
    const isCue = this.#hasCues && this.#takeover === undefined &&
      this.context.screen.alternate && CUE_BYTES.includes(bytes.at(-1)!);
    if (!isCue) this.context.backend.write(bytes);
  }

  #connected(): void {
    const wasMissing = this.#link === "missing";
    this.#link = "up";
    this.#hasCues = this.context.protocol === "native";
    this.#linkOverdue.cancel();
    if (wasMissing) this.context.explain(undefined);
    // Emacs took the screen before it connected, and that may still be unread.
    this.context.backend.drain();
  }

  #goWithoutLink(): void {
    this.#link = "missing";
    this.context.explain(NO_LINK);
    for (const key of this.stream!.withdraw()) this.key(key);
  }

  /** A program that asks for a line, as a password prompt may, shows only in the terminal's modes. */
  #checkLines(): void {
    if (this.#takeover === "screen" || !this.#hasCues || this.#emergency.isWatching) return;
    const { backend, screen, link } = this.context;
    const readsLines = screen.alternate && backend.readsLines?.();
    if (!readsLines && this.#takeover === "lines") link?.send({ type: "redraw" });
    this.#setTakeover(readsLines ? "lines" : undefined);
    if (readsLines) this.#linesCheck.set(LINES_CHECK_MS);
  }

  /** Emacs reads the terminal even while it waits for the other program, so it is stopped. */
  #setTakeover(how: "screen" | "lines" | undefined): void {
    if (how === this.#takeover) return;
    this.#takeover = how;
    this.context.backend.signal(how ? "SIGSTOP" : "SIGCONT");
    this.context.explain(how && TAKEN_OVER);
  }
}
