export type Functions = Readonly<Record<string, Deno.ForeignFunction>>;

const PADDING_TYPE = { struct: ["u8"] } as const;
const PADDING = new Uint8Array(1);

type Call = (...values: unknown[]) => unknown;

/** The calls on a key's path are spelt out, since spreading would cost an array each. */
function withPadding(call: Call, count: number): Call {
  if (count === 1) return (a) => call(a, PADDING);
  if (count === 2) return (a, b) => call(a, b, PADDING);
  if (count === 3) return (a, b, c) => call(a, b, c, PADDING);
  if (count === 4) return (a, b, c, d) => call(a, b, c, d, PADDING);
  if (count === 5) return (a, b, c, d, e) => call(a, b, c, d, e, PADDING);
  if (count === 6) return (a, b, c, d, e, f) => call(a, b, c, d, e, f, PADDING);
  if (count === 10) {
    return (a, b, c, d, e, f, g, h, i, j) => call(a, b, c, d, e, f, g, h, i, j, PADDING);
  }
  return (...values) => call(...values, PADDING);
}

/**
 * Deno.dlopen, without its cost of a quarter of a millisecond for each function. That goes on
 * compiling a fast path which only hot, optimised code could use, and is skipped for a function
 * that takes a structure. So each gets one as a last argument, which a C function never looks at.
 */
export function bindLibrary<S extends Functions>(
  file: string,
  functions: S,
): Deno.DynamicLibrary<S>["symbols"] {
  const padded = Object.entries(functions).map(([name, { parameters, result }]) =>
    [name, { parameters: [...parameters, PADDING_TYPE], result }] as const
  );
  const { symbols } = Deno.dlopen(file, Object.fromEntries(padded));
  const bound = Object.entries(symbols).map(([name, call]) => [
    name,
    withPadding(call as Call, functions[name].parameters.length),
  ]);
  return Object.fromEntries(bound);
}
