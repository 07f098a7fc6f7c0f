import { complain } from "../base/errors.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";
import type { Backend } from "../emacs/backend.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { Exit } from "../posix/process.ts";
import { type Signal, signalName, SIGNALS } from "../posix/signals.ts";
import type { Screen } from "../terminal/screen.ts";
import type { Action } from "./action.ts";
import type { Dialog, Dialogs } from "./dialogs.ts";

const ANSWER_WITHIN_MS = 2500;
const SHOW_FAILURE_MS = 3000;
const END_EMACS = "End Emacs";

export interface LifeContext {
  readonly scheduler: Scheduler;
  readonly backend: Backend;
  readonly screen: Screen;
  readonly dialogs: Dialogs;
  /** Without it, we cannot tell that Emacs has taken up a command. */
  readonly link?: EmacsLink;
  run(action: Action): void;
  exit(status: number): void;
}

/** The ways in which Emacs comes to an end, none of which may lose the user's text. */
export class EditorLife {
  /** Set once our Lisp has connected; before that, an end is a failure to start. */
  #hasStarted = false;
  #ourStatus: number | undefined;
  #isEnding = false;
  #askedToQuitAt = -Infinity;
  #notice: Dialog | undefined;
  readonly #silence: Alarm;

  constructor(private readonly context: LifeContext) {
    this.#silence = new Alarm(context.scheduler, () => this.#offerToEnd());
    context.link?.on("connected", () => this.#hasStarted = true);
  }

  /** The window's close button. */
  askToQuit(): void {
    const { link, run } = this.context;
    const isRepeat = performance.now() - this.#askedToQuitAt < 2 * ANSWER_WITHIN_MS;
    this.#askedToQuitAt = performance.now();
    if (this.#silence.pending || this.#notice || (!link && isRepeat)) return this.#offerToEnd();
    const began = (): void => {
      this.#silence.cancel();
      this.#closeNotice();
    };
    if (link) this.#silence.set(ANSWER_WITHIN_MS);
    run({
      type: "emacs",
      command: { label: "Quit", command: "save-buffers-kill-terminal" },
      began,
    });
  }

  signalled(signal: Signal): void {
    this.#ourStatus ??= 128 + SIGNALS[signal];
    this.#hangUp();
  }

  ended({ status, signal }: Exit): void {
    const { screen, dialogs, scheduler, exit } = this.context;
    if (this.#isEnding) return exit(this.#ourStatus ?? status);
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
    if (failure !== undefined) complain(`ebuttons: ${failure}`);
    if (failure === undefined || Deno.stderr.isTerminal()) return exit(status);
    // Started from a menu, the user would never see standard error.
    dialogs.notice(
      `${failure}\n${signal ? "" : said.slice(-600)}`.trim(),
      ["OK"],
      () => exit(status),
    );
    scheduler.after(SHOW_FAILURE_MS, () => exit(status));
  }

  #offerToEnd(): void {
    this.#silence.cancel();
    const text =
      "Emacs is not answering. C-g may interrupt it. If you end it, it auto-saves what it can; M-x recover-session brings that back.";
    // It leaves the keyboard with Emacs, or the advice about C-g would not work.
    this.#notice ??= this.context.dialogs.notice(text, ["Wait", END_EMACS], (answer) => {
      this.#notice = undefined;
      if (answer === END_EMACS) this.#hangUp();
    }, false);
  }

  #closeNotice(): void {
    if (this.#notice) this.context.dialogs.close(this.#notice);
    this.#notice = undefined;
  }

  #hangUp(): void {
    if (!this.#isEnding) this.context.backend.hangUp();
    this.#isEnding = true;
  }
}
