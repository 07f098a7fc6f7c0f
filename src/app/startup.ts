import { resolve, workingFolder } from "../base/paths.ts";
import { CtlServer } from "../ctl/server.ts";
import { newSocketPath } from "../ctl/socket-folder.ts";
import {
  type ConfigFlags,
  loadConfig,
  type Loaded,
  requireNamedConfig,
} from "../config/files/load-config.ts";
import { EventLoop } from "../posix/loop.ts";
import { restartWithSignalsBlocked } from "../posix/signals.ts";
import { Display } from "../x11/display.ts";
import { libXft } from "../x11/xft.ts";

export interface WindowFlags extends ConfigFlags {
  readonly display?: string;
  readonly socket?: string;
}

/** What must exist before Emacs can be started. Everything else is loaded while Emacs loads. */
export interface Startup {
  readonly flags: WindowFlags;
  readonly loop: EventLoop;
  readonly display: Display;
  readonly loaded: Loaded;
  readonly server: CtlServer;
}

export async function startUp(flags: WindowFlags): Promise<Startup> {
  restartWithSignalsBlocked();
  requireNamedConfig(flags);
  const display = Display.open(flags.display);
  libXft.open();
  const loaded = await loadConfig(flags, display);
  const loop = new EventLoop();
  const path = flags.socket === undefined
    ? newSocketPath(display.name)
    : resolve(workingFolder(), flags.socket);
  return { flags, loop, display, loaded, server: new CtlServer(loop, path) };
}
