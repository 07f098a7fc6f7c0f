import { UserError } from "../../base/errors.ts";
import { vocabularyIn } from "../../config/files/documents.ts";
import { describePath, Validation } from "../../config/problem.ts";
import type { ValueType } from "../../config/value-types.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { DetailsOf, ResultOf, Service } from "../messages.ts";
import type { ServedWindow } from "./served-window.ts";

/** A plugin, as services know it. */
export interface Asker {
  readonly name: string;
  readonly path: string;
  /** Notes that the user has just answered one of its forms, notices or key waits. */
  usedIn(window: ServedWindow): void;
  folderChanged(watch: number): void;
}

/** One use of a service. It is answered once, now or later. */
export interface Request<Name extends Service> {
  readonly plugin: Asker;
  /** The window of the press that led to it, or else the one that the user was in. */
  readonly window: ServedWindow;
  /** Whether the user is waiting for it, so that it may take the keyboard. */
  readonly isAwaited: boolean;
  /** Shared by the requests of one run of a handler, which Emacs makes one step to undo. */
  readonly step?: string;
  readonly details: DetailsOf<Name>;
  resolve(value: ResultOf<Name>): void;
  reject(reason: string): void;
}

/** A function for each of these services. What one throws rejects the plugin's promise. */
export type Servers<Names extends Service> = {
  readonly [Name in Names]: (request: Request<Name>) => void;
};

export function linkOf({ link }: ServedWindow): EmacsLink {
  if (link === undefined) throw new UserError("there is no link to Emacs in this mode");
  return link;
}

/** Reads what the plugin's author wrote, and throws the first thing that is wrong with it. */
export function validated<T>(type: ValueType<T>, raw: unknown): T {
  const validation = new Validation("", vocabularyIn("/"));
  const value = type.read(raw, validation.root);
  const [problem] = validation.problems;
  if (problem === undefined && value !== undefined) return value;
  throw new UserError([describePath(problem.path), problem.message].filter(Boolean).join(": "));
}
