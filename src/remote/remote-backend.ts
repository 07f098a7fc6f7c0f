import { utf8 } from "../base/bytes.ts";
import { complain } from "../base/errors.ts";
import type { FolderListing } from "../config/rows.ts";
import { type Key, printedBy } from "../input/keys.ts";
import type { Signal } from "../posix/signals.ts";
import type { FarEmacs, FarHost, FarParts } from "../window/far-host.ts";
import { Connection, type Target } from "./connection.ts";
import { FarFiles } from "./far-files.ts";
import { FarLink } from "./far-link.ts";
import { FarSelections } from "./far-selections.ts";
import { FROM_HOST, type Kind, TO_HOST } from "./frames.ts";
import { Guard } from "./guard.ts";
import { remoteRequest, type RemoteSession } from "./launch.ts";
import { Presence } from "./presence.ts";
import { type StartedSsh, startSsh } from "./session.ts";
import { sshCommand } from "./ssh.ts";

/** The channel of the terminal that Emacs runs on. */
const CHANNEL = 0;

/** Starts ssh at once, so that it logs in while the window's code loads. */
export function startRemotely(session: RemoteSession): FarEmacs {
  const { host, settings: { remote: { ssh } } } = session;
  const first = startSsh(sshCommand(ssh, host));
  const target = { host, ssh, request: remoteRequest(session) };
  return { join: (parts) => new RemoteBackend(target, first, parts) };
}

/** An Emacs that a holder keeps on another machine: see host/ebuttons-host.el. */
class RemoteBackend implements FarHost {
  readonly name: string;
  readonly #connection: Connection;
  readonly #presence: Presence;
  readonly #link: FarLink;
  readonly #files: FarFiles;
  readonly #selections: FarSelections | undefined;
  #readsLines = false;

  constructor(target: Target, first: StartedSsh, private readonly parts: FarParts) {
    const { loop, link, footer, desktop, listener } = parts;
    const host = this.name = target.host;
    const warn = (text: string): void => footer.say(text, true);
    const presence = this.#presence = new Presence(host, parts, {
      answer: (bytes) => connection.answer(bytes),
      hurry: () => connection.hurry(),
      redraw: () => this.#send(TO_HOST.redraw),
    });
    const attention = { inputAt: () => desktop.inputAt, lastKey: () => presence.lastKey };
    const guard = link && new Guard(host, link, attention, warn);
    const connection: Connection = this.#connection = new Connection(loop, target, first, {
      frame: (kind, channel, bytes) => channel === CHANNEL && this.#receive(kind, bytes),
      printed: (text, isOnTerminal) => presence.printed(text, isOnTerminal),
      here: (how) => {
        guard?.arrived();
        presence.here(how);
      },
      away: (reason) => presence.away(reason),
      beat: () => this.#selections?.tell(),
      ended: (exit, failure) => listener.ended(exit, failure),
    });
    this.#link = new FarLink(connection.line, CHANNEL, {
      linked: listener.linked,
      admits: (message) => guard!.admits(message),
      pause: (milliseconds) => connection.pause(milliseconds),
      overstepped: (text) => warn(`${host} ${text}`),
    });
    this.#files = new FarFiles(host, link, footer);
    this.#selections = link && new FarSelections(link, desktop);
  }

  get isHere(): boolean {
    return this.#presence.state === "here";
  }

  offer(deliver: () => void, key?: Key): boolean {
    // Text opens no menu, and its echo must not wait for the X server.
    if (this.isHere && (key === undefined || !printedBy(key))) this.#selections?.tell();
    return this.#presence.offer(deliver, key);
  }

  readFolder(path: string, answer: (listing: FolderListing) => void): void {
    if (this.isHere) this.#files.readFolder(path, answer);
    else answer({ files: [], remark: `not connected to ${this.name}` });
  }

  copyOver(path: string, copied: (farPath: string) => void): void {
    this.offer(() => this.#files.copyOver(path, copied));
  }

  leave(): void {
    const { name, isHere } = this;
    if (this.#presence.state !== "connecting") {
      const isUnsure = !isHere && this.#connection.line.awaits(TO_HOST.terminal);
      complain(
        `ebuttons: Emacs keeps running on ${name}, and \`ebuttons --ssh ${name}\` takes it up again.` +
          (isUnsure ? " What you typed last may not have arrived." : ""),
      );
    }
    this.#connection.leave();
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

  /** The holder does this ahead of each message. */
  drain(): void {}

  hangUp(): void {
    this.#send(TO_HOST.hangUp);
  }

  openTerminal(): void {
    throw new Error("not on another machine");
  }

  close(): void {}

  #send(kind: Kind, bytes?: Uint8Array): void {
    this.#connection.line.send(kind, CHANNEL, bytes);
  }

  #receive(kind: string, bytes: Uint8Array): void {
    if (kind === FROM_HOST.terminal) this.parts.listener.output(bytes);
    else if (kind === FROM_HOST.readsLines) this.#readsLines = bytes.length > 0;
    else if (this.parts.link === undefined) return;
    else if (kind === FROM_HOST.link) this.#link.receive(bytes);
    else if (kind === FROM_HOST.linkOpened) this.#link.opened(bytes);
    else if (kind === FROM_HOST.linkClosed) this.#link.closed();
  }
}
