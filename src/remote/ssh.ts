// How the user's ssh is run, and what its complaints mean. scripts/run-ssh.sh chooses its options.

import { asset } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { findProgram } from "../base/files.ts";
import type { Launch } from "../emacs/launch.ts";
import { inherited } from "../posix/inherited.ts";
import { openConfiguredPorts } from "./configured-ports.ts";
import { linesOf } from "./printable.ts";
import type { Occasion, Run, Transport } from "./transport.ts";

/** Trying again after one of these could get the user locked out. */
const REFUSAL =
  /Permission denied \(|Too many authentication|Authentication failed|Host key|administratively prohibited/i;
/** ssh ends with these after a jump host or the server has given the real reason. */
const AFTERMATH =
  /^(kex_exchange_identification|ssh_exchange_identification|Connection (closed|reset) by|Disconnected from|stdio forwarding failed)/;

interface SshTarget {
  /** The program, and the arguments that go before the host. */
  readonly ssh: readonly string[];
  readonly host: string;
}

interface SshRun {
  /** Starts the lines in which the script reports. Without it, there are none. */
  readonly marker?: string;
  /** Given for a connection that is to be ours alone: where ssh may make its control socket. */
  readonly control?: string;
}

function sshLaunch(job: "connect" | "forward", target: SshTarget, run: SshRun): Launch {
  const { ssh, ssh: [program], host } = target;
  if (findProgram(program) === undefined) {
    throw new UserError(
      `cannot find the program "${program}". Install it (Debian: openssh-client), or set ssh under [remote] in ebuttons.toml.`,
    );
  }
  return {
    command: ["/bin/sh", asset("run-ssh.sh"), job, ...ssh],
    environment: {
      ...inherited().environment,
      EBUTTONS_SSH_HOST: host,
      EBUTTONS_SSH_MARKER: run.marker ?? "",
      EBUTTONS_SSH_SHARING: run.control === undefined ? "on" : "off",
      EBUTTONS_SSH_CONTROL: run.control?.replaceAll("%", "%%") ?? "",
    },
  };
}

/** Only the first run may use a connection that ssh shares, since a break may have killed that. */
function prepare(target: SshTarget, { marker, retryFolder }: Partial<Occasion> = {}): Run {
  const control = retryFolder && `${retryFolder}/ssh-${marker}`;
  return {
    ...sshLaunch("connect", target, { marker, control }),
    // The process group also has the proxy of any connection that ssh keeps for others.
    sharesGroup: ({ notes }) => notes.has("kept"),
    blocksNext: ({ notes }) =>
      notes.has("remote-ports") && !notes.has("shared") && !notes.has("kept"),
    joined: (loop, { notes, printed }, remark) => {
      const ports = linesOf(printed).find((line) => /port forwarding|listen to port/.test(line));
      if (ports) remark(`ssh: ${ports}`);
      if (control === undefined || !notes.has("ports-wait")) return () => {};
      return openConfiguredPorts(
        loop,
        sshLaunch("forward", target, { control }),
        (reason) => remark(`A port that ssh forwards for ${target.host} is closed: ${reason}`),
      );
    },
  };
}

export const sshTransport = (ssh: readonly string[], host: string): Transport => ({
  host,
  option: ["--ssh", host],
  mayOwnEmacs: false,
  prepare: (occasion) => prepare({ ssh, host }, occasion),
  explain: ({ status, printed }) => ({
    reason: whySshFailed(host, status, printed),
    isRefusal: wasRefused(status, printed),
  }),
});

/** Whether ssh, which has ended with this status, was turned away by a host that it did reach. */
export const wasRefused = (status: number, printed: string): boolean =>
  status === 255 && REFUSAL.test(printed);

/** Why ssh ended before the host had answered, given its status and what it printed. */
export function whySshFailed(host: string, status: number, printed: string): string {
  const lines = linesOf(printed);
  const cause = lines.findLast((line) => /^Host key for .* has changed/.test(line)) ??
    lines.findLast((line) => REFUSAL.test(line)) ??
    lines.findLast((line) => !AFTERMATH.test(line)) ?? lines.at(-1);
  const said = cause?.replace(/^ssh: /, "");
  if (status === 255) return `cannot connect to ${host}: ${said ?? "ssh has failed"}`;
  return `the login to ${host} ended with status ${status}${said ? `: ${said}` : ""}`;
}
