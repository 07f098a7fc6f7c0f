import { clientLaunch, editorLaunch } from "../emacs/launch.ts";
import { startLocally } from "../emacs/local-backend.ts";
import { isDark } from "../graphics/color.ts";
import { windowColors } from "../window/window-colors.ts";
import { startUp, type WindowFlags } from "./startup.ts";

/** Opens the editor's window. The process ends when Emacs does. */
export async function runEditor(
  flags: WindowFlags,
  emacsArguments: readonly string[],
  asClient: boolean,
  remote?: { readonly host: string; readonly visits: readonly string[] },
): Promise<void> {
  const startup = await startUp(flags);
  const { display, socket, loaded: { config } } = startup;
  const token = crypto.randomUUID();
  const session = {
    settings: config,
    display: display.name,
    socket: socket.path,
    token,
    dark: isDark(windowColors(config, display).background),
    emacsArguments,
  };
  const emacs = remote
    ? (await import("../remote/remote-backend.ts")).startRemotely({
      ...session,
      ...remote,
      asClient,
    })
    : startLocally((asClient ? clientLaunch : editorLaunch)(session), token, config.window);
  const { App, EditorWindow, Siblings } = await import("./windows.ts");
  const app = new App(startup);
  const siblings: InstanceType<typeof Siblings> = new Siblings((emacs, opening) =>
    app.open((context) => new EditorWindow(context, emacs, siblings, opening))
  );
  app.open((context) => new EditorWindow(context, emacs, siblings));
  await app.run();
}
