import { asset } from "../base/assets.ts";
import { fromUtf8 } from "../base/bytes.ts";
import { rawBytes } from "../base/raw-text.ts";
import type { Settings } from "../config/settings.ts";
import { TERMINAL_NAMES, terminfoFiles } from "../emacs/launch.ts";
import { interruptibly } from "../posix/signals.ts";
import { printable } from "./printable.ts";
import { examiningScript, randomName } from "./script.ts";
import type { Transport } from "./transport.ts";

export interface HostFindings {
  /** Where our files would be kept. */
  readonly files?: string;
  /** The first line that its Emacs prints for --version. */
  readonly version?: string;
  /** What went wrong with the login shell. */
  readonly remark?: string;
  /** What host/trial.el printed. */
  readonly trial?: string;
  /** What stopped the examination, and how to mend it. */
  readonly failure?: string;
}

/** Defines `put_trial_files` for examine.sh, since the host may not have our files yet. */
function trialFiles(): string {
  const terminal = terminfoFiles(TERMINAL_NAMES.dark).map((file) => `terminfo/${file}`);
  const steps = ["host/trial.el", ...terminal].map((name) => {
    const octal = Array.from(Deno.readFileSync(asset(name)), (byte) => `\\${byte.toString(8)}`);
    return `put_for_trial ${name} '${octal.join("")}'`;
  });
  return `put_trial_files() {\n${steps.join(" &&\n")}\n}\n`;
}

/** Throws if the host cannot be reached. The command puts its questions to the user's own terminal. */
export async function examineHost(
  transport: Transport,
  remote: Settings["remote"],
): Promise<HostFindings> {
  const { command: [program, ...args], environment } = transport.prepare();
  const marker = randomName();
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const command = new Deno.Command(program, {
    args,
    env: environment,
    clearEnv: true,
    ...pipes,
  });
  const child = interruptibly(() => command.spawn());
  const script = new Blob([rawBytes(trialFiles() + examiningScript(marker, remote))]);
  // It may fail before it has read any.
  const sent = script.stream().pipeTo(child.stdin).catch(() => {});
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), sent]);
  const lines = fromUtf8(stdout).matchAll(new RegExp(`^${marker} (\\w+)(.*)`, "gm"));
  const told = new Map(Array.from(lines, ([, word, rest]) => [word, printable(rest)]));
  if (!told.has("reached")) {
    const printed = fromUtf8(stderr).trim() || fromUtf8(stdout);
    throw new Error(transport.explain({ status: code, printed }).reason);
  }
  return {
    files: told.get("files"),
    version: told.get("version"),
    remark: told.get("note"),
    trial: told.get("tried"),
    failure: told.get("failed"),
  };
}
