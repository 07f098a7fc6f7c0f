import type { DataRecord } from "../../base/data.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { decodeDocument } from "../../base/text-decoding.ts";
import { Preprocessor, type ResourceSource } from "../preprocess.ts";
import type { Problem, Vocabulary } from "../problem.ts";
import { ResourceReader } from "../resources.ts";
import { withResources } from "../../x11/xrm.ts";
import { readDocument } from "./documents.ts";

const MOST_INCLUDES = 200;

export interface Resources {
  /** What an equivalent ebuttons.toml would hold. */
  readonly tables: DataRecord;
  readonly problems: readonly Problem[];
  /** Lines that the preprocessor could not handle. They may concern only other programs. */
  readonly unreadLines: readonly Problem[];
  /** The files that `#include` named. */
  readonly included: readonly string[];
}

/** Writes a byte that is not UTF-8 as an Xrm escape, so that only values we use get a warning. */
const asEscape = (byte: number): string => `\\${byte.toString(8)}`;

/** Throws a UserError with the cause. */
export function resourceFile(file: string): ResourceSource {
  return { file, text: readDocument(file, asEscape) };
}

export function serverResources(bytes: Uint8Array): ResourceSource {
  return { file: "the X server's resources", text: decodeDocument(bytes, asEscape) };
}

/** Sources go from the weakest to the strongest. */
export function readResources(
  sources: readonly ResourceSource[],
  instance: string,
  vocabulary: Vocabulary,
): Resources {
  const included: string[] = [];
  const preprocessor = new Preprocessor((name, from) => {
    if (included.length >= MOST_INCLUDES) {
      throw new Error(`there are more than ${MOST_INCLUDES} of them`);
    }
    const file = resolve(dirname(from), name);
    included.push(file);
    return resourceFile(file);
  });
  for (const source of sources) preprocessor.add(source);
  const { lines, problems: unreadLines } = preprocessor;
  if (lines.length === 0) return { tables: {}, problems: [], unreadLines, included };
  return withResources(lines.map(({ text }) => text), (lookUp) => {
    const reader = new ResourceReader(lines, lookUp, instance, vocabulary);
    return { tables: reader.read(), problems: reader.problems, unreadLines, included };
  });
}
