import { UserError } from "../base/errors.ts";
import { SystemError } from "../posix/libc.ts";
import { Child, spawn } from "../posix/process.ts";
import { openPty, Pty } from "../posix/pty.ts";
import { endingSignal } from "../posix/signals.ts";
import { peerPid } from "../posix/socket.ts";
import type { StartedEmacs } from "./backend.ts";
import type { Launch } from "./launch.ts";

const AUTO_SAVE_WITHIN_MS = 8000;

/** Runs Emacs, or the client of its daemon, on a terminal of this machine. */
export function startLocally(
  { command, environment }: Launch,
  token: string,
  first: { readonly columns: number; readonly rows: number },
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
  return (loop, socket, listener) => {
    const pty = new Pty(loop, ends, (bytes) => listener.output(bytes));
    const child = new Child(pid, (exit) => {
      pty.drainAll();
      listener.ended(exit);
    });
    let wasResized = false;
    let emacsPid: number | undefined;
    socket.expect(token, (wire, version) => {
      emacsPid = wire.fd === undefined ? undefined : peerPid(wire.fd);
      // Emacs may have missed a resize that came before it was listening for them.
      if (wasResized) child.kill("SIGWINCH");
      return listener.linked(wire, version);
    });
    return {
      write: (bytes) => pty.channel.write(bytes),
      interrupt: (byte) => pty.interrupt(byte),
      resize: (columns, rows) => {
        wasResized = true;
        pty.resize(columns, rows);
      },
      signal: (signal) => {
        // The user's command may be a script round Emacs, which this one would end.
        if (signal === "SIGUSR2") child.killMember(emacsPid, signal);
        else child.kill(signal);
      },
      readsLines: () => pty.readsLines,
      drain: () => void pty.channel.drain(),
      // A second signal would cut the auto-save short, so the pty stays open.
      hangUp: () => {
        child.kill(endingSignal());
        child.kill("SIGCONT");
        loop.after(AUTO_SAVE_WITHIN_MS, () => child.kill("SIGKILL"));
      },
    };
  };
}
