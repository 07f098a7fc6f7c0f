import { UserError } from "../../base/errors.ts";
import { workingFolder } from "../../base/paths.ts";
import { readLayer } from "../../config/layer.ts";
import { describeProblem } from "../../config/problem.ts";
import { loadToml, located } from "../../config/files/documents.ts";
import { findProjectFile, isCopyOfBuiltIn, trust } from "../../config/files/trust.ts";

export async function trustProject(): Promise<void> {
  const file = findProjectFile(workingFolder());
  if (file === undefined) {
    throw new UserError("there is no ebuttons.toml in this folder or above it");
  }
  if (isCopyOfBuiltIn(file)) {
    return console.log(`${file} is the built-in default, so it adds nothing and needs no trust`);
  }
  const project = loadToml(file, readLayer);
  await trust(project);
  console.log([`Trusted ${file}`, ...project.content?.plugins ?? []].join("\n  with the plugin "));
  for (const problem of await located(project.text, project.problems)) {
    console.error(describeProblem(problem));
  }
}
