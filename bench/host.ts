// The far host runs in a process of its own, since a measurement blocks the benchmark's.

import { createSocket } from "node:dgram";
import { Desk } from "../rig/desk.ts";
import { Far } from "../rig/far.ts";
import { Agent } from "../rig/session.ts";
import { fromUtf8, utf8 } from "../src/base/bytes.ts";
import { SUBJECT } from "./trial.ts";

export const ROUND_TRIP_MS = 100;
const LOOPBACK = "127.0.0.1";

type Order = { type: "meet" } | { type: "clear" } | { type: "datagrams"; port: number };

/** The benchmark's end. Each order is a line of JSON, and gets one back. */
export class Host {
  emacs!: Agent;
  readonly #process = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", import.meta.filename!],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  readonly #orders = this.#process.stdin.getWriter();
  readonly #answers = this.#process.stdout.getReader();

  /** Makes `ssh far` work on the desk. */
  static async start(desk: Desk): Promise<Host> {
    const host = new Host();
    const [path, agent] = await host.#ask<string[]>({ type: "meet" });
    desk.env.PATH = path;
    host.emacs = new Agent(agent);
    return host;
  }

  async clear(): Promise<void> {
    await this.#ask({ type: "clear" });
  }

  /** A UDP port that leads to the given one, as slowly as the line does. */
  datagrams(port: number): Promise<number> {
    return this.#ask({ type: "datagrams", port });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#orders.close();
    await this.#process.status;
  }

  async #ask<T>(order: Order): Promise<T> {
    await this.#orders.write(utf8(JSON.stringify(order)));
    return JSON.parse(fromUtf8((await this.#answers.read()).value!));
  }
}

function relayDatagrams(port: number): Promise<number> {
  const [near, far] = [createSocket("udp4"), createSocket("udp4")];
  let client = 0;
  near.on("message", (bytes, from) => {
    client = from.port;
    setTimeout(() => far.send(bytes, port, LOOPBACK), ROUND_TRIP_MS / 2);
  });
  far.on(
    "message",
    (bytes) => setTimeout(() => near.send(bytes, client, LOOPBACK), ROUND_TRIP_MS / 2),
  );
  far.bind(0, LOOPBACK);
  return new Promise((bound) => near.bind(0, LOOPBACK, () => bound(near.address().port)));
}

async function serve(): Promise<void> {
  await using desk = new Desk();
  await using far = new Far(desk, { roundTripMs: ROUND_TRIP_MS, server: "PermitTTY yes" });
  const subject = far.write("subject.el", Deno.readFileSync(SUBJECT));
  far.init(`(load "${subject}" nil t) (add-hook 'emacs-startup-hook #'bench-flood)`);
  for await (const line of Deno.stdin.readable) {
    const order: Order = JSON.parse(fromUtf8(line));
    if (order.type === "clear") await far.killAll();
    const answer = order.type === "datagrams"
      ? await relayDatagrams(order.port)
      : [desk.env.PATH, far.emacs.path];
    console.log(JSON.stringify(answer));
  }
}

if (import.meta.main) {
  await serve();
  Deno.exit(0);
}
