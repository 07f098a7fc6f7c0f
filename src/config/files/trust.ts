import { fromUtf8, utf8 } from "../../base/bytes.ts";
import { isRecord } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { attempt, exists, writeWhole } from "../../base/files.ts";
import { dataHome, dirname, join } from "../../base/paths.ts";
import { BUILT_IN_TEXT } from "../built-in.ts";
import type { Layer } from "../layer.ts";
import { type Document, readBytes } from "./documents.ts";
import { pluginSources } from "./plugin-files.ts";

const FORMAT = 1;

export const trustListPath = (): string => `${dataHome()}/ebuttons/trust.json`;

/** The nearest ebuttons.toml at or above the folder. */
export function findProjectFile(folder: string): string | undefined {
  const path = join(folder, "ebuttons.toml");
  if (attempt(() => Deno.statSync(path).isFile)) return path;
  return folder === "/" ? undefined : findProjectFile(dirname(folder));
}

/** Such a project file, as in a clone of ebuttons itself, needs no trust and is not read. */
export function isCopyOfBuiltIn(file: string): boolean {
  return attempt(() => fromUtf8(readBytes(file))) === BUILT_IN_TEXT;
}

/** Fingerprints by path; undefined if the list is damaged or from a newer release. */
function readTrustList(): Record<string, unknown> | undefined {
  if (!exists(trustListPath())) return {};
  const list: unknown = attempt(() => JSON.parse(Deno.readTextFileSync(trustListPath())));
  return isRecord(list) && list.version === FORMAT && isRecord(list.projects)
    ? list.projects
    : undefined;
}

export async function fingerprint(
  { text, content }: Pick<Document<Layer>, "text" | "content">,
): Promise<string> {
  const plugins = (content?.plugins ?? []).flatMap((entry) => [...pluginSources(entry)]);
  const digest = await crypto.subtle.digest("SHA-256", utf8(JSON.stringify([text, plugins])));
  return new Uint8Array(digest).toHex();
}

export type Trust = "trusted" | "changed" | "unknown";

export async function trustOf(project: Document<Layer>): Promise<Trust> {
  const known = readTrustList()?.[project.file];
  return known === undefined
    ? "unknown"
    : known === await fingerprint(project)
    ? "trusted"
    : "changed";
}

export function isTrusted(file: string, fingerprint: string): boolean {
  return readTrustList()?.[file] === fingerprint;
}

export async function trust(project: Document<Layer>): Promise<void> {
  setTrust(project.file, await fingerprint(project));
}

export function setTrust(file: string, fingerprint: string): void {
  const known = readTrustList();
  if (known === undefined) {
    throw new UserError(
      `${trustListPath()} is not a trust list that this release can read; move it away`,
    );
  }
  const projects = { ...known, [file]: fingerprint };
  writeWhole(trustListPath(), `${JSON.stringify({ version: FORMAT, projects }, null, 2)}\n`, 0o600);
}
