import { asset } from "../../base/assets.ts";
import { causeOf, UserError } from "../../base/errors.ts";
import { attempt, exists, writeWhole } from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import { BUILT_IN_TEXT } from "../../config/built-in.ts";
import { jsonSchema } from "../../config/layer.ts";
import { userConfigPath } from "../../config/files/load-config.ts";
import type { Invocation } from "../parse.ts";

const TSCONFIG = `{
  "compilerOptions": { "target": "esnext", "module": "preserve", "strict": true, "noEmit": true, "allowImportingTsExtensions": true }
}
`;

export function init({ flags }: Invocation): void {
  const path = userConfigPath(flags);
  const folder = dirname(path);
  // These two describe this release and hold nothing of the user's, so they are always renewed.
  // The declarations are ambient, so that an editor finds them without an import map.
  const types = Deno.readTextFileSync(asset("plugins/ebuttons.d.ts"));
  writeWhole(
    `${folder}/ebuttons.d.ts`,
    `declare module "ebuttons" {\n${types.replace(/^(?=.)/gm, "  ")}}\n`,
  );
  writeWhole(`${folder}/ebuttons.schema.json`, `${JSON.stringify(jsonSchema(), null, 2)}\n`);
  // Editors need a tsconfig.json to find the types. With --config the folder may be a project's.
  if (flags.config === undefined && !exists(`${folder}/tsconfig.json`)) {
    writeWhole(`${folder}/tsconfig.json`, TSCONFIG);
  }
  if (attempt(() => Deno.lstatSync(path))) {
    throw new UserError(
      `${path} exists already, and is left as it is; ebuttons.d.ts and the schema beside it are renewed`,
    );
  }
  const starter = `#:schema ./ebuttons.schema.json\n${BUILT_IN_TEXT}`;
  try {
    Deno.writeTextFileSync(path, starter, { createNew: true });
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
  console.log(`Wrote ${path}\nA running ebuttons follows it each time you save.`);
}
