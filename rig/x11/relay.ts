import { concat } from "../../src/base/bytes.ts";
import { pause } from "../wait.ts";

const [REPLY, GENERIC_EVENT] = [1, 35];
const FIRST_PORT = 6000;

/** A slow line to an X server, on loopback, which counts how often its clients wait for an answer. */
export class Relay {
  roundTrips = 0;
  readonly #listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });

  constructor(private readonly server: string, private readonly delayMs: number) {
    this.#accept();
  }

  get display(): string {
    return `127.0.0.1:${this.#listener.addr.port - FIRST_PORT}`;
  }

  [Symbol.dispose](): void {
    this.#listener.close();
  }

  async #accept(): Promise<void> {
    // The server's name in the abstract namespace, which needs no folder.
    const path = `\0/tmp/.X11-unix/X${this.server.slice(1)}`;
    for await (const client of this.#listener) {
      client.setNoDelay();
      const server = await Deno.connect({ transport: "unix", path });
      // Requests that were sent together, and their replies, are one round trip.
      let hasAsked = false;
      const requests = async (): Promise<void> => {
        await pause(this.delayMs);
        hasAsked = true;
      };
      const replies = replyFinder(() => {
        if (hasAsked) this.roundTrips++;
        hasAsked = false;
      });
      carry(client, server, requests);
      carry(server, client, replies);
    }
  }
}

function carry(from: Deno.Conn, to: Deno.Conn, see: (bytes: Uint8Array) => unknown): void {
  const tap = new TransformStream<Uint8Array, Uint8Array>({
    async transform(bytes, next) {
      await see(bytes);
      next.enqueue(bytes);
    },
  });
  from.readable.pipeThrough(tap).pipeTo(to.writable).catch(() => {});
}

/** Splits what a server sends into its greeting and then packets of 32 bytes or more. */
function replyFinder(found: () => void): (bytes: Uint8Array) => void {
  let rest: Uint8Array = new Uint8Array(0);
  let isGreeting = true;
  return (bytes) => {
    for (rest = concat([rest, bytes]); rest.length >= 8; isGreeting = false) {
      const view = new DataView(rest.buffer, rest.byteOffset);
      const isLong = rest[0] === REPLY || rest[0] === GENERIC_EVENT;
      const length = isGreeting
        ? 8 + 4 * view.getUint16(6, true)
        : 32 + (isLong ? 4 * view.getUint32(4, true) : 0);
      if (rest.length < length) return;
      if (rest[0] === REPLY) found();
      rest = rest.subarray(length);
    }
  };
}
