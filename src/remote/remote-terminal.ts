import { utf8 } from "../base/bytes.ts";
import type { FolderListing } from "../config/rows.ts";
import type { Backend, BackendParts, DropPlace, RemoteHost } from "../emacs/backend.ts";
import { type Key, printedBy } from "../input/keys.ts";
import type { Exit } from "../posix/process.ts";
import type { Signal } from "../posix/signals.ts";
import type { Allowance } from "./allowance.ts";
import type { Connection } from "./connection.ts";
import { RemoteFiles } from "./remote-files.ts";
import { RemoteLink } from "./remote-link.ts";
import { RemoteSelections } from "./remote-selections.ts";
import { FROM_HOST, type Kind, TO_HOST } from "./line.ts";
import { LinkTransfers } from "./link-transfers.ts";
import type { Parcel } from "./parcels.ts";
import type { ShownTransfer } from "../emacs/surroundings.ts";
import { Guard } from "./guard.ts";
import { Presence } from "./presence.ts";
import { LONGEST_TITLE } from "./sessions.ts";

const BACKLOG_WITHOUT_TITLES = 16 << 20;

/** What the terminals of one far Emacs have in common. */
export interface SharedEmacs {
  readonly host: string;
  readonly label: string;
  readonly ifLeft: string;
  readonly connection: Connection;
  readonly allowance: Allowance;
  readonly openTerminal: Backend["openTerminal"];
  closed(channel: number): void;
  leave(): void;
}

/** One window's terminal and link, which a holder keeps on another machine. */
export class RemoteTerminal implements Backend, RemoteHost {
  readonly remote = this;
  readonly name: string;
  readonly presence: Presence;
  readonly #link: RemoteLink;
  readonly #files: RemoteFiles;
  readonly #selections: RemoteSelections | undefined;
  #readsLines = false;
  #title = "";
  #isLeaving = false;
  #isClosed = false;

  constructor(
    private readonly emacs: SharedEmacs,
    private readonly channel: number,
    private readonly parts: BackendParts,
  ) {
    const { link, footer, desktop, listener } = parts;
    const { connection, allowance } = emacs;
    const host = this.name = emacs.host;
    const warn = (text: string): void => footer.say(text, true);
    const presence = this.presence = new Presence(host, parts, {
      answer: (bytes) => connection.answer(bytes),
      hurry: () => connection.hurry(),
      giveUp: () => connection.giveUp(),
      redraw: () => this.#send(TO_HOST.redraw),
    });
    const attention = {
      inputAt: () => desktop.inputAt,
      lastKey: () => presence.lastKey,
      isActing: parts.isActing,
      hasKeyboard: () => desktop.hasKeyboard,
    };
    const guard = link && new Guard(host, link, attention, allowance, warn);
    this.#link = new RemoteLink(connection.line, channel, new LinkTransfers(host, footer, link), {
      linked: listener.linked,
      admits: (message) => !this.#isClosed && guard!.admits(message),
      pause: (milliseconds) => connection.pause(milliseconds),
      overstepped: (text) => warn(`${host} ${text}`),
    });
    this.#files = new RemoteFiles(host, parts);
    this.#selections = link && new RemoteSelections(link, desktop);
  }

  get label(): string {
    return this.emacs.label;
  }

  get ifLeft(): string {
    return this.emacs.ifLeft;
  }

  get wasReached(): boolean {
    return this.presence.state !== "connecting";
  }

  get isHere(): boolean {
    return this.presence.state === "here";
  }

  offer(deliver: () => void, key?: Key): boolean {
    // A menu needs to know who holds the selections. A letter opens none, and is spared the asking.
    if (this.isHere && (key === undefined || !printedBy(key))) this.#selections?.tell();
    return this.presence.offer(deliver, key);
  }

  readFolder(path: string, answer: (listing: FolderListing) => void): void {
    if (this.isHere) this.#files.readFolder(path, answer);
    else answer({ files: [], remark: `not connected to ${this.name}` });
  }

  copyOver(paths: readonly string[], place: DropPlace): void {
    this.offer(() => this.#files.copyOver(paths, place));
  }

  noteTitle(title: string): void {
    const short = title.slice(0, LONGEST_TITLE);
    // A host that changes its title and reads nothing must not fill our memory.
    if (short === this.#title || this.emacs.connection.line.backlog > BACKLOG_WITHOUT_TITLES) {
      return;
    }
    this.#send(TO_HOST.title, utf8(this.#title = short));
  }

  leave(): void {
    this.#files.close();
    const { selections } = this.parts.desktop;
    // What was copied is to get here first, unless the user asks a second time.
    const waits = this.isHere && !this.#isLeaving && selections.holder("CLIPBOARD") === "self";
    this.#isLeaving = true;
    if (waits) selections.getText("CLIPBOARD", () => this.emacs.leave());
    else this.emacs.leave();
  }

  write(bytes: Uint8Array): void {
    this.#send(TO_HOST.terminal, bytes);
  }

  interrupt(byte: number): void {
    this.#send(TO_HOST.interrupt, Uint8Array.of(byte));
  }

  resize(columns: number, rows: number): void {
    this.#send(TO_HOST.resize, utf8(`${rows} ${columns}`));
  }

  signal(signal: Signal): void {
    this.#send(TO_HOST.signal, utf8(signal));
  }

  readsLines(): boolean {
    return this.#readsLines;
  }

  /** There is nothing to do: the holder sends the terminal's output ahead of each message. */
  drain(): void {}

  hangUp(): void {
    this.#send(TO_HOST.hangUp);
  }

  openTerminal(...request: Parameters<Backend["openTerminal"]>): void {
    this.emacs.openTerminal(...request);
  }

  close(): void {
    this.#files.close();
    this.#isClosed = true;
    this.emacs.closed(this.channel);
    this.#link.closed();
    this.#send(TO_HOST.close);
  }

  remark(text: string): void {
    this.parts.footer.say(text, true);
  }

  /** The line is alive. */
  beat(): void {
    this.#selections?.tell();
  }

  ended(exit: Exit, failure?: string): void {
    this.parts.listener.ended(exit, failure);
  }

  #send(kind: Kind, bytes?: Uint8Array): void {
    this.emacs.connection.line.send(kind, this.channel, bytes);
  }

  arriving(parcel: Parcel, stop: () => void): ShownTransfer | undefined {
    return parcel.kind === FROM_HOST.link ? this.#link.arriving(parcel, stop) : undefined;
  }

  receive(kind: string, bytes: Uint8Array): void {
    if (kind === FROM_HOST.terminal) this.parts.listener.output(bytes);
    else if (kind === FROM_HOST.readsLines) this.#readsLines = bytes.length > 0;
    else if (this.parts.link === undefined) return;
    else if (kind === FROM_HOST.link) this.#link.receive(bytes);
    else if (kind === FROM_HOST.linkOpened) this.#link.opened(bytes);
    else if (kind === FROM_HOST.linkClosed) this.#link.closed();
  }
}
