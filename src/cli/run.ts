import { messageOf, UserError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { obeyEndingSignals } from "../posix/signals.ts";
import { GUEST_COMMAND } from "../plugins/protocol.ts";
import { type Invocation, parseCommandLine } from "./parse.ts";

/** Runs the command line. Each command is loaded only if it is the one asked for. */
export async function run(words: readonly string[]): Promise<void> {
  try {
    if (words[0] === GUEST_COMMAND) {
      await (await import("../plugins/guest/main.ts")).runGuest(words[1], Number(words[2]));
    }
    Deno.exit(await dispatch(parseCommandLine(words)) ?? 0);
  } catch (error) {
    if (Deno.env.has("EBUTTONS_DEBUG")) console.error(error);
    console.error(`ebuttons: ${messageOf(error)}`);
    Deno.exit(error instanceof UserError ? error.status : 1);
  }
}

async function dispatch(invocation: Invocation): Promise<number | void> {
  const { command, operands, switches, flags } = invocation;
  if (switches.has("--help")) return console.log((await import("./help.ts")).helpText());
  if (switches.has("--version")) return console.log(`ebuttons ${VERSION}`);
  switch (command) {
    case "edit":
      return (await import("../app/run-editor.ts")).runEditor(
        flags,
        operands,
        switches.has("--client"),
      );
    case "panel": {
      const attachment = switches.has("--stdio")
        ? "stdio"
        : switches.has("--subprocess")
        ? "subprocess"
        : "server";
      return (await import("../app/panel-window.ts")).runPanel(flags, attachment, operands);
    }
    case "check":
      return (await import("./commands/check.ts")).check(invocation);
    case "plugins":
      return (await import("./commands/plugins.ts")).listPlugins(invocation);
    case "doctor":
      return (await import("./commands/doctor.ts")).doctor(invocation);
  }
  obeyEndingSignals();
  switch (command) {
    case "ctl": {
      const { ask, findInstance } = await import("../control/client.ts");
      const output = await ask(findInstance(flags.socket, flags.display), {
        verb: operands[0],
        operands: operands.slice(1),
      });
      return output === "" ? undefined : console.log(output);
    }
    case "completions":
      return console.log((await import("./completions.ts")).completions(operands[0]));
    case "init":
      return (await import("./commands/init.ts")).init(invocation);
    case "import":
      return (await import("./commands/import.ts")).importResources(invocation);
    case "trust":
      return (await import("./commands/trust.ts")).trustProject();
    case "elisp":
      return (await import("./commands/elisp.ts")).installLisp(invocation);
  }
}
