// The environment, signals and limits that this process was started with, before the launcher and
// Deno changed them. Our children get these. Strings are raw text: see base/raw-text.ts.

import { rawBytes, rawText } from "../base/raw-text.ts";

export type Environment = Readonly<Record<string, string>>;

export interface Inherited {
  readonly environment: Environment;
  /** Sets of signals, in which the lowest bit is signal 1. */
  readonly blocked: bigint;
  readonly ignored: bigint;
  /** The soft limit on open descriptors, which Deno raises. */
  readonly descriptors: bigint;
}

/** scripts/launcher.sh leaves its record in pieces, in variables of this name and a number. */
const RECORD = "EBUTTONS_INHERITED_";
/** A variable holds 128 kB, and a character takes up to four bytes. */
const PIECES = /[^]{1,30000}/gu;

let record: readonly string[] | undefined;
let known: Inherited | undefined;

function wordsIn(file: string): string[] {
  return rawText(Deno.readFileSync(file)).split("\0").slice(0, -1);
}

/** Of two entries with one name the first counts, as it does for getenv. */
function environmentOf(entries: readonly string[]): Environment {
  const environment: Record<string, string> = Object.create(null);
  for (const entry of entries) {
    const at = entry.indexOf("=");
    if (at > 0) environment[entry.slice(0, at)] ??= entry.slice(at + 1);
  }
  return environment;
}

/** The text of /proc/self/status, that of /proc/self/limits, and then each variable. */
function readRecord(): string[] {
  const entries = wordsIn("/proc/self/environ");
  const pieces = environmentOf(entries.filter((entry) => entry.startsWith(RECORD)));
  let text = "";
  for (let index = 0; pieces[RECORD + index]; index++) text += pieces[RECORD + index];
  if (text === "") return [...observe(), ...entries];
  // The launcher may have cut a character in two.
  if (!text.isWellFormed()) text = rawText(rawBytes(text));
  return text.split("&").map((part) => part.replaceAll("%26", "&").replaceAll("%25", "%"));
}

/** Without a launcher, as in a compiled executable, we see only what Deno has left. */
function observe(): string[] {
  const SIGPIPE_BIT = 1n << 12n;
  const status = Deno.readTextFileSync("/proc/self/status").replace(
    /(?<=SigIgn:\t)\w+/,
    (ignored) => (BigInt(`0x${ignored}`) & ~SIGPIPE_BIT).toString(16),
  );
  return [status, Deno.readTextFileSync("/proc/self/limits")];
}

export function inherited(): Inherited {
  if (known !== undefined) return known;
  const [status, limits, ...entries] = record = readRecord();
  const [, blocked, ignored] = /SigBlk:\t(\w+)\nSigIgn:\t(\w+)/.exec(status)!;
  return known = {
    environment: environmentOf(entries),
    blocked: BigInt(`0x${blocked}`),
    ignored: BigInt(`0x${ignored}`),
    descriptors: BigInt(/open files +(\d+)/.exec(limits)![1]),
  };
}

/** The environment for another process of this program, in which `inherited` has the same value. */
export function environmentForOurselves(): Environment {
  const own = environmentOf(wordsIn("/proc/self/environ"));
  if (own[`${RECORD}0`]) return own;
  const text = (record ??= readRecord())
    .map((part) => part.replaceAll("%", "%25").replaceAll("&", "%26")).join("&");
  const pieces = text.match(PIECES)!.map((piece, index) => [RECORD + index, piece]);
  return { ...own, ...Object.fromEntries(pieces) };
}

/** The user's arguments. `rawBytes` gives the bytes of each, and `spawn` passes on those. */
export function rawArguments(): string[] {
  // Deno has put this character in place of bytes that are not UTF-8.
  if (!Deno.args.some((word) => word.includes("\ufffd"))) return Deno.args;
  return wordsIn("/proc/self/cmdline").slice(-Deno.args.length);
}

/** The words that started this process, without the user's arguments. */
export function ownCommand(): string[] {
  const [program, ...words] = wordsIn("/proc/self/cmdline");
  // Prefer argv[0], since /proc/self/exe no longer names the file once the cache has been deleted.
  const path = program.startsWith("/") ? program : Deno.execPath();
  return [path, ...words.slice(0, words.length - Deno.args.length)];
}
