// The far host runs in a process of its own, since a measurement blocks the benchmark's.

import { createSocket } from "node:dgram";
import { Desk } from "../rig/desk.ts";
import { Far } from "../rig/far.ts";
import { NarrowWire, type Relay } from "../rig/relay.ts";
import { Agent } from "../rig/session.ts";
import { fromUtf8, utf8 } from "../src/base/bytes.ts";
import { SUBJECT } from "./trial.ts";

const LOOPBACK = "127.0.0.1";

/** How good the line is. Without a rate, it carries anything. */
export interface LineQuality {
  readonly roundTripMs: number;
  readonly kilobits?: number;
}

export const SLOW: LineQuality = { roundTripMs: 100 };

type Order =
  | { type: "meet" | "clear" }
  | { type: "datagrams"; port: number }
  | ({ type: "line" } & LineQuality);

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

  async setLine(quality: LineQuality): Promise<void> {
    await this.#ask({ type: "line", ...quality });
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

function relayDatagrams(port: number, line: Relay): Promise<number> {
  const [near, far] = [createSocket("udp4"), createSocket("udp4")];
  const [up, down] = [new NarrowWire(), new NarrowWire()];
  const delay = (wire: NarrowWire, { length }: Uint8Array): number =>
    wire.clearAt(length, line.bytesPerSecond) + line.roundTripMs / 2 - performance.now();
  let client = 0;
  near.on("message", (bytes, from) => {
    client = from.port;
    setTimeout(() => far.send(bytes, port, LOOPBACK), delay(up, bytes));
  });
  far.on("message", (bytes) => {
    setTimeout(() => near.send(bytes, client, LOOPBACK), delay(down, bytes));
  });
  far.bind(0, LOOPBACK);
  return new Promise((bound) => near.bind(0, LOOPBACK, () => bound(near.address().port)));
}

async function serve(): Promise<void> {
  await using desk = new Desk();
  await using far = new Far(desk, { roundTripMs: SLOW.roundTripMs, server: "PermitTTY yes" });
  const subject = far.write("subject.el", Deno.readFileSync(SUBJECT));
  far.init(`(load "${subject}" nil t) (add-hook 'emacs-startup-hook #'bench-flood)`);
  for await (const line of Deno.stdin.readable) {
    const order: Order = JSON.parse(fromUtf8(line));
    if (order.type === "clear") await far.killAll();
    if (order.type === "line") {
      far.relay.roundTripMs = order.roundTripMs;
      far.relay.bytesPerSecond = 125 * (order.kilobits ?? Infinity);
    }
    const answer = order.type === "datagrams"
      ? await relayDatagrams(order.port, far.relay)
      : [desk.env.PATH, far.emacs.path];
    console.log(JSON.stringify(answer));
  }
}

if (import.meta.main) {
  await serve();
  Deno.exit(0);
}
