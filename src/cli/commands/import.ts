import { messageOf, UserError } from "../../base/errors.ts";
import { dirname, resolve, workingFolder } from "../../base/paths.ts";
import type { ResourceSource } from "../../config/preprocess.ts";
import { capped, describeProblem, hasErrors } from "../../config/problem.ts";
import { printToml } from "../../config/toml.ts";
import { vocabularyIn } from "../../config/files/documents.ts";
import { readResources, resourceFile } from "../../config/files/resource-files.ts";
import type { Invocation } from "../parse.ts";

export function importResources({ operands: [name], flags }: Invocation): number {
  const file = name === "-" ? "/dev/stdin" : resolve(workingFolder(), name);
  let source: ResourceSource;
  try {
    source = resourceFile(file);
  } catch (error) {
    throw new UserError(`${name}: ${messageOf(error)}`);
  }
  const { tables, problems, unreadLines } = readResources(
    [source],
    flags.name ?? "ebuttons",
    vocabularyIn(dirname(file)),
  );
  const all = capped([...unreadLines, ...problems]);
  for (const problem of all) console.error(describeProblem(problem));
  if (hasErrors(all)) return 1;
  if (Object.keys(tables).length > 0) console.log(printToml(tables).trimEnd());
  else {console.error(
      `${name}: warning: it has no resources for ebuttons, such as "ebuttons.label1: Save"`,
    );}
  return 0;
}
