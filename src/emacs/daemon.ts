// Reaching an Emacs that is running as a server: for --client, and for a panel on its own.

import { asset } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { attempt, exists, findProgram, writeWhole } from "../base/files.ts";
import { dirname, home } from "../base/paths.ts";
import { printSexp } from "../base/sexp.ts";
import { pause } from "../base/timers.ts";
import { inherited } from "../posix/inherited.ts";
import { type Ran, runToEnd } from "../posix/process.ts";
import {
  earlyLoadPath,
  HERE,
  type Launch,
  type LaunchPlan,
  localEnvironment,
  requireProgram,
  TERMINAL_NAMES,
  terminalVariables,
  terminfoFiles,
} from "./launch.ts";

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

/** A daemon ignores its client's TERMINFO_DIRS, so our terminal's description goes in ~/.terminfo. */
function installTerminals(): void {
  const folder = `${home()}/.terminfo`;
  const isNew = !exists(folder);
  for (const entry of Object.values(TERMINAL_NAMES).flatMap(terminfoFiles)) {
    attempt(() => writeWhole(`${folder}/${entry}`, Deno.readFileSync(asset(`terminfo/${entry}`))));
  }
  if (!isNew || !exists(folder)) return;
  // A running daemon's ncurses remembers for up to a second that the folder was missing.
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
    ], { ...inherited().environment, EMACSLOADPATH: earlyLoadPath(HERE) });
    // Starting fails if another window has just done it, so only the second call decides.
    const loaded = callServer(command, server.words);
    if (!loaded.succeeded) {
      throw new UserError(`cannot reach an Emacs daemon:\n${started.output}\n${loaded.output}`);
    }
  }
  return { command: [emacsclient(command), "-t", ...plan.emacsArguments], environment };
}
