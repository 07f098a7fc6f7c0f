import { UserError } from "../../base/errors.ts";
import { loadConfig, requireNamedConfig } from "../../config/files/load-config.ts";
import { askHost } from "../../remote/ask-host.ts";
import { transportTo } from "../../remote/destination.ts";
import { printable } from "../../remote/printable.ts";
import { listingScript } from "../../remote/script.ts";
import { ageInWords, type Session, sessionsIn, shownTitle } from "../../remote/sessions.ts";
import type { Invocation } from "../parse.ts";

/** JSON leaves some characters as they are that a terminal would act on. */
function asJson(sessions: readonly Session[]): string {
  const listed = sessions.map(({ name, attached, started, title }) => (
    { name, attached, started, title }
  ));
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(listed, null, 2)
    .replace(/(?!\n)\p{C}/gu, (character) => character.split("").map(escaped).join(""));
}

function asTable(sessions: readonly Session[]): string {
  const rows = [
    ["NAME", "AGE", "WINDOW", "TITLE"],
    ...sessions.map((session) => [
      session.name === null ? "(unnamed)" : printable(session.name),
      ageInWords(session),
      session.attached ? "yes" : "no",
      shownTitle(session),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd()
  )
    .join("\n");
}

export async function listSessions({ flags, destination, switches }: Invocation): Promise<void> {
  requireNamedConfig(flags);
  const { config } = await loadConfig(flags, undefined);
  const transport = transportTo(destination!, config.remote);
  const told = await askHost(transport, listingScript);
  if (!told.some(([word]) => word === "listed")) {
    throw new UserError(`the connection to ${transport.host} ended before the list did`);
  }
  const sessions = sessionsIn(told.flatMap(([word, rest]) => word === "session" ? [rest] : []));
  if (switches.has("--json")) console.log(asJson(sessions));
  else console.log(sessions.length > 0 ? asTable(sessions) : `${transport.host} has no sessions.`);
}
