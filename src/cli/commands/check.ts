import { describeProblem, hasErrors } from "../../config/problem.ts";
import type { Invocation } from "../parse.ts";
import { examine } from "./examine.ts";

export async function check(invocation: Invocation): Promise<number> {
  const { config, buttons, problems } = await examine(invocation);
  for (const problem of problems) console.error(describeProblem(problem));
  if (hasErrors(problems)) return 1;
  const { windowLayers: _window, panelLayers: _panel, ...resolved } = config;
  const withoutInternals = (key: string, value: unknown): unknown =>
    key === "handlers" || key === "writtenDirectory" ? undefined : value;
  console.log(
    invocation.switches.has("--json")
      ? JSON.stringify({ ...resolved, button: buttons }, withoutInternals, 2)
      : `The configuration is good, and has ${buttons.length} ${
        buttons.length === 1 ? "item" : "items"
      }.`,
  );
  return 0;
}
