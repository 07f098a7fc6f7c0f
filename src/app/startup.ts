import { resolve, workingFolder } from "../base/paths.ts";
import { claimSocket, newSocketPath } from "../ctl/socket-folder.ts";
import {
  type ConfigFlags,
  loadConfig,
  type Loaded,
  requireNamedConfig,
} from "../config/files/load-config.ts";
import { restartWithSignalsBlocked } from "../posix/signals.ts";
import { Display } from "../x11/display.ts";
import { libXft } from "../x11/xft.ts";
import { loadXSettings } from "../x11/xsettings-manager.ts";

export interface WindowFlags extends ConfigFlags {
  readonly display?: string;
  readonly socket?: string;
}

/** What must exist before Emacs can be started. Everything else is loaded while Emacs loads. */
export interface Startup {
  readonly flags: WindowFlags;
  readonly display: Display;
  readonly loaded: Loaded;
  readonly socket: { readonly path: string; readonly fd: number };
}

export async function startUp(flags: WindowFlags): Promise<Startup> {
  restartWithSignalsBlocked();
  // @xterm/headless looks for this property. The real `process` would load Deno's whole Node layer.
  Object.defineProperty(globalThis, "process", { value: { title: "ebuttons" } });
  requireNamedConfig(flags);
  const display = Display.open(flags.display);
  display.watchRoot();
  loadXSettings(display);
  libXft.open();
  const loaded = await loadConfig(flags, display);
  const path = flags.socket === undefined
    ? newSocketPath(display.name)
    : resolve(workingFolder(), flags.socket);
  return { flags, display, loaded, socket: { path, fd: claimSocket(path) } };
}
