import { concat, fromLatin1, latin1 } from "../base/bytes.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";

const LEAVE = "\x1b[?1049l";
const RETURN = "\x1b[?1049h";
const QUESTION = /(?:Auto-save|Abort \(and dump core\))\? \(y or n\) /g;
/** Output that is neither a question nor a return for this long is Emacs really leaving. */
const PATIENCE_MS = 1500;

/** The questions are short. More output than this is another program's, or Emacs really leaving. */
const MOST_HELD = 4096;

export interface EmergencyListener {
  output(bytes: Uint8Array): void;
  /** Emacs has asked one of its two questions. */
  decline(): void;
  /** Emacs is going on. It has been through the escape this many times since `watch`. */
  resumed(times: number): void;
}

/**
 * A C-g that finds Emacs yet to act on the one before makes it leave full-screen mode and ask
 * whether to auto-save and to abort: see handle_interrupt in keyboard.c. Graphical Emacs does
 * nothing then, and no setting turns this off. So the questions are declined, and never shown.
 */
export class EmergencyEscape {
  #isWatching = false;
  /** Output that has been held back: all since Emacs left, or what may be the start of that. */
  #held = "";
  #declined = 0;
  #times = 0;
  readonly #patience: Alarm;

  constructor(scheduler: Scheduler, private readonly listener: EmergencyListener) {
    this.#patience = new Alarm(scheduler, () => this.flush());
  }

  /** Whether Emacs has yet to come back from a C-g. */
  get isWatching(): boolean {
    return this.#isWatching;
  }

  watch(): void {
    this.#isWatching = true;
  }

  /** Emacs has acted on every C-g. */
  rest(): void {
    this.#isWatching = false;
    this.#times = 0;
  }

  write(bytes: Uint8Array): void {
    if (!this.#isWatching && this.#held === "") return this.listener.output(bytes);
    let text = this.#held + fromLatin1(bytes);
    const shown: Uint8Array[] = [];
    let resumed = 0;
    for (let left = text.indexOf(LEAVE); left >= 0; left = text.indexOf(LEAVE)) {
      const back = text.indexOf(RETURN, left);
      const away = text.slice(left, back < 0 ? undefined : back + RETURN.length);
      const questions = away.match(QUESTION)?.length ?? 0;
      for (; this.#declined < questions; this.#declined++) this.listener.decline();
      if (back < 0) break;
      shown.push(latin1(text.slice(0, left) + (questions > 0 ? "" : away)));
      text = text.slice(left + away.length);
      this.#declined = 0;
      if (questions > 0) resumed++;
    }
    const kept = startOfLeaving(text);
    this.#held = text.slice(kept);
    if (this.#held === "") this.#patience.cancel();
    else this.#patience.set(PATIENCE_MS);
    this.listener.output(concat([...shown, latin1(text.slice(0, kept))]));
    if (this.#held.length > MOST_HELD) this.flush();
    while (resumed-- > 0) this.listener.resumed(++this.#times);
  }

  /** Shows what was held back. */
  flush(): void {
    const held = this.#held;
    this.#held = "";
    this.#declined = 0;
    this.#patience.cancel();
    if (held !== "") this.listener.output(latin1(held));
  }
}

/** Where LEAVE is or, cut off by the end of the text, may be. Otherwise the end of the text. */
function startOfLeaving(text: string): number {
  const whole = text.indexOf(LEAVE);
  if (whole >= 0) return whole;
  const last = text.lastIndexOf("\x1b");
  return last >= 0 && LEAVE.startsWith(text.slice(last)) ? last : text.length;
}
