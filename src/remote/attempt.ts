import { Alarm } from "../base/timers.ts";
import type { EventLoop } from "../posix/loop.ts";
import { SshSession, type StartedSsh } from "./ssh-session.ts";
import { linesOf, printable, wasRefused, whySshFailed } from "./ssh.ts";

/** How far an attempt has got, and the seconds for which it may stay there. */
const PATIENCE = {
  /** ssh limits its own wait for the host. This leaves time for a second factor that shows nothing. */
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
  /** Whether ssh may be waiting for the user. It is once it has printed, until it has logged in. */
  asking(isAsking: boolean): void;
  /** Something that the user should know once Emacs is there. */
  remark(text: string): void;
  answered(word: string, rest: string): void;
  failed(failure: Failure): void;
  /** These two come only after the answer. */
  received(bytes: Uint8Array): void;
  broke(): void;
}

/** Follows one run of ssh until the host has answered, and sees that this takes a bounded time. */
export class Attempt {
  readonly session: SshSession;
  #stage: Stage | "answered" = "connecting";
  readonly #patience: Alarm;

  constructor(
    loop: EventLoop,
    private readonly host: string,
    ssh: StartedSsh,
    script: string,
    private readonly listener: AttemptListener,
  ) {
    this.#patience = new Alarm(loop, () => listener.failed(this.#stalled()));
    this.session = new SshSession(loop, ssh, script, {
      printed: (text) => {
        listener.printed(text);
        if (this.#stage === "connecting" || this.#stage === "shared") this.#enter("asking");
        else if (this.#stage === "logged-in") this.#enter("login-printed");
      },
      noted: (word, rest) => {
        if (word === "note") listener.remark(`${host}: ${printable(rest)}`);
        else if (word === "shared" && this.#stage !== "connecting") return;
        else if (Object.hasOwn(PATIENCE, word)) this.#enter(word as Stage);
      },
      answered: (word, rest) => {
        this.#enter("answered");
        const ports = linesOf(this.session.printed).find((line) =>
          /port forwarding|listen to port/.test(line)
        );
        if (ports) listener.remark(`ssh: ${ports}`);
        listener.answered(word, rest);
      },
      received: listener.received,
      ended: (status) => this.#stage === "answered" ? listener.broke() : this.#ended(status),
    });
    this.#enter("connecting");
  }

  /** Types on ssh's terminal. */
  type(bytes: Uint8Array): void {
    this.session.type(bytes);
    if (this.#stage === "asking") this.#enter("asking");
  }

  close(): void {
    this.#patience.cancel();
    this.session.close();
  }

  #enter(stage: Stage | "answered"): void {
    const wasAsking = this.#stage === "asking";
    this.#stage = stage;
    if (stage === "answered") this.#patience.cancel();
    else this.#patience.set(1000 * PATIENCE[stage]);
    if (wasAsking !== (stage === "asking")) this.listener.asking(!wasAsking);
  }

  #ended(status: number): void {
    const { printed, notes } = this.session;
    const isIn = notes.has("logged-in") || notes.has("reached");
    this.listener.failed({
      reason: whySshFailed(this.host, status, printed),
      kind: isIn ? "reached" : wasRefused(status, printed) ? "refused" : "unreached",
    });
  }

  #stalled(): Failure {
    const { host } = this;
    const said = linesOf(this.session.printed).at(-1);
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
