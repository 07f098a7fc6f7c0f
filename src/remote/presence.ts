import { fromUtf8, utf8 } from "../base/bytes.ts";
import type { BackendParts } from "../emacs/backend.ts";
import { parseKeys } from "../input/kbd.ts";
import { type Key, QUIT } from "../input/keys.ts";
import { xtermEncoder } from "../input/xterm.ts";
import type { Failure } from "./attempt.ts";

const TOPIC = "remote";
const FLASH_EVERY_MS = 1500;
const KEPT_TEXT = 4096;
const PASTE_KEYS = parseKeys("C-y C-S-v S-<insert>");

const PLAIN = xtermEncoder(() => ({
  applicationCursor: false,
  modifyOtherKeys: false,
  mouse: "none",
}));

/** Each starts by cancelling whatever sequence the terminal is in the middle of. */
const TO_BLANK_SCREEN = "\x18\x1b[?1049l\x1b[m\x1b[?25h\x1b[H\x1b[2J\x1b[3J";
const TO_EMACS_SCREEN = `${TO_BLANK_SCREEN}\x1b[?1049h\x1b[?1h`;

export interface PresenceListener {
  /** The user has typed this for the transport's command. */
  answer(bytes: Uint8Array): void;
  /** The user wants the line back. */
  hurry(): void;
  /** The user wants the present attempt ended. */
  giveUp(): void;
  /** Emacs's screen has been wiped. */
  redraw(): void;
}

/** What the user sees of the connection, and what becomes of input while there is none. */
export class Presence {
  state: "connecting" | "here" | "away" = "connecting";
  lastKey: Key | undefined;
  #isAsking = false;
  /** Whether the command has the screen. While a line is being mended, that takes a question. */
  #showsCommand = true;
  #unshown = "";
  /** Missing once the user has typed for the command: what follows may be more of a password. */
  #typedAhead: (() => void)[] | undefined = [];
  #refused = 0;
  #failure: Failure | undefined;
  #flashedAt = -Infinity;

  constructor(
    private readonly host: string,
    private readonly parts: BackendParts,
    private readonly listener: PresenceListener,
  ) {
    this.#post();
  }

  /** Delivers input now, once Emacs has started, or never. Returns false for never. */
  offer(deliver: () => void, key?: Key): boolean {
    this.lastKey = key;
    if (this.state === "here") deliver();
    else if (key === QUIT && (this.#isAsking || this.state === "away")) this.listener.giveUp();
    else if (this.#isAsking && key !== undefined) this.#answer(key);
    else if (this.state === "connecting" && this.#typedAhead) this.#typedAhead.push(deliver);
    else return this.#refuse();
    return true;
  }

  printed(text: string): void {
    this.#unshown = (this.#unshown + text).slice(-KEPT_TEXT);
    this.#showPrinted();
  }

  asking(isAsking: boolean): void {
    this.#isAsking = isAsking;
    if (isAsking) {
      // Keys typed ahead of the question may be a password, which must not reach Emacs.
      this.#refused += this.#typedAhead?.splice(0).length ?? 0;
      if (!this.#showsCommand) this.#show(TO_BLANK_SCREEN);
      this.#showsCommand = true;
      this.#showPrinted();
    }
    this.#post();
  }

  here(how: "start" | "take" | "resume"): void {
    const { host, parts: { footer } } = this;
    const typedAhead = this.#typedAhead?.splice(0) ?? [];
    if (this.#showsCommand) this.#show(how === "start" ? TO_BLANK_SCREEN : TO_EMACS_SCREEN);
    if (this.#showsCommand && how === "resume") this.listener.redraw();
    // An Emacs that is taken up is in a state that the user had not yet seen.
    const refused = this.#refused + (how === "take" ? typedAhead.length : 0);
    [this.state, this.#isAsking, this.#showsCommand, this.#refused] = ["here", false, false, 0];
    this.#post();
    if (how === "start") typedAhead.forEach((deliver) => deliver());
    const news = {
      start: "",
      take: `This is the Emacs that was left running on ${host}.`,
      resume: `Connected to ${host} again.`,
    }[how];
    const unsent = `${news} What you typed meanwhile was not sent (${count(refused)}).`.trim();
    if (refused > 0) footer.say(unsent, true);
    else if (news) footer.say(news);
  }

  away(failure: Failure | undefined): void {
    [this.state, this.#failure, this.#isAsking, this.#unshown] = ["away", failure, false, ""];
    this.#post();
  }

  #showPrinted(): void {
    if (!this.#showsCommand) return;
    this.#show(this.#unshown);
    this.#unshown = "";
  }

  #answer(key: Key): void {
    const { answer } = this.listener;
    this.#typedAhead = undefined;
    if (!PASTE_KEYS.includes(key)) return answer(PLAIN.key(key));
    this.parts.desktop.selections.getText("CLIPBOARD", ({ bytes }) => {
      if (bytes && this.#isAsking) answer(utf8(fromUtf8(bytes).split(/[\r\n]/)[0]));
    });
  }

  #refuse(): false {
    this.#refused++;
    if (performance.now() - this.#flashedAt > FLASH_EVERY_MS) {
      this.#flashedAt = performance.now();
      this.parts.flash();
    }
    this.listener.hurry();
    this.#post();
    return false;
  }

  #show(text: string): void {
    this.parts.listener.output(utf8(text));
  }

  #post(): void {
    const text = this.#status();
    const isError = this.state === "away";
    this.parts.footer.post(TOPIC, text === undefined ? [] : [{ text, isError }]);
  }

  #status(): string | undefined {
    const { host } = this;
    if (this.state === "here") return undefined;
    if (this.state === "connecting") return `Connecting to ${host}…`;
    const lost = `The connection to ${host} is lost.`;
    if (this.#isAsking) {
      return `${lost} Answer the question or follow the notice. C-g starts over.`;
    }
    const { reason, kind } = this.#failure ?? {};
    if (kind === "refused") return `${lost} Press a key to try again. (${reason})`;
    const input = this.#refused === 0 ? "Input is refused" : `Refused ${count(this.#refused)}`;
    return `${lost} ${input}. Trying again…${reason ? ` (${reason})` : ""}`;
  }
}

const count = (number: number): string =>
  number === 1 ? "1 key or click" : `${number} keys or clicks`;
