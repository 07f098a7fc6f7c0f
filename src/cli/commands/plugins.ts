import { BUNDLED_PLUGINS } from "../../config/layer.ts";
import { describeProblem } from "../../config/problem.ts";
import { ask, findInstance } from "../../ctl/client.ts";
import { userConfigPath } from "../../config/files/load-config.ts";
import type { PluginStatus } from "../../plugins/supervisor/plugin-set.ts";
import type { Invocation } from "../parse.ts";
import { examine } from "./examine.ts";

/** The states in the running instance, if there is one with this configuration. */
async function liveStatuses({ flags }: Invocation): Promise<readonly PluginStatus[] | undefined> {
  try {
    const { config, plugins } = JSON.parse(
      await ask(findInstance(flags.socket, flags.display), { verb: "plugins", operands: [] }),
    );
    const isMeant = flags.socket !== undefined || flags.config === undefined ||
      config === userConfigPath(flags);
    return isMeant && plugins.length > 0 ? plugins : undefined;
  } catch {
    return undefined;
  }
}

async function trialStatuses(invocation: Invocation): Promise<readonly PluginStatus[]> {
  const { plugins, problems } = await examine(invocation);
  if (plugins.length === 0) problems.forEach((problem) => console.error(describeProblem(problem)));
  return plugins.map((status) => ({
    ...status,
    state: status.state === "running" ? "loads" : status.state,
  }));
}

export async function listPlugins(invocation: Invocation): Promise<void> {
  const named = await liveStatuses(invocation) ?? await trialStatuses(invocation);
  const unused = BUNDLED_PLUGINS.filter((name) => !named.some(({ entry }) => entry === name));
  const all = [
    ...named,
    ...unused.map((name): PluginStatus => ({
      name,
      entry: name,
      state: "off",
      buttons: 0,
      keys: 0,
      errors: [],
    })),
  ];
  if (invocation.switches.has("--json")) return console.log(JSON.stringify(all, null, 2));
  const width = Math.max(...all.map(({ name }) => name.length));
  for (const { name, state, buttons, keys, errors } of all) {
    const counts = state === "failed" ? [] : [`items: ${buttons}, keys: ${keys}`];
    const details = state === "off"
      ? ["bundled; name it in `plugins` to use it"]
      : [...counts, ...errors.slice(-1)];
    console.log(`${name.padEnd(width)}  ${state.padEnd(7)}  ${details.join("; ")}`);
  }
}
