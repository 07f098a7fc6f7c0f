import { newToken } from "../base/token.ts";
import { attachToServer } from "../emacs/daemon.ts";
import type { Attachment } from "../window/panel/panel-window.ts";
import { startUp, type WindowFlags } from "./startup.ts";

/** Opens the panel on its own. */
export async function runPanel(
  flags: WindowFlags,
  attachment: Attachment,
  serverArguments: readonly string[],
): Promise<void> {
  const startup = await startUp(flags);
  const { socket: { path }, loaded: { config } } = startup;
  const token = newToken();
  if (attachment === "subprocess") console.log(`attach ${token} ${path}`);
  if (attachment === "server") attachToServer(config.emacs.command, serverArguments, path, token);
  const { App, PanelWindow } = await import("./windows.ts");
  const app = new App(startup);
  app.open((context) => new PanelWindow(context, attachment, token));
  await app.run();
}
