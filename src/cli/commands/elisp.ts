import { asset } from "../../base/assets.ts";
import { UserError } from "../../base/errors.ts";
import { requireProgram } from "../../emacs/launch.ts";
import { runToEnd } from "../../posix/process.ts";
import { loadConfig } from "../../config/files/load-config.ts";
import type { Invocation } from "../parse.ts";

export async function installLisp({ flags, switches }: Invocation): Promise<void> {
  if (switches.has("--path")) return console.log(asset("elisp"));
  const [emacs] = (await loadConfig(flags)).config.emacs.command;
  const { succeeded, output } = runToEnd([
    requireProgram(emacs),
    "--batch",
    "--no-site-file",
    "-l",
    asset("elisp/boot/install.el"),
  ]);
  const folder = /^installed (.+)$/m.exec(output)?.[1];
  if (!succeeded || folder === undefined) {
    throw new UserError(`Emacs could not install the package: ${output.split("\n").at(-1)}`);
  }
  console.log(folder);
  console.error(
    "The package is installed there. From the next start of Emacs, M-x ebuttons opens the panel.",
  );
}
