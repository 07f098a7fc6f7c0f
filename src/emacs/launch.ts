import { asset } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { findProgram } from "../base/files.ts";
import type { Settings } from "../config/settings.ts";
import { type Environment, inherited } from "../posix/inherited.ts";
import { protocolOf } from "./protocols.ts";

/** Emacs takes a terminal for light only if its name starts like one of a few old ones. */
export const TERMINAL_NAMES = { light: "dtterm-ebuttons", dark: "ebuttons" } as const;

/**
 * The files that describe a terminal. ncurses looks in a folder named for the first letter: by that
 * letter, or, as macOS and conda-forge build it, by its code in hexadecimal.
 */
export const terminfoFiles = (name: string): string[] =>
  [name[0], name.charCodeAt(0).toString(16)].map((folder) => `${folder}/${name}`);

/** Another terminal's claims, which are not true of this one. */
export const FOREIGN = [
  "COLUMNS",
  "LINES",
  "TERMCAP",
  "TERM_PROGRAM",
  "COLORFGBG",
  "DESKTOP_STARTUP_ID",
  "XDG_ACTIVATION_TOKEN",
  "EBUTTONS_SESSION",
  "EBUTTONS_SOCKET",
];

export interface Launch {
  readonly command: readonly string[];
  readonly environment: Environment;
}

export interface LaunchPlan {
  readonly settings: Settings;
  readonly display: string;
  readonly socket: string;
  readonly token: string;
  readonly dark: boolean;
  readonly emacsArguments: readonly string[];
}

export function requireProgram(name: string): string {
  const path = findProgram(name);
  if (path !== undefined) return path;
  throw new UserError(
    `cannot find the program "${name}". Install Emacs 28 or later (Debian: emacs), or set command under [emacs] in ebuttons.toml.`,
  );
}

/** The machine that Emacs runs on. */
export interface Machine {
  /** Where a file of ours is. */
  asset(name: string): string;
  /** A variable of the user's, or the empty string. */
  variable(name: string): string;
}

export const HERE: Machine = { asset, variable: (name) => inherited().environment[name] ?? "" };

/** What tells Emacs, or the client of its daemon, which terminal it is on. */
export function terminalVariables(
  { settings, socket, token, dark }: Omit<LaunchPlan, "display">,
): Record<string, string> {
  const common = { COLORTERM: "truecolor", EBUTTONS_SOCKET: socket };
  if (!protocolOf(settings).hasLisp) return { ...common, TERM: "xterm-256color" };
  return {
    ...common,
    TERM: TERMINAL_NAMES[dark ? "dark" : "light"],
    EBUTTONS_SESSION: `${token} ${settings.keyboard.protocol}`,
  };
}

/** Has Emacs load our Lisp ahead of any init file. */
export const earlyLoadPath = ({ asset, variable }: Machine): string =>
  `${asset("elisp/boot/early")}:${variable("EMACSLOADPATH")}`;

/** How Emacs is started, here or on a host. The environment has only what is added to the user's. */
export function emacsLaunch(
  command: readonly string[],
  plan: Omit<LaunchPlan, "display">,
  { asset, variable }: Machine,
): Launch {
  const environment = terminalVariables(plan);
  if (!protocolOf(plan.settings).hasLisp) {
    return { command: [...command, "-nw", ...plan.emacsArguments], environment };
  }
  // An empty entry in either list stands for the usual places.
  environment.TERMINFO_DIRS = `${asset("terminfo")}:${variable("TERMINFO_DIRS")}`;
  environment.EMACSLOADPATH = earlyLoadPath({ asset, variable });
  return {
    command: [...command, "-nw", "-l", asset("elisp/boot/start.el"), ...plan.emacsArguments],
    environment,
  };
}

/** The user's environment, for a program on a terminal of ours. */
export function localEnvironment({ display }: LaunchPlan, added: Environment): Environment {
  const kept = Object.entries(inherited().environment).filter(([name]) => !FOREIGN.includes(name));
  return { ...Object.fromEntries(kept), DISPLAY: display, ...added };
}

export function editorLaunch(plan: LaunchPlan): Launch {
  const emacs = plan.settings.emacs.command;
  requireProgram(emacs[0]);
  const { command, environment } = emacsLaunch(emacs, plan, HERE);
  return { command, environment: localEnvironment(plan, environment) };
}
