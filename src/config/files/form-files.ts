import { UserError } from "../../base/errors.ts";
import { type Form, form } from "../form.ts";
import { describeProblem } from "../problem.ts";
import { type Document, loadToml } from "./documents.ts";

export function formDocument(path: string): Document<Form> {
  return loadToml(path, (raw, validation) => form.read(raw, validation.root));
}

/** A form's file is read each time that it opens. */
export function loadForm(path: string): Form {
  const { content, problems } = formDocument(path);
  const error = problems.find(({ severity }) => severity === "error");
  if (error) throw new UserError(describeProblem(error));
  return { ...content!, warnings: problems.map(describeProblem) };
}
