import { runEditor } from "../app/run-editor.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { renameUnspellableFolders } from "../posix/own-folders.ts";
import { parseCommandLine, visitsAmong } from "./parse.ts";

/** Runs the command line. Only what it takes to start Emacs is loaded up front. */
export async function run(words: readonly string[]): Promise<void> {
  try {
    renameUnspellableFolders();
    const invocation = parseCommandLine(words);
    const { command, destination, flags, operands, switches } = invocation;
    const isEditor = command === "edit" &&
      !["--help", "--version", "--list-sessions"].some((name) => switches.has(name));
    const remote = destination &&
      { destination, session: flags.session, visits: visitsAmong(operands) };
    if (isEditor) {
      return await runEditor(flags, operands, switches.has("--client"), remote);
    }
    Deno.exit(await (await import("./dispatch.ts")).dispatch(invocation) ?? 0);
  } catch (error) {
    if (Deno.env.has("EBUTTONS_DEBUG")) console.error(error);
    console.error(`ebuttons: ${messageOf(error)}`);
    Deno.exit(error instanceof UserError ? error.status : 1);
  }
}
