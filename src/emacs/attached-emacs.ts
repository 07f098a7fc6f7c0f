import { mendCache } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { parseKeys } from "../input/kbd.ts";
import { type Key, QUIT } from "../input/keys.ts";
import type { Backend, BackendListener, BackendParts, StartedEmacs } from "./backend.ts";
import { typedCommand } from "./command-text.ts";
import { type EmacsCommand, LinkedCommands } from "./commands.ts";
import { EventStream, type InputEvent } from "./event-stream.ts";
import { EmacsLink } from "./link.ts";
import type { Protocol } from "./protocols.ts";
import type { Notices } from "./surroundings.ts";

export interface EmacsListener extends Omit<BackendListener, "linked"> {
  /** Whether it is Emacs that reads the terminal, and takes events. */
  mayCue(): boolean;
  /** A command is to take its place among the keys: as an event, or spelt out as keys. */
  order(event: InputEvent): void;
  type(keys: readonly Key[]): void;
}

/** A link that shows its troubles in the footer. A panel on its own has only this, and commands. */
export function reportingLink(footer: Notices): EmacsLink {
  const link = new EmacsLink({
    refused: (text) => footer.say(text, true),
    mismatched: (text) => footer.post("link", [{ text, isError: true }]),
  });
  link.on("error", ({ text }) => footer.say(`Emacs: ${text}`, true));
  link.on("mend-cache", ({ id }) => {
    try {
      mendCache();
    } finally {
      link.send({ type: "answer", id });
    }
  });
  return link;
}

/** All the ways by which one window reaches its Emacs. */
export class AttachedEmacs {
  readonly backend: Backend;
  /** These three are missing if Emacs will never have our Lisp. */
  readonly link: EmacsLink | undefined;
  readonly stream: EventStream | undefined;
  readonly #commands: LinkedCommands | undefined;
  #isLockedOut = false;

  constructor(
    started: StartedEmacs,
    readonly protocol: Protocol,
    parts: Omit<BackendParts, "link" | "listener" | "isActing">,
    private readonly listener: EmacsListener,
  ) {
    const { footer } = parts;
    const link = this.link = protocol.hasLisp ? reportingLink(footer) : undefined;
    const backend = this.backend = started({
      ...parts,
      link,
      isActing: () => protocol.hasEvents ? this.stream!.unanswered > 0 : undefined,
      listener: { ...listener, linked: (wire, version) => link!.attach(wire, version) },
    });
    if (link === undefined) return;
    link.on("locked-out", ({ isOut }) => this.#isLockedOut = isOut);
    this.stream = new EventStream(link, {
      cue: (bytes) => {
        if (!listener.mayCue()) return;
        if (this.#isLockedOut) link.send({ type: "event-waiting" });
        else backend.write(bytes);
      },
      drain: () => backend.drain(),
    });
    this.#commands = new LinkedCommands(link, {
      order: protocol.hasEvents ? listener.order : undefined,
      running: (label) => footer.setRunning(link, label),
    });
  }

  /** Whether Emacs reads only another window's terminal, and so takes our events without cues. */
  get isLockedOut(): boolean {
    return this.#isLockedOut;
  }

  /** `began` is called when Emacs takes the command up. */
  run(command: EmacsCommand, began?: () => void): void {
    // A button for C-g has to interrupt, which only the key itself can.
    const isQuit = command.keys !== undefined &&
      parseKeys(command.keys).every((key) => key === QUIT);
    const isTaken = this.backend.offer(() => {
      if (this.#commands && !isQuit) return this.#commands.run(command, began);
      this.listener.type(typedCommand(command));
      command.done?.();
    });
    if (isTaken) return;
    throw new UserError(
      `${command.label} is refused: ${this.backend.remote?.name} is not connected`,
    );
  }
}
