// The work of scripts/install.

import { messageOf } from "../../src/base/errors.ts";
import { findProgram, remove } from "../../src/base/files.ts";
import { home, resolve } from "../../src/base/paths.ts";
import { installedFiles, OWN_FOLDERS, writeInstallation } from "./installed-files.ts";

const words = Deno.args.flatMap((word) =>
  word.startsWith("--prefix=") ? ["--prefix", word.slice(9)] : [word]
);
const given = words.includes("--prefix")
  ? words.splice(words.indexOf("--prefix"), 2)[1]
  : `${home()}/.local`;
if (!given || words.some((word) => word !== "--uninstall")) {
  console.error("usage: scripts/install [--prefix DIR] [--uninstall]");
  Deno.exit(2);
}
const prefix = resolve(Deno.env.get("INIT_CWD") ?? Deno.cwd(), given);
const program = `${prefix}/bin/ebuttons`;
const files = installedFiles(program);

if (words.includes("--uninstall")) {
  for (const path of [...files.keys(), ...OWN_FOLDERS]) remove(`${prefix}/${path}`);
  console.log(
    `Removed ebuttons from ${prefix}. Your configuration, and ~/.cache/ebuttons, are left.`,
  );
} else {
  try {
    writeInstallation(prefix, files);
  } catch (error) {
    console.error(`${messageOf(error)}\nChoose another folder with --prefix.`);
    Deno.exit(1);
  }
  console.log(`Installed ${program}`);
  if (findProgram("ebuttons") !== program) {
    console.log(`Put ${prefix}/bin on your PATH to run it by name.`);
  }
  console.log(
    "`ebuttons doctor` checks the set-up, and `ebuttons elisp` gives your Emacs M-x ebuttons.",
  );
}
