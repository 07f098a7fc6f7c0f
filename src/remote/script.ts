// What is sent to `sh` on the host. The logic is in the folder `host`; this only adds the data.

import { asset } from "../base/assets.ts";
import { fromLatin1 } from "../base/bytes.ts";

/** The folders of ours that the host needs. */
const COPIED = ["elisp", "host", "terminfo"];

export interface Request {
  /** The words that run Emacs there. */
  readonly emacs: readonly string[];
  /** Whether Emacs is to get the environment of a login shell. */
  readonly login: boolean;
  /** The name by which a holder knows this window again. */
  readonly window: string;
  /** Starts the name of a new holder's folder. */
  readonly kind: string;
  /** A shell pattern for the kinds of Emacs that may be taken up. */
  readonly kinds: string;
  /** The name of the folder of the holder of a named Emacs, or the empty string. */
  readonly named: string;
  /** For the holder to read. */
  readonly launch: string;
}

/** What the host said when a session joined a holder: see `carry` in host/session.sh. */
export interface Holder {
  readonly name: string;
  /** The machine, among those that may share the host's name. */
  readonly node: string;
  /** That session's sshd, if it is to be ended once it has been replaced. */
  readonly server?: string;
}

export const randomName = (): string => crypto.getRandomValues(new Uint8Array(6)).toHex();

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

const source = (name: string): string =>
  Deno.readTextFileSync(asset(`host/${name}`)).replace(/^ *(#.*)?\n|^ +/gm, "");

/** In braces, the shell reads all of it before it runs any, and leaves what follows unread. */
const block = (...lines: readonly string[]): string => `{\n${lines.join("\n")}\n}\n`;

const setArguments = (words: readonly string[]): string => `set -- ${words.map(quoted).join(" ")}`;

/** Without a holder to go back to, an Emacs is taken up or started. */
export function openingScript(marker: string, request: Request, holder?: Holder): string {
  const { emacs, login, ...rest } = request;
  const variables = Object.entries({
    ...rest,
    marker,
    version: Deno.readTextFileSync(asset("id")),
    login: login ? "yes" : "",
    holder: holder?.name ?? "",
    holder_node: holder?.node ?? "",
    old_server: holder?.server ?? "",
  });
  return block(
    source("bootstrap.sh"),
    ...variables.map(([name, value]) => `eb_${name}=${quoted(value)}`),
    setArguments(emacs),
    'begin "$@"',
  );
}

export function examiningScript(
  marker: string,
  { emacs, login }: Pick<Request, "emacs" | "login">,
): string {
  return block(
    source("bootstrap.sh"),
    source("login.sh"),
    source("examine.sh"),
    `eb_login=${login ? "yes" : ""}`,
    `eb_marker=${quoted(marker)}`,
    setArguments(emacs),
    'examine "$@"',
  );
}

export const listingScript = (marker: string): string =>
  block(
    source("bootstrap.sh"),
    source("door.sh"),
    `eb_marker=${quoted(marker)}`,
    "list_sessions",
  );

function filesIn(folder: string): string[] {
  return Array.from(Deno.readDirSync(asset(folder))).flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
}

/** printf needs no tool that a host might lack, and in this form takes any bytes. */
function asFormat(content: string): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `'${content.replace(/[^\n -~]|['%\\]|^-/g, octal)}'`;
}

export function unpackingScript(): string {
  const names = COPIED.flatMap(filesIn);
  const folders = new Set(names.map((name) => name.slice(0, name.lastIndexOf("/"))));
  const put = (name: string, content: string): string => `put ${quoted(name)} ${asFormat(content)}`;
  const steps = [
    `mkdir -p ${[...folders].map((folder) => `"$eb_files"/${quoted(folder)}`).join(" ")}`,
    ...names.map((name) => put(name, fromLatin1(Deno.readFileSync(asset(name))))),
    put("list", `${names.join("\n")}\n`),
  ];
  return block(source("unpack.sh"), `put_all() {\n${steps.join(" &&\n")}\n}`, 'unpack "$@"');
}
