import { asset } from "../base/assets.ts";
import type { Settings } from "../config/settings.ts";
import { TERMINAL_NAMES, terminfoFiles } from "../emacs/launch.ts";
import { askHost } from "./ask-host.ts";
import { printable } from "./printable.ts";
import { examiningScript } from "./script.ts";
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
  const lines = await askHost(
    transport,
    (marker) => trialFiles() + examiningScript(marker, remote),
  );
  const told = new Map(lines.map(([word, rest]) => [word, printable(rest)]));
  return {
    files: told.get("files"),
    version: told.get("version"),
    remark: told.get("note"),
    trial: told.get("tried"),
    failure: told.get("failed"),
  };
}
