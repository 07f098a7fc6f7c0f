import { isRecord, parseJson } from "../base/data.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { LineSplitter } from "../base/lines.ts";
import type { LinkSocket } from "../emacs/backend.ts";
import type { AcceptWire, WireReceiver } from "../emacs/link.ts";
import { Channel } from "../posix/channel.ts";
import type { EventLoop } from "../posix/loop.ts";
import { acceptClients } from "../posix/socket.ts";

const LONGEST_REQUEST = 1 << 20;
/** Room for the largest clipboard in base 64. */
const LONGEST_EMACS_LINE = 400 << 20;
const PATIENCE_MS = 15_000;
const MOST_CLIENTS = 64;

export interface Request {
  readonly verb: string;
  readonly operands: readonly string[];
}

export type Reply = { readonly output: string } | { readonly error: string };

/**
 * The one socket of an instance. A connection's first line says what it is: a `ctl` request in
 * JSON, or `emacs TOKEN VERSION` from an Emacs that was told a token.
 */
export class CtlServer implements LinkSocket {
  readonly #expected = new Map<string, AcceptWire>();
  readonly #clients = new Set<Channel>();

  constructor(
    private readonly loop: EventLoop,
    fd: number,
    private readonly respond: (request: Request) => string | Promise<string>,
  ) {
    acceptClients(loop, fd, (client) => this.#accept(client));
  }

  expect(token: string, accept: AcceptWire): void {
    this.#expected.set(token, accept);
  }

  forget(token: string): void {
    this.#expected.delete(token);
  }

  #accept(fd: number): void {
    if (this.#clients.size >= MOST_CLIENTS) [...this.#clients][0].close();
    let receiver: WireReceiver | undefined;
    const lines = new LineSplitter(LONGEST_REQUEST, (line) => {
      if (receiver) return receiver.line(line);
      receiver = { line: () => {}, closed: () => {} };
      const [word, token, version] = line.split(" ", 3);
      const accept = word === "emacs" && this.#expected.get(token);
      if (!accept) return this.#answer(client, line);
      release();
      lines.limit = LONGEST_EMACS_LINE;
      receiver = accept(client, version);
    });
    const client: Channel = new Channel(this.loop, fd, {
      data: (bytes) => lines.push(bytes) || client.close(),
      closed: () => {
        release();
        receiver?.closed();
      },
    });
    const patience = this.loop.after(PATIENCE_MS, () => client.close());
    const release = (): void => {
      patience.cancel();
      this.#clients.delete(client);
    };
    this.#clients.add(client);
  }

  #answer(client: Channel, line: string): void {
    const send = (reply: Reply): void => {
      client.write(`${JSON.stringify(reply)}\n`);
      client.end();
    };
    const fail = (error: unknown): void => {
      send({ error: messageOf(error) });
      if (!(error instanceof UserError)) this.loop.report(error);
    };
    try {
      const output = this.respond(parseRequest(line));
      if (typeof output === "string") send({ output });
      else this.loop.hold(output.then((text) => send({ output: text }), fail));
    } catch (error) {
      fail(error);
    }
  }
}

function parseRequest(line: string): Request {
  const request = parseJson(line);
  if (isRecord(request) && typeof request.verb === "string" && Array.isArray(request.operands)) {
    return {
      verb: request.verb,
      operands: request.operands.map((one) => typeof one === "string" ? one : JSON.stringify(one)),
    };
  }
  throw new UserError('a request is one line of JSON, such as {"verb": "list", "operands": []}');
}
