import { causeOf, UserError } from "../../base/errors.ts";
import { attempt } from "../../base/files.ts";
import { userConfigPath } from "../../config/files/load-config.ts";
import { STARTER, writeCompanions } from "../../config/files/starter.ts";
import type { Invocation } from "../parse.ts";

export function init({ flags }: Invocation): void {
  const path = userConfigPath(flags);
  writeCompanions(path);
  if (attempt(() => Deno.lstatSync(path))) {
    throw new UserError(
      `${path} exists already, and is left as it is; ebuttons.d.ts and the schema beside it are renewed`,
    );
  }
  try {
    Deno.writeTextFileSync(path, STARTER, { createNew: true });
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
  console.log(`Wrote ${path}\nA running ebuttons follows it each time you save.`);
}
