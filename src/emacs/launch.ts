import { asset } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { attempt, exists, findProgram, writeWhole } from "../base/files.ts";
import { dirname, home } from "../base/paths.ts";
import { printSexp } from "../base/sexp.ts";
import { pause } from "../base/timers.ts";
import type { Settings } from "../config/settings.ts";
import { type Environment, inherited } from "../posix/inherited.ts";
import { type Ran, runToEnd } from "../posix/process.ts";

/** Emacs takes a terminal for light only if its name starts like one of a few old ones. */
export const TERMINAL_NAMES = { light: "dtterm-ebuttons", dark: "ebuttons" } as const;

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

/** The user's environment, for a program on a terminal of ours. */
export function userEnvironment(): Environment {
  const kept = Object.entries(inherited().environment).filter(([name]) => !FOREIGN.includes(name));
  return Object.fromEntries(kept);
}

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

/** What tells Emacs, or the client of its daemon, which terminal it is on. */
export function terminalVariables(
  { settings, socket, token, dark }: Omit<LaunchPlan, "display">,
): Record<string, string> {
  const { protocol } = settings.keyboard;
  const common = { COLORTERM: "truecolor", EBUTTONS_SOCKET: socket };
  if (protocol === "xterm") return { ...common, TERM: "xterm-256color" };
  return {
    ...common,
    TERM: TERMINAL_NAMES[dark ? "dark" : "light"],
    EBUTTONS_SESSION: `${token} ${protocol}`,
  };
}

/** How Emacs is started, here or on a host. The environment has only what is added to the user's. */
export function emacsLaunch(
  command: readonly string[],
  plan: Omit<LaunchPlan, "display">,
  { asset, variable }: Machine,
): Launch {
  const { protocol } = plan.settings.keyboard;
  const environment = terminalVariables(plan);
  if (protocol === "xterm") {
    return { command: [...command, "-nw", ...plan.emacsArguments], environment };
  }
  // An empty entry in either list stands for the usual places.
  environment.TERMINFO_DIRS = `${asset("terminfo")}:${variable("TERMINFO_DIRS")}`;
  environment.EMACSLOADPATH = `${asset("elisp/boot/early")}:${variable("EMACSLOADPATH")}`;
  return {
    command: [...command, "-nw", "-l", asset("elisp/boot/start.el"), ...plan.emacsArguments],
    environment,
  };
}

function localEnvironment({ display }: LaunchPlan, added: Launch["environment"]): typeof added {
  return { ...userEnvironment(), DISPLAY: display, ...added };
}

export function editorLaunch(plan: LaunchPlan): Launch {
  const emacs = plan.settings.emacs.command;
  requireProgram(emacs[0]);
  const here: Machine = { asset, variable: (name) => inherited().environment[name] ?? "" };
  const { command, environment } = emacsLaunch(emacs, plan, here);
  return { command, environment: localEnvironment(plan, environment) };
}

function emacsclient([emacs]: readonly string[]): string {
  return findProgram(`${dirname(findProgram(emacs) ?? "")}/emacsclient`) ??
    requireProgram("emacsclient");
}

/** Has the running Emacs server load our Lisp, and then call a function with strings. */
function callServer(
  emacs: readonly string[],
  serverArguments: readonly string[],
  call?: readonly [string, ...string[]],
): Ran {
  const then = call ? `(${call[0]} ${call.slice(1).map(printSexp).join(" ")})` : "";
  const form = `(progn (load ${printSexp(asset("elisp/boot/start.el"))} nil t t) ${then} t)`;
  const ran = runToEnd([
    emacsclient(emacs),
    ...serverArguments,
    "--alternate-editor=false",
    "--eval",
    form,
  ]);
  // The server was reached, and our Lisp says why it will not load there.
  const refusal = /^\*ERROR\*: (This Emacs .*)/s.exec(ran.output);
  if (refusal) throw new UserError(refusal[1]);
  return ran;
}

/** The arguments that say which server is meant, and the name in them. */
export function serverChoice(words: readonly string[]): { words: string[]; name?: string } {
  const at = words.findIndex((word) => /^(-s|--socket-name(=.*)?)$/.test(word));
  const name = at < 0 ? undefined : words[at].split(/=(.*)/s)[1] ?? words[at + 1];
  return { words: name === undefined ? [] : ["-s", name], name };
}

/** Has the running Emacs server connect to a panel on its own. */
export function attachToServer(
  emacs: readonly string[],
  serverArguments: readonly string[],
  socket: string,
  token: string,
): void {
  const { words } = serverChoice(serverArguments);
  const { succeeded, output } = callServer(emacs, words, ["ebuttons-attach", socket, token]);
  if (succeeded) return;
  throw new UserError(
    "cannot reach an Emacs server. Run M-x server-start in Emacs, or start the panel with " +
      `M-x ebuttons.\n${output.split("\n")[0]}`,
  );
}

/** The daemon looks for the terminal's description in its own environment, so only here finds it. */
function installTerminals(): void {
  const folder = `${home()}/.terminfo`;
  const isNew = !exists(folder);
  for (const name of Object.values(TERMINAL_NAMES)) {
    const entry = `${name[0]}/${name}`;
    attempt(() => writeWhole(`${folder}/${entry}`, Deno.readFileSync(asset(`terminfo/${entry}`))));
  }
  if (!isNew || !exists(folder)) return;
  // ncurses remembers which folders are missing until the next second of a coarse clock.
  pause(1020 - Date.now() % 1000);
}

export function clientLaunch(plan: LaunchPlan): Launch {
  const { command } = plan.settings.emacs;
  const environment = localEnvironment(plan, terminalVariables(plan));
  const server = serverChoice(plan.emacsArguments);
  installTerminals();
  if (!callServer(command, server.words).succeeded) {
    const name = server.name ?? inherited().environment.EMACS_SOCKET_NAME;
    const started = runToEnd([
      requireProgram(command[0]),
      ...command.slice(1),
      name ? `--daemon=${name}` : "--daemon",
    ]);
    // Starting fails if another window has just done it, so only the second call decides.
    const loaded = callServer(command, server.words);
    if (!loaded.succeeded) {
      throw new UserError(`cannot reach an Emacs daemon:\n${started.output}\n${loaded.output}`);
    }
  }
  return { command: [emacsclient(command), "-t", ...plan.emacsArguments], environment };
}
