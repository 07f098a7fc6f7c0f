import { UserError } from "../base/errors.ts";
import { findProgram } from "../base/files.ts";

const LONGEST_REASON = 400;

/**
 * The command is no more than `sh`, which any login shell can run. There is no terminal there and
 * nothing is forwarded, so no server has a reason to refuse.
 */
export function sshCommand(
  ssh: readonly string[],
  host: string,
  options: readonly string[] = [],
): string[] {
  if (findProgram(ssh[0]) === undefined) {
    throw new UserError(
      `cannot find the program "${
        ssh[0]
      }". Install it (Debian: openssh-client), or set ssh under [remote] in ebuttons.toml.`,
    );
  }
  return [...ssh, "-T", "-o", "RemoteCommand=none", ...options, host, "sh"];
}

/** Text from the host, made safe to print on the user's terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{C}+/gu, " ").trim().slice(0, LONGEST_REASON);

/** Why ssh ended before the host had answered, given its status and what it printed. */
export function whySshFailed(host: string, status: number, printed: string): string {
  const lines = printed.split("\n").map(printable).filter(Boolean);
  const cause = lines.findLast((line) => /^Host key for .* has changed/.test(line)) ?? lines.at(-1);
  const said = cause?.replace(/^ssh: /, "");
  if (status === 255) return `cannot connect to ${host}: ${said ?? "ssh has failed"}`;
  return `the login to ${host} ended with status ${status}${said ? `: ${said}` : ""}`;
}
