import { attempt } from "../../base/files.ts";
import { type Item, withDescendants } from "../../config/item.ts";
import { type Config, mergeButtons } from "../../config/merge.ts";
import type { Problem } from "../../config/problem.ts";
import { located } from "../../config/files/documents.ts";
import { formDocument } from "../../config/files/form-files.ts";
import { loadConfig, requireNamedConfig, type Server } from "../../config/files/load-config.ts";
import { pluginPath } from "../../config/files/plugin-files.ts";
import type { PluginStatus } from "../../plugins/supervisor/plugin-set.ts";
import { tryPlugins } from "../../plugins/supervisor/trial.ts";
import { restartWithSignalsBlocked } from "../../posix/signals.ts";
import { Display } from "../../x11/display.ts";
import { loadXSettings } from "../../x11/xsettings-manager.ts";
import type { Invocation } from "../parse.ts";

export interface Examination {
  readonly config: Config;
  /** In panel order, the plugins' too. */
  readonly buttons: readonly Item[];
  readonly problems: readonly Problem[];
  readonly plugins: readonly PluginStatus[];
}

/** The display, if it can be opened, so that its resources and colour names are checked too. */
function optionalServer(name: string | undefined): Server | undefined {
  const display = attempt(() => Display.open(name));
  if (display) loadXSettings(display);
  return display;
}

/** Reads all of the configuration, and tries its plugins and form files. */
export async function examine({ flags }: Invocation): Promise<Examination> {
  restartWithSignalsBlocked();
  requireNamedConfig(flags);
  const loaded = await loadConfig(flags, optionalServer(flags.display));
  const { config } = loaded;
  const problems = [...loaded.problems];
  const formFiles = withDescendants(config.button).flatMap((item) =>
    item.kind === "button" && typeof item.form === "string" ? [item.form] : []
  );
  for (const file of new Set(formFiles)) {
    const document = formDocument(file);
    problems.push(...await located(document.text, document.problems));
  }
  if (config.plugins.length === 0) return { config, buttons: config.button, problems, plugins: [] };
  const { statuses, items } = await tryPlugins(config.plugins);
  const buttons = mergeButtons([config.button, items]);
  for (const { entry, errors } of statuses) {
    const placed = errors.map((text) =>
      /^(\/[^:]+):(\d+): (.*)$/s.exec(text) ?? [text, pluginPath(entry), "", text]
    );
    problems.push(
      ...placed.map(([, file, line, message]): Problem => ({
        severity: "error",
        file,
        line: Number(line) || undefined,
        path: [],
        message,
      })),
    );
  }
  problems.push(...await loaded.checkPresses(buttons));
  return { config, buttons, problems, plugins: statuses };
}
