// Deno caches a module's code before any of it has run, so V8 would compile each function anew at
// each start. A script's code can be cached later. So the build makes the program a script whose
// value is a function, and this file reaches into the pinned Deno to load it.

import { attempt, exists } from "./files.ts";
import { dirname } from "./paths.ts";

/** The folder that the build made. */
export const PROGRAM = dirname(decodeURIComponent(new URL(Deno.mainModule).pathname));

const SCRIPT = new URL("program.js", Deno.mainModule);
/** The points at which a start caches its code: window shown, and Emacs (if any) ready. */
const STAGES = ["window", "emacs"] as const;

const markerOf = (stage: string): string => `${PROGRAM}/deno-cache/kept-${stage}`;

interface Internals {
  readonly core: {
    evalContext(source: string, url: string): [unknown, { readonly thrown: unknown } | null];
  };
}

function evaluate(source: string): unknown {
  const deno = Deno as unknown as { internal: symbol } & Record<symbol, Internals>;
  const [value, failure] = deno[deno.internal].core.evalContext(source, SCRIPT.href);
  if (failure) throw failure.thrown;
  return value;
}

export function runBundle(): void {
  (evaluate(Deno.readTextFileSync(SCRIPT)) as () => void)();
}

/** Has Deno cache all the functions that have run so far, unless an earlier start got as far. */
export function keepCompiledCode(stage: typeof STAGES[number]): void {
  if (Deno.build.standalone) return;
  if (STAGES.slice(STAGES.indexOf(stage)).some((kept) => exists(markerOf(kept)))) return;
  attempt(() => {
    const source = Deno.readTextFileSync(SCRIPT);
    // Deno caches one script for each URL, so the empty one evicts ours. Evaluating ours again gets
    // it from V8's memory with all that has been compiled since, and Deno caches that.
    evaluate("");
    evaluate(source);
    Deno.writeTextFileSync(markerOf(stage), "");
  });
}
