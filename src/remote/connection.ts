import { fromUtf8 } from "../base/bytes.ts";
import { messageOf } from "../base/errors.ts";
import { Alarm } from "../base/timers.ts";
import type { EventLoop } from "../posix/loop.ts";
import type { Exit } from "../posix/process.ts";
import { FROM_HOST, Line, type Receiver, TO_HOST } from "./line.ts";
import type { Request } from "./script.ts";
import { SshSession, type StartedSsh, startSsh } from "./ssh-session.ts";
import { printable, sshCommand, whySshFailed } from "./ssh.ts";

/** Each side sends something this often. The holder has the same figure. */
const BEAT_MS = 2000;
const MOST_SILENT_BEATS = 3;
const RETRY_MS = { least: 250, most: 4000, afterRefusal: 60_000 };
/** How long an attempt may take, apart from the user's answers. It doubles, for slow logins. */
const PATIENCE_MS = { least: 10_000, most: 80_000 };
const FINISH_WITHIN_MS = 1500;

/** Trying these again and again could get the user locked out. */
const REFUSAL = /Permission denied|Too many authentication|Host key/;
/** A connection that ssh shares between its runs may be the very one that has gone silent. */
const UNSHARED = ["-o", "ControlPath=none"];

export interface Target {
  readonly host: string;
  readonly ssh: readonly string[];
  readonly request: Request;
}

export interface ConnectionListener {
  readonly packet: Receiver;
  /** As a session's, while one is being opened. */
  printed(text: string, isOnTerminal: boolean): void;
  /** Packets flow: to a new Emacs, to one that has been taken up, or again after a break. */
  here(how: "start" | "take" | "resume"): void;
  /** They do not. This is said again whenever an attempt fails, with the reason. */
  away(reason?: string): void;
  /** Called every few seconds while packets flow. */
  beat(): void;
  /** It is over, and no ssh is left. Without a failure, Emacs has ended or was left running. */
  ended(exit: Exit, failure?: string): void;
}

/** The line to a holder, over one ssh session after another. */
export class Connection {
  readonly line: Line;
  /** The session that carries the line. A silent one is kept, since it may yet speak. */
  #current: SshSession | undefined;
  #attempt: SshSession | undefined;
  #holder: string | undefined;
  #isAway = false;
  #silentBeats = 0;
  #retryMs = RETRY_MS.least;
  #patienceMs = PATIENCE_MS.least;
  /** Set once we only wait for ssh to end. */
  #outcome: Exit | undefined;
  #isOver = false;
  readonly #beat: Alarm;
  readonly #retry: Alarm;
  readonly #patience: Alarm;

  constructor(
    private readonly loop: EventLoop,
    private readonly target: Target,
    first: StartedSsh,
    private readonly listener: ConnectionListener,
  ) {
    this.line = new Line((kind, channel, bytes) => {
      if (kind === FROM_HOST.ended && channel === 0) this.#finish(exitIn(fromUtf8(bytes)));
      else listener.packet(kind, channel, bytes);
    });
    this.#beat = new Alarm(loop, () => this.#beatOnce());
    this.#retry = new Alarm(loop, () => this.#tryAgain());
    this.#patience = new Alarm(loop, () => {
      this.#patienceMs = Math.min(2 * this.#patienceMs, PATIENCE_MS.most);
      this.#attemptFailed(`${target.host} does not answer`);
    });
    this.#open(first);
  }

  /** Types the answer to a question of ssh's. */
  answer(bytes: Uint8Array): void {
    this.#attempt?.type(bytes);
  }

  /** Cuts short the wait for the next attempt. */
  hurry(): void {
    if (this.#retry.pending) this.#tryAgain();
  }

  pause(milliseconds: number): void {
    this.#silentBeats = 0;
    this.#current?.pause(milliseconds);
  }

  /** Ends the connection, and leaves Emacs running. */
  leave(): void {
    this.#finish({ status: 0 });
  }

  #open(ssh: StartedSsh): void {
    const request = { ...this.target.request, holder: this.#holder };
    const session: SshSession = this.#attempt = new SshSession(this.loop, ssh, request, {
      printed: (text, isOnTerminal) => {
        if (session !== this.#attempt) return;
        if (isOnTerminal) this.#waitFor(text.endsWith("\n") ? "host" : "user");
        this.listener.printed(text, isOnTerminal);
      },
      answered: (word, rest) => this.#answered(session, word, rest),
      received: (bytes) => this.#received(bytes),
      ended: (status, printed) => {
        if (session === this.#current) this.#broke();
        else this.#attemptFailed(whySshFailed(this.target.host, status, printed));
      },
    });
    this.#waitFor("host");
  }

  /** The first attempt takes as long as ssh lets it. */
  #waitFor(whom: "host" | "user"): void {
    if (whom === "host" && this.#holder !== undefined) this.#patience.set(this.#patienceMs);
    else this.#patience.cancel();
  }

  #answered(session: SshSession, word: string, rest: string): void {
    const { host } = this.target;
    const joined = word === "joined" && /^(\w+) ([\w-]{1,80})$/.exec(rest);
    if (joined) return this.#joined(session, joined[1], joined[2]);
    if (word === "ended") return this.#end(exitIn(rest));
    if (word === "taken") return this.#fail(`another window has taken up the Emacs on ${host}.`);
    if (word === "gone") {
      return this.#fail(
        `the Emacs on ${host} is gone; the host may have restarted. M-x recover-session brings back what it auto-saved.`,
      );
    }
    this.#attemptFailed(
      `${host}: ${word === "failed" ? printable(rest) : "Emacs does not answer"}`,
    );
  }

  #joined(session: SshSession, how: string, holder: string): void {
    const isFirst = this.#holder === undefined;
    this.#current?.close();
    [this.#current, this.#attempt, this.#holder] = [session, undefined, holder];
    this.line.resume(session);
    this.#beat.set(BEAT_MS);
    this.#arrived(!isFirst ? "resume" : how === "take" ? "take" : "start");
  }

  #arrived(how: "start" | "take" | "resume"): void {
    this.#stopTrying();
    this.#isAway = false;
    this.#silentBeats = 0;
    [this.#retryMs, this.#patienceMs] = [RETRY_MS.least, PATIENCE_MS.least];
    this.listener.here(how);
  }

  #received(bytes: Uint8Array): void {
    this.#silentBeats = 0;
    if (this.#isAway) this.#arrived("resume");
    this.line.receive(bytes);
  }

  /** Silence is counted in beats, not seconds, so that a suspended laptop does not think the line dead. */
  #beatOnce(): void {
    this.line.confirm();
    this.#beat.set(BEAT_MS);
    if (++this.#silentBeats > MOST_SILENT_BEATS) this.#lost();
    else this.listener.beat();
  }

  #broke(): void {
    this.#current = undefined;
    this.#beat.cancel();
    if (this.#outcome) this.#end(this.#outcome);
    else this.#lost();
  }

  #lost(): void {
    if (this.#isAway) return;
    this.#isAway = true;
    this.listener.away();
    this.#retry.set(this.#retryMs);
  }

  #tryAgain(): void {
    const { ssh, host } = this.target;
    this.#retry.cancel();
    try {
      this.#open(startSsh(sshCommand(ssh, host, this.#current ? UNSHARED : [])));
    } catch (error) {
      this.#attemptFailed(messageOf(error));
    }
  }

  #attemptFailed(reason: string): void {
    if (this.#holder === undefined) return this.#fail(reason);
    this.#stopTrying();
    this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.most);
    this.#retry.set(REFUSAL.test(reason) ? RETRY_MS.afterRefusal : this.#retryMs);
    this.listener.away(reason);
  }

  #stopTrying(): void {
    this.#attempt?.close();
    this.#attempt = undefined;
    this.#retry.cancel();
    this.#patience.cancel();
  }

  /** The holder ends when it hears that we have its last packet, and ssh ends with it. */
  #finish(exit: Exit): void {
    if (this.#outcome) return;
    this.#outcome = exit;
    if (this.#current === undefined || this.#isAway) return this.#end(exit);
    this.#beat.cancel();
    this.line.confirm();
    this.#current.finish();
    this.loop.after(FINISH_WITHIN_MS, () => this.#end(exit));
  }

  #fail(reason: string): void {
    const lost = this.line.awaits(TO_HOST.terminal)
      ? " What you typed last may not have arrived."
      : "";
    this.#end({ status: 1 }, reason + lost);
  }

  #end(exit: Exit, failure?: string): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#stopTrying();
    this.#beat.cancel();
    this.#current?.close();
    this.listener.ended(exit, failure);
  }
}

/** The holder gives the status, and the fatal signal or 0. */
function exitIn(text: string): Exit {
  const [, status = "1", signal = "0"] = /^(\d{1,3}) (\d{1,2})$/.exec(text) ?? [];
  return { status: Math.min(255, Number(status)), signal: Number(signal) || undefined };
}
