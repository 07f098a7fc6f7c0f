import type { Settings } from "../config/settings.ts";
import { sshTransport } from "./ssh.ts";
import type { Transport } from "./transport.ts";
import { viaTransport } from "./via.ts";

/** Where the command line says that Emacs is to run. */
export type Destination = { readonly ssh: string } | { readonly via: readonly string[] };

export const transportTo = (destination: Destination, { ssh }: Settings["remote"]): Transport =>
  "ssh" in destination ? sshTransport(ssh, destination.ssh) : viaTransport(destination.via);
