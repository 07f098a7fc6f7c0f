import { UserError } from "../base/errors.ts";
import { clientLaunch, editorLaunch } from "../emacs/launch.ts";
import { isDark } from "../graphics/color.ts";
import { SystemError } from "../posix/libc.ts";
import { Child } from "../posix/process.ts";
import { Pty } from "../posix/pty.ts";
import { startUp, type WindowFlags } from "./startup.ts";
import { windowColors } from "../window/window-colors.ts";

/** Opens the editor's window. The process ends when Emacs does. */
export async function runEditor(
  flags: WindowFlags,
  emacsArguments: readonly string[],
  asClient: boolean,
): Promise<void> {
  const startup = await startUp(flags);
  const { loop, display, server, loaded: { config } } = startup;
  const { command, environment } = (asClient ? clientLaunch : editorLaunch)({
    settings: config,
    display: display.name,
    socket: server.path,
    token: server.token,
    dark: isDark(windowColors(config, display).background),
    emacsArguments,
  });
  const pty = new Pty(loop);
  pty.resize(config.window.columns, config.window.rows);
  let child: Child;
  try {
    child = new Child(command, { environment, descriptors: [pty.path, 0, 0] });
  } catch (error) {
    throw error instanceof SystemError ? new UserError(`cannot run ${error.message}`) : error;
  }
  const { EditorWindow } = await import("./windows.ts");
  new EditorWindow(startup, pty, child).open();
  await loop.run();
}
