import { concat } from "../../base/bytes.ts";
import { causeOf, messageOf, UserError } from "../../base/errors.ts";
import { attempt } from "../../base/files.ts";
import { dirname, resolve } from "../../base/paths.ts";
import {
  asWestern,
  decodeDocument,
  LEGACY_WARNING,
  type LegacyReader,
} from "../../base/text-decoding.ts";
import { MOST_FILE_BYTES } from "../limits.ts";
import { capped, type Problem, Validation, type Vocabulary } from "../problem.ts";
import { parseToml } from "../toml.ts";

/** Reads a user's text file. Throws a UserError with the cause. */
export function readDocument(path: string, readLegacy: LegacyReader = asWestern): string {
  return decodeDocument(readBytes(path), readLegacy);
}

/** Reads up to the size limit. The file may be a pipe, so stat cannot tell its size. */
export function readBytes(path: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    using file = Deno.openSync(path);
    while (length <= MOST_FILE_BYTES) {
      const chunk = new Uint8Array(1 << 14);
      const count = file.readSync(chunk);
      if (count === null) return concat(chunks);
      chunks.push(chunk.subarray(0, count));
      length += count;
    }
  } catch (error) {
    throw new UserError(`cannot read it: ${causeOf(error)}`);
  }
  throw new UserError(`it is larger than ${MOST_FILE_BYTES >> 20} MB, which is the limit`);
}

/** A file's text, and a warning for its first line that is neither UTF-8 nor a comment. */
function readToml(file: string): { text: string; warnings: Problem[] } {
  const guessed = new Set<number>();
  const text = readDocument(file, (byte, line) => (guessed.add(line), asWestern(byte)));
  const lines = guessed.size > 0 ? text.split("\n") : [];
  const line = [...guessed].find((number) => !/^\s*#/.test(lines[number - 1]));
  if (line === undefined) return { text, warnings: [] };
  return {
    text,
    warnings: [{ severity: "warning", file, line, path: [], message: LEGACY_WARNING }],
  };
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
    const source = readToml(file);
    text = source.text;
    validation.problems.push(...source.warnings);
  } catch (error) {
    validation.root.fail(messageOf(error));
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

/** Adds line numbers to a document's problems, and replaces all but the first few by a count. */
export async function located(text: string, problems: readonly Problem[]): Promise<Problem[]> {
  if (problems.every(({ path }) => path.length === 0)) return [...problems];
  const lineOf = (await import("../toml-lines.ts")).lineFinder(text);
  const order = ({ line, path }: Problem): number => line ?? (path.length > 0 ? 0 : Infinity);
  return capped(problems).map((problem) => ({ line: lineOf(problem.path), ...problem }))
    .sort((a, b) => order(a) - order(b));
}
