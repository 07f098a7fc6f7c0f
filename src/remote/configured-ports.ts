import { fromUtf8 } from "../base/bytes.ts";
import type { Launch } from "../emacs/launch.ts";
import { Channel, stopBlocking } from "../posix/channel.ts";
import type { EventLoop } from "../posix/loop.ts";
import { Child, closeDescriptor, pipe, spawn } from "../posix/process.ts";
import { linesOf } from "./printable.ts";

/**
 * Opens the ports that the user's ssh configuration forwards, on a new connection that was made
 * without them. It needs no second login. Returns a way to stop trying.
 */
export function openConfiguredPorts(
  loop: EventLoop,
  { command, environment }: Launch,
  failed: (reason: string) => void,
): () => void {
  const { reader, writer } = pipe();
  const descriptors = ["/dev/null", "/dev/null", writer];
  const pid = spawn(command, { environment, descriptors, unblocked: ["SIGTERM"] });
  closeDescriptor(writer);
  stopBlocking(reader);
  let said = "";
  const complaints = new Channel(loop, reader, { data: (bytes) => said += fromUtf8(bytes) });
  const child = new Child(pid, ({ status }) => {
    complaints.drain();
    complaints.close();
    if (status === 1) failed(linesOf(said)[0] ?? "");
  });
  return () => child.kill("SIGTERM");
}
