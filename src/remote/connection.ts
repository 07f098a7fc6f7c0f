import { fromUtf8 } from "../base/bytes.ts";
import { messageOf } from "../base/errors.ts";
import { Alarm } from "../base/timers.ts";
import type { EventLoop } from "../posix/loop.ts";
import type { Exit } from "../posix/process.ts";
import { Attempt, type Failure } from "./attempt.ts";
import { type StartedShell, startShell } from "./host-shell.ts";
import { FROM_HOST, Line, type Receiver, TO_HOST } from "./line.ts";
import { printable } from "./printable.ts";
import type { Watch } from "./parcels.ts";
import { Retries } from "./retries.ts";
import { type Holder, openingScript, type Request } from "./script.ts";
import { type Session, sessionsIn } from "./sessions.ts";
import type { Transport } from "./transport.ts";

/** Each side sends something this often. The holder has the same figure. */
const BEAT_MS = 2000;
const MOST_SILENT_BEATS = 3;
const FINISH_WITHIN_MS = 1500;
/** A command ends this soon after it has printed an error. If it is still there, it wants the user. */
const QUESTION_AFTER_MS = 300;
const NONSENSE = "its answer makes no sense";

export interface Target {
  readonly transport: Transport;
  readonly request: Request;
  /** A folder on this machine that only the user can enter. */
  readonly privateFolder: string;
}

export interface ConnectionListener {
  readonly packet: Receiver;
  readonly arriving: Watch;
  /** The transport's command has printed this, while it is connecting. */
  printed(text: string): void;
  /** Whether the user is to see what it has printed, and keys are for it. */
  asking(isAsking: boolean): void;
  /** Something that the user should know about the connection that was just made. */
  remark(text: string): void;
  /** Several Emacsen wait. Choosing none starts a new one. */
  choose(sessions: readonly Session[], chosen: (session?: Session) => void): void;
  /** Packets flow: to a new Emacs, to one that has been taken up, or again after a break. */
  here(how: "start" | "take" | "resume"): void;
  /** They do not. This is said again whenever an attempt fails. */
  away(failure?: Failure): void;
  /** Called every few seconds while packets flow. */
  beat(): void;
  /** It is over, and no command is left. Without a failure, Emacs has ended or was left running. */
  ended(exit: Exit, failure?: string): void;
}

/** The line to a holder, over one run of a transport's command after another. */
export class Connection {
  readonly line: Line;
  /** The one that carries the line. A silent one is kept for a while, since it may yet speak. */
  #current: Attempt | undefined;
  #attempt: Attempt | undefined;
  #holder: Holder | undefined;
  #isInOwnSandbox = false;
  #isAway = false;
  #silentBeats = 0;
  #released: (() => void) | undefined;
  /** Set once we only wait for the command to end. */
  #outcome: Exit | undefined;
  /** Set once the holder has said that another window gets Emacs. */
  #whyTaken: string | undefined;
  #isOver = false;
  readonly #beat: Alarm;
  readonly #question: Alarm;
  readonly #retries: Retries;

  constructor(
    private readonly loop: EventLoop,
    private readonly target: Target,
    first: StartedShell,
    private readonly listener: ConnectionListener,
  ) {
    this.line = new Line((kind, channel, bytes) => {
      if (kind === FROM_HOST.ended && channel === 0) this.#dismissed(fromUtf8(bytes));
      else listener.packet(kind, channel, bytes);
    }, listener.arriving);
    this.#beat = new Alarm(loop, () => this.#beatOnce());
    this.#retries = new Retries(loop, () => performance.now(), () => this.#tryAgain());
    this.#question = new Alarm(loop, () => this.#ask());
    this.#open(first);
  }

  /** Whether the command has made a sandbox for Emacs, which may end when the command does. */
  get isInOwnSandbox(): boolean {
    return this.#isInOwnSandbox;
  }

  /** Types the answer to a question of the command's. */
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
      reason: `the login to ${this.target.transport.host} was given up`,
      kind: "unreached",
    });
  }

  pause(milliseconds: number): void {
    this.#silentBeats = 0;
    this.#current?.shell.pause(milliseconds);
  }

  /** Ends the connection, and leaves Emacs running. */
  leave(): void {
    this.#finish({ status: 0 });
  }

  #open(started: StartedShell): void {
    const { target: { transport, request }, listener } = this;
    const script = openingScript(started.marker, request, this.#holder);
    const remarks: string[] = [];
    const attempt: Attempt = this.#attempt = new Attempt(this.loop, transport, started, script, {
      printed: listener.printed,
      asking: (isAsking) => {
        this.#question.cancel();
        if (!isAsking) listener.asking(false);
        else if (this.#holder === undefined) this.#ask();
        else this.#question.set(QUESTION_AFTER_MS);
      },
      remark: (text) => remarks.push(text),
      choose: (descriptions, chosen) => {
        const sessions = sessionsIn(descriptions);
        if (this.#holder || sessions.length === 0) return this.#turnedDown("failed", NONSENSE);
        listener.choose(sessions, (session) => chosen(session?.id ?? "new"));
      },
      answered: (word, rest) => {
        if (word !== "joined") return this.#turnedDown(word, printable(rest));
        this.#joined(attempt, rest);
        remarks.forEach(listener.remark);
      },
      failed: (failure) => this.#attemptFailed(failure),
      received: (bytes) => this.#received(bytes),
      broke: () => this.#broke(),
    });
  }

  /**
   * If the old line woke now, the rest of a password would go to Emacs. So it is given up, or
   * only left unread if Emacs might end with it.
   */
  #ask(): void {
    if (this.target.transport.mayOwnEmacs) this.#current?.shell.pause();
    else this.#dropCurrent();
    this.listener.asking(true);
  }

  #turnedDown(word: string, rest: string): void {
    const { host, mayOwnEmacs } = this.target.transport;
    if (word === "ended") return this.#end(exitIn(rest));
    if (word === "taken") return this.#fail(`another window has taken up the Emacs on ${host}.`);
    // Another run would only make one more new sandbox or job. A silent one may still have Emacs.
    const isOutOfReach = mayOwnEmacs && word === "elsewhere" && this.#current === undefined;
    if (word === "gone" || isOutOfReach) {
      const fate = isOutOfReach
        ? "is gone, or out of reach: the command now leads to another sandbox or machine"
        : `is gone; ${
          mayOwnEmacs ? "it may have ended with the command" : "the host may have restarted"
        }`;
      return this.#fail(
        `the Emacs on ${host} ${fate}. M-x recover-session brings back what it auto-saved.`,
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

  #joined(attempt: Attempt, details: string): void {
    const [how, name = "", node = "", server] = printable(details).split(" ");
    if (!/^[\w-]{1,80}$/.test(name)) return this.#turnedDown("failed", NONSENSE);
    const { shell, shell: { run } } = attempt;
    const isFirst = this.#holder === undefined;
    this.#dropCurrent();
    [this.#current, this.#attempt] = [attempt, undefined];
    this.#holder = { name, node, server: run.blocksNext?.(shell) ? server : undefined };
    this.#isInOwnSandbox = shell.notes.has("sandbox");
    this.line.resume(shell);
    this.#beat.set(BEAT_MS);
    this.#arrived(!isFirst ? "resume" : how === "take" || how === "seize" ? "take" : "start");
    this.#released = run.joined?.(this.loop, shell, this.listener.remark);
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
    this.#released?.();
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
    try {
      this.#open(startShell(this.target.transport, this.target.privateFolder));
    } catch (error) {
      this.#attemptFailed({ reason: messageOf(error), kind: "unreached" });
    }
  }

  #attemptFailed(failure: Failure): void {
    this.#stopTrying();
    if (failure.kind === "stale") return this.#tryAgain();
    if (this.#holder === undefined) return this.#fail(failure.reason);
    this.#current?.shell.pause(0);
    this.#retries.failed(failure.kind);
    this.listener.away(failure);
  }

  #stopTrying(): void {
    this.#attempt?.close();
    this.#attempt = undefined;
    this.#retries.cancel();
    this.#question.cancel();
  }

  /** Emacs has ended, or a window on the machine that the holder names has asked for it by name. */
  #dismissed(text: string): void {
    const [, machine] = /^taken (.*)$/s.exec(text) ?? [];
    if (machine === undefined || this.#outcome) return this.#finish(exitIn(text));
    const name = printable(machine).slice(0, 64);
    this.#whyTaken = `another window has taken up the Emacs on ${this.target.transport.host}.` +
      (name && ` That window is on ${name}.`);
    this.#finish({ status: 1 });
  }

  /** The holder ends when it hears that we have its last packet, and the command ends with it. */
  #finish(exit: Exit): void {
    if (this.#outcome) return;
    this.#outcome = exit;
    if (this.#current === undefined || this.#isAway) return this.#end(exit);
    this.#beat.cancel();
    this.line.confirm();
    this.#current.shell.finish();
    this.loop.after(FINISH_WITHIN_MS, () => this.#end(exit));
  }

  #fail(reason: string): void {
    const lost = this.line.awaits(TO_HOST.terminal)
      ? " What you typed last may not have arrived."
      : "";
    this.#end({ status: 1 }, reason + lost);
  }

  #end(exit: Exit, failure = this.#whyTaken): void {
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
