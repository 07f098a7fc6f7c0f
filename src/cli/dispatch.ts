import { runPanel } from "../app/run-panel.ts";
import { VERSION } from "../base/version.ts";
import { ask, findInstance } from "../ctl/client.ts";
import { obeyEndingSignals } from "../posix/signals.ts";
import { check } from "./commands/check.ts";
import { doctor } from "./commands/doctor.ts";
import { installLisp } from "./commands/elisp.ts";
import { importResources } from "./commands/import.ts";
import { init } from "./commands/init.ts";
import { listSessions } from "./commands/list-sessions.ts";
import { listPlugins } from "./commands/plugins.ts";
import { trustProject } from "./commands/trust.ts";
import { completions } from "./completions.ts";
import { helpText } from "./help.ts";
import type { Invocation } from "./parse.ts";

/** Runs any command that does not open the editor, and returns the exit status. */
export async function dispatch(invocation: Invocation): Promise<number | void> {
  const { command, operands, switches, flags } = invocation;
  if (switches.has("--help")) return console.log(helpText());
  if (switches.has("--version")) return console.log(`ebuttons ${VERSION}`);
  // These commands run an event loop, which handles signals itself.
  switch (command) {
    case "panel": {
      const attachment = switches.has("--stdio")
        ? "stdio"
        : switches.has("--subprocess")
        ? "subprocess"
        : "server";
      return runPanel(flags, attachment, operands);
    }
    case "check":
      return check(invocation);
    case "plugins":
      return listPlugins(invocation);
    case "doctor":
      return doctor(invocation);
  }
  obeyEndingSignals();
  switch (command) {
    case "edit":
      return listSessions(invocation);
    case "ctl": {
      const [verb, ...rest] = operands;
      const output = await ask(findInstance(flags.socket, flags.display), { verb, operands: rest });
      return output === "" ? undefined : console.log(output);
    }
    case "completions":
      return console.log(completions(operands[0]));
    case "init":
      return init(invocation);
    case "import":
      return importResources(invocation);
    case "trust":
      return trustProject();
    case "elisp":
      return installLisp(invocation);
  }
}
