import { fromUtf8, utf8 } from "../base/bytes.ts";
import { complain, UserError } from "../base/errors.ts";
import { newToken } from "../base/token.ts";
import type { BackendParts, NewTerminal, StartedEmacs } from "../emacs/backend.ts";
import { Allowance } from "./allowance.ts";
import { Connection, type Target } from "./connection.ts";
import { transportTo } from "./destination.ts";
import { type StartedShell, startShell } from "./host-shell.ts";
import { RemoteTerminal, type SharedEmacs } from "./remote-terminal.ts";
import { RemoteWeb } from "./remote-web.ts";
import { FROM_HOST, TO_HOST } from "./line.ts";
import { type RemotePlan, remoteRequest, wordsForReturn } from "./launch.ts";
import { printable } from "./printable.ts";
import { ageInWords, type Session, shownTitle } from "./sessions.ts";
import { commandLine } from "./transport.ts";

/** That of the terminal that Emacs starts on. */
const FIRST_CHANNEL = 0;
const LAST_CHANNEL = 255;
const MOST_WINDOWS = 16;
const TAKE_UP = "Take it up";
const START_NEW = "New Emacs";

/** Starts the command at once, so that it logs in while the window's code loads. */
export function startRemotely(plan: RemotePlan): StartedEmacs {
  const { destination, privateFolder, settings } = plan;
  const transport = transportTo(destination, settings.remote);
  const target = { transport, privateFolder, request: remoteRequest(plan) };
  const first = startShell(transport);
  return (parts) => new RemoteEmacs(parts, plan, target, first).serve(FIRST_CHANNEL, parts);
}

/** An Emacs that a holder keeps on another machine: see host/ebuttons-host.el. */
class RemoteEmacs implements SharedEmacs {
  readonly host: string;
  /** The host's name, and the session's. */
  readonly label: string;
  readonly #wayBack: string;
  readonly connection: Connection;
  readonly allowance = new Allowance();
  readonly #web: RemoteWeb;
  /** By their channels, the oldest first. */
  readonly #terminals = new Map<number, RemoteTerminal>();
  /** What waits for the names of the terminals that have been asked for. */
  readonly #opening = new Map<number, (device: string) => void>();
  #lastChannel = FIRST_CHANNEL;
  /** How many more windows an Emacs that is being taken up may have back. */
  #framesDue = 0;
  #isLeaving = false;

  /** `parts` are those of the first window. */
  constructor(parts: BackendParts, plan: RemotePlan, target: Target, first: StartedShell) {
    const { loop } = parts;
    const { transport } = target;
    const terminals = this.#terminals;
    const host = this.host = transport.host;
    this.label = plan.session === undefined ? host : `${host}: ${printable(plan.session)}`;
    this.#wayBack = commandLine(transport, ...wordsForReturn(plan));
    this.connection = new Connection(loop, target, first, {
      packet: (kind, channel, bytes) => {
        if (kind === FROM_HOST.device) this.#opening.get(channel)?.(fromUtf8(bytes));
        else if (kind === FROM_HOST.port) this.#web.ports.receive(bytes);
        else if (kind === FROM_HOST.frame) this.#reopen(parts, channel, fromUtf8(bytes));
        else terminals.get(channel)?.receive(kind, bytes);
      },
      arriving: (parcel, stop) => terminals.get(parcel.channel)?.arriving(parcel, stop),
      printed: (text) => terminals.forEach(({ presence }) => presence.printed(text)),
      asking: (isAsking) => terminals.forEach(({ presence }) => presence.asking(isAsking)),
      remark: (text) => terminals.forEach((terminal) => terminal.remark(text)),
      choose: (sessions, chosen) => this.#choose(parts, sessions, chosen),
      here: (how) => {
        if (how === "take") this.#framesDue = MOST_WINDOWS - 1;
        this.allowance.arrived();
        terminals.forEach(({ presence }) => presence.here(how));
      },
      away: (failure) => terminals.forEach(({ presence }) => presence.away(failure)),
      beat: () => terminals.forEach((terminal) => terminal.beat()),
      ended: (exit, failure) => {
        this.#web.ports.closeAll();
        // One window stays to say how it ended.
        const [oldest, ...others] = terminals.values();
        for (const other of others) other.ended({ status: 0 });
        oldest.ended(exit, failure);
      },
    });
    this.#web = new RemoteWeb(loop, this.host, this.connection.line);
  }

  get ifLeft(): string {
    const fate = this.connection.isInOwnSandbox
      ? `is left on ${this.host}, but may end with its sandbox. If not,`
      : `keeps running on ${this.host}, and`;
    return `Emacs ${fate} \`${this.#wayBack}\` takes it up again.`;
  }

  serve(channel: number, given: BackendParts): RemoteTerminal {
    const ask: BackendParts["ask"] = (question, answer) =>
      given.ask(question, (label) => {
        this.allowance.answeredAt = given.desktop.inputAt;
        answer(label);
      });
    const parts = { ...given, ask };
    const terminal = new RemoteTerminal(this, channel, parts);
    this.#terminals.set(channel, terminal);
    this.#web.serve(channel, parts);
    return terminal;
  }

  openTerminal(
    { columns, rows }: { readonly columns: number; readonly rows: number },
    opened: (terminal: NewTerminal) => void,
  ): void {
    if (this.#terminals.size + this.#opening.size >= MOST_WINDOWS) {
      throw new UserError(`${this.host} has ${MOST_WINDOWS} already`);
    }
    const [channel, token] = [this.#freeChannel(), newToken()];
    this.#opening.set(channel, (device) => {
      this.#opening.delete(channel);
      opened({ device, token, emacs: (parts) => this.serve(channel, parts) });
      this.#terminals.get(channel)?.presence.here("start");
    });
    this.connection.line.send(TO_HOST.open, channel, utf8(`${rows} ${columns} ${token}`));
  }

  closed(channel: number): void {
    this.#terminals.delete(channel);
    this.#web.closed(channel);
  }

  leave(): void {
    const { connection } = this;
    const [{ presence: { state } }] = this.#terminals.values();
    if (state !== "connecting" && !this.#isLeaving) {
      const isUnsure = state === "away" && connection.line.awaits(TO_HOST.terminal);
      complain(
        `ebuttons: ${this.ifLeft}` +
          (isUnsure ? " What you typed last may not have arrived." : ""),
      );
    }
    this.#isLeaving = true;
    this.#web.ports.closeAll();
    connection.leave();
  }

  #choose(
    parts: BackendParts,
    sessions: readonly Session[],
    chosen: (session?: Session) => void,
  ): void {
    const newestFirst = sessions.toReversed();
    parts.choose({
      text: `More than one Emacs was left running on ${this.host}. Which do you want?`,
      rows: newestFirst.map((session) => `${ageInWords(session)} old: ${shownTitle(session)}`),
      buttons: [TAKE_UP, START_NEW],
    }, (button, row) => {
      if (button === undefined) this.leave();
      else chosen(button === TAKE_UP ? newestFirst[row] : undefined);
    });
  }

  /** These windows follow no key, so they count among those that a host may open while it starts. */
  #reopen({ listener }: BackendParts, channel: number, size: string): void {
    const [, rows, columns] = /^(\d{1,5}) (\d{1,5})$/.exec(size)?.map(Number) ?? [];
    const isFree = !this.#terminals.has(channel) && !this.#opening.has(channel) &&
      this.#terminals.size + this.#opening.size < MOST_WINDOWS;
    if (rows === undefined || !isFree || this.#framesDue-- <= 0) return;
    if (!this.allowance.spend("open-window", undefined)) return;
    listener.frameKept({ columns, rows }, (parts) => this.serve(channel, parts));
    this.#terminals.get(channel)?.presence.here("take");
  }

  /** Numbers are used in turn, so that a late packet for a closed channel never reaches a new one. */
  #freeChannel(): number {
    do this.#lastChannel = this.#lastChannel % LAST_CHANNEL + 1; while (
      this.#terminals.has(this.#lastChannel) || this.#opening.has(this.#lastChannel)
    );
    return this.#lastChannel;
  }
}
