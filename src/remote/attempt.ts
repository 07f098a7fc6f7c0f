import { utf8 } from "../base/bytes.ts";
import { Alarm } from "../base/timers.ts";
import type { EventLoop } from "../posix/loop.ts";
import { HostShell, type StartedShell } from "./host-shell.ts";
import { linesOf, printable } from "./printable.ts";
import type { Transport } from "./transport.ts";

/**
 * How far an attempt has got, and the seconds for which it may stay there. A transport that knows
 * may report `shared` and `logged-in`.
 */
const PATIENCE = {
  /** This leaves time for a second factor that shows nothing. */
  connecting: 120,
  /** Joining a shared connection takes one round trip, unless its line is dead. */
  shared: 10,
  asking: 600,
  "logged-in": 25,
  /** The login itself may be waiting for a second factor, and have said so. */
  "login-printed": 120,
  reached: 120,
  /** Our files are on their way there, perhaps on a narrow line. */
  need: 600,
};
type Stage = keyof typeof PATIENCE;

export interface Failure {
  readonly reason: string;
  /** `refused` is not to be tried again unasked. `stale` is a shared connection that is dead. */
  readonly kind: "unreached" | "reached" | "refused" | "stale";
}

export interface AttemptListener {
  printed(text: string): void;
  /** Whether the command may be waiting for the user. It is once it has printed, until it has logged in. */
  asking(isAsking: boolean): void;
  /** Something that the user should know once Emacs is there. */
  remark(text: string): void;
  /** Several sessions wait. The host waits for the id of one, or for "new". */
  choose(descriptions: readonly string[], chosen: (id: string) => void): void;
  answered(word: string, rest: string): void;
  failed(failure: Failure): void;
  /** These two come only after the answer. */
  received(bytes: Uint8Array): void;
  broke(): void;
}

/** Follows one run of a transport's command until the host has answered, and sees that this takes a bounded time. */
export class Attempt {
  readonly shell: HostShell;
  #stage: Stage | "answered" = "connecting";
  #wasAnswered = false;
  readonly #patience: Alarm;

  constructor(
    loop: EventLoop,
    private readonly transport: Transport,
    started: StartedShell,
    script: string,
    private readonly listener: AttemptListener,
  ) {
    this.#patience = new Alarm(loop, () => listener.failed(this.#stalled()));
    this.shell = new HostShell(loop, started, script, {
      printed: (text) => {
        listener.printed(text);
        if (this.#stage === "connecting" || this.#stage === "shared") this.#enter("asking");
        else if (this.#stage === "logged-in") this.#enter("login-printed");
      },
      noted: (word, rest) => {
        if (word === "note") listener.remark(`${transport.host}: ${printable(rest)}`);
        else if (word === "choose") this.#choose();
        else if (word === "shared" && this.#stage !== "connecting") return;
        else if (Object.hasOwn(PATIENCE, word)) this.#enter(word as Stage);
      },
      answered: (word, rest) => {
        this.#enter("answered");
        listener.answered(word, rest);
      },
      received: listener.received,
      ended: (status) => this.#stage === "answered" ? listener.broke() : this.#ended(status),
    });
    this.#enter("connecting");
  }

  /** Types on the command's terminal. */
  type(bytes: Uint8Array): void {
    this.#wasAnswered = true;
    this.shell.type(bytes);
    if (this.#stage === "asking") this.#enter("asking");
  }

  close(): void {
    this.#patience.cancel();
    this.shell.close();
  }

  /** The user may take any time. */
  #choose(): void {
    this.#enter("reached");
    this.#patience.cancel();
    this.listener.choose(this.shell.sessions, (id) => {
      if (this.#stage === "answered") return;
      this.#enter("reached");
      this.shell.write(utf8(`${id}\n`));
    });
  }

  #enter(stage: Stage | "answered"): void {
    const wasAsking = this.#stage === "asking";
    this.#stage = stage;
    if (stage === "answered") this.#patience.cancel();
    else this.#patience.set(1000 * PATIENCE[stage]);
    if (wasAsking !== (stage === "asking")) this.listener.asking(!wasAsking);
  }

  #ended(status: number): void {
    const { printed, notes } = this.shell;
    const isIn = notes.has("logged-in") || notes.has("reached");
    const wasAnswered = this.#wasAnswered;
    const { reason, isRefusal } = this.transport.explain({ status, printed, wasAnswered });
    this.listener.failed({ reason, kind: isIn ? "reached" : isRefusal ? "refused" : "unreached" });
  }

  #stalled(): Failure {
    const { host } = this.transport;
    const said = linesOf(this.shell.printed).at(-1);
    switch (this.#stage) {
      case "shared":
        return { reason: `the shared connection to ${host} does not answer`, kind: "stale" };
      case "asking":
        return { reason: `the login to ${host} was not finished: ${said}`, kind: "refused" };
      case "logged-in":
      case "login-printed":
        return {
          reason: `the login to ${host} does not run its command. A start-up file there, such as ` +
            `.bashrc, may wait for input or start another shell.${
              said ? ` It printed: ${said}` : ""
            }`,
          kind: "reached",
        };
      case "connecting":
        return { reason: `${host} does not answer`, kind: "unreached" };
      default:
        return { reason: `${host} was reached, but Emacs does not start there`, kind: "reached" };
    }
  }
}
