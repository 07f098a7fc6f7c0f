export type Functions = Readonly<Record<string, Deno.ForeignFunction>>;

const PADDING_TYPE = { struct: ["u8"] } as const;
const PADDING = new Uint8Array(1);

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
    (...values: unknown[]) => (call as (...values: unknown[]) => unknown)(...values, PADDING),
  ]);
  return Object.fromEntries(bound);
}
