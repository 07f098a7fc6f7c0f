// How the user's ssh is run, and what its complaints mean. scripts/run-ssh.sh chooses its options.

import { asset } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { findProgram } from "../base/files.ts";
import type { Launch } from "../emacs/launch.ts";
import { inherited } from "../posix/inherited.ts";

const LONGEST_REASON = 400;

/** Trying again after one of these could get the user locked out. */
const REFUSAL =
  /Permission denied \(|Too many authentication|Authentication failed|Host key|administratively prohibited/i;
/** ssh ends with these after a jump host or the server has given the real reason. */
const AFTERMATH =
  /^(kex_exchange_identification|ssh_exchange_identification|Connection (closed|reset) by|Disconnected from|stdio forwarding failed)/;

export interface SshTarget {
  /** The program, and the arguments that go before the host. */
  readonly ssh: readonly string[];
  readonly host: string;
}

export interface SshRun {
  /** Starts the lines in which the script reports. Without it, there are none. */
  readonly marker?: string;
  /** Given for a connection that is to be ours alone: where ssh may make its control socket. */
  readonly control?: string;
}

export function sshLaunch(job: "connect" | "forward", target: SshTarget, run: SshRun = {}): Launch {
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

/** Text from the host, made safe to print on the user's terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{C}+/gu, " ").trim().slice(0, LONGEST_REASON);

export const linesOf = (printed: string): string[] =>
  printed.split("\n").map(printable).filter(Boolean);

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
