import type { DataRecord } from "../../base/data.ts";
import { dirname, resolve } from "../../base/paths.ts";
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
  /** Those of the preprocessor, which may concern only other programs' resources. */
  readonly unreadLines: readonly Problem[];
}

/** Sources go from the weakest to the strongest. */
export function readResources(
  sources: readonly ResourceSource[],
  instance: string,
  vocabulary: Vocabulary,
): Resources {
  let includes = 0;
  const preprocessor = new Preprocessor((name, from) => {
    if (++includes > MOST_INCLUDES) throw new Error(`there are more than ${MOST_INCLUDES} of them`);
    const file = resolve(dirname(from), name);
    return { file, text: readDocument(file) };
  });
  for (const source of sources) preprocessor.add(source);
  const { lines, problems: unreadLines } = preprocessor;
  if (lines.length === 0) return { tables: {}, problems: [], unreadLines };
  return withResources(lines.map(({ text }) => text).join("\n"), (lookUp) => {
    const reader = new ResourceReader(lines, lookUp, instance, vocabulary);
    return { tables: reader.read(), problems: reader.problems, unreadLines };
  });
}
