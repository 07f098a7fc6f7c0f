import { concat, fromUtf8 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { attempt } from "../base/files.ts";
import { rawBytes } from "../base/raw-text.ts";
import { interruptibly } from "../posix/signals.ts";
import { randomName } from "./script.ts";
import type { Transport } from "./transport.ts";

const MOST_OUTPUT_MB = 4;

/**
 * Runs a script there without a window, and gives the word and the rest of each line that it has
 * told. Throws if the host cannot be reached. The command puts its questions to the user's terminal.
 */
export async function askHost(
  transport: Transport,
  scriptFor: (marker: string) => string,
): Promise<[word: string, rest: string][]> {
  const { command: [program, ...args], environment: env } = transport.prepare();
  const marker = randomName();
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const command = new Deno.Command(program, { args, env, clearEnv: true, ...pipes });
  const child = interruptibly(() => command.spawn());
  let length = 0;
  const read = async (stream: ReadableStream<Uint8Array>): Promise<string> => {
    const chunks: Uint8Array[] = [];
    for await (const chunk of stream) {
      chunks.push(chunk);
      if ((length += chunk.length) <= MOST_OUTPUT_MB << 20) continue;
      attempt(() => child.kill());
      throw new UserError(`${transport.host} has printed over ${MOST_OUTPUT_MB} MB`);
    }
    return fromUtf8(concat(chunks));
  };
  // It may fail before it has read any.
  const sent = new Blob([rawBytes(scriptFor(marker))]).stream().pipeTo(child.stdin).catch(() => {});
  const [stdout, stderr, { code }] = await Promise.all(
    [read(child.stdout), read(child.stderr), child.status, sent],
  );
  const lines = stdout.matchAll(new RegExp(`^${marker} (\\w+) ?(.*)`, "gm"));
  const told = Array.from(lines, ([, word, rest]): [string, string] => [word, rest]);
  if (told.some(([word]) => word === "reached")) return told;
  throw new UserError(transport.explain({ status: code, printed: stderr.trim() || stdout }).reason);
}
