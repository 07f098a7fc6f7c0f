import { fromUtf8 } from "../base/bytes.ts";
import { messageOf } from "../base/errors.ts";
import { Alarm } from "../base/timers.ts";
import type { EventLoop } from "../posix/loop.ts";
import type { Exit } from "../posix/process.ts";
import { Attempt, type Failure } from "./attempt.ts";
import { openConfiguredPorts } from "./configured-ports.ts";
import { FROM_HOST, Line, type Receiver, TO_HOST } from "./line.ts";
import { Retries } from "./retries.ts";
import { type Holder, openingScript, randomName, type Request } from "./script.ts";
import { type StartedSsh, startSsh } from "./ssh-session.ts";
import { printable, sshLaunch, type SshTarget } from "./ssh.ts";

/** Each side sends something this often. The holder has the same figure. */
const BEAT_MS = 2000;
const MOST_SILENT_BEATS = 3;
const FINISH_WITHIN_MS = 1500;
/** ssh ends this soon after it has printed an error. If it is still there, it wants the user. */
const QUESTION_AFTER_MS = 300;

export interface Target extends SshTarget {
  readonly request: Request;
  /** A folder on this machine that only the user can enter. */
  readonly privateFolder: string;
}

export interface ConnectionListener {
  readonly packet: Receiver;
  /** ssh has printed this, while it is connecting. */
  printed(text: string): void;
  /** Whether the user is to see what ssh has printed, and keys are for ssh. */
  asking(isAsking: boolean): void;
  /** Something that the user should know about the connection that was just made. */
  remark(text: string): void;
  /** Packets flow: to a new Emacs, to one that has been taken up, or again after a break. */
  here(how: "start" | "take" | "resume"): void;
  /** They do not. This is said again whenever an attempt fails. */
  away(failure?: Failure): void;
  /** Called every few seconds while packets flow. */
  beat(): void;
  /** It is over, and no ssh is left. Without a failure, Emacs has ended or was left running. */
  ended(exit: Exit, failure?: string): void;
}

/** Only the first attempt may use a connection that ssh shares, since a break may have killed that. */
export function startFirstSsh(target: SshTarget): StartedSsh {
  const marker = randomName();
  return startSsh(sshLaunch("connect", target, { marker }), marker);
}

/** The line to a holder, over one ssh session after another. */
export class Connection {
  readonly line: Line;
  /** The one that carries the line. A silent one is kept for a while, since it may yet speak. */
  #current: Attempt | undefined;
  #attempt: Attempt | undefined;
  #holder: Holder | undefined;
  #isAway = false;
  #silentBeats = 0;
  #stopOpeningPorts: (() => void) | undefined;
  /** Set once we only wait for ssh to end. */
  #outcome: Exit | undefined;
  #isOver = false;
  readonly #beat: Alarm;
  readonly #question: Alarm;
  readonly #retries: Retries;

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
    this.#retries = new Retries(loop, () => performance.now(), () => this.#tryAgain());
    this.#question = new Alarm(loop, () => this.#ask());
    this.#open(first);
  }

  /** Types the answer to a question of ssh's. */
  answer(bytes: Uint8Array): void {
    this.#attempt?.type(bytes);
  }

  /** The user has pressed a key, and so wants the line back. */
  hurry(): void {
    this.#retries.hurry();
  }

  /** The user gives up the attempt that is under way. The first one is not made again. */
  giveUp(): void {
    if (this.#attempt === undefined) return this.hurry();
    this.#attemptFailed({
      reason: `the login to ${this.target.host} was given up`,
      kind: "unreached",
    });
  }

  pause(milliseconds: number): void {
    this.#silentBeats = 0;
    this.#current?.session.pause(milliseconds);
  }

  /** Ends the connection, and leaves Emacs running. */
  leave(): void {
    this.#finish({ status: 0 });
  }

  #open(ssh: StartedSsh, control?: string): void {
    const { target: { host, request }, listener } = this;
    const script = openingScript(ssh.marker, request, this.#holder);
    const remarks: string[] = [];
    const attempt: Attempt = this.#attempt = new Attempt(this.loop, host, ssh, script, {
      printed: listener.printed,
      asking: (isAsking) => {
        this.#question.cancel();
        if (!isAsking) listener.asking(false);
        else if (this.#holder === undefined) this.#ask();
        else this.#question.set(QUESTION_AFTER_MS);
      },
      remark: (text) => remarks.push(text),
      answered: (word, rest) => {
        if (word !== "joined") return this.#turnedDown(word, printable(rest));
        this.#joined(attempt, rest, control);
        remarks.forEach(listener.remark);
      },
      failed: (failure) => this.#attemptFailed(failure),
      received: (bytes) => this.#received(bytes),
      broke: () => this.#broke(),
    });
  }

  /** If the old line woke now, the rest of a password would go to Emacs. So it is given up. */
  #ask(): void {
    this.#dropCurrent();
    this.listener.asking(true);
  }

  #turnedDown(word: string, rest: string): void {
    const { host } = this.target;
    if (word === "ended") return this.#end(exitIn(rest));
    if (word === "taken") return this.#fail(`another window has taken up the Emacs on ${host}.`);
    if (word === "gone") {
      return this.#fail(
        `the Emacs on ${host} is gone; the host may have restarted. M-x recover-session brings back what it auto-saved.`,
      );
    }
    const [ours, theirs] = [this.#holder?.node ?? "", rest].map((node) => node.split("/")[0]);
    const reason = word === "failed"
      ? `${host}: ${rest}`
      : word === "elsewhere"
      ? `Emacs is on ${ours}, and ${host} has led to ${ours === theirs ? "another " : ""}${theirs}`
      : `Emacs is running on ${ours}, but does not answer`;
    this.#attemptFailed({ reason, kind: "reached" });
  }

  #joined(attempt: Attempt, details: string, control: string | undefined): void {
    const [how, name = "", node = "", server] = printable(details).split(" ");
    if (!/^[\w-]{1,80}$/.test(name)) return this.#turnedDown("failed", "its answer makes no sense");
    const { session, session: { notes } } = attempt;
    const isFirst = this.#holder === undefined;
    const holdsPorts = notes.has("remote-ports") && !notes.has("shared") && !notes.has("kept");
    this.#dropCurrent();
    [this.#current, this.#attempt] = [attempt, undefined];
    this.#holder = { name, node, server: holdsPorts ? server : undefined };
    this.line.resume(session);
    this.#beat.set(BEAT_MS);
    this.#arrived(!isFirst ? "resume" : how === "take" ? "take" : "start");
    if (control === undefined || !notes.has("ports-wait")) return;
    this.#stopOpeningPorts = openConfiguredPorts(
      this.loop,
      this.target,
      control,
      this.listener.remark,
    );
  }

  #arrived(how: "start" | "take" | "resume"): void {
    this.#stopTrying();
    this.#retries.succeeded();
    this.#isAway = false;
    this.#silentBeats = 0;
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
    this.#dropCurrent();
    if (this.#outcome) this.#end(this.#outcome);
    else this.#lost();
  }

  #dropCurrent(): void {
    this.#stopOpeningPorts?.();
    this.#current?.close();
    this.#current = undefined;
    this.#beat.cancel();
  }

  #lost(): void {
    if (this.#isAway) return;
    this.#isAway = true;
    this.listener.away();
    this.#retries.failed("unreached");
  }

  #tryAgain(): void {
    const marker = randomName();
    const control = `${this.target.privateFolder}/ssh-${marker}`;
    try {
      this.#open(startSsh(sshLaunch("connect", this.target, { marker, control }), marker), control);
    } catch (error) {
      this.#attemptFailed({ reason: messageOf(error), kind: "unreached" });
    }
  }

  #attemptFailed(failure: Failure): void {
    this.#stopTrying();
    if (failure.kind === "stale") return this.#tryAgain();
    if (this.#holder === undefined) return this.#fail(failure.reason);
    this.#retries.failed(failure.kind);
    this.listener.away(failure);
  }

  #stopTrying(): void {
    this.#attempt?.close();
    this.#attempt = undefined;
    this.#retries.cancel();
    this.#question.cancel();
  }

  /** The holder ends when it hears that we have its last packet, and ssh ends with it. */
  #finish(exit: Exit): void {
    if (this.#outcome) return;
    this.#outcome = exit;
    if (this.#current === undefined || this.#isAway) return this.#end(exit);
    this.#beat.cancel();
    this.line.confirm();
    this.#current.session.finish();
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
    this.#dropCurrent();
    this.listener.ended(exit, failure);
  }
}

/** The holder gives the status, and the fatal signal or 0. */
function exitIn(text: string): Exit {
  const [, status = "1", signal = "0"] = /^(\d{1,3}) (\d{1,2})$/.exec(text) ?? [];
  return { status: Math.min(255, Number(status)), signal: Number(signal) || undefined };
}
