import { limitedSuggestions } from "../base/suggest.ts";
import { MOST_GROWTH, MOST_PROBLEMS_SHOWN } from "./limits.ts";

export type Path = readonly (string | number)[];

export interface Problem {
  readonly severity: "error" | "warning";
  /** A file's path, or a name for another source, such as the command line. */
  readonly file: string;
  readonly line?: number;
  /** The key that it concerns; empty for the file as a whole. */
  readonly path: Path;
  readonly message: string;
}

/** Cuts short what the user wrote, for a message. */
export function elided(text: string): string {
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

export function describePath(path: Path): string {
  return path.map((step, index) =>
    typeof step === "number"
      ? `[${step + 1}]`
      : (index > 0 ? "." : "") + elided(/^[\w-]+$/.test(step) ? step : JSON.stringify(step))
  ).join("");
}

export function describeProblem({ severity, file, line, path, message }: Problem): string {
  const place = line === undefined ? file : `${file}:${line}`;
  const parts = [place, severity === "warning" ? "warning" : "", describePath(path), message];
  return parts.filter((part) => part !== "").join(": ");
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}

/** The first problems, and one that counts the others. */
export function capped(problems: readonly Problem[]): Problem[] {
  const shown = problems.slice(0, MOST_PROBLEMS_SHOWN);
  const rest = problems.slice(MOST_PROBLEMS_SHOWN);
  if (rest.length === 0) return shown;
  const severity = hasErrors(rest) ? "error" : "warning";
  const message = `and ${rest.length} more problems`;
  return [...shown, { severity, file: rest[0].file, path: [], message }];
}

/** What validation needs to know of the machine. */
export interface Vocabulary {
  isColorName(name: string): boolean;
  /** Turns a path as written into an absolute one. */
  resolvePath(path: string): string;
}

/** For where colours and paths do not matter. */
export const ANY_WORDS: Vocabulary = { isColorName: () => true, resolvePath: (path) => path };

/** One source being read, and all that is wrong with it. */
export class Validation {
  readonly problems: Problem[] = [];
  /** Buttons so far, those in menus included. */
  items = 0;
  /** See `Place.grow`. */
  growth = 0;

  constructor(
    readonly file: string,
    readonly vocabulary: Vocabulary,
    readonly suggest = limitedSuggestions(),
  ) {}

  get root(): Place {
    return new Place(this, []);
  }
}

export class Place {
  constructor(readonly validation: Validation, readonly path: Path) {}

  at(step: string | number): Place {
    return new Place(this.validation, [...this.path, step]);
  }

  /**
   * Counts what a few characters stand for, as "9999*a" does for many keys. Returns false once the
   * source has grown past the limit, which is reported once.
   */
  grow(amount: number): boolean {
    const wasWithin = this.validation.growth <= MOST_GROWTH;
    if ((this.validation.growth += amount) <= MOST_GROWTH) return true;
    if (wasWithin) {
      this.fail(
        "repeated keys, repeated fields and what entries inherit from their menus come to more " +
          `than ${MOST_GROWTH} characters by here, which is the limit`,
      );
    }
    return false;
  }

  fail(message: string): undefined {
    this.validation.problems.push({
      severity: "error",
      file: this.validation.file,
      path: this.path,
      message,
    });
    return undefined;
  }
}
