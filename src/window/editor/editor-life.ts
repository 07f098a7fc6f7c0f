import { complain } from "../../base/errors.ts";
import { Alarm, type Scheduler } from "../../base/timers.ts";
import type { Backend, RemoteHost } from "../../emacs/backend.ts";
import type { EmacsCommand } from "../../emacs/commands.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Exit } from "../../posix/process.ts";
import { type Signal, signalName, SIGNALS } from "../../posix/signals.ts";
import type { Screen } from "../../terminal/screen.ts";
import type { Action } from "../common/action.ts";
import type { Dialog, Dialogs } from "../common/dialogs.ts";

const ANSWER_WITHIN_MS = 2500;
const FRAME_WITHIN_MS = 20_000;
const SHOW_FAILURE_MS = 3000;
/** An Emacs that has not auto-saved by then is interrupted, and later ended all the same. */
const INTERRUPT_AFTER_MS = 300;
const SAVED_WITHIN_MS = 2000;
/** The bindings keep our own interruption from cutting the save short. */
const AUTO_SAVE = "(let ((debug-on-event nil) (inhibit-quit t)) (do-auto-save t))";
const END_EMACS = "End Emacs";
const LEAVE = "Leave running";
const QUIT = "Quit Emacs";

export interface LifeContext {
  readonly scheduler: Scheduler;
  readonly backend: Backend;
  readonly screen: Screen;
  readonly dialogs: Dialogs;
  /** Without it, we cannot tell that Emacs has taken up a command. */
  readonly link?: EmacsLink;
  /** Whether no other window shows this Emacs. */
  isAlone(): boolean;
  run(action: Action): void;
  /** Has Emacs quit whatever it is doing. */
  forceQuit(): void;
  exit(status: number): void;
}

/** The ways in which Emacs comes to an end, none of which may lose the user's text. */
export class EditorLife {
  /** Set once the init file has run; before that, an end is a failure to start. */
  #hasStarted = false;
  #ourStatus: number | undefined;
  #isEnding = false;
  #askedToQuitAt = -Infinity;
  #notice: Dialog | undefined;
  readonly #silence: Alarm;

  constructor(private readonly context: LifeContext) {
    this.#silence = new Alarm(context.scheduler, () => this.#offerToEnd());
    context.link?.on("started", () => this.#hasStarted = true);
    // The last window waits for the status with which Emacs, or its client, ends.
    context.link?.on("frame-deleted", () => context.isAlone() || context.exit(0));
    const { remote } = context.backend;
    if (remote) context.link?.on("detach", () => this.#leave(remote));
  }

  /** Closes a window that Lisp has asked for, unless it makes a frame there soon. */
  awaitFrame(): void {
    const { scheduler, backend, isAlone, exit } = this.context;
    scheduler.after(FRAME_WITHIN_MS, () => {
      if (this.#hasStarted) return;
      if (!backend.isHere) this.awaitFrame();
      else if (!isAlone()) exit(0);
    });
  }

  /** The window's close button. */
  askToQuit(): void {
    const { backend: { remote, isHere }, isAlone } = this.context;
    if (remote && !remote.wasReached) return this.#leave(remote);
    if (remote && (!isHere || isAlone())) return this.#offerToLeave(remote);
    this.#close(
      isAlone()
        ? { label: "Quit", command: "save-buffers-kill-terminal" }
        : { label: "Close", command: "(delete-frame (ebuttons-child-frames-root nil))" },
    );
  }

  signalled(signal: Signal): void {
    this.#ourStatus ??= 128 + SIGNALS[signal];
    // This machine may be shutting down, which is no reason to end an Emacs on another.
    const { remote } = this.context.backend;
    if (remote) this.#leave(remote);
    else this.#hangUp();
  }

  ended({ status, signal }: Exit, unreached?: string): void {
    const { screen, exit } = this.context;
    if (this.#isEnding) return exit(this.#ourStatus ?? status);
    if (unreached !== undefined) return this.#fail(status, unreached);
    const said = screen.transcript();
    if (status === 0 && said !== "" && !this.#hasStarted) console.log(said);
    else if (status !== 0 && said !== "") complain(said);
    const failure = signal !== undefined
      ? `Emacs has crashed or was killed (${
        signalName(signal)
      }). M-x recover-session brings back what it auto-saved.`
      : status !== 0 && !this.#hasStarted && this.context.link
      ? `Emacs failed to start (status ${status}).`
      : undefined;
    if (failure === undefined) exit(status);
    else this.#fail(status, failure, signal ? "" : said.slice(-600));
  }

  /** Has Emacs run a command that closes the window, and offers to end it if it does not answer. */
  #close(command: EmacsCommand): void {
    const { link, backend: { remote }, run } = this.context;
    // For a host, each try takes a notice too.
    const repeatWithin = (remote ? 8 : 2) * ANSWER_WITHIN_MS;
    const isRepeat = performance.now() - this.#askedToQuitAt < repeatWithin;
    this.#askedToQuitAt = performance.now();
    if (this.#silence.pending || this.#notice || (!link && isRepeat)) return this.#offerToEnd();
    const began = (): void => {
      this.#silence.cancel();
      this.#closeNotice();
    };
    if (link) this.#silence.set(ANSWER_WITHIN_MS);
    run({ type: "emacs", command, began });
  }

  #fail(status: number, failure: string, details = ""): void {
    const { dialogs, scheduler, exit } = this.context;
    complain(`ebuttons: ${failure}`);
    if (Deno.stderr.isTerminal()) return exit(status);
    // Started from a menu, the user would never see standard error.
    dialogs.notice(`${failure}\n${details}`.trim(), ["OK"], () => exit(status));
    scheduler.after(SHOW_FAILURE_MS, () => exit(status));
  }

  /** Without a connection Emacs cannot be quit, nor one of its frames deleted. */
  #offerToLeave(remote: RemoteHost): void {
    const { backend, dialogs, isAlone } = this.context;
    const [question, buttons] = backend.isHere
      ? ["Do you want to leave Emacs running, or to quit it?", [LEAVE, QUIT, "Cancel"]]
      : [
        `There is no connection to ${remote.name}, so ${
          isAlone() ? "Emacs cannot be quit now" : "its windows can only be closed all together"
        }.`,
        [LEAVE, "Cancel"],
      ];
    this.#closeNotice();
    this.#notice = dialogs.notice(
      `${question}\nIf you leave, ${remote.ifLeft}`,
      buttons,
      (answer) => {
        this.#notice = undefined;
        if (answer === LEAVE) this.#leave(remote);
        else if (answer === QUIT && !backend.isHere) this.#offerToLeave(remote);
        // In a daemon's frame, `save-buffers-kill-terminal` would quit only the client.
        else if (answer === QUIT) {
          this.#close({
            label: "Quit",
            command: "save-buffers-kill-emacs",
          });
        }
      },
    );
  }

  #leave(remote: RemoteHost): void {
    this.#isEnding = true;
    remote.leave();
  }

  #offerToEnd(): void {
    this.#silence.cancel();
    const text =
      "Emacs is not answering. C-g may interrupt it. If you end it, it auto-saves what it can; M-x recover-session brings that back.";
    // The notice leaves the keyboard with Emacs, so that C-g still gets there.
    this.#notice ??= this.context.dialogs.notice(text, ["Wait", END_EMACS], (answer) => {
      this.#notice = undefined;
      if (answer === END_EMACS) this.#hangUp();
    }, false);
  }

  #closeNotice(): void {
    if (this.#notice) this.context.dialogs.close(this.#notice);
    this.#notice = undefined;
  }

  /** Emacs is asked to auto-save before the signal, on which it crashes if it is collecting garbage. */
  #hangUp(): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    const { scheduler, backend, link, forceQuit } = this.context;
    if (!link?.connected || !this.#hasStarted) return backend.hangUp();
    const interruption = scheduler.after(INTERRUPT_AFTER_MS, forceQuit);
    const deadline = new Alarm(scheduler, () => backend.hangUp());
    deadline.set(SAVED_WITHIN_MS);
    link.request({ type: "eval", source: AUTO_SAVE }, () => {
      interruption.cancel();
      if (deadline.pending) deadline.set(0);
    });
  }
}
