import { utf8 } from "../../base/bytes.ts";
import type { Scheduler } from "../../base/timers.ts";
import type { AttachedEmacs } from "../../emacs/attached-emacs.ts";
import type { InputEvent } from "../../emacs/event-stream.ts";
import { QUIT } from "../../input/keys.ts";
import { EmergencyEscape } from "../../terminal/emergency.ts";

/** A second signal sooner than this could interrupt our Lisp while it reads of the first. */
const FORCE_EVERY_MS = 500;

export interface QuittingListener {
  /** Those of all the windows of this Emacs. */
  siblings(): readonly Quitting[];
  send(event: InputEvent): void;
  /** The terminal's output, without the questions that repeated quits make Emacs ask. */
  output(bytes: Uint8Array): void;
}

/** Makes C-g work as in graphical Emacs. elisp/ebuttons-quit.el is the other half. */
export class Quitting {
  /** The terminal's output has to pass through this. */
  readonly escape: EmergencyEscape;
  #lastQuit = 0;
  #forcedAt = 0;
  /** That of the window in which C-g was last typed. */
  #quitter: Quitting = this;

  constructor(
    scheduler: Scheduler,
    private readonly emacs: AttachedEmacs,
    private readonly listener: QuittingListener,
  ) {
    this.escape = new EmergencyEscape(scheduler, {
      output: listener.output,
      decline: () => emacs.backend.write(utf8("n\n")),
      resumed: (times) => {
        const isDue = times === 2 || performance.now() - this.#forcedAt >= FORCE_EVERY_MS;
        if (times < 2 || !isDue) return;
        this.#forcedAt = performance.now();
        this.#quitter.force();
      },
    });
    emacs.link?.on("ready", ({ taken }) => taken >= this.#lastQuit && this.escape.rest());
  }

  /** Only the terminal's driver can interrupt a busy Emacs, so C-g also goes as its own byte. */
  quit(): void {
    const { backend, stream } = this.emacs;
    // An Emacs at rest reads the byte as a key only if our message has not just woken it. A busy
    // one needs the message first, so that it knows which waiting events to drop.
    const isAtRest = stream?.isCaughtUp ?? true;
    if (isAtRest) backend.interrupt(QUIT);
    if (stream) {
      this.listener.send({ type: "quit", forced: false });
      this.#lastQuit = stream.last;
      // Emacs asks its questions on the first terminal, whichever had the C-g.
      for (const sibling of this.listener.siblings()) {
        sibling.#quitter = this;
        sibling.escape.watch();
      }
    }
    if (!isAtRest) backend.interrupt(QUIT);
  }

  /** The third C-g of graphical Emacs, which overrides `inhibit-quit`. */
  force(): void {
    this.emacs.backend.signal("SIGUSR2");
    this.listener.send({ type: "quit", forced: true });
  }
}
