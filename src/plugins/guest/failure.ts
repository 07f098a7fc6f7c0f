import { messageOf } from "../../base/errors.ts";
import { withLikelyFix } from "./mistakes.ts";

const PLACE = /file:\/\/(\/[^\s):]+):(\d+)/g;
// deno-lint-ignore no-control-regex
const COLORS = /\x1b\[[\d;]*m/g;

/** The first `file:line` in the text that is not in ebuttons itself. */
export function placeIn(text: string): string {
  const own = new URL(".", Deno.mainModule).pathname;
  const found = [...text.replace(COLORS, "").matchAll(PLACE)]
    .find(([, path]) => !path.startsWith(own) || path.includes("/assets/plugins/"));
  return found ? `${decodeURIComponent(found[1])}:${found[2]}` : "";
}

/** One line, with the place first. */
export function describeFailure(failure: unknown): string {
  const message = messageOf(failure).replace(COLORS, "");
  const place = placeIn(failure instanceof Error ? `${message}\n${failure.stack}` : "");
  const cause = message.split("\n")[0].replace(/ at file:\/\/\S+$/, "")
    .replace(/file:\/\/(\/[^\s"]+)/g, (_, path: string) => decodeURIComponent(path));
  return [place, withLikelyFix(cause)].filter(Boolean).join(": ");
}
