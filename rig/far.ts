import { fromUtf8 } from "../src/base/bytes.ts";
import { exists, findProgram, namesIn, remove, writeWhole } from "../src/base/files.ts";
import { BINARY, type Desk, ROOT } from "./desk.ts";
import { processesWith } from "./processes.ts";
import { Relay } from "./relay.ts";
import { AGENT, Agent, Editor, FONT } from "./session.ts";
import { HEAVY_WORK_MS, until, within } from "./wait.ts";

/** scripts/setup.sh unpacks Debian's server here. */
const SERVER = `${ROOT}/.tools/openssh-server`;
/** As root, sshd would need a user and a folder that only its installation makes. */
const NOBODY = 65534;

/** What an earlier host had copied and compiled, which saves the next some seconds. */
let spareCache: string | undefined;

export const PASSWORD = "open sesame";

export interface FarOptions {
  readonly roundTripMs?: number;
  readonly shell?: string;
  /** Whether ebuttons has surely never been there. */
  readonly isNew?: boolean;
  /** Whether it takes PASSWORD, and no key. */
  readonly password?: boolean;
  /** Whether PASSWORD locks the user's key. */
  readonly passphrase?: boolean;
  /** Lines for the configurations of the server and of ssh, ahead of the rig's own. */
  readonly server?: string;
  readonly client?: string;
}

function output(program: string, ...args: string[]): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args }).outputSync();
  if (!success) throw new Error(`${program}: ${fromUtf8(stderr)}`);
  return fromUtf8(stdout).trim();
}

/**
 * Another machine, as far as a desk can tell: a real sshd, run for each connection to a relay, with
 * a home folder and a /tmp of its own. For `ssh` on the desk, every name means that relay.
 */
export class Far {
  /** Not in the desk's folder, which the far user may not enter. */
  readonly folder = Deno.makeTempDirSync({ dir: "/tmp", prefix: "far" });
  readonly home = `${this.folder}/home`;
  readonly relay = new Relay(() => this.#startServer());
  /** In the Emacs that started last. */
  readonly emacs = new Agent(`${this.folder}/tmp/agent`);
  readonly #uid = Deno.uid() || NOBODY;
  readonly #servers = new Set<Deno.ChildProcess>();

  constructor(private readonly desk: Desk, options: FarOptions = {}) {
    const { folder, home } = this;
    const { roundTripMs = 0, shell = `${folder}/shell`, password, server = "", client = "" } =
      options;
    this.relay.roundTripMs = roundTripMs;
    for (const path of [home, `${folder}/tmp`]) Deno.mkdirSync(path);
    output("cp", "-R", SERVER, `${folder}/server`);
    output("cp", AGENT, folder);
    writeWhole(
      `${folder}/shell`,
      `#!/bin/sh\n. ${folder}/before-login\nexec /bin/sh "$@"\n`,
      0o755,
    );
    if (spareCache && !options.isNew) output("cp", "-R", `${spareCache}/.cache`, home);
    const key = desk.scratchPath("key");
    for (const path of [key, `${folder}/host-key`]) {
      const lock = options.passphrase && path === key ? PASSWORD : "";
      output("ssh-keygen", "-q", "-N", lock, "-t", "ed25519", "-f", path);
    }
    output("cp", `${key}.pub`, `${folder}/authorized`);
    const user = output("id", "-un", `${this.#uid}`);
    const hash = password ? output("openssl", "passwd", "-6", PASSWORD) : "*";
    writeWhole(`${folder}/passwd`, `${user}:${hash}:${this.#uid}:${this.#gid}::${home}:${shell}\n`);
    writeWhole(`${folder}/group`, `far:x:${this.#gid}:\n`);
    writeWhole(
      `${folder}/sshd_config`,
      `${server}\n${this.#serverSettings(password).join("\n")}\n`,
    );
    const settings = desk.write(
      "ssh_config",
      `${client}\nHostName 127.0.0.1\nPort ${this.relay.port}\nUser ${user}\nIdentityFile ${key}\n` +
        `IdentitiesOnly yes\nUserKnownHostsFile ${desk.home}/known_hosts\n` +
        "StrictHostKeyChecking no\nLogLevel ERROR\n",
    );
    // ssh finds its configuration without $HOME.
    desk.write("bin/ssh", `#!/bin/sh\nexec ${findProgram("ssh")} -F ${settings} "$@"\n`, 0o755);
    desk.env.PATH = `${desk.home}/bin:${desk.env.PATH}`;
    output("chown", "-R", `${this.#uid}`, folder);
    this.init("");
    this.beforeLogin("");
  }

  write(name: string, content: string | Uint8Array, mode?: number): string {
    writeWhole(`${this.home}/${name}`, content, mode);
    output("chown", "-R", `${this.#uid}`, `${this.home}/${name.split("/")[0]}`);
    return `${this.home}/${name}`;
  }

  read(name: string): string {
    return Deno.readTextFileSync(`${this.home}/${name}`);
  }

  /** Writes the init file, which also loads the agent. */
  init(lisp: string): void {
    const agent = `(delete-file (getenv "RIG_AGENT")) (load "${this.folder}/agent.el" nil t)`;
    this.write(".emacs", `${agent}\n${lisp}\n`);
  }

  /** Shell commands that each later connection runs before its command, if no `shell` was chosen. */
  beforeLogin(commands: string): void {
    writeWhole(`${this.folder}/before-login`, commands);
  }

  /** Takes the user's key off the list of those that may log in, until the result is called. */
  revokeKey(): () => void {
    const list = `${this.folder}/authorized`;
    const keys = Deno.readFileSync(list);
    Deno.writeTextFileSync(list, "");
    return () => Deno.writeFileSync(list, keys);
  }

  /** All that logins have started there. */
  get processes(): number[] {
    return processesWith(`RIG_FAR=${this.folder}`);
  }

  get privateFolder(): string {
    return `${this.folder}/tmp/.ebuttons-host-${this.#uid}`;
  }

  /** The names in the folder where holders have theirs. */
  get holders(): string[] {
    return namesIn(this.privateFolder).filter((name) => !name.startsWith("agent-"));
  }

  spawn(...words: string[]): Editor {
    const program = this.desk.spawn([BINARY, "-fn", FONT, "--ssh", "far", ...words]);
    return new Editor(this.desk, program, this.emacs);
  }

  async start(...words: string[]): Promise<Editor> {
    const editor = this.spawn(...words);
    // The agent may be there before the window is, in an Emacs that is taken up.
    await within(HEAVY_WORK_MS, async () => /^ \S+[-*%]{2}[-@]/m.test(await editor.ctl("screen")));
    return await editor.ready();
  }

  /** As when the host loses power. */
  async killAll(): Promise<void> {
    await until(() => {
      const pids = this.processes.map(String);
      new Deno.Command("sh", { args: ["-c", 'kill -KILL "$@"', "sh", ...pids] }).outputSync();
      return pids.length === 0;
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.relay.close();
    await until(() => this.#servers.size === 0);
    await until(async () => {
      await this.killAll();
      this.#spareTheCache();
      output("chmod", "-R", "u+w", this.folder);
      remove(this.folder);
      return !exists(this.folder);
    });
  }

  #spareTheCache(): void {
    const cache = `${this.home}/.cache`;
    const [version] = namesIn(`${cache}/ebuttons`);
    const compiled = namesIn(`${cache}/ebuttons/${version}`).filter((name) =>
      /-[\d.]+\d$/.test(name)
    );
    if (spareCache !== undefined || compiled.length < 2) return;
    const spare = spareCache = Deno.makeTempDirSync();
    addEventListener("unload", () => remove(spare));
    output("cp", "-R", cache, spare);
  }

  get #gid(): number {
    return Deno.uid() === 0 ? NOBODY : Deno.gid()!;
  }

  #serverSettings(password: boolean | undefined): string[] {
    const { folder } = this;
    const variables = `RIG_FAR=${folder} RIG_AGENT=${this.emacs.path} TMPDIR=${folder}/tmp`;
    // From version 9.8 on, the server is several programs.
    const parts = Object.entries({ SshdSessionPath: "sshd-session", SshdAuthPath: "sshd-auth" })
      .map(([setting, name]) => [setting, `${folder}/server/usr/lib/openssh/${name}`]);
    return [
      `HostKey ${folder}/host-key`,
      `AuthorizedKeysFile ${password ? "none" : `${folder}/authorized`}`,
      `PasswordAuthentication ${password ? "yes" : "no"}`,
      `SetEnv ${variables} EMACS_INHIBIT_AUTOMATIC_NATIVE_COMPILATION=1`,
      "StrictModes no",
      "KbdInteractiveAuthentication no",
      "DisableForwarding yes",
      "PermitTTY no",
      ...parts.filter(([, path]) => exists(path)).map((words) => words.join(" ")),
    ];
  }

  #startServer(): { input: WritableStream<Uint8Array>; output: ReadableStream<Uint8Array> } {
    const { folder } = this;
    const server = new Deno.Command(`${folder}/server/usr/sbin/sshd`, {
      args: ["-i", "-f", `${folder}/sshd_config`, "-E", `${folder}/log`],
      cwd: folder,
      ...Deno.uid() === 0 && { uid: NOBODY, gid: NOBODY },
      clearEnv: true,
      env: {
        LD_PRELOAD: "libnss_wrapper.so",
        NSS_WRAPPER_PASSWD: `${folder}/passwd`,
        NSS_WRAPPER_GROUP: `${folder}/group`,
      },
      stdin: "piped",
      stdout: "piped",
      stderr: "null",
    }).spawn();
    this.#servers.add(server);
    server.status.then(() => this.#servers.delete(server));
    return { input: server.stdin, output: server.stdout };
  }
}
