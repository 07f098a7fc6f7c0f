import { utf8 } from "../base/bytes.ts";
import { digestOfText } from "../base/digest.ts";
import { rawBytes } from "../base/raw-text.ts";
import { printSexp } from "../base/sexp.ts";
import { serverChoice } from "../emacs/daemon.ts";
import {
  emacsLaunch,
  FOREIGN,
  type Launch,
  type LaunchPlan,
  type Machine,
  terminalVariables,
} from "../emacs/launch.ts";
import type { Destination } from "./destination.ts";
import { randomName, type Request } from "./script.ts";

/** Goes up when the holder learns something new. Those of all earlier versions are taken up too. */
const HOLDER_VERSION = 2;

/** The holder fills these in: see `ebuttons-host--read-launch`. No argument can hold a NUL. */
const hole = (name: string): string => `\0${name}\0`;

const HOST: Machine = { asset: (name) => `${hole("files")}/${name}`, variable: hole };

export interface RemotePlan extends Omit<LaunchPlan, "display" | "socket"> {
  readonly destination: Destination;
  /** From --session. */
  readonly session?: string;
  readonly asClient: boolean;
  /** A folder on this machine that only the user can enter. */
  readonly privateFolder: string;
  /** The files and +LINEs among the arguments, for an Emacs that is taken up to visit. */
  readonly visits: readonly string[];
}

function clientLaunch(plan: Omit<LaunchPlan, "display">): Launch {
  const { emacsArguments, settings: { remote: { emacs } } } = plan;
  const { name = "" } = serverChoice(emacsArguments);
  const script = ["sh", HOST.asset("host/client.sh"), hole("files"), name, `${emacs.length}`];
  return {
    command: [...script, ...emacs, ...emacsArguments],
    environment: terminalVariables(plan),
  };
}

/** Words cross in base 64, so that no shell, locale or reader can change them. */
const exactly = (words: readonly string[]): string[] =>
  words.map((word) => rawBytes(word).toBase64());

/** A name may be any text, and a folder's must be short. This is the 64-bit FNV-1a hash. */
function folderFor(session: string): string {
  const mix = (hash: bigint, byte: number): bigint =>
    BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return `n-${rawBytes(session).reduce(mix, 0xcbf29ce484222325n).toString(16)}`;
}

/** What a command line needs besides the host, to take up this Emacs again. */
export function wordsForReturn({ session, asClient, emacsArguments }: RemotePlan): string[] {
  if (session !== undefined) return ["--session", session];
  const { name } = serverChoice(emacsArguments);
  return asClient ? ["--client", ...name === undefined ? [] : ["-s", name]] : [];
}

export function remoteRequest(remote: RemotePlan): Request {
  const { asClient, destination, session, token, visits, emacsArguments, settings } = remote;
  const { remote: { emacs, login }, keyboard: { protocol }, window: { rows, columns } } = settings;
  const plan = { ...remote, socket: hole("socket") };
  const { command, environment } = asClient ? clientLaunch(plan) : emacsLaunch(emacs, plan, HOST);
  const window = randomName();
  const launch = printSexp({
    window,
    token,
    name: rawBytes(session ?? "").toBase64(),
    machine: utf8(Deno.hostname()).toBase64(),
    client: asClient,
    size: [rows, columns],
    command: exactly(command),
    // To Emacs, a name without a value means that the variable is not set.
    variables: exactly([
      ...Object.entries(environment).map(([name, value]) => `${name}=${value}`),
      ...FOREIGN.filter((name) => !(name in environment)),
    ]),
    visits: exactly(visits),
  });
  const server = rawBytes(serverChoice(emacsArguments).name ?? "").toHex().slice(-8);
  // Sandboxes may share a /tmp, and one that is asked for must not lead to an Emacs in another.
  const place = "via" in destination ? digestOfText(destination.via.join("\0")) : "";
  const kind = (version: string): string =>
    `${asClient ? `c${server}` : "e"}${place}${version}${protocol[0]}`;
  return {
    emacs,
    login,
    window,
    kind: kind(`${HOLDER_VERSION}`),
    kinds: kind(`[1-${HOLDER_VERSION}]`),
    named: session === undefined ? "" : folderFor(session),
    launch: utf8(launch).toBase64(),
  };
}
