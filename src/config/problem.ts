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

export function describePath(path: Path): string {
  return path.map((step, index) =>
    typeof step === "number"
      ? `[${step + 1}]`
      : (index > 0 ? "." : "") + (/^[\w-]+$/.test(step) ? step : JSON.stringify(step))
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

  constructor(readonly file: string, readonly vocabulary: Vocabulary) {}

  get root(): Place {
    return new Place(this, []);
  }
}

export class Place {
  constructor(readonly validation: Validation, readonly path: Path) {}

  at(step: string | number): Place {
    return new Place(this.validation, [...this.path, step]);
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
