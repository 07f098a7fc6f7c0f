import { isRecord, parseJson } from "../base/data.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { attempt, remove } from "../base/files.ts";
import { LineSplitter } from "../base/lines.ts";
import type { Channel } from "../posix/channel.ts";
import type { EventLoop } from "../posix/loop.ts";
import { isListening, listen } from "../posix/socket.ts";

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
 * JSON, or `emacs TOKEN` from the Emacs that was told the token.
 */
export class CtlServer {
  readonly token = crypto.randomUUID();
  onRequest: (request: Request) => string | Promise<string> = () => "";
  /** Returns the receiver of the connection's further lines. */
  onEmacs: (channel: Channel) => (line: string) => void = () => () => {};
  readonly #clients = new Set<Channel>();

  constructor(private readonly loop: EventLoop, readonly path: string) {
    const info = attempt(() => Deno.lstatSync(path));
    if (info?.isSocket && !isListening(path)) remove(path);
    listen(loop, path, (client) => this.#accept(client));
    Deno.chmodSync(path, 0o600);
    addEventListener("unload", () => remove(path));
  }

  #accept(client: Channel): void {
    if (this.#clients.size >= MOST_CLIENTS) [...this.#clients][0].close();
    this.#clients.add(client);
    const patience = this.loop.after(PATIENCE_MS, () => client.close());
    const release = (): void => {
      patience.cancel();
      this.#clients.delete(client);
    };
    client.onClose = release;
    let receive = (first: string): void => {
      receive = () => {};
      if (first !== `emacs ${this.token}`) return this.#answer(client, first);
      release();
      lines.limit = LONGEST_EMACS_LINE;
      receive = this.onEmacs(client);
    };
    const lines = new LineSplitter(LONGEST_REQUEST, (line) => receive(line));
    client.onData = (bytes) => {
      if (!lines.push(bytes)) client.close();
    };
  }

  #answer(client: Channel, line: string): void {
    const send = (reply: Reply): void => {
      client.write(`${JSON.stringify(reply)}\n`);
      client.end();
    };
    const fail = (error: unknown): void => {
      send({ error: messageOf(error) });
      if (!(error instanceof UserError)) this.loop.onError(error);
    };
    try {
      const output = this.onRequest(parseRequest(line));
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
