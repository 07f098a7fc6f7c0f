import { Ids } from "../../config/ids.ts";
import type { EventStream, InputEvent } from "../../emacs/event-stream.ts";
import type { EmacsLink, HeardOf } from "../../emacs/link.ts";
import { keyEvent } from "../../panel/key-event.ts";
import type { MenuListener, MenuPlace } from "../../panel/menu-stack.ts";
import { outlinedMenu } from "../../panel/menu-tree.ts";
import type { Desktop } from "../../x11/desktop.ts";
import type { Dialogs } from "../common/dialogs.ts";
import type { Menus } from "../common/menus.ts";
import type { InputRoute } from "../input/input-route.ts";

/** The events that Emacs drops while it waits. */
const DROPPED: readonly InputEvent["type"][] = ["key", "button", "drag", "open-title"];
const MOST_BUTTONS = 16;
const LONGEST_QUESTION = 4000;

export interface PopupParts {
  readonly desktop: Desktop;
  readonly link: EmacsLink;
  readonly stream: EventStream;
  readonly route: InputRoute;
  readonly menus: Menus;
  readonly dialogs: Dialogs;
  /** The machine that Emacs is on, unless it is this one. */
  readonly host?: string;
}

/** What a menu's opener does about it, beyond giving Emacs the choice. */
export interface PopupListener extends Pick<MenuListener<number>, "outside" | "sideways"> {
  closed?(): void;
}

interface Asked {
  readonly id: number;
  /** Input that Emacs has dropped since it asked, and that nothing here has used yet. */
  readonly dropped: InputEvent[];
  isQuestion?: boolean;
  close(): void;
}

/**
 * The menu or the question that Emacs is waiting on. The choice is an event, and is followed by the
 * keys that were not for the menu. elisp/ebuttons-popup.el is the other half.
 */
export class EmacsPopups {
  #asked: Asked | undefined;
  /** When the user dismissed the last menu. A host may not open another on the strength of that input. */
  #dismissedAt: number | undefined;

  constructor(private readonly parts: PopupParts) {
    parts.link.on("withdraw", ({ id }) => id === this.#asked?.id && this.#asked.close());
    parts.link.on("disconnected", () => this.#asked?.close());
  }

  get isQuestionOpen(): boolean {
    return this.#asked?.isQuestion === true;
  }

  /** Dismisses the menu, and has the event come next. */
  replace(event: InputEvent): void {
    this.#asked?.dropped.unshift(event);
    this.#asked?.close();
  }

  menu(message: HeardOf<"menu">, menuId: string, place: MenuPlace, listener: PopupListener): void {
    const { menus, link } = this.parts;
    const asked = this.#begin(message, () => menus.close());
    if (asked === undefined) return listener.closed?.();
    menus.open(outlinedMenu(menuId, message.entries), place, {
      ...listener,
      help: (text) => link.mention({ type: "menu-help", text }),
      closed: (index) => {
        listener.closed?.();
        this.#end(asked, index);
      },
    });
    while (this.#asked === asked && asked.dropped.length > 0) {
      const event = asked.dropped.shift()!;
      if (event.type === "key") menus.key(keyEvent(event.key));
      else if (event.type === "open-title") this.replace(event);
      else if (event.type === "button" && event.down && event.clicks === 1) menus.close();
    }
  }

  /** Keys that were typed before it was seen do not answer it, but wait. */
  question(message: HeardOf<"question">): void {
    const { dialogs, host } = this.parts;
    // A form knows its buttons by their labels.
    const ids = new Ids();
    const buttons = message.buttons.slice(0, MOST_BUTTONS).map((label) => ids.claim(label || "…"));
    const answer = (index: number): void => {
      dialogs.close(dialog);
      this.#end(asked!, index < 0 ? undefined : index);
    };
    const asked = this.#begin(message, () => answer(-1));
    if (asked === undefined) return;
    asked.isQuestion = true;
    // A host must not be able to pass its question off as ours.
    const title = host ? `Emacs on ${host}` : message.informs ? "Information" : "Question";
    const label = message.text.slice(0, LONGEST_QUESTION).trim();
    const dialog = dialogs.open(
      { title, fields: [{ name: "", kind: "label", label }], buttons, keys: ["ESC"] },
      ({ response }) => answer(buttons.indexOf(response)),
    );
  }

  #begin({ id, taken }: { id: number; taken: number }, close: () => void): Asked | undefined {
    this.#asked?.close();
    const since = this.parts.stream.since(taken);
    // A C-g that is on its way ends the wait by itself.
    if (since.some(({ type }) => type === "quit")) return undefined;
    const dropped = since.filter(({ type }) => DROPPED.includes(type));
    if (this.#mayOpen) return this.#asked = { id, dropped, close };
    this.#send({ type: "chosen", id, refused: true }, dropped);
  }

  /** A host may neither take the keyboard from another program, nor refuse to give it back. */
  get #mayOpen(): boolean {
    const { desktop, host } = this.parts;
    if (host === undefined) return true;
    return desktop.inputAt !== this.#dismissedAt && desktop.hasKeyboard;
  }

  #end(asked: Asked, index: number | undefined): void {
    const { id, dropped } = asked;
    if (asked === this.#asked) this.#asked = undefined;
    const isFinal = index === undefined && dropped.length === 0;
    this.#dismissedAt = isFinal ? this.parts.desktop.inputAt : undefined;
    this.#send({ type: "chosen", id, index, refused: false }, dropped);
  }

  #send(choice: InputEvent, rest: readonly InputEvent[]): void {
    for (const event of [choice, ...rest]) this.parts.route.event(event);
  }
}
