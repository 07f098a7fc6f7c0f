// What a user starts from, whether `ebuttons init` writes it or a first edit in the panel does.

import { asset } from "../../base/assets.ts";
import { exists, writeWhole } from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import { BUILT_IN_TEXT } from "../built-in.ts";
import { jsonSchema } from "../layer.ts";
import { userConfigPath } from "./load-config.ts";

export const STARTER = `#:schema ./ebuttons.schema.json\n${BUILT_IN_TEXT}`;

const TSCONFIG = `{
  "compilerOptions": { "target": "esnext", "module": "preserve", "strict": true, "noEmit": true, "allowImportingTsExtensions": true }
}
`;

/** Writes the files beside a configuration from which an editor completes it and its plugins. */
export function writeCompanions(path: string): void {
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
  if (path === userConfigPath({}) && !exists(`${folder}/tsconfig.json`)) {
    writeWhole(`${folder}/tsconfig.json`, TSCONFIG);
  }
}
