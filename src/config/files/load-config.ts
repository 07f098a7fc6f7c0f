import { type DataRecord, isRecord, listOf, textOf } from "../../base/data.ts";
import { messageOf, UsageError, UserError } from "../../base/errors.ts";
import { attempt, exists } from "../../base/files.ts";
import { configHome, home, resolve, workingFolder } from "../../base/paths.ts";
import type { XSettings } from "../../x11/xsettings.ts";
import { builtInLayer } from "../built-in.ts";
import { Ids } from "../ids.ts";
import type { Item } from "../item.ts";
import { type Layer, readLayer } from "../layer.ts";
import { type Config, danglingPresses, type Layers, mergeLayers } from "../merge.ts";
import type { ResourceSource } from "../preprocess.ts";
import {
  ANY_WORDS,
  capped,
  describeProblem,
  hasErrors,
  type Problem,
  Validation,
  type Vocabulary,
} from "../problem.ts";
import { type Document, loadToml, located, vocabularyIn } from "./documents.ts";
import { pluginSources, pluginWarnings } from "./plugin-files.ts";
import { readResources, resourceFile, serverResources } from "./resource-files.ts";
import { findProjectFile, isCopyOfBuiltIn, trustListPath, trustOf } from "./trust.ts";

/** What the command line says about the configuration. */
export interface ConfigFlags {
  readonly config?: string;
  readonly name?: string;
  /** Lines of X resources. */
  readonly resources: readonly string[];
  /** Tables as in ebuttons.toml. */
  readonly settings: DataRecord;
}

/** What an open display contributes: its resources, XSETTINGS and colour names. */
export interface Server {
  readonly resources: Uint8Array;
  readonly xsettings: XSettings;
  lookUpColor(name: string): number | undefined;
}

/** What a configuration was made from. */
export interface Sources {
  readonly layers: Layers;
  /** `text` is missing if the file does not exist. */
  readonly user: { readonly path: string; readonly text?: string };
  /** Missing unless there is a project file and it is trusted. */
  readonly project?: { readonly path: string; readonly text: string };
  readonly isColorName?: (name: string) => boolean;
}

export interface Loaded {
  /** Made without any file that has errors. */
  readonly config: Config;
  readonly sources: Sources;
  /** False if a file had to be left out. */
  readonly isWhole: boolean;
  readonly problems: readonly Problem[];
  /** The files whose change, or creation, calls for a reload. */
  readonly watched: readonly string[];
  /** Checks the keymaps against the final buttons, once the plugins have added theirs. */
  checkPresses(buttons: readonly Item[]): Promise<Problem[]>;
}

export function userConfigPath({ config }: Pick<ConfigFlags, "config">): string {
  return config === undefined
    ? `${configHome()}/ebuttons/ebuttons.toml`
    : resolve(workingFolder(), config);
}

/** For commands that should stop, rather than go on without the file that they were given. */
export function requireNamedConfig(flags: ConfigFlags): void {
  if (flags.config === undefined || exists(userConfigPath(flags))) return;
  throw new UserError(
    `${flags.config}: no such file; \`ebuttons init --config ${flags.config}\` writes one`,
  );
}

export async function loadConfig(flags: ConfigFlags, server?: Server): Promise<Loaded> {
  const isColorName = server && ((name: string): boolean => server.lookUpColor(name) !== undefined);
  const vocabulary = vocabularyIn(workingFolder(), isColorName);
  const fixed = { builtIn: builtInLayer(), flags: flagLayer(flags, vocabulary) };
  const { layer: resources, problems, included } = resourceLayer(flags, server, vocabulary);
  const userFile = userConfigPath(flags);
  const user = flags.config !== undefined || exists(userFile)
    ? loadToml(userFile, readLayer, isColorName)
    : undefined;
  const projectFile = findProjectFile(workingFolder());
  const addsNothing = projectFile === undefined || realPath(projectFile) === realPath(userFile) ||
    isCopyOfBuiltIn(projectFile);
  const candidate = addsNothing ? undefined : loadToml(projectFile, readLayer, isColorName);
  const trust = candidate && await trustOf(candidate);
  const project = trust === "trusted" ? candidate : undefined;
  if (candidate && !project) {
    const why = trust === "changed" ? "has changed since it was trusted" : "is not trusted";
    const message = `this project file ${why}, and waits for \`ebuttons trust\``;
    problems.push({ severity: "warning", file: candidate.file, path: [], message });
  }

  const documents = [user, project].filter((document) => document !== undefined);
  const pressFaults = ({ file, content }: Document<Layer>, buttons: readonly Item[]): Problem[] =>
    danglingPresses(file, content?.keymap ?? {}, buttons);
  const asWritten = mergeLayers({
    ...fixed,
    resources,
    user: user?.content,
    project: project?.content,
  });
  const usable = new Map<Document<Layer> | undefined, Layer | undefined>();
  for (const document of documents) {
    const dangling = asWritten.plugins.length === 0 ? pressFaults(document, asWritten.button) : [];
    const found = await located(document.text, [...document.problems, ...dangling]);
    problems.push(...found);
    if (!hasErrors(found)) usable.set(document, document.content);
  }
  const plugins = [
    ...asWritten.plugins,
    ...(trust === "changed" && candidate?.content?.plugins) || [],
  ].map(pluginSources);
  problems.push(...plugins.flatMap(pluginWarnings));
  const layers = { ...fixed, resources, user: usable.get(user), project: usable.get(project) };
  return {
    config: mergeLayers(layers),
    sources: {
      layers,
      user: { path: userFile, text: user?.text },
      project: project && { path: project.file, text: project.text },
      isColorName,
    },
    isWhole: usable.size === documents.length,
    problems,
    watched: [
      userFile,
      xdefaultsPath(),
      ...included,
      ...candidate
        ? [candidate.file, trustListPath()]
        : [resolve(workingFolder(), "ebuttons.toml"), ...projectFile ? [projectFile] : []],
      ...plugins.flatMap((sources) => [...sources.keys()]),
    ],
    checkPresses: async (buttons) =>
      (await Promise.all(documents.map((one) => located(one.text, pressFaults(one, buttons)))))
        .flat(),
  };
}

const realPath = (path: string): string => attempt(() => Deno.realPathSync(path)) ?? path;
const xdefaultsPath = (): string => `${home()}/.Xdefaults`;

function flagLayer({ settings }: ConfigFlags, vocabulary: Vocabulary): Layer {
  const validation = new Validation("the command line", vocabulary);
  const layer = readLayer(settings, validation);
  if (validation.problems.length > 0) {
    throw new UsageError(validation.problems.map(describeProblem).join("\n"));
  }
  return layer;
}

/** The window's settings that XSETTINGS give. One that is out of range is left out in silence. */
function desktopSettings({ dpi, doubleClickMs, doubleClickPixels }: XSettings): Layer["window"] {
  const window = { dpi, multi_click_time: doubleClickMs, multi_click_space: doubleClickPixels };
  return readLayer({ window }, new Validation("XSETTINGS", ANY_WORDS)).window;
}

function resourceLayer(
  flags: ConfigFlags,
  server: Server | undefined,
  vocabulary: Vocabulary,
): { layer: Layer; problems: Problem[]; included: readonly string[] } {
  const sources: ResourceSource[] = [];
  const unreadable: Problem[] = [];
  const file = xdefaultsPath();
  try {
    if (exists(file)) sources.push(resourceFile(file));
  } catch (error) {
    unreadable.push({ severity: "warning", file, path: [], message: messageOf(error) });
  }
  if (server) sources.push(serverResources(server.resources));
  sources.push({ file: "-xrm", text: flags.resources.join("\n") });
  const { tables, problems, unreadLines, included } = readResources(
    sources,
    flags.name ?? "ebuttons",
    vocabulary,
  );
  const { button, ...settings } = tables;
  const ids = new Ids();
  // Commands are kept even if they are not Lisp: `--stdio` hands them on as text.
  const buttons = listOf(button).filter(isRecord).map((raw): Item => {
    const label = textOf(raw.label);
    return { id: ids.claim(label), kind: "button", label, command: textOf(raw.command) };
  });
  const concernsUs = sources.some(({ text }) => /ebuttons/i.test(text));
  const warnings = unreadLines.filter(() => concernsUs).map((one): Problem => ({
    ...one,
    severity: "warning",
  }));
  const layer = readLayer(settings, new Validation("X resources", vocabulary));
  const window = { ...desktopSettings(server?.xsettings ?? {}), ...layer.window };
  return {
    layer: { ...layer, window, button: buttons },
    problems: capped([...unreadable, ...warnings, ...problems]),
    included,
  };
}
