import { utf8 } from "../base/bytes.ts";
import { causeOf, UserError } from "../base/errors.ts";
import type { Reply, Request } from "./server.ts";
import { liveSockets } from "./socket-folder.ts";

const PATIENCE_MS = 12_000;

/** The socket that was named, else the one in the environment, else the only one on the display. */
export function findInstance(socket: string | undefined, display: string | undefined): string {
  const named = socket ?? Deno.env.get("EBUTTONS_SOCKET");
  if (named) return named;
  const found = liveSockets(display ?? Deno.env.get("DISPLAY"));
  if (found.length === 1) return found[0];
  throw new UserError(
    found.length === 0
      ? "no ebuttons is running on this display; start one, or name its socket with --socket"
      : `several are running on this display; choose one with --socket:\n  ${found.join("\n  ")}`,
  );
}

export async function ask(path: string, request: Request): Promise<string> {
  const connection = await Deno.connect({ transport: "unix", path }).catch((error) => {
    throw new UserError(`no ebuttons is listening at ${path}: ${causeOf(error)}`);
  });
  const patience = setTimeout(() => connection.close(), PATIENCE_MS);
  let reply: Reply;
  try {
    await connection.writable.getWriter().write(utf8(`${JSON.stringify(request)}\n`));
    reply = await new Response(connection.readable).json();
  } catch {
    throw new UserError(`the ebuttons at ${path} did not answer`);
  } finally {
    clearTimeout(patience);
  }
  if ("error" in reply) throw new UserError(reply.error);
  return reply.output;
}
