import { concat } from "../../base/bytes.ts";
import { causeOf, UserError } from "../../base/errors.ts";
import { attempt } from "../../base/files.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { decodeDocument } from "../../base/text-decoding.ts";
import { MOST_FILE_BYTES, MOST_PROBLEMS_SHOWN } from "../limits.ts";
import { type Problem, Validation, type Vocabulary } from "../problem.ts";
import { parseToml } from "../toml.ts";

/** Reads a user's text file. It may be a pipe, so the size is found by reading. */
export function readDocument(path: string, doubt?: (line: number) => void): string {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    using file = Deno.openSync(path);
    while (length <= MOST_FILE_BYTES) {
      const chunk = new Uint8Array(1 << 14);
      const count = file.readSync(chunk);
      if (count === null) return decodeDocument(concat(chunks), doubt);
      chunks.push(chunk.subarray(0, count));
      length += count;
    }
  } catch (error) {
    throw new UserError(`cannot read it: ${causeOf(error)}`);
  }
  throw new UserError(`it is larger than ${MOST_FILE_BYTES >> 20} MB, which is the limit`);
}

let colorNames: Set<string> | undefined;

/** Without a display, the names come from X's own list; if that is missing too, any word passes. */
function isListedColor(name: string): boolean {
  const plain = (word: string): string => word.toLowerCase().replaceAll(" ", "");
  colorNames ??= new Set(
    attempt(() => Deno.readTextFileSync("/usr/share/X11/rgb.txt"))?.match(/(?<=\d\t+)[a-z].*/gi)
      ?.map(plain),
  );
  return colorNames.size > 0 ? colorNames.has(plain(name)) : /^[a-z][a-z\d ]*$/i.test(name);
}

export function vocabularyIn(folder: string, isColorName = isListedColor): Vocabulary {
  return { isColorName, resolvePath: (path) => resolve(folder, path) };
}

export interface Document<T> {
  readonly file: string;
  readonly text: string;
  /** Missing if the file could not be parsed; incomplete if it has other errors. */
  readonly content?: T;
  readonly problems: readonly Problem[];
}

export function loadToml<T>(
  file: string,
  read: (raw: unknown, validation: Validation) => T | undefined,
  isColorName?: (name: string) => boolean,
): Document<T> {
  const validation = new Validation(file, vocabularyIn(dirname(file), isColorName));
  let text = "";
  try {
    text = readDocument(file, (line) => {
      const message = "this is not UTF-8, and was read as Windows-1252; save the file as UTF-8";
      validation.problems.push({ severity: "warning", file, line, path: [], message });
    });
  } catch (error) {
    validation.root.fail((error as UserError).message);
    return { file, text, problems: validation.problems };
  }
  const raw = parseToml(text, validation);
  return {
    file,
    text,
    content: raw === undefined ? undefined : read(raw, validation),
    problems: validation.problems,
  };
}

/** Gives the problems of a document their line numbers, and keeps their number readable. */
export async function located(text: string, problems: readonly Problem[]): Promise<Problem[]> {
  if (problems.every(({ path }) => path.length === 0)) return [...problems];
  const lineOf = (await import("../toml-lines.ts")).lineFinder(text);
  const shown = problems.slice(0, MOST_PROBLEMS_SHOWN).map((problem) => ({
    line: lineOf(problem.path),
    ...problem,
  }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const hidden = problems.length - shown.length;
  return hidden === 0
    ? shown
    : [...shown, { ...problems[0], path: [], message: `and ${hidden} more problems` }];
}
