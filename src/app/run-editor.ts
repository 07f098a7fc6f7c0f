import { newToken } from "../base/token.ts";
import { socketFolder } from "../ctl/socket-folder.ts";
import type { StartedEmacs } from "../emacs/backend.ts";
import { clientLaunch } from "../emacs/daemon.ts";
import { editorLaunch, type LaunchPlan } from "../emacs/launch.ts";
import { startLocally } from "../emacs/local-backend.ts";
import { isDark } from "../graphics/color.ts";
import type { Destination } from "../remote/destination.ts";
import { windowColors } from "../window/common/window-colors.ts";
import { startUp, type WindowFlags } from "./startup.ts";

interface Remote {
  readonly destination: Destination;
  readonly session?: string;
  readonly visits: readonly string[];
}

async function startEmacs(
  plan: LaunchPlan,
  asClient: boolean,
  remote?: Remote,
): Promise<StartedEmacs> {
  if (remote) {
    const { startRemotely } = await import("../remote/remote-backend.ts");
    return startRemotely({ ...plan, ...remote, asClient, privateFolder: socketFolder() });
  }
  const launch = asClient ? clientLaunch(plan) : editorLaunch(plan);
  return startLocally(launch, plan.token, plan.settings.window);
}

/** Opens the editor's window. The process ends when Emacs does. */
export async function runEditor(
  flags: WindowFlags,
  emacsArguments: readonly string[],
  asClient: boolean,
  remote?: Remote,
): Promise<void> {
  const startup = await startUp(flags);
  const { display, socket, loaded: { config } } = startup;
  const plan = {
    settings: config,
    display: display.name,
    socket: socket.path,
    token: newToken(),
    dark: isDark(windowColors(config, display).background),
    emacsArguments,
  };
  const emacs = await startEmacs(plan, asClient, remote);
  const { App, EditorWindow, Siblings } = await import("./windows.ts");
  const app = new App(startup);
  const siblings: InstanceType<typeof Siblings> = new Siblings((emacs, opening) =>
    app.open((context) => new EditorWindow(context, emacs, siblings, opening))
  );
  app.open((context) => new EditorWindow(context, emacs, siblings));
  await app.run();
}
