import { fromUtf8 } from "../../src/base/bytes.ts";

export const ROOT = decodeURIComponent(new URL("../..", import.meta.url).pathname).replace(
  /\/$/,
  "",
);

export interface Ran {
  readonly succeeded: boolean;
  readonly stdout: Uint8Array;
  readonly text: string;
}

export function tryRun([program, ...args]: readonly string[], cwd = ROOT): Ran {
  const env = { NO_COLOR: "1" };
  const { success, stdout, stderr } = new Deno.Command(program, { args, cwd, env }).outputSync();
  return {
    succeeded: success,
    stdout,
    get text(): string {
      return fromUtf8(stdout) + fromUtf8(stderr);
    },
  };
}

/** Ends the task with the program's output if it fails. */
export function run(command: readonly string[], cwd = ROOT): Ran {
  const ran = tryRun(command, cwd);
  if (ran.succeeded) return ran;
  console.error(`${command.join(" ")} failed:\n${ran.text}`);
  Deno.exit(1);
}
