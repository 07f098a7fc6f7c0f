import { UserError } from "../base/errors.ts";
import { newToken } from "../base/token.ts";
import { SystemError } from "../posix/libc.ts";
import type { EventLoop } from "../posix/loop.ts";
import { Child, type Exit, spawn } from "../posix/process.ts";
import { openPty, Pty, type PtyEnds } from "../posix/pty.ts";
import { endingSignal } from "../posix/signals.ts";
import { peerPid } from "../posix/socket.ts";
import type { Backend, BackendListener, LinkSocket, StartedEmacs } from "./backend.ts";
import type { Launch } from "./launch.ts";
import type { Wire } from "./link.ts";

const AUTO_SAVE_WITHIN_MS = 8000;
/** Emacs says that a frame is going before it has let go of the terminal. */
const LINGER_MS = 500;

interface Grid {
  readonly columns: number;
  readonly rows: number;
}

/** Runs Emacs, or the client of its daemon, on a terminal of this machine. */
export function startLocally(
  { command, environment }: Launch,
  token: string,
  first: Grid,
): StartedEmacs {
  const ends = openPty(first.columns, first.rows);
  let pid: number;
  try {
    // C-g, a resize and input reach Emacs as signals.
    const unblocked = ["SIGINT", "SIGWINCH", "SIGIO", endingSignal()] as const;
    pid = spawn(command, { environment, descriptors: [ends.path, 0, 0], unblocked });
  } catch (error) {
    throw error instanceof SystemError ? new UserError(`cannot run ${error.message}`) : error;
  }
  return ({ loop, socket, listener }) =>
    new LocalEmacs(loop, socket, pid).serve(ends, token, listener, true);
}

/** The process, and the terminals that it has frames on. */
class LocalEmacs {
  readonly #child: Child;
  /** Those that a window shows, the oldest first. */
  readonly #terminals = new Map<Pty, BackendListener>();
  #emacsPid: number | undefined;
  #isHungUp = false;

  constructor(
    private readonly loop: EventLoop,
    private readonly socket: LinkSocket,
    pid: number,
  ) {
    this.#child = new Child(pid, (exit) => this.#ended(exit));
  }

  /** The first terminal is the one that controls the process. */
  serve(
    ends: PtyEnds,
    token: string,
    listener: BackendListener,
    isFirst = false,
  ): Backend {
    const [{ loop, socket }, child, terminals] = [this, this.#child, this.#terminals];
    const pty: Pty = new Pty(loop, ends, (bytes) => terminals.get(pty)?.output(bytes));
    let wasResized = false;
    let link: Wire | undefined;
    terminals.set(pty, listener);
    socket.expect(token, (wire, version) => {
      link = wire;
      this.#emacsPid = wire.fd === undefined ? undefined : peerPid(wire.fd);
      // Emacs may have missed a resize that came before it was listening for them.
      if (wasResized) child.kill("SIGWINCH");
      return listener.linked(wire, version);
    });
    return {
      isHere: true,
      offer: (deliver) => (deliver(), true),
      write: (bytes) => pty.write(bytes),
      interrupt: (byte) => pty.interrupt(byte),
      resize: (columns, rows) => {
        wasResized = true;
        pty.resize(columns, rows);
      },
      signal: (signal) => {
        // SIGUSR2 goes to Emacs alone. It would end a script that the user runs Emacs through.
        if (signal === "SIGUSR2") child.killMember(this.#emacsPid, signal);
        else child.kill(signal);
      },
      readsLines: () => pty.readsLines,
      drain: () => void pty.channel.drain(),
      hangUp: () => this.#hangUp(),
      openTerminal: ({ columns, rows }, opened) => {
        const [ends, token] = [openPty(columns, rows), newToken()];
        const emacs: StartedEmacs = ({ listener }) => this.serve(ends, token, listener);
        opened({ device: ends.path, token, emacs });
      },
      close: () => {
        terminals.delete(pty);
        socket.forget(token);
        link?.close();
        // Closing the first would hang up on the process.
        if (!isFirst) loop.after(LINGER_MS, () => pty.channel.close());
      },
    };
  }

  /** The terminals stay open: closing one sends a second signal, which would cut the auto-save short. */
  #hangUp(): void {
    if (this.#isHungUp) return;
    this.#isHungUp = true;
    this.#child.kill(endingSignal());
    this.#child.kill("SIGCONT");
    this.loop.after(AUTO_SAVE_WITHIN_MS, () => this.#child.kill("SIGKILL"));
  }

  /** One window stays to say how it ended. */
  #ended(exit: Exit): void {
    const [[pty, oldest], ...others] = this.#terminals;
    for (const [, listener] of others) listener.ended({ status: 0 });
    pty.drainAll();
    oldest.ended(exit);
  }
}
