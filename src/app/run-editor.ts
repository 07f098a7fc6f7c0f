import { claimSocket } from "../ctl/socket-folder.ts";
import { HeadStart, rememberEmacs } from "../emacs/head-start.ts";
import { clientLaunch, editorLaunch, type Launch, type Session } from "../emacs/launch.ts";
import { startLocally, takeOver } from "../emacs/local-backend.ts";
import { isDark } from "../graphics/color.ts";
import type { AnyEmacs } from "../window/siblings.ts";
import { windowColors } from "../window/window-colors.ts";
import { startUp, type WindowFlags } from "./startup.ts";

interface Remote {
  readonly host: string;
  readonly visits: readonly string[];
}

/** Only an Emacs of our own, on this machine, has a `launch`. */
async function startEmacs(
  session: Session,
  launch: Launch | undefined,
  asClient: boolean,
  remote?: Remote,
): Promise<AnyEmacs> {
  if (remote) {
    const { startRemotely } = await import("../remote/remote-backend.ts");
    return startRemotely({ ...session, ...remote, asClient });
  }
  const { settings, token } = session;
  if (!launch) return startLocally(clientLaunch(session), token, settings.window);
  return startLocally(
    launch,
    token,
    settings.window,
    (pid) => rememberEmacs(pid, settings, launch),
  );
}

/** Opens the editor's window. The process ends when Emacs does. */
export async function runEditor(
  flags: WindowFlags,
  emacsArguments: readonly string[],
  asClient: boolean,
  remote?: Remote,
): Promise<void> {
  const startup = await startUp(flags);
  const { display, socketPath, loaded: { config } } = startup;
  const headStart = new HeadStart();
  const { token } = headStart;
  const session = {
    settings: config,
    display: display.name,
    socket: socketPath,
    token,
    dark: isDark(windowColors(config, display).background),
    emacsArguments,
  };
  const launch = remote || asClient ? undefined : editorLaunch(session);
  const forerunner = headStart.settle(launch);
  const waiting = forerunner && takeOver(forerunner, token, config.window);
  const socket = claimSocket(socketPath);
  const emacs = waiting ?? await startEmacs(session, launch, asClient, remote);
  const { App, EditorWindow, rehearseWhenReady, Siblings } = await import("./windows.ts");
  const app = new App(startup, socket);
  const siblings: InstanceType<typeof Siblings> = new Siblings((emacs, opening) =>
    app.open((context) => new EditorWindow(context, emacs, siblings, opening))
  );
  app.open((context) => {
    const first = new EditorWindow(context, emacs, siblings);
    rehearseWhenReady(context, first.side);
    return first;
  });
  await app.run();
}
