import type { Message } from "../../panel/footer-cell.ts";
import type { Signal } from "../../posix/signals.ts";
import type { PanelSide } from "./panel-side.ts";

/** What the process needs of each of its windows. */
export interface TopWindow {
  readonly side: PanelSide;
  /** The machine that its Emacs is on, unless that is this one. Plugins are told. */
  readonly host?: string;
  show(): void;
  hide(): void;
  /** Frees all that it holds. The last window is never asked to. */
  destroy?(): void;
  paint(): void;
  screenText(): string;
  guesses?(): unknown;
  signalled(signal: Signal): void;
  bell(): void;
  /** Has keys come to this window, and later lets them go again. */
  holdKeyboard?(held: boolean): void;
  numLockChanged?(on: boolean): void;
}

/** The open windows, and the messages that concern them all. */
export class WindowList {
  /** The one that last had the keyboard comes first. */
  #windows: TopWindow[] = [];
  readonly #standing = new Map<string, readonly Message[]>();
  /** What was said before there was a window to show it. */
  readonly #unsaid: Message[] = [];

  get all(): readonly TopWindow[] {
    return this.#windows;
  }

  get current(): TopWindow {
    return this.#windows[0];
  }

  add(window: TopWindow): void {
    this.#windows = [...this.#windows, window];
    for (const [topic, messages] of this.#standing) window.side.footer.post(topic, messages);
    for (const { text, isError } of this.#unsaid.splice(0)) this.say(text, isError);
  }

  remove(window: TopWindow): void {
    this.#windows = this.#windows.filter((other) => other !== window);
  }

  makeCurrent(window: TopWindow): void {
    this.#windows = [window, ...this.#windows.filter((other) => other !== window)];
  }

  /** A passing message, for the window that the user is in. */
  say(text: string, isError = false): void {
    if (this.#windows.length === 0) this.#unsaid.push({ text, isError });
    else this.current.side.footer.say(text, isError);
  }

  /** Standing messages, for every window that is open or will be. */
  post(topic: string, messages: readonly Message[]): void {
    this.#standing.set(topic, messages);
    for (const { side } of this.#windows) side.footer.post(topic, messages);
  }
}
