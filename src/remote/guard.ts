// The host is not trusted. This decides which of its messages the window acts on.

import type { EmacsLink } from "../emacs/link.ts";
import type { FromEmacs } from "../emacs/messages.ts";
import type { Key } from "../input/keys.ts";
import type { Allowance, Wish } from "./allowance.ts";

const RECENT_MS = 5000;
const MOST_READS_PER_INPUT = 100;

/** Others belong to the desktop: whoever takes WM_S0 ends the window manager. */
export const SHARED_SELECTIONS = ["PRIMARY", "SECONDARY", "CLIPBOARD"];
/** Asking for these has the selection's owner do something. */
const ACTIVE_TARGETS = [
  "DELETE",
  "INSERT_PROPERTY",
  "INSERT_SELECTION",
  "MULTIPLE",
  "SAVE_TARGETS",
];

/** What the user has done in the window. */
export interface Attention {
  /** When the user last pressed a key or a mouse button. */
  inputAt(): number;
  /** The last key that went to Emacs. */
  lastKey(): Key | undefined;
  /** Whether a window of ours has the keyboard. */
  hasKeyboard(): boolean;
  /**
   * Whether Emacs has yet to finish with one of the user's keys, clicks or commands. That is not
   * known if keys do not go as events.
   */
  isActing(): boolean | undefined;
}

interface Circumstances {
  /** The user has pressed a key or a button in the last seconds, or Emacs is still acting on one. */
  readonly followsInput: boolean;
  /** Emacs is acting on one, or is answering a request that one has just caused. */
  readonly servesInput: boolean;
  /** The last key or click answered a notice about this host. */
  readonly followsAnswer: boolean;
  readonly lastKey: Key | undefined;
  /** The font that the host last chose, without the zoom. */
  readonly font: string;
  spend(wish: Wish): boolean;
}

/** Gives the reason for refusing the message, if there is one. */
type Rule<Message> = (message: Message, now: Circumstances) => string | undefined;

/** It only changes what the window shows, or answers what we asked. */
const harmless = (): undefined => undefined;
const never = (): string => "it is not for a host to send";

const needsInput = (_: unknown, { followsInput }: Circumstances): string | undefined =>
  followsInput ? undefined : "it did not follow a key or a click";

/** It leads to a notice. A click on Cancel must not earn the host the next one. */
const needsNewInput = (message: unknown, now: Circumstances): string | undefined =>
  now.followsAnswer ? "it did not follow a new key or click" : needsInput(message, now);

/** It could cover the screen, or take the keyboard from another program. */
const isAllowed = (
  { type }: { readonly type: Wish },
  { spend }: Circumstances,
): string | undefined =>
  spend(type) ? undefined : "it did not follow a key or a click, or came too often";

const fontIn = ({ name, height }: { name?: string; height?: number }): string =>
  JSON.stringify([name, height]);

/** Others, such as `matrix` and `dpi`, can make glyphs so large that they break the X connection. */
const PLAIN_FONT_PROPERTY =
  /^\s*(family|foundry|style|weight|slant|width|spacing|(pixel)?size|antialias|hinting|hintstyle|autohint|rgba|lcdfilter)\s*=[^=]*$/i;
/** The X server would scale a bitmap font to any size or matrix that an XLFD gives. */
const HUGE_XLFD = /-\s*(\[|\+?0*([5-9]\d\d|[1-9]\d{3,})-)/;

const isPlainFont = ({ name = "" }: { readonly name?: string }): string | undefined =>
  !HUGE_XLFD.test(name) &&
    name.split(":").every((part) => !part.includes("=") || PLAIN_FONT_PROPERTY.test(part))
    ? undefined
    : "a host may choose only a font's family, style and a usual size";

const isShared = ({ name }: { readonly name: string }): string | undefined =>
  SHARED_SELECTIONS.includes(name) ? undefined : `only ${SHARED_SELECTIONS.join(", ")} are shared`;

/** A new message needs a rule here. Ask what a hostile host could do with it. */
const RULES: { [Type in FromEmacs["type"]]: Rule<Extract<FromEmacs, { type: Type }>> } = {
  started: harmless,
  ready: harmless,
  "cue-again": harmless,
  "typed-ahead": harmless,
  "input-settings": harmless,
  reply: harmless,
  "exec-exited": harmless,
  "exec-ended": harmless,
  watching: harmless,
  "folder-changed": harmless,
  "job-failed": harmless,
  error: harmless,
  began: harmless,
  done: harmless,
  state: harmless,
  level: harmless,
  settled: harmless,
  "set-aside": harmless,
  context: harmless,
  saved: harmless,
  theme: harmless,
  frame: harmless,
  // A zoom is always allowed: it does not resize the window, and the wheel is not counted as input.
  font: (message, now) =>
    fontIn(message) === now.font ? undefined : isPlainFont(message) ?? isAllowed(message, now),
  "scroll-bars": harmless,
  place: isAllowed,
  "open-window": isAllowed,
  "frame-deleted": harmless,
  // A host can close its windows anyway, by ending Emacs.
  detach: harmless,
  raise: isAllowed,
  "locked-out": harmless,
  widths: harmless,
  toggle: harmless,
  "set-selection": isShared,
  "selection-text": isShared,
  "paste-given-up": harmless,
  "selection-holder": isShared,
  "get-selection": (message, now) =>
    ACTIVE_TARGETS.includes(message.target ?? "")
      ? "that target would change it"
      : isShared(message) ?? (now.servesInput ? undefined : "it was not for a key or a click"),
  iconify: needsInput,
  "menu-bar": harmless,
  // It is shown only at the pointer, while that is over Emacs's part of the window.
  tooltip: harmless,
  withdraw: harmless,
  // These take the keyboard. See also `EmacsPopups`, which knows who has it.
  menu: needsInput,
  question: needsInput,
  // In the middle of typing, it would have the next space press a button.
  "focus-panel": (_, { followsInput, lastKey }) =>
    followsInput && /(^|-)f\d+$/.test(`${lastKey}`)
      ? undefined
      : "it did not follow a function key",
  // The window shows it and asks before anything is written.
  "add-button": needsInput,
  // The window asks before it opens anything: see `RemoteWeb`.
  "open-link": needsNewInput,
  "forward-port": needsNewInput,
  "list-ports": needsNewInput,
  download: needsNewInput,
  "mend-cache": () => "files of ours have gone from its cache; start ebuttons again",
  accelerator: never,
};

export class Guard {
  #reads = { inputAt: -Infinity, count: 0 };
  #font = fontIn({});

  constructor(
    private readonly host: string,
    private readonly link: Pick<EmacsLink, "send" | "awaitsReply">,
    private readonly attention: Attention,
    private readonly allowance: Allowance,
    private readonly refused: (text: string) => void,
  ) {}

  admits(message: FromEmacs): boolean {
    const { attention, allowance } = this;
    const inputAt = attention.inputAt();
    const isRecent = inputAt >= allowance.trustedFrom && performance.now() - inputAt < RECENT_MS;
    // A host could pretend to be busy for ever, so this lapses while the user is in another program.
    const isActing = attention.isActing();
    const isBusy = isActing === true && (isRecent || attention.hasKeyboard());
    const followsInput = isRecent || isBusy;
    const servesInput = isBusy || (isRecent && (isActing === undefined || this.link.awaitsReply));
    const rule = RULES[message.type] as Rule<FromEmacs>;
    const isRead = message.type === "get-selection";
    const spend = (wish: Wish): boolean =>
      allowance.spend(wish, followsInput && attention.hasKeyboard() ? inputAt : undefined);
    const reason = rule(message, {
      followsInput,
      servesInput,
      followsAnswer: inputAt === allowance.answeredAt,
      lastKey: attention.lastKey(),
      font: this.#font,
      spend,
    }) ??
      (isRead ? this.#countRead(inputAt) : undefined);
    if (reason === undefined && message.type === "font") this.#font = fontIn(message);
    if (reason === undefined) return true;
    // A window manager says nothing either when it refuses this.
    if (message.type === "raise") return false;
    const error = isRead
      ? `${this.host} may not read the clipboard: ${reason}`
      : `"${message.type}" from ${this.host} is refused: ${reason}`;
    this.refused(error);
    // Emacs is waiting for the answer to its question.
    if (message.type === "menu" || message.type === "question") {
      this.link.send({ type: "refused", id: message.id });
    } else if ("id" in message && typeof message.id === "number") {
      this.link.send({ type: "answer", id: message.id, error });
    }
    return false;
  }

  #countRead(inputAt: number): string | undefined {
    if (inputAt !== this.#reads.inputAt) this.#reads = { inputAt, count: 0 };
    return ++this.#reads.count > MOST_READS_PER_INPUT ? "it has asked too often" : undefined;
  }
}
