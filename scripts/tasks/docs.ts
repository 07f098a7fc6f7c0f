import { writeWhole } from "../../src/base/files.ts";
import { generatedDocs } from "./reference.ts";
import { ROOT } from "./shell.ts";

for (const [path, text] of generatedDocs()) writeWhole(`${ROOT}/${path}`, text);
